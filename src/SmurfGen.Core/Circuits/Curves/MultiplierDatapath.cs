using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Curves;

/// <summary>
/// Base + t × (slope + t × curvature) with no registers. The base is moved up to the product, and the sum moved down
/// again, so that the adder within an FPGA's multiplier can take it.
/// </summary>
public sealed record MultiplierDatapath(
    Outline Outline, int GuardBits, int ReadBits, int SlopeShift, int InnerBits, int CurvatureShift)
    : PolynomialDatapath(Outline, GuardBits, ReadBits, SlopeShift, InnerBits, CurvatureShift, RunsBack: false)
{
    public override Timebase? Timebase => null;

    protected override (Expression Sum, Expression Kept) Sum(
        NetlistBuilder net, Clocking clocking, Columns table, Within within, List<Expression> addends, Expression bit)
    {
        int[] slopes = table[1];
        bool signed = slopes.Min() < 0;
        net.Paragraph($"The segment's slope{(Degree > 1 ? ", and what its curvature adds to that" : "")}.");
        Expression t = net.Wire("t", within.Bits ^ within.Flips.Repeat(ReadBits));
        Expression slope = table.LookUp("slope", slopes, WidthOf(slopes, slopes.Max()));
        if (Degree > 1)
        {
            int bits = SteepestBits(slopes, table[2]);
            (Expression size, Expression falls) =
                TruncatedProduct.SignAndSize(net, "curvature", table[2], table.LookUp);
            Expression inner = net.Wire("inner", t.Take(ReadBits - InnerBits, InnerBits) ^ falls.Repeat(InnerBits));
            Expression bend = Multiply(net, "bend", size, inner, signed: false);
            slope = net.Wire("bent", slope.Take(0, bits, signed) + bend.Take(InnerBits - CurvatureShift, bits));
        }

        net.Paragraph("The slope times the place within the segment, plus the base.");
        int below = Math.Max(ReadBits - SlopeShift, 0);
        Expression rise =
            Multiply(net, "rise", slope, t, signed).Take(ReadBits - SlopeShift - below, below + EntryBits, signed);
        Expression total =
            net.Wire("line", addends.Aggregate(rise, (sum, addend) => sum + addend.Take(-below, sum.Bits)));
        return (total.Take(below, EntryBits), bit);
    }

    /// <summary>A word times an unsigned one.</summary>
    private static Expression Multiply(NetlistBuilder net, string name, Expression word, Expression by, bool signed) =>
        net.Multiply(
            name,
            net.Wire(name + "_left", word.Take(0, Math.Max(word.Bits, 2), signed)),
            net.Wire(name + "_right", by.Resize(signed ? by.Bits + 1 : Math.Max(by.Bits, 2))),
            signed);
}
