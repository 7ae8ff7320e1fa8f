using System.Globalization;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>A small operation that takes no clocks and has no constants of its own.</summary>
/// <param name="Name">Its kind of block.</param>
/// <param name="Wording">What it computes, with {0} and so on for its arguments.</param>
/// <param name="Compute">Its hardware, given its arguments and the result's format.</param>
public sealed record Piece(
    string Name, string Wording, Func<NetlistBuilder, IReadOnlyList<Operand>, FixedFormat, Expression> Compute)
{
    public static Piece Negate { get; } = new("negate", "minus {0}", (net, x, format) =>
        NegatedIf(net, Expression.One, x[0], format));

    public static Piece Abs { get; } = new("abs", "the size of {0}", (net, x, format) =>
        NegatedIf(net, x[0].Sign, x[0], format));

    public static Piece Min { get; } = new("min", "the lesser of {0} and {1}", (net, x, format) =>
        IsLess(net, x[0], x[1]).Choose(x[0].As(format), x[1].As(format)));

    public static Piece Max { get; } = new("max", "the greater of {0} and {1}", (net, x, format) =>
        IsLess(net, x[0], x[1]).Choose(x[1].As(format), x[0].As(format)));

    public static Piece Compare { get; } = new("compare", "1 if {0} is below {1}, or else 0", (net, x, format) =>
        IsLess(net, x[0], x[1]).Take(-format.FractionBits, format.Bits));

    public static Piece Select { get; } = new("select", "{1} unless {0} is 0, and then {2}", (_, x, format) =>
        (~x[0].Word.Is(0)).Choose(x[1].As(format), x[2].As(format)));

    public static Piece Saturate { get; } =
        new("saturate", "{0}, saturated", (_, x, format) => Saturated(x[0], format));

    public static Piece Sign { get; } = new("sign", "1 if {0} is negative, or else 0", (_, x, format) =>
        x[0].Sign.Take(-format.FractionBits, format.Bits));

    public static Piece Flip { get; } = new("flip", "{1}, with its bits inverted unless {0} is 0", (net, x, format) =>
        (x[1] with { Word = net.Wire("bits", x[1].Word ^ (~x[0].Word.Is(0)).Repeat(x[1].Word.Bits)) }).As(format));

    public static Piece And { get; } = new("and", "{0} & {1}", (_, x, format) => x[0].As(format) & x[1].As(format));

    public static Piece Or { get; } = new("or", "{0} | {1}", (_, x, format) => x[0].As(format) | x[1].As(format));

    public static Piece Xor { get; } = new("xor", "{0} ^ {1}", (_, x, format) => x[0].As(format) ^ x[1].As(format));

    public static Piece Equal { get; } = new("equal", "1 if {0} equals {1}, or else 0", (net, x, format) =>
        IsEqual(net, x[0], x[1]).Take(-format.FractionBits, format.Bits));

    // These four work on raw numbers, whatever the binary points. A distance and a counted word are unsigned.
    public static Piece ShiftLeft { get; } = new("left", "{0}, shifted left by {1}", (net, x, format) =>
        BitLogic.ShiftLeft(net, x[0], x[1].Word, format.Bits));

    public static Piece ShiftRight { get; } = new("right", "{0}, shifted right by {1}", (net, x, format) =>
        BitLogic.ShiftRight(net, x[0], x[1].Word, format.Bits));

    public static Piece Highest { get; } = new("highest", "the place of the top 1 in {0}, or 0", (net, x, format) =>
        BitLogic.HighestOne(net, x[0].Word).Resize(format.Bits));

    public static Piece Ones { get; } = new("ones", "the number of ones in {0}", (_, x, format) =>
        BitLogic.Ones(x[0].Word, format.Bits));

    public static IReadOnlyList<Piece> All { get; } =
    [
        Negate, Abs, Min, Max, Compare, Select, Saturate, Sign, Flip,
        And, Or, Xor, Equal, ShiftLeft, ShiftRight, Highest, Ones,
    ];

    private int Arity => Wording.Count(character => character == '{');

    public Block Of(FixedFormat format, params IEnumerable<Link> arguments) => new Use(this, [.. arguments], format);

    private static Expression NegatedIf(NetlistBuilder net, Expression negates, Operand value, FixedFormat format)
    {
        int places = Math.Max(value.Format.FractionBits, format.FractionBits);
        int bits = format.IntegerBits + places;
        return net.Wire("exact", (value.As(places, bits) ^ negates.Repeat(bits)) + negates.Resize(bits))
            .Take(places - format.FractionBits, format.Bits);
    }

    /// <summary>The narrowest format that holds the values of some others.</summary>
    private static FixedFormat Holding(params IReadOnlyList<FixedFormat> formats)
    {
        bool signed = formats.Any(format => format.IsSigned);
        return new FixedFormat(
            signed,
            formats.Max(format => format.IntegerBits + (signed && !format.IsSigned ? 1 : 0)),
            formats.Max(format => format.FractionBits));
    }

    private static Expression IsLess(NetlistBuilder net, Operand left, Operand right)
    {
        FixedFormat both = Holding(left.Format, right.Format);
        return net.Wire("less", Ordered(left).IsBelow(Ordered(right)));

        Expression Ordered(Operand value) => (value with { Word = value.As(both), Format = both }).Ordered;
    }

    private static Expression IsEqual(NetlistBuilder net, Operand left, Operand right)
    {
        FixedFormat both = Holding(left.Format, right.Format);
        return net.Wire("same", Operation.Of(Operator.Equal, left.As(both), right.As(both)));
    }

    private static Expression Saturated(Operand value, FixedFormat format)
    {
        // A value that is too large differs from its sign in the bits that the format lacks or has its own sign in.
        int first = format.IntegerBits - (format.IsSigned ? 1 : 0);
        int extra = value.Format.IntegerBits - first;
        Expression word = value.As(format);
        Expression sign = value.Sign;
        Expression outside = extra > 0 ? ~(value.As(-first, extra) ^ sign.Repeat(extra)).Is(0) : Expression.Zero;
        return (format.IsSigned ? outside : outside | sign)
            .Choose(sign.Choose(word.Literal(format.MinRaw), word.Literal(format.MaxRaw)), word);
    }

    private sealed record Use(Piece Piece, EquatableArray<Link> Arguments, FixedFormat Format)
        : ArithmeticBlock(Arguments, Format)
    {
        public override string Kind => Piece.Name;

        public override string? Flaw => Takes(Piece.Arity) ?? Fits(AlignedBits);

        /// <summary>The width of its values once their binary points are in line.</summary>
        private int AlignedBits => Arguments.Select(link => link.Format).Append(Format).Max(one => one.IntegerBits)
            + Arguments.Select(link => link.Format).Append(Format).Max(one => one.FractionBits);

        public override string Describe(IReadOnlyList<string> arguments) =>
            string.Format(CultureInfo.InvariantCulture, Piece.Wording, [.. arguments]);

        protected override Expression Compute(
            NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments) =>
            Piece.Compute(net, arguments, Format);
    }
}
