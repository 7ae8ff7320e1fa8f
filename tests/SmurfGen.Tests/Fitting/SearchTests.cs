using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Fitting;

/// <summary>The search's promises, on seeded functions. The "search" benchmark puts them to many more.</summary>
public class SearchTests
{
    // The area model's error.
    private const double Slack = 1.1;

    [Theory, Trait("Speed", "Slow")]
    [InlineData(101, 1, null)]
    [InlineData(102, 2, null)]
    [InlineData(103, 2, Objective.Area)]
    public void ATargetMetByHandIsMetAndALooserOneCostsNoMore(int seed, int inputs, Objective? minimize)
    {
        var trial = new SearchTrial(seed, inputs, minimize);
        double target = trial.Reachable;
        Outcome tight = trial.Search(target);
        Assert.InRange(tight.Design!.Accuracy.MeanError, 0, target);
        Assert.InRange(trial.Cost(trial.Search(1.3 * target)), 0, Slack * trial.Cost(tight));
    }

    [Fact, Trait("Speed", "Slow")]
    public void TheTargetThatARefusalAdvisesIsMet()
    {
        var trial = new SearchTrial(104, 1);
        Outcome refusal = trial.Search(1e-6);
        Assert.Equal(ProblemKind.TargetMissed, Assert.Single(refusal.Problems).Kind);
        Assert.NotNull(trial.Search(SearchTrial.Advised(refusal)).Design);
    }

    [Fact]
    public void ASearchOfTheWholeFamilyRepeats()
    {
        var trial = new SearchTrial(105, 1, Objective.Area);
        Assert.Equal(trial.Search(0.01).Design!.Circuit, trial.Search(0.01).Design!.Circuit);
    }

    /// <summary>
    /// Sampling checks for cancellation too, so this cancels on the last call before the longest stretch of work that
    /// samples nothing. Work is counted, and so is the same in both runs.
    /// </summary>
    [Theory]
    [InlineData(null)]
    [InlineData(Objective.Area)]
    public void ACancelledSearchStops(Objective? minimize)
    {
        List<double> whole = Run(cancelOn: -1);
        (int call, double stretch) =
            whole.Zip(whole.Skip(1), (before, after) => after - before).Index().MaxBy(s => s.Item);
        Assert.InRange(stretch, 0.1, double.MaxValue);

        List<double> cancelled = Run(call);
        Assert.Equal(whole[..(call + 1)], cancelled[..^1]);
        Assert.InRange(cancelled[^1] - cancelled[^2], 0, stretch / 4);

        // The seconds of work at each call of the function during the search, and at its end.
        List<double> Run(int cancelOn)
        {
            using var source = new CancellationTokenSource();
            List<double> work = [];
            WorkCounter? counter = null;
            var function = new CompiledFunction(1, x =>
            {
                if (counter is not null)
                {
                    work.Add(counter.Spent / 1e9);
                    if (work.Count - 1 == cancelOn)
                    {
                        source.Cancel();
                    }
                }

                return Math.Sin(3 * x[0]);
            });
            Settings settings = function.Open with { TargetMeanError = new(0.004), Minimize = minimize };
            var search = new SearchState(function, settings, source.Token);
            var spec = new Specification(search);
            counter = search.Work;
            Exception? thrown = Record.Exception(() => Search.Run(spec, search, new CandidateEvaluator(spec, search)));
            Assert.Equal(cancelOn >= 0, thrown is OperationCanceledException);
            return [.. work, counter.Spent / 1e9];
        }
    }

    /// <summary>The rivals of one clock in a comparison are these two kinds, each with a search to itself.</summary>
    [Theory, Trait("Speed", "Slow")]
    [InlineData(107, 0.01)]
    [InlineData(108, 0.003)]
    public void ASearchOfOneClockKeepsUpWithEachKindOfTable(int seed, double share)
    {
        var reference = CompiledFunction.Smooth(seed, 1);
        Settings settings = reference.Open with { TargetMeanError = new(share, IsRelative: true), MaxClocks = 1 };
        double best = ((CircuitKinds[])[CircuitKinds.Table, CircuitKinds.TableSum])
            .Min(kind => Target.Cells.AreaOf(
                DesignCompiler.Shortlist(reference, settings, new(kind, Objective.Area), default)[0]));
        Assert.InRange(Target.Cells.AreaOf(reference.Compile(settings).Design!.Circuit) / best, 0, 1.05);
    }

    [Fact]
    public void SixInputsGetTheMostStatesThatFit()
    {
        var target = CompiledFunction.Smooth(106, 6);
        Design design = target.Compile(target.Open with { StreamLength = 16 }).Design!;
        Assert.All(Enumerable.Range(0, 6), input => Assert.Equal([3], design.Circuit.Sole!.Datapath.StatesOf(input)));
    }
}
