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
        int[] chains = [.. shape.Chains];
        double shared = (298 * shape.SourceBits) - 630
            + (51 * shape.InputBits * chains.Length)
            + chains.Sum(states => (states <= 4 ? 291 : 488) * Binary.Width(states - 1));
        double perOutput = (164 * shape.SourceBits)
            + ((shape.Gate == Gate.Theta ? 98 : 308) * shape.ThresholdBits)
            + (6.1 * shape.Codewords * shape.ThresholdBits);
        return shared + (outputs * perOutput);
    }
}
