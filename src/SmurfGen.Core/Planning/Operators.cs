using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>Gives the products, quotients and pieces of a draft their blocks.</summary>
internal sealed class Operators(Drafter drafter)
{
    // A quotient's range is taken from the probes, and may have up to this many bits more than they needed.
    private const int MostSpareBits = 4;

    private static readonly Ruler Whole = new(1, 0);

    private BlockList Blocks => drafter.Blocks;

    private Panel Panel => drafter.Panel;

    private Rounder Rounder => drafter.Rounder;

    public Amount Of(Node node, double gain) => node.Kind switch
    {
        NodeKind.Product => Product(node, gain),
        NodeKind.Quotient => Quotient(node, gain),
        NodeKind.Abs => Abs(node, gain),
        NodeKind.Min or NodeKind.Max => Extreme(node, gain),
        NodeKind.Less => Less(node),
        NodeKind.Select => Select(node, gain),
        NodeKind.Round => Round(node),
        _ => Wrap(node),
    };

    /// <summary>The most fraction bits that a link can be said to have, with no more bits in all.</summary>
    private static int MostFraction(Tap tap) => tap.Link.Format.Bits - (tap.Link.Format.IsSigned ? 1 : 0);

    private static int FractionOf(Tap tap) => tap.Link.Format.FractionBits;

    private Tap Below(Tap a, Tap b) => Blocks.Add(Piece.Compare, Interval.Unit, 0, a, b);

    private Settled Operand(Node node, int operand, double gain, double? offset = 0) =>
        Rounder.Settle(drafter.Lower(node.Operands[operand], gain), new Spot(node, operand), offset, gain);

    /// <summary>A result that was rounded down from the exact one by up to so much.</summary>
    private Amount RoundedDown(Estimate exact, Tap tap, double step, double loss, Interval limits) => new(
        Form.Of(tap, step),
        Rounder.Noisy(exact, new Noise(new Interval(-loss, 0)), limits, tap, new Lattice(step, 0)),
        -loss / 2);

    private Amount Product(Node node, double gain)
    {
        // A fitted operand can have any scale, so it comes second and makes the whole a power of two.
        int first = node.Operands[0].Kind == NodeKind.Opaque ? 1 : 0;
        Settled[] x = new Settled[2];
        x[first] = Operand(node, first, 1);
        x[1 - first] = Operand(node, 1 - first, gain * x[first].Step);

        Interval whole = x[0].Tap.Raws * x[1].Tap.Raws;
        int exact = BlockList.WidthOf(whole);
        int dropped = exact - Panel.Get(new Spot(node), Trait.Bits, 2, Math.Min(exact, Rounder.MostBits), Panel.Level);
        double unit = x[0].Step * x[1].Step, step = unit * Binary.Power(dropped);
        var raws = new Interval(Math.Floor(whole.Min / (1L << dropped)), Math.Floor(whole.Max / (1L << dropped)));

        bool serial = Panel.Is(new Spot(node), Trait.Serial);
        bool swaps =
            x[0].Tap.Link.Format.Bits < x[1].Tap.Link.Format.Bits != (serial && Panel.Is(new Spot(node), Trait.Other));
        (Tap a, Tap b) = swaps ? (x[1].Tap, x[0].Tap) : (x[0].Tap, x[1].Tap);
        FixedFormat format = BlockList.Natural(raws, Binary.Power(dropped - FractionOf(a) - FractionOf(b)));
        int places = format.FractionBits + dropped, own = Binary.Clamp(places - FractionOf(b), 0, MostFraction(a));
        var product =
            new Product([Blocks.As(a, own).Link, Blocks.As(b, places - own).Link], format) { IsSerial = serial };
        return RoundedDown(drafter.Exact(node, x), Blocks.Add(product, raws), step, step - unit, Interval.Everything);
    }

