using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>A table that was not fitted: it has the very result for each pattern of its argument's bits.</summary>
/// <param name="Arguments">The index.</param>
/// <param name="Entries">The bits of each result, as an unsigned number.</param>
/// <param name="Format">What they stand for.</param>
public sealed record LookUp(EquatableArray<Link> Arguments, EquatableArray<int> Entries, FixedFormat Format)
    : ArithmeticBlock(Arguments, Format)
{
    public const string Name = "lookup";

    public override string Kind => Name;

    public override string? Flaw => Takes(1)
        ?? (Entries.Count == 1L << Arguments[0].Format.Bits ? null : "must have an entry for each value of its index")
        ?? (Format.Bits <= Limits.MaxResultBits && Entries.All(entry => entry >> Format.Bits == 0)
            ? null
            : $"must have entries that fit its format, of up to {Limits.MaxResultBits} bits");

    public override string Describe(IReadOnlyList<string> arguments) =>
        $"a table of {Entries.Count} exact entries on {arguments[0]}";

    protected override Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments) =>
        net.Table("entry", Format.Bits, [(arguments[0].Word, Entries.Count)], Entries);
}
