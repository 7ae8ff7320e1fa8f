using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// The quotient and the remainder of two unsigned whole numbers, by restoring division. Over 0, the quotient is all
/// ones and the remainder is the dividend's low bits.
/// </summary>
public sealed record Division(EquatableArray<Link> Arguments) : Block(Arguments)
{
    public const string Name = "division";

    /// <summary>Whether it is to give a bit of the quotient on each clock.</summary>
    public bool IsSerial { get; init; }

    public override string Kind => Name;

    public override EquatableArray<FixedFormat> Formats => [.. Arguments.Select(link => link.Format)];

    public override Timebase? Timebase => Sequencer;

    public override string? Flaw => Takes(2)
        ?? (Formats.All(format => format == FixedFormat.Unsigned(format.Bits)) ? null : "must have unsigned integers")
        ?? Fits(Formats[1].Bits + 2);

    private Sequencer? Sequencer => IsSerial && Formats[0].Bits > 1 ? new Sequencer(Formats[0].Bits) : null;

    public override string Describe(IReadOnlyList<string> arguments) =>
        $"{arguments[0]} over {arguments[1]}, and the remainder";

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments, IReadOnlyList<string> results)
    {
        Expression dividend = arguments[0].Word;
        Expression divisor = arguments[1].Word;
        if (Sequencer is { } sequencer)
        {
            return BitByBit(net, clocking, sequencer, dividend, divisor);
        }

        bool canMultiply = net.Medium == Medium.Software && dividend.Bits + divisor.Bits <= Limits.MaxLinkBits;
        return canMultiply ? InSoftware(net, dividend, divisor) : AtOnce(net, dividend, divisor);
    }

    public override Netlist Unrolled() => IsSerial ? (this with { IsSerial = false }).Unrolled() : base.Unrolled();

    private static Elaboration AtOnce(NetlistBuilder net, Expression dividend, Expression divisor)
    {
        var quotient = new List<Expression>();
        Expression remainder = new Constant(0, 0);
        for (int place = dividend.Bits - 1; place >= 0; place--)
        {
            var step = TrialSubtraction.Of(net, $"{place}", Expression.Join(remainder, dividend[place]), divisor);
            quotient.Add(step.Fits);
            remainder = step.Remainder.Resize(Math.Min(step.Remainder.Bits, divisor.Bits));
        }

        return new Elaboration([Expression.Join(quotient), remainder.Resize(divisor.Bits)]);
    }

    private static Elaboration BitByBit(
        NetlistBuilder net, Clocking clocking, Sequencer sequencer, Expression dividend, Expression divisor)
    {
        Control control = clocking.Control;
        Signal remainder = net.Declare("remainder_q", divisor.Bits);
        Signal quotient = net.Declare("bits_q", dividend.Bits);
        Expression next = sequencer.BitOf(net, clocking, "next", dividend, clock => dividend.Bits - 1 - clock);
        var step = TrialSubtraction.Of(net, "", Expression.Join(remainder, next), divisor);
        net.Register(
            remainder,
            0,
            resets: false,
            new(control.Start, remainder.Literal(0)),
            new(control.Busy, step.Remainder.Resize(remainder.Bits)));
        net.Register(
            quotient,
            0,
            resets: false,
            new Rule(control.Busy, Expression.Join(quotient.Resize(quotient.Bits - 1), step.Fits)));
        return new Elaboration([quotient, remainder]);
    }

    private static Elaboration InSoftware(NetlistBuilder net, Expression dividend, Expression divisor)
    {
        int bits = Math.Max(dividend.Bits, divisor.Bits);
        (Expression byZero, Expression whole) = SoftwareDivision.Of(net, dividend, divisor, bits);
        Expression quotient = whole.Resize(dividend.Bits);
        Expression taken = net.Multiply("taken", quotient, divisor, signed: false);
        return new Elaboration(
            [quotient | byZero.Repeat(quotient.Bits), dividend.Resize(divisor.Bits) - taken.Resize(divisor.Bits)]);
    }
}
