using System.Collections.Concurrent;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits;

/// <summary>
/// Counts a few clocks with an LFSR that runs into the zero state and stays there, so that it is its own busy flag.
/// </summary>
public sealed record Sequencer(int Clocks) : Timebase
{
    private static readonly ConcurrentDictionary<int, int[]> Runs = [];
    private static readonly ConcurrentDictionary<int, int[]> ClocksByState = [];

    public override int Clocks { get; } = Clocks;

    /// <summary>The state on each clock. The longest run begins at 1, and a shorter one is its end.</summary>
    private int[] States => Runs.GetOrAdd(Clocks, clocks =>
    {
        Expression next = Next(new Signal("", Binary.Width(clocks)));
        var run = new List<int>();
        for (int state = 1; state != 0; state = (int)next.Evaluate(_ => state))
        {
            run.Add(state);
        }

        return [.. run.Skip(run.Count - clocks)];
    });

    public override Expression Busy(NetlistBuilder net)
    {
        net.Paragraph("The step counter is 0 between evaluations.");
        return net.Wire("busy", ~Step(net).Is(0));
    }

    public override Clocking Elaborate(NetlistBuilder net, Control control)
    {
        Signal step = Step(net);
        int[] states = States;
        net.Paragraph(Clocks == 1
            ? "An evaluation is the one clock after a start."
            : $"An LFSR counts the clocks: {string.Join(", ", states)}, and then 0 until the next start.");
        net.Register(
            step,
            control.BeginsBusy ? states[0] : 0,
            resets: true,
            new(control.Stop, step.Literal(0)),
            new(control.Start, step.Literal(states[0])),
            new(Expression.One, Next(step)));
        return new Clocking(control, step, control.Start, net.Wire("last_clock", step.Is(states[Clocks - 1])));
    }

    /// <summary>A bit that is high on some of the clocks. Between evaluations it means nothing.</summary>
    public Expression During(NetlistBuilder net, Clocking clocking, string name, Func<int, bool> isHigh) =>
        net.Medium != Medium.Software
            ? Multiplexers(clocking.State, clock => isHigh(clock) ? Expression.One : Expression.Zero)
            : ByState(net, clocking.State, name, 1, clock => isHigh(clock) ? 1 : 0);

    /// <summary>On each clock, the bit of a word at that clock's place; 0 for a place beyond either end.</summary>
    public Expression BitOf(
        NetlistBuilder net, Clocking clocking, string name, Expression word, Func<int, int> place) =>
        net.Wire(name, net.Medium != Medium.Software
            ? Multiplexers(clocking.State, clock => word[place(clock)])
            : IndexedBit.Of(word, ByState(net, clocking.State, name + "_place", Binary.Width(word.Bits), clock =>
                place(clock) is >= 0 and var bit && bit < word.Bits ? bit : word.Bits)));

    /// <summary>On each clock, the word that belongs to it.</summary>
    public Expression Among(Clocking clocking, Func<int, Expression> onClock) => Multiplexers(clocking.State, onClock);

    private static Expression Next(Signal step) => step.Bits == 1
        ? Expression.Zero
        : Lfsr.Next(step, Lfsr.FewestTaps(step.Bits), parity => parity & ~step.Resize(step.Bits - 1).Is(0));

    private Signal Step(NetlistBuilder net) => net.Declare("step_q", Binary.Width(Clocks));

    /// <summary>A table of what the multiplexers give in each state, even in one that no evaluation has.</summary>
    private Expression ByState(NetlistBuilder net, Expression step, string name, int bits, Func<int, int> onClock)
    {
        int[] clocks = ClocksByState.GetOrAdd(Clocks, _ => Arrays.Of(1 << step.Bits, state =>
            (int)Multiplexers(step.Literal(state), clock => step.Literal(clock)).Evaluate(_ => 0)));
        return net.Table(name, bits, [(step, clocks.Length)], Array.ConvertAll(clocks, onClock.Invoke));
    }

    private Expression Multiplexers(Expression step, Func<int, Expression> onClock)
    {
        int[] states = States;
        return Tree(step.Bits - 1, [.. Enumerable.Range(0, Clocks)]);

        Expression Tree(int bit, int[] clocks)
        {
            if (clocks.Length == 1)
            {
                return onClock(clocks[0]);
            }

            int[] set = [.. clocks.Where(clock => ((states[clock] >> bit) & 1) == 1)];
            int[] clear = [.. clocks.Except(set)];
            return set.Length == 0 || clear.Length == 0
                ? Tree(bit - 1, clocks)
                : step[bit].Choose(Tree(bit - 1, set), Tree(bit - 1, clear));
        }
    }
}
