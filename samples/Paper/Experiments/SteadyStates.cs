using OxyPlot;
using SmurfGen;
using SmurfGen.Tool.Reports;

namespace Paper.Experiments;

/// <summary>The steady-state probabilities of 2 to 5 states: the paper's formula against real chains.</summary>
internal static class SteadyStates
{
    /// <summary>The paper's t^i / Σ t^k with t = p / (1 − p), multiplied out so that it holds at p = 1 too.</summary>
    public static double Probability(int state, int states, double p)
    {
        return Term(state) / Enumerable.Range(0, states).Sum(Term);

        double Term(int k) => Math.Pow(p, k) * Math.Pow(1 - p, states - 1 - k);
    }

    public static void Run(Notebook notebook, int clocks)
    {
        Notebook.Heading("Steady-state probabilities");
        List<string[]> rows = [["States", "Formula at p = 0.7", "Simulated at p = 0.7", "Largest gap, any p"]];
        var plots = new List<(string, PlotModel)>();
        double[] probabilities = [.. Enumerable.Range(0, 11).Select(tenths => tenths / 10.0)];
        foreach (int states in (int[])[2, 3, 4, 5])
        {
            Dictionary<double, double[]> simulated = probabilities.ToDictionary(p => p, p => Visits(states, p, clocks));
            double gap = simulated.Max(run =>
                run.Value.Select((share, state) => Math.Abs(share - Probability(state, states, run.Key))).Max());
            rows.Add(
            [
                $"{states}",
                string.Join(" ", simulated[0.7].Select((_, state) => $"{Probability(state, states, 0.7):F3}")),
                string.Join(" ", simulated[0.7].Select(share => $"{share:F3}")),
                $"{gap:F4}",
            ]);
            plots.Add(($"steady-state-{states}", Plot(states, simulated)));
        }

        Notebook.Table(rows);
        Notebook.Note($"Each chain ran for {clocks:N0} clocks. The gap is sampling noise, and shrinks with more.");
        notebook.Save(plots);
    }

    private static double[] Visits(int states, double p, int clocks)
    {
        int[] path = StreamGates.Chain(ThetaGate.Unipolar(p, clocks, new RandomSource((ulong)states)), states);
        return [.. Enumerable.Range(0, states).Select(state => (double)path.AsSpan().Count(state) / clocks)];
    }

    private static PlotModel Plot(int states, Dictionary<double, double[]> simulated)
    {
        PlotModel plot = Charts.Plot(
            $"{states} states: formula and simulation", Charts.Linear("p"), Charts.Linear("share of clocks"));
        foreach ((int state, OxyColor colour) in Charts.Colours.Take(states).Index())
        {
            IEnumerable<double> sweep = Enumerable.Range(0, 101).Select(percent => percent / 100.0);
            plot.Line($"state {state}", colour, sweep.Select(p => (p, Probability(state, states, p))));
            plot.Dots("", colour, 3, simulated.Select(run => (run.Key, run.Value[state])));
        }

        return plot;
    }
}
