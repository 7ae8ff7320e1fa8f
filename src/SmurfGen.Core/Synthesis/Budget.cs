namespace SmurfGen.Core.Synthesis;

/// <summary>
/// The work that a search, or one phase of it, may do from the time that the budget is made. A phase stops after the
/// step that spends its budget. That step may overrun, which takes nothing from the phases after it.
/// </summary>
/// <param name="work">Counts the work.</param>
/// <param name="size">In nanoseconds.</param>
internal sealed class Budget(WorkCounter work, double size)
{
    private readonly double start = work.Spent;
    private Budget? phase;

    /// <summary>In nanoseconds.</summary>
    public double Left => Math.Max(size - (work.Spent - start), 0);

    public double VisitsLeft => Left / WorkCounter.NanosecondsPerVisit;

    public bool IsSpent => Left == 0;

    /// <summary>Begins a phase, which gets a share of this budget and whatever the phase before it left.</summary>
    public Budget NextPhase(double share)
    {
        phase = new Budget(work, (share * size) + (phase?.Left ?? 0));
        return phase;
    }

    /// <summary>A budget beyond this one, of a share of its size, for a phase that only a failure leads to.</summary>
    public Budget Extra(double share) => new(work, share * size);

    /// <summary>A budget of a share of what is left.</summary>
    public Budget Part(double share) => new(work, share * Left);
}
