using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>How long a shape is tuned.</summary>
internal enum TuningDepth
{
    Brief,

    /// <summary>On from the brief tuning's candidates, with several times its work.</summary>
    Longer,

    /// <summary>Afresh, as it would be tuned without a target.</summary>
    Full,
}

/// <summary>The best tuning of a shape so far, and the longest that it has had.</summary>
internal sealed record Attempt(ChainShape Shape, IReadOnlyList<Seed> Seeds, double ErrorRatio, TuningDepth Depth)
{
    /// <summary>Each deeper tuning seldom lowers the error by more than this factor.</summary>
    public const double GainPerDepth = 1.2;

    public bool Met => ErrorRatio <= 1;

    /// <summary>Whether the deeper tunings that it has not had could meet the tolerances.</summary>
    public bool CouldMeet => ErrorRatio <= Depth switch
    {
        TuningDepth.Brief => GainPerDepth * GainPerDepth,
        TuningDepth.Longer => GainPerDepth,
        _ => 1,
    };
}

/// <summary>
/// Tunes shapes with chains, has each circuit evaluated, and remembers the best attempt at each shape.
/// </summary>
internal sealed class ChainAttempts(Specification spec, SearchState search, CandidateEvaluator evaluator)
{
    // A brief tuning takes this many steps, within these bounds on its work in nanoseconds.
    private const int BriefSteps = 200;
    private const double LeastBriefWork = 2e7;
    private const double MostBriefWork = 1e8;

    // A longer tuning gets this many times that work.
    private const int LongerFactor = 4;

    private readonly Dictionary<ChainShape, Attempt> attempts = [];

    public IEnumerable<Attempt> All => attempts.Values;

    /// <summary>Whether a shape is so large that a brief tuning cannot take all its steps.</summary>
    public bool IsLarge(ChainShape shape) => BriefSteps * TuningEffort.StepWork(shape, spec.Outputs) > MostBriefWork;

    /// <summary>The attempt at a shape, which is tuned briefly if it is new. Null if the budget is too small.</summary>
    public Attempt? Brief(ChainShape shape, Budget budget) =>
        attempts.TryGetValue(shape, out Attempt? attempt) ? attempt : Tune(shape, TuningDepth.Brief, budget);

    /// <summary>
    /// Tunes an attempt more deeply, up to some depth, for as long as that could meet the tolerances.
    /// </summary>
    public Attempt Deepen(Attempt attempt, Budget budget, TuningDepth deepest = TuningDepth.Full)
    {
        while (!attempt.Met && attempt.CouldMeet && attempt.Depth < deepest)
        {
            if (Tune(attempt.Shape, attempt.Depth + 1, budget) is not { } deeper)
            {
                break;
            }

            attempt = deeper;
        }

        return attempt;
    }

    /// <summary>Null if the budget is too small.</summary>
    public Attempt? Tune(ChainShape shape, TuningDepth depth, Budget budget)
    {
        if (depth == TuningDepth.Full)
        {
            return Affords(budget, TuningEffort.FullWork(shape, spec.Outputs))
                ? Record(shape, Tuner.TuneInFull(spec, search, shape), depth)
                : null;
        }

        double wanted = BriefSteps * TuningEffort.StepWork(shape, spec.Outputs);
        double work = new Interval(LeastBriefWork, MostBriefWork).Clamp(wanted);
        if (depth == TuningDepth.Longer)
        {
            work *= LongerFactor;
        }

        return Affords(budget, new TuningEffort(shape, spec.Outputs, work).Work)
            ? Record(shape, Tuner.Tune(spec, search, shape, work, SeedsFor(shape)), depth)
            : null;
    }

    /// <summary>
    /// The tuner takes its starts from the end of the list, and cannot carry one to a shorter stream.
    /// </summary>
    private Seed[] SeedsFor(ChainShape shape) =>
    [
        .. All.Where(attempt => attempt.Shape.StreamLength <= shape.StreamLength)
            .OrderByDescending(attempt => attempt.ErrorRatio)
            .SelectMany(attempt => attempt.Seeds),
    ];

    /// <summary>The first circuit is tuned whatever it takes, since a refusal names the closest.</summary>
    private bool Affords(Budget budget, double work)
    {
        bool affords = work <= budget.Left || evaluator.Closest is null;
        search.Work.RanOut |= !affords;
        return affords;
    }

    private Attempt Record(ChainShape shape, Tuned tuned, TuningDepth depth)
    {
        // Another tuning may well be free of a violation, so one counts as an error that tuning could remove.
        Evaluation evaluation = evaluator.Evaluate(tuned.Circuit);
        double ratio = evaluation.Violation is null
            ? evaluation.ErrorRatio
            : Math.Max(evaluation.ErrorRatio, 1) * Attempt.GainPerDepth;
        bool isWorse = attempts.TryGetValue(shape, out Attempt? earlier) && earlier.ErrorRatio < ratio;
        attempts[shape] = isWorse ? earlier! with { Depth = depth } : new Attempt(shape, tuned.Seeds, ratio, depth);
        return attempts[shape];
    }
}