    private Amount Quotient(Node node, double gain)
    {
        Settled divisor = Unsigned(1, 1), dividend = Unsigned(0, gain / divisor.Step);
        (Tap a, Tap b, double unit) = (dividend.Tap, divisor.Tap, dividend.Step / divisor.Step);

        int seen = BitsFor(Math.Max(drafter.Plan.Seen(node).Max, unit / (b.Raws.Max + 1)));
        int spare = Binary.Clamp(BitsFor(node.Range.Max) - seen, 0, MostSpareBits);
        int top = seen + Panel.Get(new Spot(node), Trait.Reach, -1, spare, Panel.Level > FixedFormat.MaxBits ? 1 : 0);
        int bits = Panel.Get(new Spot(node), Trait.Bits, 2, Rounder.MostBits, Panel.Level), shift = bits - top;
        int fraction = Binary.Clamp(shift + FractionOf(a) - FractionOf(b), 0, bits), apart = shift - fraction;
        int own = Math.Max(Binary.Clamp(FractionOf(b) - apart, 0, MostFraction(a)), -apart);

        var format = new FixedFormat(false, bits - fraction, fraction);
        var quotient = new Quotient([Blocks.As(a, own).Link, Blocks.As(b, own + apart).Link], format)
        {
            IsSerial = Panel.Is(new Spot(node), Trait.Serial),
        };
        double step = unit * Math.Pow(2, -shift),
            loss = step * (1 - (Math.Min(Math.Pow(2, shift), 1) / Math.Max(b.Raws.Max, 1)));
        Interval raws = BlockList.RawsOf(format);
        return RoundedDown(drafter.Exact(node, dividend, divisor), Blocks.Add(quotient, raws), step, loss, step * raws);

        // A quotient that only just reaches a power of two saturates there.
        int BitsFor(double most) => Binary.Exponent(most / unit * (1 - Lattice.Hair)) + 1;

        // Neither operand is negative, but an error can make it so.
        Settled Unsigned(int operand, double own)
        {
            (Amount amount, var spot) = (drafter.Lower(node.Operands[operand], own), new Spot(node, operand));
            Ruler ruler = Rounder.RulerFor([amount], spot, 0, own);
            Settled settled = Rounder.Fix(amount, spot, ruler with { Limits = ruler.Limits with { Min = 0 } });
            Tap tap = settled.Tap;
            return tap.Link.Format.IsSigned
                ? settled with { Tap = Blocks.As(tap, BlockList.Holding(tap.Raws, FractionOf(tap))) }
                : settled;
        }
    }

    /// <summary>
    /// To invert a negative number is a step short of negating it. The sign, as a term of its own, makes that up.
    /// </summary>
    private Amount Abs(Node node, double gain)
    {
        Settled x = Operand(node, 0, gain);
        Tap sign = Blocks.Add(Piece.Sign, Interval.Unit, 0, x.Tap);
        Tap flipped = Blocks.Add(
            Piece.Flip, new Interval(0, Math.Max(x.Tap.Raws.Max, -x.Tap.Raws.Min - 1)), FractionOf(x.Tap), sign, x.Tap);
        return Panel.Is(new Spot(node), Trait.Care, usual: true)
            ? new Amount(Form.Of(flipped, x.Step) + Form.Of(sign, x.Step), drafter.Exact(node, x))
            : RoundedDown(drafter.Exact(node, x), flipped, x.Step, x.Step, Interval.Everything);
    }

    /// <summary>The last two operands of a node on one ruler, with their binary points in line.</summary>
    private (Settled A, Settled B) Aligned(Node node, double gain)
    {
        int first = node.Operands.Length - 2;
        Amount[] x = [.. node.Operands.Skip(first).Select(operand => drafter.Lower(operand, gain))];
        double[] offsets =
        [
            .. x.Where(own => own.Form.Terms.Length > 0)
                .Select(own => own.Form.Terms.Length > 1 ? 0 : own.Form.Constant)
                .Distinct(),
        ];
        Ruler ruler = Rounder.RulerFor(x, new Spot(node, first), offsets is [var only] ? only : 0, gain);
        Settled[] both = [.. x.Select((own, index) => Rounder.Fix(own, new Spot(node, first + index), ruler))];
        int fraction = both.OrderBy(own => own.Tap.Raws.Width == 0).Select(own => FractionOf(own.Tap)).First();
        both = Array.ConvertAll(both, own => own with { Tap = Blocks.As(own.Tap, fraction) });
        return (both[0], both[1]);
    }

    private Amount Extreme(Node node, double gain)
    {
        // A minimum, a maximum and a comparison of the same two share one comparator.
        Node[] kin =
        [
            .. drafter.Plan.ReadersOf(node.Operands[0]).OrderByDescending(other => other.Kind).Where(other =>
                other.Kind is NodeKind.Min or NodeKind.Max or NodeKind.Less && other.Operands.Contains(node.Operands[1])
                && (other == node || !other.Operands.Any(operand => operand.IsConstant))),
        ];
        (Settled a, Settled b) = Aligned(kin[0], kin[0].Kind == NodeKind.Less ? 1 : gain);
        (bool isMin, Interval raws, int fraction) =
            (node.Kind == NodeKind.Min, node.Enclose([a.Tap.Raws, b.Tap.Raws]), FractionOf(a.Tap));
        (Tap ifLess, Tap otherwise) = isMin ? (a.Tap, b.Tap) : (b.Tap, a.Tap);
        Tap tap = a.Tap.Raws.Width == 0 ? Blocks.Clamp(b.Tap, raws)
            : b.Tap.Raws.Width == 0 ? Blocks.Clamp(a.Tap, raws)
            : kin.Length > 1 ? Blocks.Add(Piece.Select, raws, fraction, Below(a.Tap, b.Tap), ifLess, otherwise)
            : Blocks.Add(isMin ? Piece.Min : Piece.Max, raws, fraction, a.Tap, b.Tap);
        return new Amount(Form.Of(tap, a.Step, a.Offset), drafter.Exact(node, a, b), a.Bias == b.Bias ? a.Bias : 0);
    }

