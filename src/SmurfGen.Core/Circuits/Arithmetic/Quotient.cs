using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// One unsigned value over another, by restoring division. It saturates, also where the divisor is 0. If it is serial,
/// it gives a bit on each clock.
/// </summary>
public sealed record Quotient(EquatableArray<Link> Arguments, FixedFormat Format) : ArithmeticBlock(Arguments, Format)
{
    public const string Name = "quotient";

    public override string Kind => Name;

    public override string? Flaw => Takes(2)
        ?? (Format.IsSigned || Arguments.Any(link => link.Format.IsSigned) ? "must have unsigned formats" : null)
        ?? Fits(Math.Max(Arguments[1].Format.Bits + 2, Format.Bits + 1));

    protected override int Steps => Format.Bits;

    public override string Describe(IReadOnlyList<string> arguments) =>
        $"{arguments[0]} over {arguments[1]}, saturated";

    protected override Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments)
    {
        Expression dividend = arguments[0].Word;
        Expression divisor = arguments[1].Word;

        // The dividend's bit that is brought down for the quotient's lowest. It may lie beyond either end.
        int lowest = arguments[0].Format.FractionBits - arguments[1].Format.FractionBits - Format.FractionBits;
        int above = lowest + Format.Bits;
        int beyond = Binary.Clamp(above + divisor.Bits, 0, dividend.Bits);
        Expression outgrown =
            beyond < dividend.Bits ? ~dividend.Take(beyond, dividend.Bits - beyond).Is(0) : Expression.Zero;
        Expression remainder = Expression.Join(outgrown, dividend.Take(above, divisor.Bits));
        if (Sequencer is null && net.Medium == Medium.Software
            && dividend.Bits - lowest is > 0 and <= Limits.MaxLinkBits)
        {
            return Divided(net, dividend.Take(lowest, dividend.Bits - lowest), divisor);
        }

        if (Sequencer is not { } sequencer)
        {
            var bits = new List<Expression>();
            for (int place = Format.Bits - 1; place >= 0; place--)
            {
                (Expression bit, remainder) = Step(net, $"{place}", remainder, dividend[lowest + place], divisor);
                bits.Add(bit);
            }

            return Expression.Join(bits);
        }

        Signal kept = net.Declare("remainder_q", remainder.Bits);
        Signal quotient = net.Declare("bits_q", Format.Bits);
        (Expression fits, Expression rest) = Step(
            net,
            "",
            sequencer.During(net, clocking, "first", clock => clock == 0).Choose(remainder, kept),
            sequencer.BitOf(net, clocking, "next", dividend, clock => above - 1 - clock),
            divisor);
        net.Register(kept, 0, resets: false, new Rule(Expression.One, rest));
        return net.Register(
            quotient,
            0,
            resets: false,
            new Rule(clocking.Control.Busy, Expression.Join(quotient.Resize(quotient.Bits - 1), fits)));
    }

    /// <summary>
    /// Brings one bit down, and subtracts the divisor if it fits. A remainder's top bit says that it has outgrown the
    /// divisor's width. That bit stays set, and so every bit of a quotient that is too large is 1.
    /// </summary>
    private static (Expression Fits, Expression Remainder) Step(
        NetlistBuilder net, string ending, Expression before, Expression next, Expression divisor)
    {
        int bits = divisor.Bits;
        Expression remainder = net.Wire("remainder" + ending, before);
        Expression doubled = Expression.Join(remainder.Resize(bits), next);

        // a − b is the inverse of (the inverse of a) + b, and a ripple is smaller than what synthesis would choose.
        Expression a = doubled.Resize(bits + 2);
        Expression b = divisor.Resize(bits + 2);
        Expression less = net.Wire("less" + ending, net.Medium == Medium.Operators ? a - b : ~(~a).RippleAdd(b));
        Expression fits = net.Wire("fits" + ending, remainder[bits] | ~less[bits + 1]);
        return (fits, Expression.Join(
            remainder[bits] | (fits & less[bits]), fits.Choose(less.Resize(bits), doubled.Resize(bits))));
    }

    private Expression Divided(NetlistBuilder net, Expression dividend, Expression divisor)
    {
        int bits = Math.Max(Math.Max(dividend.Bits, divisor.Bits), Format.Bits + 1);
        (Expression byZero, Expression whole) = SoftwareDivision.Of(net, dividend, divisor, bits);
        Expression result = whole.Resize(Format.Bits);
        return (byZero | ~whole.Take(Format.Bits, bits - Format.Bits).Is(0)).Choose(result.Literal(-1), result);
    }
}
