using SmurfGen.Core.Circuits;
using SmurfGen.Core.Fitting;
using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Core;

/// <summary>
/// From an original and its settings to a design: sample, fit or search, measure, and solve the steady state.
/// </summary>
public static class DesignCompiler
{
    // A search that misses by less than this factor is worth a second one.
    private const double NearMiss = 2;

    public static Outcome Compile(Original original, Settings settings, CancellationToken cancellation)
    {
        try
        {
            Require(SettingsCheck.Of(settings, original.Outputs));
            var job = new Job(original, settings, cancellation);
            Require(Advice.OfFormats(job));
            return settings.Searches ? Search(job) : Fit(job);
        }
        catch (ProblemException exception)
        {
            return Outcome.Failure(exception.Problem);
        }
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
        Circuit circuit = job.Settings.AllowsChains
            ? ChainSearch.Plain(job, new ChainSpace(job.Settings).Default).Circuit
            : LayoutSearch.Plain(job);
        if (job.ExactMiss(circuit, circuit.NewCounter()) > 0)
        {
            return Outcome.Failure(Advice.Inexact(job, circuit));
        }

        Design design = Finish(job, circuit, null);
        return new Outcome(
            design, design.Accuracy.RelativeMeanError > Accuracy.PoorShare ? [Advice.PoorFit(design.Accuracy)] : []);
    }

    private static Outcome Search(Job job)
    {
        Settings settings = job.Settings;
        var judge = new Judge(job, settings.FamilyCost ?? Objective.AreaClocks);
        if (settings.AllowsInterpolation)
        {
            new LayoutSearch(job, judge).Run();
        }

        // With many inputs, the codings can use up their shares of the budget before any is fine enough.
        if (settings is { AllowsInterpolation: true, Coding: null } && judge is { Best: null, Closest.Miss: < NearMiss })
        {
            new LayoutSearch(job.With(settings with { Coding = Coding.Unary }), judge).Run();
        }

        if (settings.AllowsChains)
        {
            new ChainSearch(job, judge).Run();
        }

        return judge.Best is { } best
            ? new Outcome(Finish(job, best.Circuit, best.Accuracy), []) { Alternatives = [.. judge.Alternatives] }
            : Outcome.Failure(Advice.Missed(job, judge));
    }

    private static Design Finish(Job job, Circuit circuit, Accuracy? accuracy)
    {
        accuracy ??= job.Meter.Measure(circuit);
        return new Design(circuit, new CoreSearch(job).For(circuit), accuracy);
    }
}
