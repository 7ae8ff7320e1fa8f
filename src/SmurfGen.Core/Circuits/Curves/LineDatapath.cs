using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Curves;

/// <summary>
/// A base and a slope for each segment, with one truncated multiplier and no registers. If it reads no bits within a
/// segment, it is a table.
/// </summary>
public sealed record LineDatapath(Outline Outline, int GuardBits, int ReadBits, int SlopeShift)
    : CurveDatapath(Outline, GuardBits, ReadBits, SlopeShift)
{
    public override Timebase? Timebase => null;

    public override int Degree => Math.Sign(ReadBits);

    public override int Rise(int slope, int curvature, int within) =>
        TruncatedProduct.Of(slope, SlopeShift, within, ReadBits);

    protected override (Expression Sum, Expression Kept) Sum(
        NetlistBuilder net, Clocking clocking, Columns table, Within within, List<Expression> addends, Expression bit)
    {
        if (Degree > 0)
        {
            net.Paragraph("Each bit within the segment adds its part of the slope.");
            (Expression size, Expression falls) = TruncatedProduct.SignAndSize(net, "slope", table[1], table.LookUp);
            Expression backwards = net.Wire("backwards", falls ^ within.Flips);
            addends.AddRange(TruncatedProduct.Rows(net, "slope", (size, backwards), SlopeShift, within.Bits));
        }

        return (TruncatedProduct.Sum(net, "line", addends, EntryBits), bit);
    }
}
