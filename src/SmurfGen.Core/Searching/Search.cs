using SmurfGen.Core.Corridors;
using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Planning;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Core.Searching;

/// <summary>The one driver. It gives each kind's search its turn and its allowance, before one judge.</summary>
internal static class Search
{
    // Allowances in seconds, which keep a build with a search to about five.
    private const double CurveSeconds = 1.5;
    private const double LayoutSeconds = 1.8;
    private const double ChainSeconds = 1.5;

    // Chains seldom beat a circuit that interpolates, and under a limit on the largest error nothing often beats a
    // curve. Beside such a circuit they get this share of their allowance.
    private const double RunnerUpShare = 0.4;

    // With many inputs the codings can use up their shares before any is fine enough. Unary segments reach furthest
    // and are then the smallest, so they get an allowance of their own, unless the miss is above this.
    private const double MissWorthAnotherTurn = 2;

    /// <summary>
    /// The cheapest circuit that the verifier accepts, if one is found. If it refutes the first search's, a second
    /// search has those inputs among its samples, and every circuit that it would keep is verified.
    /// </summary>
    public static (Verdict? Best, Judge Judge, Specification Searched) Verified(Job job)
    {
        var judge = new Judge(job);
        Specification searched = Run(job, judge);
        Verdict? best = Accepted(job, judge);
        if (best is null && judge.Best is not null && !Advice.Overflows(job).Any())
        {
            judge = new Judge(job) { Verifies = true };
            searched = Run(job, judge);
            best = Accepted(job, judge) ?? judge.Best;
        }

        return (best, judge, searched with { Composes = judge.HasPlans });
    }

    /// <summary>Searches what the job specifies, and its fallback if need be. Returns what was searched last.</summary>
    public static Specification Run(Job job, Judge judge)
    {
        TakeTurns(job, judge);
        if (judge.Best is not null || job.Specification.Fallback is not { } fallback)
        {
            return job.Specification;
        }

        judge.Objective = fallback.Cost ?? judge.Objective;
        TakeTurns(job.With(fallback), judge);
        return fallback;
    }

    /// <summary>
    /// The first circuit that a search finds to meet a job's constraints. Up to then it is the very search that a
    /// compilation makes, so one would succeed too.
    /// </summary>
    public static Verdict? First(Job job)
    {
        var judge = new Judge(job) { StopsAtFirst = true, Verifies = true };
        try
        {
            Run(job, judge);
        }
        catch (OperationCanceledException) when (!job.Cancellation.IsCancellationRequested)
        {
            // The judge has heard enough.
        }

        return judge.Best;
    }

    private static Verdict? Accepted(Job job, Judge judge) =>
        judge.Best is { } best && judge.Verified(Centring.Of(job, best)) is { Met: true } verified ? verified : null;

    /// <summary>Several blocks come first and chains last, since the likelier winners bound the rest.</summary>
    private static void TakeTurns(Job job, Judge judge)
    {
        Specification specification = job.Specification;
        if (specification.Composes && job.Original is FunctionOriginal)
        {
            judge.Obstacle = new Planner(job, judge).Run();
        }

        if (job.Sampler.Inputs > Limits.MaxInputs)
        {
            return;
        }

        if (CorridorSearch.Suits(job))
        {
            CorridorSearch.Run(job, judge, CurveSeconds * specification.Effort);
        }

        if (specification.Allows(Kinds.Interpolating))
        {
            double share = judge.Best is not null && job.Settings.LimitsLargestError ? RunnerUpShare : 1;
            var first = new LayoutSearch(job, judge, Allow(LayoutSeconds * share));
            first.Run();
            bool fellShort = judge.Best is null
                ? judge.Closest?.Miss < MissWorthAnotherTurn
                : first.WasPressed && specification.Cost == Objective.Area;
            if (fellShort && specification.Allows(Kinds.Binary) && specification.Allows(Kinds.UnarySegments))
            {
                Job unary = job.With(specification with { Kinds = Kinds.UnarySegments });
                new LayoutSearch(unary, judge, Allow(LayoutSeconds)).Run();
            }
        }

        if (specification.Allows(Kinds.AnyChains) && !(job.Settings.Monotonic && job.TurningInput is not null))
        {
            new ChainSearch(job, judge, Allow(ChainSeconds * (judge.Best is null ? 1 : RunnerUpShare))).Run();
        }

        Budget.Allowance Allow(double seconds) => job.Budget.Allow(seconds * specification.Effort);
    }
}
