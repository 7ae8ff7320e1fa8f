using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis.Logic;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Builds the blocks for a plan's products, quotients, comparisons, choices and roundings.</summary>
internal sealed class ArithmeticBlocks(CandidateBuilder builder)
{
    // A quotient's range is taken from the probes, and may have up to this many bits more than they needed.
    private const int MostSpareBits = 4;

    private static readonly Quantiser Whole = new(1, 0);

    private BlockList Blocks => builder.Blocks;

    private ParameterReader Parameters => builder.Parameters;

    private Rounder Rounder => builder.Rounder;

    public Quantity Of(Node node, double gain) => node.Kind switch
    {
        NodeKind.Product => Product(node, gain),
        NodeKind.Quotient => Quotient(node, gain),
        NodeKind.Root => Root(node, gain),
        NodeKind.Logic => Logic(node),
        NodeKind.Abs => Abs(node, gain),
        NodeKind.Min or NodeKind.Max => Extreme(node, gain),
        NodeKind.Less => Less(node),
        NodeKind.Select => Select(node, gain),
        NodeKind.Round => Round(node),
        _ => Wrap(node),
    };

    /// <summary>The most fraction bits that a link can be said to have, with no more bits in all.</summary>
    private static int MostFraction(BoundedLink word) => word.Link.Format.Bits - (word.Link.Format.IsSigned ? 1 : 0);

    private static int FractionOf(BoundedLink word) => word.Link.Format.FractionBits;

    private static bool IsConstant(QuantisedValue value) => value.Word.Raws.Width == 0;

    /// <summary>A choice between two values has a known bias only if they have the same.</summary>
    private static double SharedBias(Quantity a, Quantity b) => a.Bias == b.Bias ? a.Bias : 0;

    /// <summary>Whether one node is a constant less the other.</summary>
    private static bool Reflects(Node a, Node b) => a is { Weights: [-1] } && a.Operands[0] == b;

    private BoundedLink Below(BoundedLink a, BoundedLink b) => Blocks.Add(Piece.Compare, Interval.Unit, 0, a, b);

    private QuantisedValue Operand(Node node, int operand, double gain, double? offset = 0) =>
        Rounder.Quantise(builder.Lower(node.Operands[operand], gain), new Position(node, operand), offset, gain);

    /// <summary>A result that was rounded down from the exact one by up to so much.</summary>
    private Quantity RoundedDown(Estimate exact, BoundedLink word, double step, double loss, Interval limits) => new(
        LinearForm.Of(word, step),
        Rounder.Noisy(exact, new Noise(new Interval(-loss, 0)), limits, word, new Lattice(step, 0)),
        -loss / 2);

    private Quantity Product(Node node, double gain)
    {
        var position = new Position(node);

        // A fitted operand can have any step, so it comes second and makes the product's step a power of two.
        int first = node.Operands[0].Kind == NodeKind.Opaque ? 1 : 0;
        var x = new QuantisedValue[2];
        x[first] = Operand(node, first, 1);
        x[1 - first] = Operand(node, 1 - first, gain * x[first].Step);

        Interval exactRaws = x[0].Word == x[1].Word
            ? x[0].Word.Raws.Sizes * x[0].Word.Raws.Sizes
            : x[0].Word.Raws * x[1].Word.Raws;
        int exactBits = BlockList.WidthOf(exactRaws);
        int mostBits = Math.Min(exactBits, Rounder.MostBits);
        int dropped = exactBits - Parameters.Get(position, ParameterKind.Bits, 2, mostBits, Parameters.Level);
        double exactStep = x[0].Step * x[1].Step;
        double step = exactStep * Binary.Power(dropped);
        var raws = new Interval(
            Math.Floor(exactRaws.Min / (1L << dropped)), Math.Floor(exactRaws.Max / (1L << dropped)));

        // The narrower operand usually comes second, since a serial product takes a clock for each bit of that.
        bool isSerial = Parameters.Is(position, ParameterKind.Serial);
        bool isReversed = isSerial && Parameters.Is(position, ParameterKind.Rearranged);
        bool isFirstNarrower = x[0].Word.Link.Format.Bits < x[1].Word.Link.Format.Bits;
        int left = isFirstNarrower == isReversed ? 0 : 1;
        BoundedLink a = x[left].Word;
        BoundedLink b = x[1 - left].Word;

        // The operands' binary points are moved so that the result's format drops just the chosen bits.
        FixedFormat format = BlockList.Natural(raws, Binary.Power(dropped - FractionOf(a) - FractionOf(b)));
        int fractionOfBoth = format.FractionBits + dropped;
        int fractionOfA = Binary.Clamp(fractionOfBoth - FractionOf(b), 0, MostFraction(a));
        Link linkA = Blocks.As(a, fractionOfA).Link;
        Link linkB = Blocks.As(b, fractionOfBoth - fractionOfA).Link;
        Estimate exact = builder.Exact(node, x);
        BoundedLink product = Blocks.Add(new Product([linkA, linkB], format) { IsSerial = isSerial }, raws);
        return RoundedDown(exact, product, step, step - exactStep, Interval.Everything);
    }

