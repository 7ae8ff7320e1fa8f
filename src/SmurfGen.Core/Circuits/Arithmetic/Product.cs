using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>One value times another. If it is serial, it takes a bit of the second on each clock.</summary>
public sealed record Product(EquatableArray<Link> Arguments, FixedFormat Format) : ArithmeticBlock(Arguments, Format)
{
    public const string Name = "product";

    public override string Kind => Name;

    public override string? Flaw => Takes(2) ?? Fits(WholeBits);

    protected override int Steps => Arguments[1].Format.Bits;

    private bool IsSigned => Arguments.Any(link => link.Format.IsSigned);

    private int WholeBits => Arguments.Sum(link => FactorBits(link.Format));

    public override string Describe(IReadOnlyList<string> arguments) => $"{arguments[0]} times {arguments[1]}";

    protected override Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments)
    {
        Operand left = arguments[0];
        Operand right = arguments[1];
        bool signed = IsSigned;
        int dropped = left.Format.FractionBits + right.Format.FractionBits - Format.FractionBits;
        if (Sequencer is null && net.Medium == Medium.Gates && (signed || left.Word == right.Word))
        {
            int bits = Binary.Clamp(dropped + Format.Bits, 1, WholeBits);
            return PartialProducts.Sum(net, left, right, bits).Take(dropped, Format.Bits, signed);
        }

        Expression factor = Factor("left", left);
        if (Sequencer is not { } sequencer)
        {
            Expression other = left.Word == right.Word ? factor : Factor("right", right);
            return net.Multiply("whole", factor, other, signed).Take(dropped, Format.Bits, signed);
        }

        // A sign is worth minus its place, so its row is subtracted.
        Expression bit = sequencer.BitOf(net, clocking, "bit", right.Word, clock => clock);
        Expression subtracts = right.Format.IsSigned ? clocking.Last : Expression.Zero;
        Expression row = net.Wire("row", (factor & bit.Repeat(factor.Bits)) ^ subtracts.Repeat(factor.Bits));
        return new HalvingAccumulator(row, signed) { Carry = subtracts }
            .Elaborate(net, clocking, sequencer.Clocks, dropped, Format.Bits);

        Expression Factor(string name, Operand value) =>
            net.Wire(name, value.As(value.Format.FractionBits, FactorBits(value.Format)));
    }

    /// <summary>Beside a signed value, an unsigned one needs a sign bit too.</summary>
    private int FactorBits(FixedFormat format) => Math.Max(format.Bits + (IsSigned && !format.IsSigned ? 1 : 0), 2);
}
