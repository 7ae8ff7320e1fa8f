using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Arithmetic;

/// <summary>
/// A block of one result. Unless it says that it saturates, that is the exact value rounded down to the format's step,
/// and wrapped at the format's ends.
/// </summary>
public abstract record ArithmeticBlock(EquatableArray<Link> Arguments, FixedFormat Format) : Block(Arguments)
{
    /// <summary>Whether it is to take a bit on each clock, which is smaller than taking all at once.</summary>
    public bool IsSerial { get; init; }

    public sealed override EquatableArray<FixedFormat> Formats => [Format];

    public sealed override Timebase? Timebase => Sequencer;

    /// <summary>The clocks that it takes if it is serial.</summary>
    protected virtual int Steps => 0;

    /// <summary>Null if it works at once, as it does for a single bit.</summary>
    protected Sequencer? Sequencer => IsSerial && Steps > 1 ? new Sequencer(Steps) : null;

    public sealed override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments, IReadOnlyList<string> results) =>
        new([Compute(net, clocking, arguments)]);

    // The result is the same either way, and software is faster on whole words.
    public sealed override Netlist Unrolled() =>
        IsSerial ? (this with { IsSerial = false }).Unrolled() : base.Unrolled();

    protected abstract Expression Compute(NetlistBuilder net, Clocking clocking, IReadOnlyList<Operand> arguments);
}
