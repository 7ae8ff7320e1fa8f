using System.Diagnostics;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;

namespace SmurfGen.Benchmarks;

/// <summary>How well the search keeps its promises, on seeded functions.</summary>
internal static class SearchTables
{
    private static readonly int[] Inputs = [1, 2, 2, 3, 1, 2, 4, 2, 3, 2, 1, 6];
    private static readonly double[] Loosenings = [1, 1.15, 1.35, 1.7];

    public static void Print(Objective? minimize, int first = 0, int count = 12)
    {
        Table.Start(
            $"Searches of {(minimize is null ? "the paper's machine" : "the whole family")}",
            "Seed",
            "Inputs",
            "A target met by hand, and looser ones: modelled cost",
            "Worst rise",
            "Advice after a refusal",
            "Slowest");
        foreach (int seed in Enumerable.Range(first, count))
        {
            var trial = new SearchTrial(seed, Inputs[seed % Inputs.Length], minimize);
            double reachable = trial.Reachable;
            double slowest = 0;
            Outcome[] outcomes = Array.ConvertAll(Loosenings, factor => Search(factor * reachable));
            double[] costs = Array.ConvertAll(outcomes, trial.Cost);
            double rise = costs.Skip(1).Select((cost, tighter) => cost / costs.Take(tighter + 1).Min()).Max();
            Outcome refusal = Search(reachable / (minimize is null ? 50 : 5000));
            Table.Row(
                $"{seed}",
                $"{Inputs[seed % Inputs.Length]}",
                string.Join(
                    "; ", outcomes.Zip(costs, (outcome, cost) => outcome.Design is null ? "refused" : $"{cost:N0}")),
                $"{Math.Max(rise - 1, 0):P0}",
                refusal.Design is not null ? "not refused" : Search(SearchTrial.Advised(refusal))
                    .Design is null ? "fails" : "works",
                $"{slowest:F1} s");

            Outcome Search(double target)
            {
                long start = Stopwatch.GetTimestamp();
                Outcome outcome = trial.Search(target);
                slowest = Math.Max(slowest, Stopwatch.GetElapsedTime(start).TotalSeconds);
                return outcome;
            }
        }
    }
}
