using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Targets;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Fits the area model's prices to Yosys, and checks the prices in use on circuits that no fit has seen.
/// </summary>
internal static class AreaModelFit
{
    // Searches of each kind.
    private const int Fitted = 18;
    private const int Unseen = 10;

    /// <summary>Prints the prices to put in <see cref="Target.Cells"/>.</summary>
    public static void Fit()
    {
        (CircuitKinds Kind, Circuit Circuit, double Area)[] circuits = Synthesise(0, Fitted);

        // Each row is divided by its area, so that the fit weighs relative errors. No price may be negative.
        double[][] rows = [.. circuits.Select(c => AreaModel.ResourcesOf(c.Circuit).Select(n => n / c.Area).ToArray())];
        int parts = rows[0].Length;
        double[] prices = new double[parts];
        new BoxQuadratic(parts).Solve(
            Arrays.Of(parts, i => Arrays.Of(parts, j => rows.Sum(row => row[i] * row[j]) + (i == j ? 1e-12 : 0))),
            Arrays.Of(parts, i => rows.Sum(row => row[i])),
            upper: 1000,
            prices,
            CancellationToken.None);
        Table.Start($"Prices in µm², from {circuits.Length} circuits", "Part", "Price");
        foreach (Resource part in Enum.GetValues<Resource>())
        {
            Table.Row($"{part}", $"{prices[(int)part]:F1}");
        }

        double error = rows.Average(row => Math.Abs(row.Zip(prices, (n, price) => n * price).Sum() - 1));
        Console.WriteLine($"\nOn those circuits they are off by {error:P1} on average.");
    }

    public static void Check()
    {
        (CircuitKinds Kind, Circuit Circuit, double Area)[] circuits = Synthesise(Fitted, Unseen);
        Table.Start(
            $"The area model on {circuits.Length} other circuits", "Kind", "Mean error", "Worst", "Model ÷ Yosys");
        foreach (CircuitKinds kind in FittedSamples.EachKind.Append(CircuitKinds.All))
        {
            double[] ratios =
            [
                .. circuits.Where(c => kind.HasFlag(c.Kind)).Select(c => Target.Cells.AreaOf(c.Circuit) / c.Area),
            ];
            Table.Row(
                $"{kind}",
                $"{ratios.Average(ratio => Math.Abs(ratio - 1)):P1}",
                $"{ratios.Max(ratio => Math.Abs(ratio - 1)):P0}",
                $"{ratios.Average():F2}");
        }
    }

    private static (CircuitKinds, Circuit, double)[] Synthesise(int first, int count) =>
    [
        .. Enumerable.Range(first * FittedSamples.EachKind.Length, count * FittedSamples.EachKind.Length)
            .Select(seed => (Seed: seed, Kind: FittedSamples.EachKind[seed % FittedSamples.EachKind.Length]))
            .AsParallel().AsOrdered()
            .SelectMany(
                sample => FittedSamples.Of(sample.Kind, sample.Seed).Select(c => (sample.Kind, c, Synthesis.Area(c)))),
    ];
}
