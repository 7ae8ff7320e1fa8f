using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Curves;

/// <summary>
/// Base + t × (slope + t × curvature) by Horner's rule, on one accumulator. Each product takes a clock for each bit of
/// t, the lowest first, on which the accumulator adds and halves. Each further addend takes a clock that does not
/// halve.
/// </summary>
public sealed record HornerDatapath(
    Outline Outline, int GuardBits, int ReadBits, int SlopeShift, int InnerBits, int CurvatureShift, bool RunsBack)
    : PolynomialDatapath(Outline, GuardBits, ReadBits, SlopeShift, InnerBits, CurvatureShift, RunsBack)
{
    /// <summary>Clocks at the end on which it adds nothing, to make up a number that the user has set.</summary>
    public int SpareClocks { get; init; }

    public override Timebase Timebase => Sequencer;

    private Sequencer Sequencer =>
        new(FirstAddend + 1 + Rests.Count + (Outline.Fold.Ramps == Side.Never ? 0 : 1) + SpareClocks);

    private int FirstOuter => InnerBits + Degree - 1;

    private int FirstAddend => FirstOuter + ReadBits;

    protected override (Expression Sum, Expression Kept) Sum(
        NetlistBuilder net, Clocking clocking, Columns table, Within within, List<Expression> addends, Expression bit)
    {
        Control control = clocking.Control;
        Sequencer sequencer = Sequencer;
        int[] slopes = table[1];
        int[] curvatures = Degree > 1 ? table[2] : new int[slopes.Length];
        bool signed = slopes.Min() < 0;
        int steepest = SteepestBits(slopes, curvatures);

        // While it halves, the accumulator stays within the width of what is added.
        int narrow = Math.Max(steepest + SlopeShift, WidthOf(slopes, (long)curvatures.Max(Math.Abs) << CurvatureShift));
        int wide = Math.Max(EntryBits, narrow + 1);
        Signal total = net.Declare("total_q", Math.Max(EntryBits, narrow));
        net.Paragraph("What is added on each clock.");
        Expression slope = table.LookUp("slope", slopes, WidthOf(slopes, slopes.Max()));
        Expression read = sequencer.BitOf(net, clocking, "read", within.Bits, clock =>
            clock < InnerBits ? ReadBits - InnerBits + clock : Binary.Clamp(clock - FirstOuter, 0, ReadBits - 1));
        Expression t = net.Wire("t_bit", read ^ (RunsBack ? ~within.Flips : within.Flips));
        Expression outer = On("outer", FirstOuter, FirstAddend);
        Expression inner = On("inner", 0, InnerBits);
        Expression bends = Degree > 1 ? On("bends", InnerBits, FirstOuter) : Expression.Zero;
        Expression factor = Degree > 1 ? net.Declare("slope_q", steepest) : slope;
        List<(Expression When, Expression Word)> terms =
        [
            (outer & t, Take(factor, -SlopeShift, wide)),
            (bends, Take(slope, 0, wide)),
            .. addends.Select(
                (addend, i) => (On($"adds{i}", FirstAddend + i, FirstAddend + i + 1), addend.Resize(wide))),
        ];

        // Above an unsigned product the accumulator is 0, so the base's top bits join it there with no adder.
        int shared = signed ? wide : narrow;
        Expression top = net.Wire(
            "base_top",
            terms[2].When.Choose(terms[2].Word.Take(shared, wide - shared), new Constant(wide - shared, 0)));
        terms[2] = (terms[2].When, terms[2].Word.Resize(shared).Resize(wide));
        if (Degree > 1)
        {
            (Expression size, Expression falls) =
                TruncatedProduct.SignAndSize(net, "curvature", curvatures, table.LookUp);
            terms.Add((inner & (t ^ falls), size.Take(-CurvatureShift, wide)));
        }

        Expression addend = net.Wire(
            "addend",
            terms.Select(term => term.When.Choose(term.Word, term.Word.Literal(0))).Aggregate((a, b) => a | b));
        net.Paragraph("Add, and halve during a product. Between evaluations it adds 0.");
        Expression sum = net.Wire("sum", (Take(total, 0, wide) | top.Take(-shared, wide)).RippleAdd(addend));
        net.Register(
            total,
            0,
            resets: true,
            new(control.Start | bends, total.Literal(0)),
            new(inner | outer, Take(sum.Take(1, narrow), 0, total.Bits)),
            new(Expression.One, sum.Resize(total.Bits)));
        if (Degree > 1)
        {
            net.Register((Signal)factor, 0, resets: false, new Rule(bends, sum.Resize(steepest)));
        }

        Signal kept = net.Declare("inverts_q", 1);
        return (total, bit is Constant ? bit : net.Register(kept, 0, resets: true, new Rule(control.Busy, bit)));

        Expression Take(Expression word, int low, int bits) => word.Take(low, bits, signed);

        Expression On(string name, int from, int to) => net.Wire(
            name,
            control.Busy & sequencer.During(net, clocking, name + "_clock", clock => clock >= from && clock < to));
    }
}
