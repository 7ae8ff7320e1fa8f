using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Partitions a function's trace in each way that gives another plan, and then works on the plans in three phases:
/// <list type="number">
/// <item>Shorten every plan's words, with surrogates in place of its fitted blocks.</item>
/// <item>Go on with the plans that are likely to be the cheapest.</item>
/// <item>Fit the blocks of each plan that could still be the best.</item>
/// </list>
/// </summary>
internal sealed class DataflowSearch(
    Specification spec, SearchState search, CandidateEvaluator evaluator, PartFitter fitter)
{
    // The budget of each of the first two phases, for all the plans together.
    private const double SizingSeconds = 2;

    // The budget of the third phase, for each plan.
    private const double FinishingSeconds = 3;

    // With few inputs the searches for one block take time too, so this one gets a share of its budgets.
    private const double ShareWithFewInputs = 0.75;

    // A cost with surrogates is seldom off by more than this factor.
    private const double SpreadOfSurrogates = 1.2;

    // A largest error that is known is worth this factor in area, beside one that is only sampled.
    private const double WorthOfCertainty = 2;

    // A bound is given up if floating point and overflow alone take this share of the tolerance.
    private const double MostDrift = 0.5;

    private Obstacle? obstacle;

    /// <summary>Whether the other synthesisers could fit the function as one block.</summary>
    private bool HasRival => spec.Inputs <= Limits.MaxInputs;

    private double Effort => spec.Space.Effort * (HasRival ? ShareWithFewInputs : 1);

    /// <summary>Returns what was in the way, if no circuit met the constraints.</summary>
    public Obstacle? Run()
    {
        try
        {
            if (HasRival && !search.Sampler.CanAfford(8 * ProbePoints.Count))
            {
                return null;
            }

            var probes = new ProbePoints(search);
            List<PlanSearch> plans = Start(ResultTrace.Of(spec, search, probes), probes);

            // A root by digits is near its least cost at once, and would crowd out plans that gain more slowly.
            Shorten(plans.FindAll(plan => !plan.HasRoots));
            Shorten(plans.FindAll(plan => plan.HasRoots));
            Finish([.. plans.OrderBy(ExpectedCost)]);
            return evaluator.Best is null ? obstacle : null;
        }
        catch (Obstacle met)
        {
            return met;
        }
        catch (ProblemException) when (HasRival && !search.Sampler.IsSpent)
        {
            // The function fails at a probe, which the search for one block may never come to.
            return null;
        }
    }

    /// <summary>Whether a node is one table on all the inputs, with at most constants around it.</summary>
    private static bool IsOneTable(Node node, Plan plan)
    {
        if (node.Kind == NodeKind.Opaque)
        {
            return node.Operands.Length == plan.Inputs.Length
                && node.Operands.All(operand => operand.Kind == NodeKind.Input);
        }

        Node[] varying = Array.FindAll(node.Operands, operand => !operand.IsConstant);
        return node.IsConstant || (varying is [var only] && IsOneTable(only, plan));
    }

    private static double PenaltyOf(PlanSearch plan) => plan.IsCertain ? 1 : WorthOfCertainty;

    private static double ExpectedCost(PlanSearch plan) => plan.CostWithSurrogates * PenaltyOf(plan);

    /// <summary>A search for each distinct plan that can meet the tolerances.</summary>
    private List<PlanSearch> Start(Trace trace, ProbePoints probes)
    {
        var started = new List<PlanSearch>();
        var seen = new HashSet<string>();
        Node[] nodes = Node.Feeding(trace.Results);
        bool hasRatios = false;
        foreach (Approach approach in (Approach[])Enum.GetValues(typeof(Approach)))
        {
            bool isNeedless = approach switch
            {
                // A curve on a ratio is smaller than a surface, and ties matter only if nothing else will do.
                Approach.Surfaces => hasRatios,
                Approach.Cordic => spec.Module.IsPlain || fitter.IsStochastic,
                Approach.EvenTies => started.Count > 0,
                _ => !Partitioner.Applies(approach, nodes),
            };
            if (isNeedless || Partition(trace, probes, approach) is not { } plan || !seen.Add(plan.Kinds)
                || (approach == Approach.Cordic && !plan.Nodes.Any(node => node.Kind >= NodeKind.Length)))
            {
                continue;
            }

            // Many surfaces take long to fit, so they too are only for when nothing else will do.
            if (!IsWorthTrying(plan) || (started.Count > 0 && plan.Surfaces > plan.Results.Length))
            {
                continue;
            }

            evaluator.HasPlans = true;
            var checker = new ErrorChecker(spec, search, plan, probes, fitter.Work);
            var planSearch = new PlanSearch(plan, fitter, checker, evaluator);
            if (planSearch.Start())
            {
                started.Add(planSearch);
                hasRatios |= approach is Approach.Ratios or Approach.Cordic;
            }

            obstacle ??= planSearch.Obstacle;
        }

        return started;
    }

    private void Shorten(List<PlanSearch> plans)
    {
        double seconds = Effort * SizingSeconds;
        foreach (PlanSearch plan in plans)
        {
            plan.Optimiser.Descend(fitter.Work.Allow(seconds / plans.Count));
        }

        List<PlanSearch> likely =
            plans.FindAll(plan => ExpectedCost(plan) <= SpreadOfSurrogates * plans.Min(ExpectedCost));
        foreach (PlanSearch plan in likely)
        {
            plan.Optimiser.DescendAndTrade(fitter.Work.Allow(seconds / likely.Count));
        }
    }

    private void Finish(PlanSearch[] ranked)
    {
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            double next = rank + 1 < ranked.Length ? ExpectedCost(ranked[rank + 1]) : double.PositiveInfinity;
            Finish(ranked[rank], Math.Min(next, evaluator.CostToBeat / PenaltyOf(ranked[rank])));
        }

        // A plan that was given up for the next one may be all that there is.
        foreach (PlanSearch plan in ranked.Take(ranked.Length - 1).TakeWhile(_ => evaluator.Best is null))
        {
            Finish(plan, double.PositiveInfinity);
        }

        // Wider words would not make a late circuit any quicker.
        foreach (PlanSearch plan in ranked.TakeWhile(_ => evaluator is { Best: null, Late: null }))
        {
            plan.FinishAmply();
        }
    }

    private void Finish(PlanSearch plan, double rivalCost)
    {
        plan.Finish(fitter.Work.Allow(Effort * FinishingSeconds), SpreadOfSurrogates * rivalCost);
        obstacle = plan.Obstacle;
    }

    private Plan? Partition(Trace trace, ProbePoints probes, Approach approach)
    {
        try
        {
            var fitted = new FittedNodes(probes, fitter, prefersSeen: approach == Approach.SeenRanges);
            var conditions = new SideConditions(search.Witnesses.Traced, search.Cancellation);
            Plan plan = new Partitioner(trace, fitted, conditions, approach, search.Cancellation)
                .Run(Arrays.Of(spec.Outputs, output => ResultTrace.AssumedRange(spec, output)));
            if (plan.Drifts is { } drifts && drifts.Where(IsTooMuch).Any())
            {
                plan.Drifts = null;
            }

            return plan;
        }
        catch (Obstacle met)
        {
            obstacle ??= met;
            return null;
        }

        bool IsTooMuch(double drift, int output) => drift > MostDrift * spec.LargestAllowed(output);
    }

    private bool IsWorthTrying(Plan plan)
    {
        if (!HasRival)
        {
            return true;
        }

        // The searches for one block do better with a plan that is only a table, unless a port is too wide for their
        // curves. And someone who asks for unary coding wants a stream somewhere, which plain arithmetic does not have.
        bool hasWidePort = spec.Ports.Any(port => port.UsefulBits > Limits.MaxCurveBits);
        return plan.HasFits
            ? hasWidePort || !plan.Results.All(result => IsOneTable(result, plan))
            : !fitter.IsStochastic;
    }
}
