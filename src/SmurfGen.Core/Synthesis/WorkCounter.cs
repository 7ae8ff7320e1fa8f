namespace SmurfGen.Core.Synthesis;

/// <summary>
/// The work that a search has done. It is counted and never timed, so that every machine finds the same circuit. Each
/// count is weighed by the nanoseconds that it takes on a typical core.
/// </summary>
internal sealed class WorkCounter(int inputs)
{
    /// <summary>The time of a visit, which is one table entry's effect on one sample.</summary>
    public const double NanosecondsPerVisit = 3;

    /// <summary>What an estimate of a circuit's area costs, as so many visits.</summary>
    public const int VisitsToEstimateArea = 40_000;

    // With more inputs than this, a budget grows in proportion to them.
    private const double OrdinaryInputs = 3;

    /// <summary>In nanoseconds.</summary>
    public double Spent { get; private set; }

    /// <summary>Whether a search left something untried because a budget was spent.</summary>
    public bool RanOut { get; set; }

    public void Spend(double nanoseconds) => Spent += nanoseconds;

    public void SpendVisits(double visits) => Spent += NanosecondsPerVisit * visits;

    /// <summary>A budget that begins now.</summary>
    public Budget Allow(double seconds) => new(this, 1e9 * seconds * Math.Max(inputs / OrdinaryInputs, 1));
}
