using SmurfGen.Core.Ports;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Tuning;

/// <summary>
/// Input codes, by input and sample, and the function's quantised values there, by output and sample.
/// </summary>
internal sealed record TrainingSet(int[][] Codes, double[][] Values)
{
    /// <summary>Counts are multiples of this, so that vector loops need no tail.</summary>
    public const int Granule = 16;

    // Errors peak at the domain's edge, where random samples seldom fall. So one sample in so many is moved to a
    // corner, twice as many beyond two inputs, and one in so many to a face.
    private const int SamplesPerCorner = 256;
    private const int SamplesPerFace = 16;

    public int Count => Codes[0].Length;

    public static TrainingSet Of(Job job, int codeBits, int count) => job.Shared((codeBits, count), () =>
        Sample(job.Sampler, Arrays.Of(job.Ranges.Length, output => Goal.QuantiserOf(job, output)), codeBits, count));

    /// <summary>Every combination of codes if there are no more than <paramref name="count"/>; otherwise that many.
    /// </summary>
    private static TrainingSet Sample(Sampler sampler, Quantiser[] quantisers, int codeBits, int count)
    {
        int maxCode = (1 << codeBits) - 1;
        int allBits = sampler.Inputs * codeBits;
        int[][] codes =
            allBits < 30 && 1 << allBits <= count && sampler.Ports.All(port => port.Reaches(maxCode, codeBits))
            ? Arrays.Of(sampler.Inputs, input => Arrays.Of(1 << allBits, i => (i >> (input * codeBits)) & maxCode))
            : Scatter(sampler.Ports, codeBits, count);

        var set = new TrainingSet(codes, Arrays.Jagged<double>(sampler.Outputs, codes[0].Length));
        double[] point = new double[sampler.Inputs];
        for (int sample = 0; sample < set.Count; sample++)
        {
            for (int input = 0; input < point.Length; input++)
            {
                point[input] = sampler.Ports[input].ShareOf(codes[input][sample], codeBits);
            }

            double[] values = sampler.Sample(point);
            for (int output = 0; output < values.Length; output++)
            {
                set.Values[output][sample] = quantisers[output].Round(values[output]);
            }
        }

        return set;
    }

    /// <summary>
    /// A Latin hypercube, with every corner of the domain and a share of points on its faces. Chains spend most of
    /// their time in their end states only there, so uniform points alone would leave spikes.
    /// </summary>
    private static int[][] Scatter(EquatableArray<InputPort> ports, int codeBits, int count)
    {
        int inputs = ports.Count;
        var random = new SeededRandom((ulong)count);
        int[][] codes =
            Arrays.Of(
                inputs, input => Array.ConvertAll(random.Stratified(count), s => ports[input].CodeOf(s, codeBits)));
        int corners = (1 << inputs) * Math.Max(1, (count * (inputs <= 2 ? 1 : 2) / SamplesPerCorner) >> inputs);
        int faces = inputs == 1 ? 0 : count / SamplesPerFace;
        for (int sample = 0; sample < corners + faces; sample++)
        {
            for (int input = 0; input < inputs; input++)
            {
                if (sample < corners)
                {
                    codes[input][sample] = ports[input].CodeOf((sample >> input) & 1, codeBits);
                }
                else if (random.Next(2) == 0)
                {
                    codes[input][sample] = ports[input].CodeOf(random.Next(2), codeBits);
                }
            }
        }

        return codes;
    }
}
