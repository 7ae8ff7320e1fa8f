using SmurfGen.Core.Circuits;
using SmurfGen.Core.Fitting;
using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Core;

/// <summary>
/// From an original and its settings to a design: sample, fit or search, measure, and solve the steady state.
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
            var job = new Job(original, settings, cancellation);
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

        Design design = Finish(job, circuit, model, job.Meter.Measure(circuit, model));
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
            .Zip(job.Ranges, (errors, range) => Job.Miss(errors.Mean, range.Width)).Sum();
    }

    private static Outcome Find(Job job)
    {
        var judge = new Judge(job);
        Specification searched = Search.Run(job, judge);
        bool relents = judge.Best is null && job.Defaults.Any(own => own is { IsNarrow: true });
        if (relents)
        {
            job = new Job(job.Original, job.Settings, job.Cancellation, isLenient: true);
            searched = Search.Run(job, judge = new Judge(job));
        }

        if (judge.Best is not { } best)
        {
            return Outcome.Failure(new Refusal(job, judge.Closest).Explain(judge.Obstacle));
        }

        (Circuit circuit, Accuracy accuracy) = Centring.Of(job, best);
        return new Outcome(
            Finish(job, circuit, circuit.NewModel(), accuracy),
            [.. Advice.Oversized(circuit), .. Advice.Flat(job), .. relents ? Advice.PoorFit(accuracy) : []])
        {
            Specification = searched,
            Alternatives = [.. judge.Met.Select(met => new Alternative(met.Verdict.Circuit, met.Area))],
        };
    }

    // Reversals come last, since they make do with whatever steps a slow function has left.
    private static Design Finish(Job job, Circuit circuit, Model model, Accuracy accuracy) => Design.Of(
        circuit,
        circuit.Inputs.Count > Limits.MaxInputs ? null : new CoreSearch(job).For(circuit),
        job.Meter.WithReversals(accuracy, circuit, model),
        job.Settings);
}
