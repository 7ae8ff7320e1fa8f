using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>
/// Adds whole turns to results that are angles, so that a fit sees no jump where they only wrap. A grid is unwrapped
/// node by node, and any other point takes the turn of its nearest node. An angle that goes around a point has a jump
/// however it is unwrapped, so it takes the turn that its format holds.
/// </summary>
internal sealed class Unwrapping
{
    // Neighbours differ by up to half a turn beside the point, and by nearly a whole one across a cut.
    private const double CutTurns = 0.75;

    private readonly FixedFormat[] formats;
    private readonly int intervals;
    private readonly int[] strides;
    private readonly double[][] nodes;

    public Unwrapping(Sampler sampler, Settings settings)
    {
        formats = Arrays.Of(sampler.Outputs, output => settings.FormatOf(output)!);
        intervals = RangeFinder.Intervals(sampler.Inputs);
        strides = Arrays.Strides(Enumerable.Repeat(intervals + 1, sampler.Inputs));
        double[] axis = Arrays.Of(intervals + 1, node => (double)node / intervals);
        nodes =
            SampleGrid.Sample(sampler.SampleUnclamped, sampler.Outputs, Arrays.Of(sampler.Inputs, _ => axis)).Values;
        foreach ((double[] values, FixedFormat format) in nodes.Zip(formats, (values, format) => (values, format)))
        {
            for (int node = 1; node < values.Length; node++)
            {
                int before = node - strides.First(stride => node / stride % axis.Length > 0);
                values[node] -= format.Turns(values[node] - values[before]);
            }

            // The middle of the function's range comes to lie within the format.
            double turns = format.Turns(((values.Min() + values.Max()) / 2) - format.Range.At(0.5));
            bool isCut = HasCut(values, format);
            Array.ConvertAll(values, value => isCut ? format.Range.At(0.5) : value - turns).CopyTo(values, 0);
        }
    }

    public void Apply(double[] shares, double[] values)
    {
        int node = 0;
        for (int input = 0; input < shares.Length; input++)
        {
            node += strides[input] * (int)Math.Round(shares[input] * intervals);
        }

        for (int output = 0; output < values.Length; output++)
        {
            values[output] -= formats[output].Turns(values[output] - nodes[output][node]);
        }
    }

    private bool HasCut(double[] values, FixedFormat format) => Enumerable.Range(0, values.Length).Any(node =>
        strides.Any(stride => node / stride % (intervals + 1) > 0
            && Math.Abs(values[node] - values[node - stride]) > CutTurns * format.Range.Width));
}
