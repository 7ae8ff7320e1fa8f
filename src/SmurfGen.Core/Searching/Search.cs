using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Core.Searching;

/// <summary>What a search came to.</summary>
/// <param name="Judge">What it heard.</param>
/// <param name="Specification">What was searched last.</param>
/// <param name="RanOut">Whether anything was left untried for lack of work.</param>
internal sealed record Findings(Judge Judge, Specification Specification, bool RanOut)
{
    /// <summary>
    /// After a miss: whether a circuit met the constraints once no setting limited its kind or shape.
    /// </summary>
    public bool OpenShapeMeets { get; init; }
}

/// <summary>The one driver. It gives each kind's search its turn and its allowance, before one judge.</summary>
internal static class Search
{
    // Allowances in seconds, which keep a build with a search to about five.
    private const double LayoutSeconds = 1.8;
    private const double ChainSeconds = 1.5;

    // Only a comparison asks for plain tables alone. Beyond two inputs they are huge, and it can afford to wait.
    private const double TableSeconds = 10;

    // Chains seldom beat a circuit that interpolates, so beside one they get this share of their allowance.
    private const double RunnerUpShare = 0.4;

    // With many inputs the codings can use up their shares before any is fine enough. Unary segments reach furthest
    // and are then the smallest, so they get an allowance of their own, unless the miss is above this.
    private const double MissWorthAnotherTurn = 2;

    public static Findings Run(Job job)
    {
        var judge = new Judge(job);
        TakeTurns(job, judge);
        if (judge.Best is null && job.Specification.Fallback is { } fallback)
        {
            judge.Objective = fallback.Cost ?? judge.Objective;
            TakeTurns(job = job.With(fallback), judge);
        }

        return new Findings(judge, job.Specification, job.Budget.RanOut)
        {
            OpenShapeMeets = judge is { Best: null, Closest.Breach: null } && OpenShapeMeets(job),
        };
    }

    /// <summary>Circuits without chains come first, since they are the likelier winners and bound the rest.</summary>
    public static void TakeTurns(Job job, Judge judge)
    {
        Specification specification = job.Specification;
        double seconds = specification.Kinds == Kinds.Table && job.Sampler.Inputs > 2 ? TableSeconds : LayoutSeconds;
        var first = new LayoutSearch(job, judge, job.Budget.Allow(seconds));
        if (specification.Allows(Kinds.Interpolating))
        {
            first.Run();
        }

        bool fellShort = judge.Best is null
            ? judge.Closest?.Miss < MissWorthAnotherTurn
            : first.WasPressed && specification.Cost == Objective.Area;
        if (fellShort && specification.Allows(Kinds.Binary) && specification.Allows(Kinds.UnarySegments))
        {
            Job unary = job.With(specification with { Kinds = Kinds.UnarySegments });
            new LayoutSearch(unary, judge, job.Budget.Allow(LayoutSeconds)).Run();
        }

        if (specification.Allows(Kinds.AnyChains))
        {
            new ChainSearch(job, judge, job.Budget.Allow(ChainSeconds * (judge.Best is null ? 1 : RunnerUpShare)))
                .Run();
        }
    }

    /// <summary>
    /// A refusal advises opening the shape only if that is seen to work, so it stops at the first success.
    /// </summary>
    private static bool OpenShapeMeets(Job job)
    {
        Settings settings = job.Settings.WithOpenShape() with { Minimize = job.Settings.Minimize ?? Objective.Area };
        if (job.Specification.Kinds == Kinds.All && job.Settings with { Minimize = settings.Minimize } == settings)
        {
            return false;
        }

        Job open = job.With(Specification.Of(settings), settings);
        var judge = new Judge(open);
        new LayoutSearch(open, judge, job.Budget.Allow(LayoutSeconds)).Run(untilMet: true);
        return judge.Best is not null;
    }
}
