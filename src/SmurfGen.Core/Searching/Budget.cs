namespace SmurfGen.Core.Searching;

/// <summary>
/// The work of one compilation. It is counted and never timed, so that every machine finds the same circuit; each count
/// is weighed by the nanoseconds that it takes on a typical core.
/// </summary>
internal sealed class Budget(int inputs)
{
    // An entry's visit to a sample, in the fit of a table without chains.
    private const double NanosecondsPerVisit = 3;

    // With more inputs than this, an allowance grows in proportion to them.
    private const double OrdinaryInputs = 3;

    /// <summary>In nanoseconds.</summary>
    public double Spent { get; private set; }

    /// <summary>Whether a search left something untried for lack of work.</summary>
    public bool RanOut { get; set; }

    public void Spend(double nanoseconds) => Spent += nanoseconds;

    public void SpendVisits(double visits) => Spent += NanosecondsPerVisit * visits;

    /// <summary>Sets some work aside, from now on.</summary>
    public Allowance Allow(double seconds) => new(this, Spent, 1e9 * seconds * Math.Max(inputs / OrdinaryInputs, 1));

    /// <summary>The work that one kind of circuit may take. Its search plans in shares of this.</summary>
    internal sealed class Allowance(Budget budget, double start, double size)
    {
        /// <summary>The share that is gone, which may be above 1.</summary>
        public double Spent => (budget.Spent - start) / size;

        /// <summary>Overlooks whatever has been spent beyond a share, so that the rest is still there.</summary>
        public void Forgive(double beyond) => start += size * Math.Max(Spent - beyond, 0);

        public double ShareOf(double nanoseconds) => nanoseconds / size;

        public double VisitsIn(double share) => share * size / NanosecondsPerVisit;
    }
}
