using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Synthesis.Grid;
using SmurfGen.Core.Synthesis.Stochastic;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Driver;

/// <summary>
/// From a function and its settings to a design: sample, fit or search, verify, and solve the steady state.
/// </summary>
public static class DesignCompiler
{
    // The area model is off by about this much, so synthesis may prefer a circuit that it puts this far behind.
    private const double ShortlistLeeway = 1.08;

    public static Outcome Compile(ReferenceFunction function, Settings settings, CancellationToken cancellation)
    {
        try
        {
            Require(SettingsCheck.Of(settings, function.Outputs));
            var search = new SearchState(function, DefaultRounding.For(function, settings), cancellation);
            var spec = new Specification(search);
            Require(Advice.BeforeSearch(spec, search));
            return spec.Space.Searches ? Find(spec, search) : Fit(spec, search);
        }
        catch (ProblemException exception)
        {
            return Outcome.Failure(exception.Problem);
        }
    }

    /// <summary>
    /// The smallest circuits of some kinds that meet the settings' targets, for synthesis to choose from. The likeliest
    /// come first.
    /// </summary>
    /// <exception cref="ProblemException">The function cannot be sampled.</exception>
    public static IReadOnlyList<Circuit> Shortlist(
        ReferenceFunction function, Settings settings, SearchSpace space, CancellationToken cancellation)
    {
        var search = new SearchState(function, settings, cancellation);
        var spec = new Specification(search) { Space = space };
        var evaluator = new CandidateEvaluator(spec, search) { Leeway = ShortlistLeeway };
        Search.Run(spec, search, evaluator);
        return [.. evaluator.Met.OrderBy(met => met.Area).Select(met => met.Circuit).Distinct()];
    }

    private static void Require(IEnumerable<Problem> problems)
    {
        if (problems.FirstOrDefault() is { } problem)
        {
            throw new ProblemException(problem);
        }
    }

    /// <summary>Without a target the settings give one shape, which is fitted as well as it can be.</summary>
    private static Outcome Fit(Specification spec, SearchState search)
    {
        Circuit circuit = spec.Space.Allows(CircuitKinds.AnyChains)
            ? StochasticSynthesiser.Plain(spec, search)
            : GridSynthesiser.Plain(spec, search);
        Model model = circuit.NewModel();
        if (new CandidateEvaluator(spec, search).ViolationOf(circuit, model) is { } violation)
        {
            return Outcome.Failure(violation);
        }

        if (!spec.Module.PriceOf(circuit).IsInTime)
        {
            return Outcome.Failure(new TimingRefusal(circuit, spec.Module).Explain());
        }

        Finding finding = search.Verifier.Verify(circuit, model, search.Verifier.Screen(circuit, model));
        Design design = Finish(spec, search, circuit, model, finding.Accuracy);
        return new Outcome(design, [.. Advice.PoorFit(design.Accuracy)]) { SearchSpace = spec.Space };
    }

    private static Outcome Find(Specification spec, SearchState search)
    {
        SearchResult result = Search.Verified(spec, search);
        Require(Advice.Overflows(spec, search));
        if (result.Best is not { } best)
        {
            if (result.Evaluator.Late is not null
                || DefaultRounding.OneCodeOff(spec.Settings, search) is not { } looser)
            {
                return Outcome.Failure(new Refusal(spec, search, result.Evaluator).Explain());
            }

            var again = new SearchState(search.Function, looser, search.Cancellation);
            return Find(new Specification(again), again);
        }

        Accuracy accuracy = best.Finding!.Accuracy with { Shares = [.. best.Analysis?.Shares ?? []] };
        Design design = Finish(spec, search, best.Circuit, best.Model, accuracy);
        EquatableArray<Problem> warnings =
        [
            .. Advice.Oversized(best.Circuit, spec.Module),
            .. Advice.Flat(spec, search.Meter),
            .. Advice.OneCodeOff(spec, accuracy),
        ];
        return new Outcome(design, warnings)
        {
            SearchSpace = result.Space,
            Alternatives = [.. result.Evaluator.Met.Select(met => new Alternative(met.Circuit, met.Area))],
        };
    }

    private static Design Finish(
        Specification spec, SearchState search, Circuit circuit, Model model, Accuracy accuracy)
    {
        SteadyState? core = spec.Inputs > Limits.MaxInputs ? null : new CoreSearch(spec, search).For(circuit);

        // Reversals are counted last. They are optional, so they get only the steps that a slow function has left.
        accuracy = search.Verifier.WithReversals(accuracy, circuit, model);
        return Design.Of(circuit, core, accuracy, spec.Settings) with { ModuleSpec = spec.Module.PinnedFor(circuit) };
    }
}