    private Quantity Quotient(Node node, double gain)
    {
        var position = new Position(node);
        QuantisedValue divisor = Unsigned(node, 1, 1);
        QuantisedValue dividend = Unsigned(node, 0, gain / divisor.Step);
        BoundedLink a = dividend.Word;
        BoundedLink b = divisor.Word;
        double unit = dividend.Step / divisor.Step;

        // The raw result is a × 2^shift / b, rounded down.
        double mostNeeded = Math.Min(builder.Plan.Seen(node).Max, builder.Plan.CeilingOf(node));
        int seenBits = WholeBitsFor(Math.Max(mostNeeded, unit / (b.Raws.Max + 1)));
        int mostSpare = Binary.Clamp(WholeBitsFor(node.Range.Max) - seenBits, 0, MostSpareBits);
        int usualSpare = Parameters.Level > Limits.MaxCurveBits ? 1 : 0;
        int wholeBits = seenBits + Parameters.Get(position, ParameterKind.TopBits, -1, mostSpare, usualSpare);
        int bits = Parameters.Get(position, ParameterKind.Bits, 2, Rounder.MostBits, Parameters.Level);
        int shift = bits - wholeBits;

        // The result's format makes as much of the shift as it can, and the operands' binary points the rest.
        int fraction = Binary.Clamp(shift + FractionOf(a) - FractionOf(b), 0, bits);
        int rest = shift - fraction;
        int fractionOfA = Math.Max(Binary.Clamp(FractionOf(b) - rest, 0, MostFraction(a)), -rest);
        var format = new FixedFormat(false, bits - fraction, fraction);
        var quotient = new Quotient([Blocks.As(a, fractionOfA).Link, Blocks.As(b, fractionOfA + rest).Link], format)
        {
            IsSerial = Parameters.Is(position, ParameterKind.Serial),
        };

        // A remainder is less than the divisor, so rounding down loses a little less than a step.
        double step = unit * Math.Pow(2, -shift);
        double loss = step * (1 - (Math.Min(Math.Pow(2, shift), 1) / Math.Max(b.Raws.Max, 1)));
        Interval raws = BlockList.RawsOf(format);
        return RoundedDown(builder.Exact(node, dividend, divisor), Blocks.Add(quotient, raws), step, loss, step * raws);

        // A quotient that only just reaches a power of two saturates there.
        int WholeBitsFor(double most) => Binary.Exponent(most / unit * (1 - Lattice.Epsilon)) + 1;
    }

