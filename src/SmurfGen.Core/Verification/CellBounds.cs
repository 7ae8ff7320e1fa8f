using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>
/// What the corners of every cell say of one output, a cell being the inputs that give one combination of codes. Cells
/// are indexed with the first input varying fastest.
/// </summary>
/// <param name="Low">The least value at a corner.</param>
/// <param name="High">The greatest.</param>
/// <param name="Slack">How far beyond those the function may go inside, judged from the corners around.</param>
internal sealed record CellBounds(double[] Low, double[] High, double[] Slack)
{
    // A smooth function bulges by an eighth of its second difference along each input.
    private const double Bulge = 0.25;

    // A jump, a kink or a cusp shows in the fourth difference, which is tiny for a smooth function. A cusp as sharp as
    // |x|^0.1 in the middle of a cell is six times as deep as that difference.
    private const double Roughness = 8;

    public static double CornerCount(IEnumerable<CircuitInput> inputs) =>
        inputs.Aggregate(1.0, (count, input) => count * (input.MaxCode + 2));

    /// <summary>The bounds of each output.</summary>
    public static CellBounds[] Sample(Sampler sampler, IEnumerable<CircuitInput> inputs)
    {
        double[][] edges =
        [
            .. inputs.Select(
                input => Arrays.Of(input.MaxCode + 2, code => code > input.MaxCode ? 1 : input.Cell(code).Min)),
        ];
        double[][] byOutput = SampleGrid.Sample(sampler.Sample, sampler.Outputs, edges).Values;
        return Array.ConvertAll(byOutput, corners => new CellBounds(
            Merge(corners, edges, highest: false),
            Merge(corners, edges, highest: true),
            Merge(SlackAt(corners, edges), edges, highest: true)));
    }

    [MethodImpl(Hot.Loop)]
    private static double[] SlackAt(double[] corners, double[][] edges)
    {
        double[] slack = new double[corners.Length];
        for (int input = 0, s = 1; input < edges.Length; s *= edges[input++].Length)
        {
            int nodes = edges[input].Length;
            for (int index = 0; index < corners.Length; index++)
            {
                // With fewer than five corners in a row nothing can be judged, so every cell is searched.
                int node = index / s % nodes;
                int at = index + ((Binary.Clamp(node, 2, nodes - 3) - node) * s);
                slack[index] += nodes < 5 ? double.PositiveInfinity : Slack(
                    corners[at - (2 * s)], corners[at - s], corners[at], corners[at + s], corners[at + (2 * s)]);
            }
        }

        return slack;

        static double Slack(double a, double b, double c, double d, double e) =>
            (Bulge * Math.Abs(b - (2 * c) + d)) + (Roughness * Math.Abs(a + e - (4 * (b + d)) + (6 * c)));
    }

    /// <summary>Merges neighbours along the fastest axis and makes it the slowest, once for each input.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] Merge(double[] values, double[][] edges, bool highest)
    {
        foreach (double[] axis in edges)
        {
            int codes = axis.Length - 1;
            int lines = values.Length / axis.Length;
            double[] merged = new double[lines * codes];
            for (int line = 0; line < lines; line++)
            {
                for (int code = 0, at = line * (codes + 1); code < codes; code++, at++)
                {
                    merged[(code * lines) + line] = values[at] > values[at + 1] == highest
                        ? values[at]
                        : values[at + 1];
                }
            }

            values = merged;
        }

        return values;
    }
}
