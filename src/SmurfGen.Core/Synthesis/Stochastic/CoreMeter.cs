using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Measures the steady-state mean against the function, on points that the fit did not see.</summary>
internal static class CoreMeter
{
    // Points times weights. Beyond it, every few points are taken, but never fewer than about the least.
    private const int MostProducts = 1 << 17;
    private const int LeastPoints = 8192;

    public static EquatableArray<CoreError> Measure(
        SearchState search,
        EquatableArray<EquatableArray<int>> states,
        Interval range,
        IReadOnlyList<EquatableArray<double>> weights,
        IReadOnlyList<EquatableArray<int>> thresholds,
        int randomBits)
    {
        TestPoints points = search.Meter.Points;
        double[][] tables =
        [
            .. weights.Select(table => table.ToArray()),
            .. thresholds.Select(table => table.Select(threshold => (double)threshold / (1 << randomBits)).ToArray()),
        ];

        // An odd step goes through every line of points, and every place in one.
        int step = (points.Shares.Length / Math.Max(MostProducts / weights[0].Count, LeastPoints)) | 1;
        int count = 0;
        double[] sums = new double[tables.Length];
        double[] terms = new double[weights[0].Count];
        double[][] chances = new double[states.Count][];
        for (int point = 0; point < points.Shares.Length; point += step, count++)
        {
            search.Cancellation.ThrowIfCancellationRequested();
            for (int input = 0; input < chances.Length; input++)
            {
                chances[input] = SteadyStateQuadratic.Joint(states[input], points.Shares[point][input]);
            }

            for (int table = 0; table < tables.Length; table++)
            {
                double value = range.Min + (Contract(tables[table], chances, terms) * range.Width);
                sums[table] += Math.Abs(value - points.Values[point][table % weights.Count]);
            }
        }

        return [.. weights.Select((_, output) => new CoreError(Mean(output), Mean(weights.Count + output)))];

        double Mean(int table) => Figures.Round(sums[table] / count);
    }

    [MethodImpl(Hot.Loop)]
    private static double Contract(double[] table, double[][] chances, double[] terms)
    {
        int left = table.Length;
        foreach (double[] chainChances in chances)
        {
            left /= chainChances.Length;
            for (int rest = 0, at = 0; rest < left; rest++)
            {
                double sum = 0;
                foreach (double chance in chainChances)
                {
                    sum += chance * table[at++];
                }

                terms[rest] = sum;
            }

            table = terms;
        }

        return terms[0];
    }
}
