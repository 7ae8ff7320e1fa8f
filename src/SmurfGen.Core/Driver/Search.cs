using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Synthesis.Dataflow;
using SmurfGen.Core.Synthesis.Exact;
using SmurfGen.Core.Synthesis.Grid;
using SmurfGen.Core.Synthesis.Piecewise;
using SmurfGen.Core.Synthesis.Stochastic;

namespace SmurfGen.Core.Driver;

/// <summary>What a search came to.</summary>
/// <param name="Best">The cheapest circuit that the verifier accepts, if there is one.</param>
/// <param name="Evaluator">What else it saw.</param>
/// <param name="Space">What was searched last.</param>
internal sealed record SearchResult(Evaluation? Best, CandidateEvaluator Evaluator, SearchSpace Space);

/// <summary>Runs every synthesiser that suits a specification. They all report to one evaluator.</summary>
internal static class Search
{
    // The likelier winners come first, since they bound the rest.
    private static readonly Portfolio OneBlock =
        new(new PiecewiseSynthesiser(), new GridSynthesiser(), new StochasticSynthesiser());

    private static readonly Portfolio Everything =
        new(new ExactSynthesiser(), new DataflowSynthesiser(PiecewiseSynthesiser.FitCurve, OneBlock), OneBlock);

    /// <summary>
    /// Searches, and verifies the winner. If the verifier refutes that, a second search has those inputs among its
    /// samples, and every circuit that it would keep is verified.
    /// </summary>
    public static SearchResult Verified(Specification spec, SearchState search)
    {
        var evaluator = new CandidateEvaluator(spec, search);
        SearchSpace searched = Run(spec, search, evaluator);
        Evaluation? best = Accepted(spec, search, evaluator);
        if (best is null && evaluator.Best is not null && !Advice.Overflows(spec, search).Any())
        {
            evaluator = new CandidateEvaluator(spec, search) { Verifies = true };
            searched = Run(spec, search, evaluator);
            best = Accepted(spec, search, evaluator) ?? evaluator.Best;
        }

        return new SearchResult(best, evaluator, searched with { Composes = evaluator.HasPlans });
    }

    /// <summary>
    /// Searches a specification's space, and its fallback if need be. Returns what was searched last.
    /// </summary>
    public static SearchSpace Run(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        Everything.Run(spec, search, evaluator);
        if (evaluator.Best is not null || spec.Space.Fallback is not { } fallback)
        {
            return spec.Space;
        }

        evaluator.Objective = fallback.Cost ?? evaluator.Objective;
        Everything.Run(spec with { Space = fallback }, search, evaluator);
        return fallback;
    }

    /// <summary>
    /// The first circuit that a search finds to meet the constraints. Up to then it is the very search that a
    /// compilation makes, so one would succeed too.
    /// </summary>
    public static Evaluation? First(Specification spec, SearchState search)
    {
        var evaluator = new CandidateEvaluator(spec, search) { WantsAny = true, Verifies = true };
        Run(spec, search, evaluator);
        return evaluator.Best;
    }

    private static Evaluation? Accepted(Specification spec, SearchState search, CandidateEvaluator evaluator)
    {
        if (evaluator.Best is not { } best)
        {
            return null;
        }

        Evaluation verified = evaluator.Verified(Centring.Of(spec, search, evaluator.Screened(best)));
        return verified.Met ? verified : null;
    }
}
