using SmurfGen.Core.Circuits;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Core.Sizing;

/// <summary>
/// Cell area in µm² of the OSU 0.18 µm library. The coefficients are a least-squares fit to what Yosys makes of our
/// modules; only ratios matter to the search.
/// </summary>
internal static class AreaModel
{
    public static double Estimate(Shape shape, int outputs)
    {
        int[] chains = [.. shape.States.SelectMany(states => states)];
        double shared = (400 * shape.SourceBits) - 1400
            + (28 * shape.InputBits * chains.Length)
            + (460 * chains.Sum(states => Binary.Width(states - 1)));
        double perOutput = (215 * shape.SourceBits)
            + ((shape.Gate == Gate.Theta ? 63 : 275) * shape.ThresholdBits)
            + (7.2 * shape.Codewords * shape.ThresholdBits);
        return shared + (outputs * perOutput);
    }
}
