namespace SmurfGen.Core.Circuits;

/// <summary>A timebase that starts after so many clocks.</summary>
public sealed record Phase(int Start, Timebase Timebase)
{
    public int End => Start + Timebase.Clocks;
}

/// <summary>When each block of a circuit runs: as soon as its arguments are ready.</summary>
public sealed class Schedule
{
    private readonly List<int> ready;
    private readonly List<bool> followsInputs;

    public Schedule(Circuit circuit)
    {
        ready = [.. circuit.Inputs.Select(_ => 0)];
        followsInputs = [.. circuit.Inputs.Select(_ => true)];
        var phases = new List<Phase?>();
        foreach (Block block in circuit.Blocks)
        {
            int start = block.Arguments.Select(ReadyAt).DefaultIfEmpty().Max();
            int results = block.Formats.Count;
            Phase? phase = block.Timebase is { } timebase ? new Phase(start, timebase) : null;
            phases.Add(phase);
            followsInputs.AddRange(Enumerable.Repeat(phase is null && block.Arguments.Any(FollowsInputs), results));
            ready.AddRange(Enumerable.Repeat(phase?.End ?? start, results));
        }

        // Where no block has registers, one clock takes the results.
        PhaseByBlock = phases;
        Phases = [.. phases.OfType<Phase>().Distinct().OrderBy(p => p.Start).DefaultIfEmpty(new(0, new Sequencer(1)))];
        Clocks = Phases.Max(phase => phase.End);
    }

    public int Clocks { get; }

    /// <summary>The distinct phases, the earliest first.</summary>
    public IReadOnlyList<Phase> Phases { get; }

    /// <summary>Null for a block without registers.</summary>
    public IReadOnlyList<Phase?> PhaseByBlock { get; }

    /// <summary>Phases that follow one another from the first clock to the last, the last first.</summary>
    public IEnumerable<Phase> CriticalPath
    {
        get
        {
            for (int clock = Clocks; clock > 0; clock = EndingAt(clock).Start)
            {
                yield return EndingAt(clock);
            }
        }
    }

    public Phase EndingAt(int clock) => Phases.First(phase => phase.End == clock);

    /// <summary>Whether a link has its value only once the last clock is over.</summary>
    public bool IsLate(Link link) => ReadyAt(link) == Clocks;

    /// <summary>
    /// Whether a link would change with the inputs after the last clock. What reads it then needs a copy in a register.
    /// </summary>
    public bool NeedsHolding(Link link) => FollowsInputs(link) && !IsLate(link);

    private int ReadyAt(Link link) => ready[link.Index];

    private bool FollowsInputs(Link link) => followsInputs[link.Index];
}
