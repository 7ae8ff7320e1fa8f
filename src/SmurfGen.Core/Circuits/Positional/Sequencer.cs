using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// Counts a few clocks with an LFSR that runs into the zero state and stays there, so that it is its own busy flag.
/// </summary>
internal sealed class Sequencer
{
    private readonly Signal step;
    private readonly Expression next;
    private readonly int[] states;

    public Sequencer(int clocks)
    {
        step = new Signal("step_q", Binary.Width(clocks));
        next = clocks == 1
            ? Expression.Zero
            : Lfsr.Next(step, Lfsr.FewestTaps(step.Bits), parity => parity & ~step.Resize(step.Bits - 1).Is(0));

        // The longest run begins at 1, and a shorter one is its end.
        var run = new List<int>();
        for (int state = 1; state != 0; state = (int)next.Evaluate(_ => state))
        {
            run.Add(state);
        }

        states = [.. run.Skip(run.Count - clocks)];
    }

    public Expression Busy(NetlistBuilder net)
    {
        net.Paragraph("The step counter is 0 between evaluations.");
        return net.Wire("busy", ~step.Is(0));
    }

    /// <summary>Drives the counter, and returns the signal of the last clock.</summary>
    public Expression Elaborate(NetlistBuilder net, Control control)
    {
        net.Paragraph(states.Length == 1
            ? "An evaluation is the one clock after a start."
            : $"An LFSR counts the clocks: {string.Join(", ", states)}, and then 0 until the next start.");
        net.Register(
            step,
            control == Control.Running ? states[0] : 0,
            resets: true,
            new(control.Start, step.Literal(states[0])),
            new(Expression.One, next));
        return net.Wire("last_clock", step.Is(states[states.Length - 1]));
    }

    /// <summary>A bit that is each of the given ones on its clock, by multiplexers on the counter's bits.</summary>
    public Expression ByClock(Func<int, Expression> bitOn)
    {
        return Tree(step.Bits - 1, [.. Enumerable.Range(0, states.Length)]);

        Expression Tree(int bit, int[] clocks)
        {
            if (clocks.Length == 1)
            {
                return bitOn(clocks[0]);
            }

            int[] set = [.. clocks.Where(clock => ((states[clock] >> bit) & 1) == 1)], clear = [.. clocks.Except(set)];
            return set.Length == 0 || clear.Length == 0
                ? Tree(bit - 1, clocks)
                : step[bit].Choose(Tree(bit - 1, set), Tree(bit - 1, clear));
        }
    }
}
