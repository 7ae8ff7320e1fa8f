using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Tuning;

/// <summary>
/// Input codes, by input and sample, and the function's quantised values there, by output and sample.
/// </summary>
internal sealed record TrainingSet(int[][] Codes, double[][] Targets)
{
    /// <summary>Counts are multiples of this, so that vector loops need no tail.</summary>
    public const int Granule = 16;

    public int Count => Codes[0].Length;

    /// <summary>
    /// Every combination of codes if there are no more than <paramref name="count"/>; otherwise that many.
    /// </summary>
    public static TrainingSet Sample(Sampler sampler, Quantiser[] quantisers, int inputBits, int count)
    {
        int maxCode = (1 << inputBits) - 1;
        int allBits = sampler.Inputs * inputBits;
        int[][] codes = allBits < 30 && 1 << allBits <= count
            ? Arrays.Of(sampler.Inputs, input => Arrays.Of(1 << allBits, i => (i >> (input * inputBits)) & maxCode))
            : Scatter(sampler.Inputs, maxCode, count);

        var set = new TrainingSet(codes, Arrays.Jagged<double>(sampler.Outputs, codes[0].Length));
        double[] point = new double[sampler.Inputs];
        for (int sample = 0; sample < set.Count; sample++)
        {
            for (int input = 0; input < point.Length; input++)
            {
                point[input] = (double)codes[input][sample] / maxCode;
            }

            double[] values = sampler.Sample(point);
            for (int output = 0; output < values.Length; output++)
            {
                set.Targets[output][sample] = quantisers[output].Round(values[output]);
            }
        }

        return set;
    }

    /// <summary>
    /// A Latin hypercube, with every corner of the domain and a share of points on its faces. Chains spend most of
    /// their time in their end states only there, so uniform points alone would leave spikes.
    /// </summary>
    private static int[][] Scatter(int inputs, int maxCode, int count)
    {
        var random = new SeededRandom((ulong)count);
        int[][] codes =
            Arrays.Of(inputs, _ => Array.ConvertAll(random.Stratified(count), s => (int)Math.Round(s * maxCode)));
        int corners = (1 << inputs) * Math.Max(1, (count / (inputs <= 2 ? 256 : 128)) >> inputs);
        int faces = inputs == 1 ? 0 : count / 16;
        for (int sample = 0; sample < corners + faces; sample++)
        {
            for (int input = 0; input < inputs; input++)
            {
                if (sample < corners)
                {
                    codes[input][sample] = ((sample >> input) & 1) * maxCode;
                }
                else if (random.Next(2) == 0)
                {
                    codes[input][sample] = random.Next(2) * maxCode;
                }
            }
        }

        return codes;
    }
}
