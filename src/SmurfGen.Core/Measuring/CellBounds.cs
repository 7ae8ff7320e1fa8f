using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Measuring;

/// <summary>
/// The least and greatest value at the corners of every cell, a cell being the inputs that round to one combination
/// of codes. Cells are indexed with the first input varying fastest.
/// </summary>
internal sealed record CellBounds(double[][] Low, double[][] High)
{
    public static double CornerCount(int inputs, int inputBits) =>
        Enumerable.Repeat((1 << inputBits) + 1.0, inputs).Aggregate((a, b) => a * b);

    /// <summary>The shares of the domain that round to a code.</summary>
    public static Interval Cell(int code, int maxCode) =>
        new(Interval.Unit.Clamp((code - 0.5) / maxCode), Interval.Unit.Clamp((code + 0.5) / maxCode));

    public static CellBounds Sample(Sampler sampler, int inputBits)
    {
        int codes = 1 << inputBits;
        double[] edges = Arrays.Of(codes + 1, code => Cell(code, codes - 1).Min);
        Grid grid = Grid.Sample(sampler.Sample, sampler.Outputs, Arrays.Of(sampler.Inputs, _ => edges));
        return new CellBounds(
            Array.ConvertAll(grid.Values, corners => Merge(corners, sampler.Inputs, codes, highest: false)),
            Array.ConvertAll(grid.Values, corners => Merge(corners, sampler.Inputs, codes, highest: true)));
    }

    /// <summary>Merges neighbours along the fastest axis and makes it the slowest, once for each input.</summary>
    private static double[] Merge(double[] values, int inputs, int codes, bool highest)
    {
        for (int input = 0; input < inputs; input++)
        {
            int lines = values.Length / (codes + 1);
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