    /// <summary>A root has half the bits of its square, and one more if it is to be rounded.</summary>
    private Quantity Root(Node node, double gain)
    {
        var position = new Position(node);
        QuantisedValue square = Unsigned(node, 0, gain * gain);
        int usual = (Parameters.Level / 2) + 1;
        int bits = Parameters.Get(position, ParameterKind.Bits, 2, Limits.MaxLinkBits / 2, usual);

        // The square is shifted up to twice those bits, or one fewer if that makes the root's step a power of two.
        int shift = (2 * bits) - BlockList.WidthOf(square.Word.Raws);
        shift -= (shift + Binary.Exponent(square.Step * gain * gain)) & 1;
        double scale = Binary.Power(shift);
        var squares = new Interval(Math.Floor(scale * square.Word.Raws.Min), Math.Floor(scale * square.Word.Raws.Max));
        BoundedLink shifted = Blocks.Sum([new Term(square.Word, scale)], 0, BlockList.Holding(squares, 0), squares);
        var root = new Root([shifted.Link], FixedFormat.Unsigned(bits))
        {
            IsSerial = Parameters.Is(position, ParameterKind.Serial),
        };
        double step = Math.Sqrt(square.Step / scale);
        var raws = new Interval(Math.Floor(squares.Roots.Min), Math.Floor(squares.Roots.Max));
        return RoundedDown(builder.Exact(node, square), Blocks.Add(root, raws), step, step, Interval.Everything);
    }

    private Quantity Logic(Node node)
    {
        QuantisedValue[] x = Arrays.Of(
            node.Operands.Length, i => Rounder.Apply(builder.Lower(node.Operands[i], 1), new Position(node, i), Whole));
        var logic = new LogicGraph(Takes) { Origin = node };
        BitVector[] operands = Array.ConvertAll(
            x, value => logic.Given(value.Word.Link, (long)value.Word.Raws.Min, (long)value.Word.Raws.Max));
        BitVector result = logic.Lower(node.Operation!, operands)!;
        var raws = new Interval((double)result.Min, (double)result.Max);
        Link link = new LogicBlocks(logic, Blocks.AddAll).Build((result, BlockList.Holding(raws, 0)))[0];
        return new Quantity(LinearForm.Of(new BoundedLink(link, raws), 1), builder.Exact(node, x));

        bool Takes(Node origin, Option option) =>
            option == Option.Serial && Parameters.Is(new Position(origin), ParameterKind.Serial);
    }

    /// <summary>An operand that is never negative. It saturates at 0, in case an error takes it below.</summary>
    private QuantisedValue Unsigned(Node node, int operand, double gain)
    {
        Quantity quantity = builder.Lower(node.Operands[operand], gain);
        var position = new Position(node, operand);
        Quantiser quantiser = Rounder.QuantiserFor([quantity], position, 0, gain);
        quantiser = quantiser with { Limits = quantiser.Limits with { Min = 0 } };
        QuantisedValue quantised = Rounder.Apply(quantity, position, quantiser);
        BoundedLink word = quantised.Word;
        return word.Link.Format.IsSigned
            ? quantised with { Word = Blocks.As(word, BlockList.Holding(word.Raws, FractionOf(word))) }
            : quantised;
    }

    /// <summary>Inverting the bits of a negative x gives −x − 1, so the sign bit is added as a second term.</summary>
    private Quantity Abs(Node node, double gain)
    {
        QuantisedValue x = Operand(node, 0, gain);
        BoundedLink sign = Blocks.Add(Piece.Sign, Interval.Unit, 0, x.Word);
        var raws = new Interval(0, Math.Max(x.Word.Raws.Max, -x.Word.Raws.Min - 1));
        BoundedLink flipped = Blocks.Add(Piece.Flip, raws, FractionOf(x.Word), sign, x.Word);
        if (!Parameters.Is(new Position(node), ParameterKind.Unbiased, usual: true))
        {
            return RoundedDown(builder.Exact(node, x), flipped, x.Step, x.Step, Interval.Everything);
        }

        return new Quantity(LinearForm.Of(flipped, x.Step) + LinearForm.Of(sign, x.Step), builder.Exact(node, x));
    }

    /// <summary>The last two operands of a node, with one step, one offset and their binary points in line.</summary>
    private (QuantisedValue A, QuantisedValue B) Aligned(Node node, double gain)
    {
        int first = node.Operands.Length - 2;
        Quantity[] x = [builder.Lower(node.Operands[first], gain), builder.Lower(node.Operands[first + 1], gain)];

        // An offset that the varying operands share costs nothing to keep.
        double[] offsets =
        [
            .. x.Select(operand => operand.Form)
                .Where(form => form.Terms.Length > 0)
                .Select(form => form.Terms.Length > 1 ? 0 : form.Constant)
                .Distinct(),
        ];
        double offset = offsets is [var shared] ? shared : 0;
        Quantiser quantiser = Rounder.QuantiserFor(x, new Position(node, first), offset, gain);
        QuantisedValue a = Rounder.Apply(x[0], new Position(node, first), quantiser);
        QuantisedValue b = Rounder.Apply(x[1], new Position(node, first + 1), quantiser);

        // A constant takes the other operand's binary point.
        int fraction = FractionOf(IsConstant(a) && !IsConstant(b) ? b.Word : a.Word);
        return (a with { Word = Blocks.As(a.Word, fraction) }, b with { Word = Blocks.As(b.Word, fraction) });
    }

