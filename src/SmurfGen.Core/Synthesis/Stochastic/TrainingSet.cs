using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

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

    // Uneven rows need this many samples however few the codes, since each code counts by its share of them.
    private const int FewestDrawn = 1024;

    public int Count => Codes[0].Length;

    public static TrainingSet Of(Specification spec, SearchState search, int codeBits, int count) =>
        search.Cache.Get((spec.Ranges, codeBits, count), () => Sample(spec, search.Sampler, codeBits, count));

    private static TrainingSet Sample(Specification spec, Sampler sampler, int codeBits, int count)
    {
        int[][] codes;
        double[][] points;
        if (sampler.Spread is { } spread)
        {
            points = sampler.Snap(Draw(spread, Math.Max(count, FewestDrawn), spec.Settings.LimitsLargestError));
            codes = Arrays.Of(spec.Inputs, input =>
                Array.ConvertAll(points, point => spec.Ports[input].CodeOf(point[input], codeBits)));
        }
        else
        {
            codes = Even(spec.Ports, codeBits, count);
            points = Arrays.Of(codes[0].Length, sample =>
                Arrays.Of(spec.Inputs, input => spec.Ports[input].ShareOf(codes[input][sample], codeBits)));
        }

        SampleLevels[] levels = Arrays.Of(spec.Outputs, output => LossFunction.LevelsOf(spec, output));
        double[][] values = Array.ConvertAll(
            points, point => sampler.Sample(point).Zip(levels, (value, scale) => scale.Round(value)).ToArray());
        return new TrainingSet(codes, Arrays.Transpose(values));
    }

    /// <summary>Points that lie as the rows do, with a share of outposts if the largest error matters.</summary>
    private static double[][] Draw(Spread spread, int count, bool limitsLargest)
    {
        var random = new SeededRandom((ulong)count);
        double[][] outposts = [.. spread.Outposts.Take(limitsLargest ? count / SamplesPerFace : 0)];
        return [.. outposts, .. spread.Draw(count - outposts.Length, random)];
    }

    /// <summary>Every combination of codes if there are no more than <paramref name="count"/>; otherwise that many.
    /// </summary>
    private static int[][] Even(EquatableArray<InputPort> ports, int codeBits, int count)
    {
        int maxCode = (1 << codeBits) - 1;
        int allBits = ports.Count * codeBits;
        return allBits < 30 && 1 << allBits <= count && ports.All(port => port.Reaches(maxCode, codeBits))
            ? Arrays.Of(ports.Count, input => Arrays.Of(1 << allBits, i => (i >> (input * codeBits)) & maxCode))
            : Scatter(ports, codeBits, count);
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
