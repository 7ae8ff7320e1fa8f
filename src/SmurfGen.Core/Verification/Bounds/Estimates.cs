using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>A candidate's estimates, in the order in which they can be worked out.</summary>
internal sealed class Estimates
{
    private readonly List<Estimate> steps = [];
    private Interval[] scratch = [];
    private Enclosure[] values = new Enclosure[64];

    public IReadOnlyList<Estimate> Steps => steps;

    /// <summary>Each step's bounds, as they were last worked out.</summary>
    public Enclosure this[Estimate step] => values[step.Index];

    /// <summary>Adds a step, while no other bounds than those of the whole domain have been asked for.</summary>
    public Estimate Add(Estimate step)
    {
        Array.Resize(ref values, steps.Count == values.Length ? 2 * values.Length : values.Length);
        Array.Resize(ref scratch, Math.Max(scratch.Length, 3 * step.Operands.Length));
        values[steps.Count] = Work(step, Interval.Everything, null);
        steps.Add(step with { Index = steps.Count, Whole = values[steps.Count] });
        return steps[steps.Count - 1];
    }

    /// <summary>
    /// Works every step out, with each node's true value held to some limits, by its number. False if no input keeps
    /// to them all. If one noisy step is given, the others add nothing.
    /// </summary>
    public bool Run(Interval[] limits, Estimate? only = null)
    {
        foreach (Estimate step in steps)
        {
            values[step.Index] = Work(step, limits[step.Node.Id], only);
            if (values[step.Index].True.Width < 0)
            {
                return false;
            }
        }

        return true;
    }

    private Enclosure Work(Estimate step, Interval limits, Estimate? only)
    {
        if (step.Noise is { } noise)
        {
            Enclosure before = values[step.Operands[0].Index];
            return only is null || only == step ? step.After(noise, before, roundsInward: only is null) : before;
        }

        int count = step.Operands.Length;
        for (int operand = 0; operand < count; operand++)
        {
            (scratch[operand], scratch[count + operand], scratch[(2 * count) + operand]) =
                values[step.Operands[operand].Index];
        }

        Enclosure after =
            step.Of(scratch.AsSpan(0, count), scratch.AsSpan(count, count), scratch.AsSpan(2 * count, count), limits);
        return only is null || step.Node.Kind != NodeKind.Round ? after
            : after with { Held = after.True + scratch[2], Error = scratch[2] };
    }
}
