using SmurfGen.Core.Functions.Tracing;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Takes one plan to a circuit. Its word lengths are first chosen with surrogates for the fitted blocks. The real
/// blocks may be less accurate than those, so it can go back to an earlier, wider candidate.
/// </summary>
internal sealed class PlanSearch
{
    // The share of a whole search that each fitted block gets while parameters are still tried.
    private const double BriefEffort = 0.04;

    // The share that all the fitted blocks get together, once the parameters are settled.
    private const double FinalEffort = 0.6;

    // A surface or a stream is too slow to fit again and again, so it gets this share once.
    private const double SlowEffort = 0.4;

    // The first fit's share of the budget. The rest is for shortening the words again around the real blocks.
    private const double FittingShare = 0.7;

    // Going back to wider candidates may take this many times the budget.
    private const double RetreatShare = 3;

    // A second descent gets this share of the budget that fitting would have had.
    private const double SecondDescentShare = 0.5;

    // Enough for most sums of 16-bit values to be exact.
    private const int AmpleLevel = 20;

    // The last three are for ports of 24 bits, and for exact sums of the squares of 16 bits and of 24.
    private static readonly int[] Levels = [8, 10, 12, 14, 16, 20, 24, 28, 34, 50];

    private readonly Plan plan;
    private readonly PartFitter fitter;
    private readonly ErrorChecker checker;
    private readonly CandidateEvaluator evaluator;
    private readonly CandidateFactory factory;

    public PlanSearch(Plan plan, PartFitter fitter, ErrorChecker checker, CandidateEvaluator evaluator)
    {
        this.plan = plan;
        this.fitter = fitter;
        this.checker = checker;
        this.evaluator = evaluator;
        factory = new CandidateFactory(plan, fitter, evaluator);
        Optimiser = new WordLengthOptimiser(plan, factory, checker);
    }

    public WordLengthOptimiser Optimiser { get; }

    /// <summary>Whether its largest error will be known, and not only sampled, if that is limited.</summary>
    public bool IsCertain => !fitter.Spec.Settings.LimitsLargestError
        || checker.TriesAll
        || (checker.UsesIntervals && plan.Drifts is not null);

    public bool HasRoots => plan.Nodes.Any(node => node.Kind == NodeKind.Root);

    public double CostWithSurrogates => Optimiser.Path[Optimiser.Path.Count - 1].Cost;

    /// <summary>What last kept a candidate from being built or from meeting the tolerances.</summary>
    public Obstacle? Obstacle => factory.Obstacle;

    private int FitCount => Math.Max(plan.Curves.Keys.Intersect(plan.Nodes).Count() + plan.Surfaces, 1);

    private bool IsSlowToFit => plan.Surfaces > 0 || fitter.IsStochastic;

    /// <summary>Finds the least level that meets the tolerances: by intervals if it can, or else on samples.</summary>
    public bool Start()
    {
        checker.UsesIntervals = checker.CanUseIntervals;
        if (FindLevel())
        {
            return true;
        }

        if (!checker.UsesIntervals)
        {
            return false;
        }

        checker.UsesIntervals = false;
        return FindLevel();
    }

    /// <summary>
    /// Fits the blocks and has the circuit evaluated. If it fails, this goes back along the optimiser's path in ever
    /// longer strides, but not to a candidate that cost more than a limit.
    /// </summary>
    public void Finish(Budget budget, double mostCost)
    {
        IReadOnlyList<Waypoint> path = Optimiser.Path;
        if (!plan.HasFits && !fitter.Spec.Module.IsPlain && !evaluator.WantsAny && CostWithSurrogates <= mostCost)
        {
            DescendAgain(budget.Extra(SecondDescentShare));
        }

        Budget retreat = budget.Extra(RetreatShare);
        budget.NextPhase(FittingShare);
        factory.Effort = IsSlowToFit ? SlowEffort / Math.Sqrt(FitCount) : BriefEffort;
        for (int back = 0; !retreat.IsSpent; back = (2 * back) + 1)
        {
            int index = Math.Max(path.Count - 1 - back, 0);
            if (path[index].Cost > mostCost || FinishFrom(path[index], budget, isLast: back == 0) || index == 0)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Has an ample level evaluated, for when all else has failed. Samples may have passed a coarse level by luck, and
    /// then no candidate on the path is right.
    /// </summary>
    public void FinishAmply()
    {
        checker.ForgetExcess();
        if (factory.BuildWithSpareClocks(new ParameterSet(AmpleLevel), 1) is { } ample && checker.Passes(ample))
        {
            checker.Submit(ample, evaluator);
        }
    }

    /// <summary>
    /// Stages make the cost uneven, so a descent can end well short of the best. A plan with nothing to fit has the
    /// time for a second one, from wider words.
    /// </summary>
    private void DescendAgain(Budget budget)
    {
        if (factory.Build(Optimiser.Path[0].Parameters) is not { } wider || !checker.Passes(wider))
        {
            return;
        }

        var second = new WordLengthOptimiser(plan, factory, checker);
        second.Start(wider);
        second.DescendAndTrade(budget);
        Optimiser.Keep(second.Best.Cost < Optimiser.Best.Cost ? second.Best : Optimiser.Best);
    }

    private bool FindLevel()
    {
        foreach (int level in Levels)
        {
            if (factory.Build(new ParameterSet(level)) is not { } candidate)
            {
                continue;
            }

            if (checker.Passes(candidate, isFirst: true))
            {
                Optimiser.Start(candidate);
                return true;
            }

            NoteFailure(candidate);
        }

        return false;
    }

    /// <summary>Whether the parameters of a waypoint lead to a circuit that is accurate enough.</summary>
    private bool FinishFrom(Waypoint waypoint, Budget budget, bool isLast)
    {
        PricedCandidate? fitted = factory.BuildWithSpareClocks(waypoint.Parameters, waypoint.Clocks);
        if (fitted is null || !checker.Passes(fitted))
        {
            return false;
        }

        // With no fitted block, the end of the path is already as short as the optimiser can make it.
        Optimiser.Keep(fitted);
        if (!IsSlowToFit && (plan.HasFits || !isLast) && !evaluator.WantsAny)
        {
            Optimiser.DescendAndTrade(budget.NextPhase(1 - FittingShare));
            FitWithMoreEffort();
        }

        if (checker.Submit(Optimiser.Best, evaluator))
        {
            return true;
        }

        if (fitted != Optimiser.Best && checker.Passes(fitted) && checker.Submit(fitted, evaluator))
        {
            return true;
        }

        NoteFailure(fitted);
        return false;
    }

    private void FitWithMoreEffort()
    {
        factory.Effort = FinalEffort / FitCount;
        PricedCandidate? finer = factory.Build(Optimiser.Best.Parameters);
        if (finer is not null && finer.Cost < Optimiser.Best.Cost && checker.Passes(finer))
        {
            Optimiser.Keep(finer);
        }

        factory.Effort = BriefEffort;
    }

    /// <summary>
    /// Notes what was in a candidate's way. A tie stays the cause, whatever a later candidate gets wrong.
    /// </summary>
    private void NoteFailure(PricedCandidate failed)
    {
        if (Obstacle is not { IsTie: true })
        {
            bool mustBeExact = fitter.Spec.MaxTolerances.Min() < 1;
            factory.Obstacle = Diagnosis.For(
                failed.Candidate, plan, checker.WorstInput(failed), checker.InexactJump(failed), mustBeExact);
        }
    }
}
