using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>One value times another. If it is serial, it takes a bit of the second on each clock.</summary>
public sealed record Product(EquatableArray<Link> Arguments, FixedFormat Format) : ArithmeticBlock(Arguments, Format)
{
    public const string Name = "product";

    public override string Kind => Name;

    public override string? Flaw => Takes(2);

    protected override int Steps => Arguments[1].Format.Bits;

    public override string Describe(IReadOnlyList<string> arguments) => $"{arguments[0]} times {arguments[1]}";

    protected override Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments)
    {
        Operand left = arguments[0];
        Operand right = arguments[1];
        bool signed = left.Format.IsSigned || right.Format.IsSigned;
        int dropped = left.Format.FractionBits + right.Format.FractionBits - Format.FractionBits;
        Expression factor = Factor("left", left);
        if (Sequencer is not { } sequencer)
        {
            return net.Multiply("whole", factor, Factor("right", right), signed).Take(dropped, Format.Bits, signed);
        }

        // A sign is worth minus its place, so its row is subtracted.
        Expression bit = sequencer.BitOf(net, clocking, "bit", right.Word, clock => clock);
        Expression subtracts = right.Format.IsSigned ? clocking.Last : Expression.Zero;
        Expression row = net.Wire("row", (factor & bit.Repeat(factor.Bits)) ^ subtracts.Repeat(factor.Bits));
        return new HalvingAccumulator(row, signed) { Carry = subtracts }
            .Elaborate(net, clocking, sequencer.Clocks, dropped, Format.Bits);

        // Beside a signed value, an unsigned one needs a sign of its own.
        Expression Factor(string name, Operand value) => net.Wire(name, value.As(
            value.Format.FractionBits, Math.Max(value.Format.Bits + (signed && !value.Format.IsSigned ? 1 : 0), 2)));
    }
}