    private Amount Less(Node node)
    {
        int varying = node.Operands[0].IsConstant ? 1 : 0;
        if (!node.Operands[1 - varying].IsConstant)
        {
            (Settled a, Settled b) = Aligned(node, 1);
            return new Amount(
                Form.Of(Below(a.Tap, b.Tap), 1), drafter.Exact(node, a, b));
        }

        // Whatever is above a constant is not below the next raw number.
        (Amount own, Amount constant) =
            (drafter.Lower(node.Operands[varying], 1), drafter.Lower(node.Operands[1 - varying], 1));
        Settled x = Operand(node, varying, 1, own.Form.Terms.Length > 1 ? constant.Form.Constant : null);
        double place = (constant.Form.Constant - x.Offset) / x.Step;
        place = (x.Tap.Raws + Interval.Unit)
            .Clamp(varying == 0 ? Math.Ceiling(place - Lattice.Hair) : Math.Floor(place + Lattice.Hair) + 1);
        Tap below = place == 0
            ? Blocks.Add(Piece.Sign, Interval.Unit, 0, x.Tap)
            : Below(x.Tap, Blocks.Constant(place, FractionOf(x.Tap)));
        return varying == 0
            ? new Amount(Form.Of(below, 1), drafter.Exact(node, x, constant))
            : new Amount(Form.Of(below, -1, 1), drafter.Exact(node, constant, x));
    }

    private Amount Select(Node node, double gain)
    {
        Amount test = drafter.Lower(node.Operands[0], 1);
        bool inverts = test.Form is { Terms: [(_, -1)], Constant: 1 };
        Tap truth = inverts ? test.Form.Terms[0].Tap : Rounder.Fix(test, new Spot(node, 0), Whole).Tap;
        (Node then, Node otherwise) = (node.Operands[inverts ? 2 : 1], node.Operands[inverts ? 1 : 2]);
        bool isThenPlain = Reflects(otherwise, then);
        if (!isThenPlain && !Reflects(then, otherwise))
        {
            (Settled a, Settled b) = Aligned(node, gain);
            Tap chosen = Blocks.Add(
                Piece.Select,
                a.Tap.Raws.Hull(b.Tap.Raws),
                FractionOf(a.Tap),
                truth,
                inverts ? b.Tap : a.Tap,
                inverts ? a.Tap : b.Tap);
            return new Amount(
                Form.Of(chosen, a.Step, a.Offset), drafter.Exact(node, test, a, b), a.Bias == b.Bias ? a.Bias : 0);
        }

        // One side reflects the other, which takes inverters, and a term that makes up the constant.
        (Node plain, Node reflected) = isThenPlain ? (then, otherwise) : (otherwise, then);
        Settled x = Rounder.Settle(drafter.Lower(plain, gain), new Spot(node, 1), null, gain);
        FixedFormat format = x.Tap.Link.Format;
        double ends = format.MinCode + format.MaxCode, rest = reflected.Constant - (2 * x.Offset) - (x.Step * ends);
        Tap flipped =
            Blocks.Add(Piece.Flip.Of(format, truth.Link, x.Tap.Link), x.Tap.Raws.Hull((-1 * x.Tap.Raws) + ends));
        Form form = Form.Of(flipped, x.Step, x.Offset) + (rest * Form.Of(truth, 1));
        Amount mirrored = x with { Estimate = drafter.Exact(reflected, x) };
        return new Amount(
            isThenPlain ? (-1 * form) + Form.Of(reflected.Constant) : form,
            drafter.Exact(node, node.Operands[1] == plain ? [test, x, mirrored] : [test, mirrored, x]));
    }

    private static bool Reflects(Node a, Node b) => a is { Weights: [-1] } && a.Operands[0] == b;

    private Amount Round(Node node)
    {
        Amount x = drafter.Lower(node.Operands[0], 1), unrounded = new(x.Form, drafter.Exact(node, x), x.Bias);
        return Panel.Is(new Spot(node, 0), Trait.Care, usual: true)
            ? Rounder.Fix(unrounded, new Spot(node), Whole)
            : unrounded;
    }

    /// <summary>An error could take a value round the wrong way, so one that is not exact saturates instead.</summary>
    private Amount Wrap(Node node)
    {
        Settled x = Rounder.Fix(drafter.Lower(node.Operands[0], 1), new Spot(node, 0), Whole);
        FixedFormat format = BlockList.Holding(node.Range, 0);
        return x.Estimate.IsExact
            ? new Amount(Form.Of(Blocks.Sum([(x.Tap, 1)], 0, format, node.Range), 1), drafter.Exact(node, x))
            : Rounder.Fix(
                new Amount(x.Form, drafter.Exact(node, x)), new Spot(node), Whole with { Limits = node.Range });
    }
}
