using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits;

/// <summary>What runs a block.</summary>
/// <param name="Start">
/// High on the edge before its first clock. Its arguments may not be ready until that clock.
/// </param>
/// <param name="Busy">High on each of its clocks.</param>
public sealed record Control(Expression Start, Expression Busy)
{
    /// <summary>For a software model, which begins in the initial state and knows when to stop.</summary>
    public static Control Running { get; } = new(Expression.Zero, Expression.One) { BeginsBusy = true };

    /// <summary>High when an evaluation is abandoned. It overrides a start.</summary>
    public Expression Stop { get; init; } = Expression.Zero;

    /// <summary>Whether the registers' initial values are those of the first clock, and not of rest.</summary>
    public bool BeginsBusy { get; init; }
}

/// <summary>A timebase while it is elaborated.</summary>
/// <param name="Control">The start and busy signals.</param>
/// <param name="State">The register that counts the clocks.</param>
/// <param name="Load">High when a register that needs no reset is to take its initial state.</param>
/// <param name="Last">High on the last clock.</param>
public sealed record Clocking(Control Control, Expression State, Expression Load, Expression Last)
{
    /// <summary>For a block that takes no clocks.</summary>
    public static Clocking None { get; } = new(Control.Running, Expression.Zero, Expression.Zero, Expression.Zero);
}

/// <summary>Counts the clocks of a block. Blocks that start together and have equal timebases share one.</summary>
public abstract record Timebase
{
    public abstract int Clocks { get; }

    /// <summary>A part that runs on a timebase, or at once, as a netlist without registers.</summary>
    public static Netlist Unroll(
        Timebase? timebase, Func<NetlistBuilder, Clocking, IEnumerable<(Expression Word, bool IsSigned)>> elaborate)
    {
        var net = new NetlistBuilder(Medium.Software);
        int index = 0;
        foreach ((Expression word, bool isSigned) in
            elaborate(net, timebase?.Elaborate(net, Control.Running) ?? Clocking.None))
        {
            net.Output($"result{index++}_o", word, isSigned);
        }

        return Unroller.Unroll(net.Build(), timebase?.Clocks ?? 0);
    }

    /// <summary>High on each of those clocks. It follows from registers that <see cref="Elaborate"/> drives.</summary>
    public abstract Expression Busy(NetlistBuilder net);

    public abstract Clocking Elaborate(NetlistBuilder net, Control control);
}