    private Quantity Extreme(Node node, double gain)
    {
        // A minimum, a maximum and a comparison of the same two values share one comparator.
        Node[] sharers =
        [
            .. from other in builder.Plan.ReadersOf(node.Operands[0])
               where other.Kind is NodeKind.Min or NodeKind.Max or NodeKind.Less
               where other.Operands.Contains(node.Operands[1])
               where other == node || !other.Operands.Any(operand => operand.IsConstant)
               orderby other.Kind descending
               select other,
        ];
        (QuantisedValue a, QuantisedValue b) = Aligned(sharers[0], sharers[0].Kind == NodeKind.Less ? 1 : gain);
        BoundedLink extreme = Extreme(node, a, b, sharesComparator: sharers.Length > 1);
        return new Quantity(LinearForm.Of(extreme, a.Step, a.Offset), builder.Exact(node, a, b), SharedBias(a, b));
    }

    private BoundedLink Extreme(Node node, QuantisedValue a, QuantisedValue b, bool sharesComparator)
    {
        Interval raws = node.Enclose([a.Word.Raws, b.Word.Raws]);
        if (IsConstant(a) || IsConstant(b))
        {
            return Blocks.Clamp(IsConstant(a) ? b.Word : a.Word, raws);
        }

        bool isMin = node.Kind == NodeKind.Min;
        int fraction = FractionOf(a.Word);
        if (!sharesComparator)
        {
            return Blocks.Add(isMin ? Piece.Min : Piece.Max, raws, fraction, a.Word, b.Word);
        }

        BoundedLink isBelow = Below(a.Word, b.Word);
        return isMin
            ? Blocks.Add(Piece.Select, raws, fraction, isBelow, a.Word, b.Word)
            : Blocks.Add(Piece.Select, raws, fraction, isBelow, b.Word, a.Word);
    }

    private Quantity Less(Node node)
    {
        if (node.Operands.Any(operand => operand.IsConstant))
        {
            return LessWithConstant(node, varying: node.Operands[0].IsConstant ? 1 : 0);
        }

        (QuantisedValue a, QuantisedValue b) = Aligned(node, 1);
        return new Quantity(LinearForm.Of(Below(a.Word, b.Word), 1), builder.Exact(node, a, b));
    }

    /// <summary>On raw numbers, x &lt; c is x &lt; ⌈c⌉, and c &lt; x is the inverse of x &lt; ⌊c⌋ + 1.</summary>
    private Quantity LessWithConstant(Node node, int varying)
    {
        Quantity variable = builder.Lower(node.Operands[varying], 1);
        Quantity constant = builder.Lower(node.Operands[1 - varying], 1);

        // A sum has an adder anyway. If that subtracts the constant, the comparison is only the sign bit.
        double? offset = variable.Form.Terms.Length > 1 ? constant.Form.Constant : null;
        QuantisedValue x = Operand(node, varying, 1, offset);
        double raw = (constant.Form.Constant - x.Offset) / x.Step;
        double threshold = varying == 0 ? Math.Ceiling(raw - Lattice.Epsilon) : Math.Floor(raw + Lattice.Epsilon) + 1;
        threshold = (x.Word.Raws + Interval.Unit).Clamp(threshold);
        BoundedLink below = threshold == 0
            ? Blocks.Add(Piece.Sign, Interval.Unit, 0, x.Word)
            : Below(x.Word, Blocks.Constant(threshold, FractionOf(x.Word)));
        return varying == 0
            ? new Quantity(LinearForm.Of(below, 1), builder.Exact(node, x, constant))
            : new Quantity(LinearForm.Of(below, -1, 1), builder.Exact(node, constant, x));
    }

