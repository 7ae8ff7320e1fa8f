using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// The square root of an unsigned value, by digits: each step brings two bits down, and subtracts four times the root
/// so far plus one if that fits. If it is serial, it gives a bit on each clock.
/// </summary>
public sealed record Root(EquatableArray<Link> Arguments, FixedFormat Format) : ArithmeticBlock(Arguments, Format)
{
    public const string Name = "root";

    public override string Kind => Name;

    public override string? Flaw => Takes(1)
        ?? (Format.IsSigned || Arguments[0].Format.IsSigned ? "must have unsigned formats" : null)
        ?? (Arguments[0].Format.IntegerBits > 2 * Format.IntegerBits ? "has too few integer bits" : null)
        ?? Fits(2 * Format.Bits);

    protected override int Steps => Format.Bits;

    public override string Describe(IReadOnlyList<string> arguments) => $"the square root of {arguments[0]}";

    // A remainder is at most twice the root so far, and so has one bit more than that.
    protected override Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments)
    {
        Expression square = arguments[0].As(2 * Format.FractionBits, 2 * Format.Bits);
        if (Sequencer is { } sequencer)
        {
            return BitByBit(net, clocking, sequencer, square);
        }

        Expression root = new Constant(0, 0);
        Expression remainder = new Constant(0, 0);
        for (int place = Format.Bits - 1; place >= 0; place--)
        {
            TrialSubtraction step = Step(net, $"{place}", remainder, square.Take(2 * place, 2), root);
            root = Expression.Join(root, step.Fits);
            remainder = step.Remainder.Resize(root.Bits + 1);
        }

        return root;
    }

    private static TrialSubtraction Step(
        NetlistBuilder net, string ending, Expression remainder, Expression pair, Expression root) =>
        TrialSubtraction.Of(net, ending, Expression.Join(remainder, pair), Expression.Join(root, new Constant(2, 1)));

    private Signal BitByBit(NetlistBuilder net, Clocking clocking, Sequencer sequencer, Expression square)
    {
        Control control = clocking.Control;
        Signal remainder = net.Declare("remainder_q", Format.Bits);
        Signal root = net.Declare("bits_q", Format.Bits);
        Expression pair = Expression.Join(
            sequencer.BitOf(net, clocking, "odd", square, clock => square.Bits - 1 - (2 * clock)),
            sequencer.BitOf(net, clocking, "even", square, clock => square.Bits - 2 - (2 * clock)));
        Expression soFar = root.Resize(root.Bits - 1);
        TrialSubtraction step = Step(net, "", remainder, pair, soFar);
        net.Register(
            remainder,
            0,
            resets: false,
            new(control.Start, remainder.Literal(0)),
            new(Expression.One, step.Remainder.Resize(remainder.Bits)));
        return net.Register(
            root,
            0,
            resets: false,
            new(control.Start, root.Literal(0)),
            new(control.Busy, Expression.Join(soFar, step.Fits)));
    }
}
