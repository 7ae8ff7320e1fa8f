using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// A constant plus weights times values, by shifts and adders or by distributed arithmetic. The constant and the
/// weights are binary fractions, and are used exactly. With no arguments it is a constant.
/// </summary>
public sealed record WeightedSum(
    EquatableArray<Link> Arguments, EquatableArray<double> Weights, double Constant, FixedFormat Format)
    : ArithmeticBlock(Arguments, Format)
{
    public const string Name = "sum";

    // Hundreds of rows this wide still add up within a long. A wider total wraps after each row.
    private const int MostUnwrappedBits = 52;

    // Each weight is a whole number of the total's steps, and an entry of a serial sum's table is a sum of a few.
    private const int MostSerialWeightBits = 28;

    // A table for this many bits is about as small as their adders.
    private const int BitsPerTable = 4;

    public override string Kind => Name;

    public override string? Flaw => Takes(Weights.Count)
        ?? (IsTooWide ? "has weights or a constant that are too large, or have too many binary places" : null);

    protected override int Steps => Arguments.Select(link => link.Format.Bits).DefaultIfEmpty().Max();

    /// <summary>The binary places of the exact total, and no fewer than the result has.</summary>
    private int Places => Enumerable.Range(Format.FractionBits, Limits.MaxLinkBits + 2).First(places =>
        places > Limits.MaxLinkBits || Scaled(places).Append(Constant * (1L << places)).All(whole => whole % 1 == 0));

    private int TotalBits => Format.IntegerBits + Places;

    private bool IsTooWide
    {
        get
        {
            double largest = WholeWeights.Select(Math.Abs).Append(1).Max();
            bool isTooWideForSerial = largest >= 1 << MostSerialWeightBits
                || Steps + Binary.Width((long)(largest * Weights.Count)) > Limits.MaxLinkBits;
            return TotalBits > Limits.MaxLinkBits || largest >= 1L << Limits.MaxLinkBits
                || (IsSerial && isTooWideForSerial);
        }
    }

    /// <summary>What each argument's lowest bit adds to the total.</summary>
    private IEnumerable<double> WholeWeights => Scaled(Places);

    public override string Describe(IReadOnlyList<string> arguments) => string.Join(
            " + ",
            Weights.Zip(arguments, (weight, name) => $"{NumberText.Exact(weight)} {name}")
                .Concat(Constant != 0 || Weights.Count == 0 ? [NumberText.Exact(Constant)] : []))
        .Replace("+ -", "- ");

    // Each term is made a positive weight times an unsigned word, and the constant makes up the difference. So no sign
    // is extended, and nothing is subtracted.
    protected override Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments)
    {
        if (Sequencer is null && Weights is [> 0 and var only] && Binary.PowerBelow(only) == only && Constant == 0)
        {
            return arguments[0].As(Format.FractionBits + Binary.Exponent(only), Format.Bits);
        }

        int places = Places;
        int bits = TotalBits;
        long constant = (long)(Constant % (1L << Format.IntegerBits) * (1L << places));
        var terms = new List<(Expression Word, long Weight)>();
        foreach ((Operand argument, long weight) in arguments.Zip(WholeWeights, (a, w) => (a, (long)w)))
        {
            constant += weight * (weight < 0 ? argument.Format.MaxRaw : argument.Format.MinRaw);
            Expression word = net.Wire($"term{terms.Count}", weight < 0 ? ~argument.Ordered : argument.Ordered);
            terms.Add((word, Math.Abs(weight)));
        }

        int dropped = places - Format.FractionBits;
        return Sequencer is { } sequencer
            ? BitByBit(net, clocking, sequencer, terms, constant & ((1L << bits) - 1), dropped)
            : AtOnce(net, terms, constant, bits).Take(dropped, Format.Bits);
    }

    /// <summary>
    /// A row for each canonical signed digit of each weight. A negative row is an inverted word. Software
    /// multiplies instead.
    /// </summary>
    private static Expression AtOnce(
        NetlistBuilder net, List<(Expression Word, long Weight)> terms, long constant, int bits)
    {
        Expression total = new Constant(bits, 0);
        foreach (((Expression word, long weight), int index) in terms.Select((term, index) => (term, index)))
        {
            bool multiplies = net.Medium == Medium.Software
                && Binary.PopCount((ulong)weight) > 1
                && word.Bits + Binary.Width(weight) <= Limits.MaxLinkBits;
            if (multiplies)
            {
                Expression factor = new Constant(Binary.Width(weight), weight);
                total += net.Multiply($"product{index}", word, factor, signed: false).Resize(bits);
            }

            for ((long rest, int place) = (weight, 0); rest > 0 && !multiplies; (rest, place) = (rest >> 1, place + 1))
            {
                long digit = rest % 2 == 0 ? 0 : rest == 3 ? 1 : 2 - (rest % 4);
                total += digit == 0 ? total.Literal(0) : (digit < 0 ? ~word : word).Take(-place, bits);
                total = bits > MostUnwrappedBits ? net.Wire($"total{index}_{place}", total) : total;
                rest -= digit;
                constant -= digit < 0 ? word.Mask << place : 0;
            }

            total = net.Wire($"total{index}", total);
        }

        return net.Wire("total", total + total.Literal(constant));
    }

    private Expression BitByBit(
        NetlistBuilder net,
        Clocking clocking,
        Sequencer sequencer,
        List<(Expression Word, long Weight)> terms,
        long constant,
        int dropped)
    {
        net.Paragraph("On each clock one bit of every value, the lowest first, selects its weight.");
        Expression addend = new Constant(Binary.Width(terms.Sum(term => term.Weight)), 0);
        for (int first = 0; first < terms.Count; first += BitsPerTable)
        {
            (Expression Word, long Weight)[] tabled = [.. terms.Skip(first).Take(BitsPerTable)];
            int[] sums = Arrays.Of(
                1 << tabled.Length, set => (int)tabled.Where((_, i) => ((set >> i) & 1) == 1).Sum(term => term.Weight));
            (Expression, int)[] digits =
                [.. tabled.Select(
                    (term, i) => (sequencer.BitOf(net, clocking, $"bit{first + i}", term.Word, c => c), 2))];
            addend = addend.RippleAdd(
                net.Table($"weights{first}", Binary.Width(sums.Max()), digits, sums).Resize(addend.Bits));
        }

        // The accumulator starts with as much of the constant as it has bits for, and with all that could carry.
        long start = constant & ((1L << Math.Max(dropped, addend.Bits)) - 1);
        var accumulator = new HalvingAccumulator(net.Wire("addend", addend), IsSigned: false) { Start = start };
        Expression sum = accumulator.Elaborate(net, clocking, sequencer.Clocks, dropped, Format.Bits);
        return sum + sum.Literal((constant - start) >> dropped);
    }

    private IEnumerable<double> Scaled(int places) =>
        Weights.Zip(Arguments, (weight, link) => weight * link.Format.Step * (1L << places));
}