    private Quantity Select(Node node, double gain)
    {
        // A test of the form 1 − bit needs no inverter, since the two sides can change places.
        Quantity test = builder.Lower(node.Operands[0], 1);
        bool isInverted = test.Form is { Terms: [(_, -1)], Constant: 1 };
        BoundedLink bit = isInverted ? test.Form.Terms[0].Word : Rounder.Apply(test, new Position(node, 0), Whole).Word;
        Node ifSet = node.Operands[isInverted ? 2 : 1];
        Node ifClear = node.Operands[isInverted ? 1 : 2];
        if (Reflects(ifClear, ifSet))
        {
            Quantity opposite = Reflection(node, test, bit, plain: ifSet, reflected: ifClear, gain);
            return new Quantity((-1 * opposite.Form) + LinearForm.Of(ifClear.Constant), opposite.Estimate);
        }

        if (Reflects(ifSet, ifClear))
        {
            return Reflection(node, test, bit, plain: ifClear, reflected: ifSet, gain);
        }

        (QuantisedValue a, QuantisedValue b) = Aligned(node, gain);
        BoundedLink[] arguments = isInverted ? [bit, b.Word, a.Word] : [bit, a.Word, b.Word];
        BoundedLink chosen = Blocks.Add(Piece.Select, a.Word.Raws.Hull(b.Word.Raws), FractionOf(a.Word), arguments);
        return new Quantity(LinearForm.Of(chosen, a.Step, a.Offset), builder.Exact(node, test, a, b), SharedBias(a, b));
    }

    /// <summary>
    /// Gives c − x where a bit is set, and x where it is clear. That takes no multiplexer: the bit inverts x, and a
    /// multiple of the bit makes up the constant.
    /// </summary>
    private Quantity Reflection(Node node, Quantity test, BoundedLink bit, Node plain, Node reflected, double gain)
    {
        QuantisedValue x = Rounder.Quantise(builder.Lower(plain, gain), new Position(node, 1), null, gain);
        FixedFormat format = x.Word.Link.Format;

        // Inverting takes a raw number r to this less r.
        double sumOfEnds = format.MinRaw + format.MaxRaw;
        Interval raws = x.Word.Raws.Hull((-1 * x.Word.Raws) + sumOfEnds);
        BoundedLink flipped = Blocks.Add(Piece.Flip.Of(format, bit.Link, x.Word.Link), raws);
        double rest = reflected.Constant - (2 * x.Offset) - (x.Step * sumOfEnds);
        LinearForm form = LinearForm.Of(flipped, x.Step, x.Offset) + (rest * LinearForm.Of(bit, 1));

        Quantity mirrored = x with { Estimate = builder.Exact(reflected, x) };
        Quantity[] operands = node.Operands[1] == plain ? [test, x, mirrored] : [test, mirrored, x];
        return new Quantity(form, builder.Exact(node, operands));
    }

    private Quantity Round(Node node)
    {
        Quantity x = builder.Lower(node.Operands[0], 1);
        Quantity unrounded = new(x.Form, builder.Exact(node, x), x.Bias);
        return Parameters.Is(new Position(node, 0), ParameterKind.Unbiased, usual: true)
            ? Rounder.Apply(unrounded, new Position(node), Whole)
            : unrounded;
    }

    /// <summary>An error could take a value round the wrong way, so one that is not exact saturates instead.</summary>
    private Quantity Wrap(Node node)
    {
        QuantisedValue x = Rounder.Apply(builder.Lower(node.Operands[0], 1), new Position(node, 0), Whole);
        if (!x.Estimate.IsExact)
        {
            var unwrapped = new Quantity(x.Form, builder.Exact(node, x));
            return Rounder.Apply(unwrapped, new Position(node), Whole with { Limits = node.Range });
        }

        BoundedLink wrapped = Blocks.Sum([new Term(x.Word, 1)], 0, BlockList.Holding(node.Range, 0), node.Range);
        return new Quantity(LinearForm.Of(wrapped, 1), builder.Exact(node, x));
    }
}
