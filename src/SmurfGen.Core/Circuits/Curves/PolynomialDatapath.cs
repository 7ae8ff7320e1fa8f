using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Curves;

/// <summary>Base + t × (slope + t × curvature), with each product exact until it is rounded down.</summary>
/// <param name="Outline">Its segments and its count.</param>
/// <param name="GuardBits">The low bits of the sum that are not in the count.</param>
/// <param name="ReadBits">The bits of t.</param>
/// <param name="SlopeShift">A slope of 1 rises by 2^SlopeShift across its segment.</param>
/// <param name="InnerBits">
/// The top bits of t by which the curvature is multiplied; 0 for a line, which has none.
/// </param>
/// <param name="CurvatureShift">A curvature of 1 changes the slope by 2^CurvatureShift across its segment.</param>
/// <param name="RunsBack">
/// Whether t runs from a segment's top, which makes a falling function's slopes positive.
/// </param>
public abstract record PolynomialDatapath(
    Outline Outline, int GuardBits, int ReadBits, int SlopeShift, int InnerBits, int CurvatureShift, bool RunsBack)
    : CurveDatapath(Outline, GuardBits, ReadBits, SlopeShift)
{
    public override int Degree => InnerBits > 0 ? 2 : 1;

    // As in a truncated product, a negative curvature counts t from the other end.
    public override int Rise(int slope, int curvature, int within)
    {
        long t = RunsBack ? (1 << ReadBits) - 1 - within : within;
        long inner = t >> (ReadBits - InnerBits);
        if (curvature < 0)
        {
            inner = (1 << InnerBits) - 1 - inner;
        }

        long bent = slope + ((Math.Abs(curvature) * inner) << CurvatureShift >> InnerBits);
        return (int)((bent * t) << SlopeShift >> ReadBits);
    }

    /// <summary>
    /// The width of a slope, or of other numbers up to some greatest, with a sign if any slope has one.
    /// </summary>
    protected static int WidthOf(int[] slopes, long greatest) =>
        slopes.Min() < 0 ? Binary.Width(Math.Max(greatest, ~slopes.Min())) + 1 : Binary.Width(Math.Max(greatest, 0));

    /// <summary>The width of a slope once the curvature has added to it.</summary>
    protected int SteepestBits(int[] slopes, int[] curvatures) =>
        WidthOf(slopes, slopes.Zip(curvatures, (s, c) => s + ((long)Math.Abs(c) << CurvatureShift)).Max());
}
