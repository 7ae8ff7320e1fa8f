using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Targets;

namespace SmurfGen.Tests.Fitting;

/// <summary>
/// The parts that every search shares: budgets, annealing, successive halving and the target's prices.
/// </summary>
public class SearchToolTests
{
    [Fact]
    public void APhaseInheritsWhatTheOneBeforeLeft()
    {
        var work = new WorkCounter(inputs: 1);
        var budget = new Budget(work, 100);
        budget.NextPhase(0.25);
        work.Spend(10);

        Assert.Equal(90, budget.NextPhase(0.75).Left);
    }

    [Fact]
    public void APhaseThatOverrunsTakesNothingFromTheNext()
    {
        var work = new WorkCounter(inputs: 1);
        var budget = new Budget(work, 100);
        Budget first = budget.NextPhase(0.25);
        work.Spend(400);

        Assert.True(first.IsSpent);
        Assert.Equal(75, budget.NextPhase(0.75).Left);
    }

    [Fact]
    public void HalvingGivesTheMostRoundsToTheCandidateThatImprovesMost()
    {
        // The second cheapest is the only one that work improves.
        (int Name, double Cost, int Rounds)[] field =
            [.. Enumerable.Range(0, 10).Select(name => (name, 10.0 + name, 0))];

        var ranked = SuccessiveHalving.Run(
            field,
            starters: 8,
            candidate => candidate.Cost,
            (candidate, _) => (candidate.Name, candidate.Cost - (candidate.Name == 1 ? 0.6 : 0), candidate.Rounds + 1));

        Assert.Equal([1, 0, 2, 3, 4, 5, 6, 7, 8, 9], ranked.Select(candidate => candidate.Name));
        Assert.Equal([4, 3, 2, 2, 1, 1, 1, 1, 0, 0], ranked.Select(candidate => candidate.Rounds));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(8, 5)]
    public void AnnealingLeavesALocalMinimumThatDescentStaysIn(double temperature, int expected)
    {
        var walk = new Walk([9, 3, 4, 5, 2, 0, 9]);

        Annealer.Run(walk, rounds: 50, temperature, new SeededRandom(1), default);

        Assert.Equal(expected, walk.Best);
    }

    /// <summary>A price that a search kept for itself would not double, and would then steer it elsewhere.</summary>
    [Theory, Trait("Speed", "Slow")]
    [InlineData("TargetMeanError = 0.02", "static double F(double x) => Math.Tanh(2 * x);")]
    [InlineData(
        "TargetMeanError = 0.01, Minimize = SmurfCost.Area", "static double F(double x, double y) => Math.Sin(x + y);")]
    [InlineData(
        "MaxClocks = 12",
        """[return: SmurfFormat("u0.10")] static double F([SmurfFormat("u0.10")] double x) => Math.Sin(x);""")]
    [InlineData(
        "TargetMaxError = 3, MaxClocks = 12",
        "static byte F([SmurfLength(7)] byte[] p) => (byte)(6 * Math.Sqrt(p[0] + p[1] + p[2] + p[3] + p[4] + p[5] + p[6]));")]
    public void DoublingEveryPriceChangesNoCircuit(string attribute, string method)
    {
        (ReferenceFunction reference, Settings settings) = new SampleJob("", attribute, method).Read();
        Device doubled = Device.Cells with
        {
            Prices = [.. Device.Cells.Prices.Select(price => 2 * price)],
            Fits = Device.Cells.Fits.Times(2),
        };
        Outcome usual = DesignCompiler.Compile(reference, settings, default);
        Outcome dear = DesignCompiler.Compile(reference, settings with { Device = doubled }, default);

        Assert.Equal(usual.Design!.Circuit, dear.Design!.Circuit);
        Assert.Equal(2 * usual.Alternatives.Min(found => found.Area), dear.Alternatives.Min(found => found.Area));
    }

    /// <summary>Steps left or right along a row of costs, from the second.</summary>
    private sealed class Walk(double[] costs) : IAnnealingProblem
    {
        private readonly SeededRandom random = new(2);
        private int place = 1;
        private int next;

        public int Best { get; private set; } = 1;

        public int MovesPerRound => 10;

        public bool Propose()
        {
            next = place + (2 * random.Next(2)) - 1;
            return next >= 0 && next < costs.Length;
        }

        public void Decide(double threshold)
        {
            if (costs[next] - costs[place] < threshold)
            {
                place = next;
            }
        }

        public void EndRound()
        {
            if (costs[place] < costs[Best])
            {
                Best = place;
            }
        }
    }
}
