using SmurfGen.Core;
using SmurfGen.Core.Problems;

namespace SmurfGen.Tests.Fitting;

/// <summary>The search's promises, on seeded functions. The "search" benchmark puts them to many more.</summary>
public class SearchTests
{
    // The area model's error.
    private const double Slack = 1.1;

    [Theory]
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

    [Fact]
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

    [Theory]
    [InlineData(null)]
    [InlineData(Objective.Area)]
    public void ACancelledSearchStops(Objective? minimize)
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        var target = new CompiledOriginal(2, x =>
        {
            if (Interlocked.Increment(ref calls) == 20_000)
            {
                source.Cancel();
            }

            return Math.Sin(3 * x[0] * x[1]);
        });
        Settings settings = target.Open with { TargetMeanError = new Tolerance(0.001), Minimize = minimize };
        Assert.ThrowsAny<OperationCanceledException>(() => target.Compile(settings, source.Token));
    }

    [Fact]
    public void SixInputsGetTheMostStatesThatFit()
    {
        var target = CompiledOriginal.Smooth(106, 6);
        Design design = target.Compile(target.Open with { StreamLength = 16 }).Design!;
        Assert.All(Enumerable.Range(0, 6), input => Assert.Equal([3], design.Circuit.Datapath.StatesOf(input)));
    }
}
