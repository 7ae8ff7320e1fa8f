using SmurfGen.Core.Circuits;
using SmurfGen.Core.Fitting;
using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tuning;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core;

/// <summary>
/// From an original and its settings to a design: sample, fit or search, verify, and solve the steady state.
/// </summary>
public static class DesignCompiler
{
    // The area model is off by about this much, so synthesis may prefer a circuit that it puts this far behind.
    private const double ShortlistLeeway = 1.08;

    // The tuner finds its own way to a scale that is within this factor of the one that it starts from.
    private const double Inflated = 1.25;
    private const int SmallMachine = 64;

    public static Outcome Compile(Original original, Settings settings, CancellationToken cancellation)
    {
        try
        {
            Require(SettingsCheck.Of(settings, original.Outputs));
            var job = new Job(original, DefaultRounding.For(original, settings), cancellation);
            Require(Advice.BeforeSearch(job));
            return job.Specification.Searches ? Find(job) : Fit(job);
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
        Original original, Settings settings, Specification specification, CancellationToken cancellation)
    {
        Job job = new Job(original, settings, cancellation).With(specification);
        var judge = new Judge(job) { Leeway = ShortlistLeeway };
        Search.Run(job, judge);
        return [.. judge.Met.OrderBy(met => met.Area).Select(met => met.Verdict.Circuit).Distinct()];
    }

    private static void Require(IEnumerable<Problem> problems)
    {
        if (problems.FirstOrDefault() is { } problem)
        {
            throw new ProblemException(problem);
        }
    }

    private static Outcome Fit(Job job)
    {
        Circuit circuit = job.Specification.Allows(Kinds.AnyChains) ? Chains(job) : LayoutSearch.Plain(job);
        Model model = circuit.NewModel();
        if (job.Breach(circuit, model) is { } breach)
        {
            return Outcome.Failure(breach);
        }

        Finding finding = job.Verifier.Verify(circuit, model, job.Verifier.Screen(circuit, model));
        Design design = Finish(job, circuit, model, finding.Accuracy);
        return new Outcome(design, [.. Advice.PoorFit(design.Accuracy)]) { Specification = job.Specification };
    }

    /// <summary>
    /// Uneven rows may span far less than their fit. Their own span gives finer counts, but a small machine gets steep
    /// slopes only from the whole range, so it is tuned for both.
    /// </summary>
    private static Circuit Chains(Job job)
    {
        ChainShape shape = new ChainSpace(job.Settings, job.Specification.Kinds).Default;
        if (job.Sampler.Spread is null
            || !job.Ranges.Where((range, i) => range.Width > Inflated * job.Spans[i].Width).Any())
        {
            return ChainSearch.Plain(job, shape).Circuit;
        }

        Job[] scales = shape.Codewords > SmallMachine ? [job.WithinRows()] : [job.WithinRows(), job];
        return scales.Select(own => ChainSearch.Plain(own, shape).Circuit).OrderBy(Error).First();

        double Error(Circuit circuit) => job.Meter.Glance(circuit, circuit.NewModel())
            .Zip(job.Ranges, (errors, range) => Figures.Ratio(errors.Mean, range.Width)).Sum();
    }

    private static Outcome Find(Job job)
    {
        (Verdict? best, Judge judge, Specification searched) = Search.Verified(job);
        Require(Advice.Overflows(job));
        if (best is null)
        {
            return DefaultRounding.OneCodeOff(job) is { } looser
                ? Find(new Job(job.Original, looser, job.Cancellation))
                : Outcome.Failure(new Refusal(job, judge).Explain());
        }

        Circuit circuit = best.Circuit;
        Accuracy accuracy = best.Finding!.Accuracy with { Shares = [.. best.Analysis?.Shares ?? []] };
        return new Outcome(
            Finish(job, circuit, circuit.NewModel(), accuracy),
            [.. Advice.Oversized(circuit), .. Advice.Flat(job), .. Advice.OneCodeOff(job, accuracy)])
        {
            Specification = searched,
            Alternatives = [.. judge.Met.Select(met => new Alternative(met.Verdict.Circuit, met.Area))],
        };
    }

    // Reversals come last, since they make do with whatever steps a slow function has left.
    private static Design Finish(Job job, Circuit circuit, Model model, Accuracy accuracy) => Design.Of(
        circuit,
        circuit.Inputs.Count > Limits.MaxInputs ? null : new CoreSearch(job).For(circuit),
        job.Verifier.WithReversals(accuracy, circuit, model),
        job.Settings);
}
