using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Fitting;
using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Tuning;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Fits the area model's prices to Yosys, and checks the prices in use on circuits that no fit has seen. The circuits
/// have random shapes of every kind and really fitted tables.
/// </summary>
internal static class AreaModelFit
{
    private const int Fitted = 240, Unseen = 100;

    private static readonly string[] Kinds = ["chains", "unary segments", "binary coding", "one clock"];

    /// <summary>Prints the prices to put in <see cref="AreaModel"/>.</summary>
    public static void Fit()
    {
        (Circuit Circuit, double Area)[] circuits = Synthesise(0, Fitted);

        // Each row is divided by its area, so that the fit weighs relative errors. No price may be negative.
        double[][] rows = [.. circuits.Select(c => AreaModel.Census(c.Circuit).Select(n => n / c.Area).ToArray())];
        int parts = rows[0].Length;
        double[] prices = new double[parts];
        new BoxQuadratic(parts).Solve(
            Arrays.Of(parts, i => Arrays.Of(parts, j => rows.Sum(row => row[i] * row[j]) + (i == j ? 1e-12 : 0))),
            Arrays.Of(parts, i => rows.Sum(row => row[i])),
            upper: 1000,
            prices,
            CancellationToken.None);
        Table.Start($"Prices in µm², from {Fitted} circuits", "Part", "Price");
        foreach (Part part in Enum.GetValues<Part>())
        {
            Table.Row($"{part}", $"{prices[(int)part]:F1}");
        }

        double error = rows.Average(row => Math.Abs(row.Zip(prices, (n, price) => n * price).Sum() - 1));
        Console.WriteLine($"\nOn those circuits they are off by {error:P1} on average.");
    }

    public static void Check()
    {
        (Circuit Circuit, double Area)[] circuits = Synthesise(Fitted, Unseen);
        Table.Start($"The area model on {Unseen} other circuits", "Kind", "Mean error", "Worst", "Model ÷ Yosys");
        foreach (string kind in Kinds.Append("all"))
        {
            double[] ratios =
            [
                .. circuits.Where((_, index) => kind == "all" || kind == Kinds[index % Kinds.Length])
                    .Select(c => AreaModel.Estimate(c.Circuit) / c.Area),
            ];
            Table.Row(
                kind,
                $"{ratios.Average(ratio => Math.Abs(ratio - 1)):P1}",
                $"{ratios.Max(ratio => Math.Abs(ratio - 1)):P0}",
                $"{ratios.Average():F2}");
        }
    }

    private static (Circuit, double)[] Synthesise(int firstSeed, int count) =>
    [
        .. ParallelEnumerable.Range(firstSeed, count).AsOrdered().Select(Make)
            .Select(circuit => (circuit, Synthesis.Area(circuit))),
    ];

    private static Circuit Make(int seed)
    {
        var random = new Random(seed);
        int inputs = ((int[])[1, 1, 1, 2, 2, 2, 2, 3, 3, 4])[random.Next(10)];
        CompiledOriginal original = CompiledOriginal.Smooth(seed, inputs);
        Settings settings = random.Next(5) > 0 ? original.Open : new Settings(
            [.. Arrays.Of(inputs, _ => new InputSettings { Format = new FixedFormat(false, 0, 12) })])
        {
            OutputFormats = [new FixedFormat(true, 3, random.Next(5, 9))],
        };
        var job = new Job(original, settings, CancellationToken.None);
        int kind = seed % Kinds.Length;
        return kind == 0 ? WithChains(job, random) : Interpolating(job, random, kind);
    }

    private static Circuit WithChains(Job job, Random random)
    {
        int inputs = job.Sampler.Inputs, bits = random.Next(4, 11), most = inputs == 1 ? 12 : 10 - (2 * inputs);
        var shape = new ChainShape(
            [.. Arrays.Of(inputs, _ => ChainSpace.Ladder[random.Next(most)])],
            [.. new int[inputs]],
            1 << bits,
            Gate.All[random.Next(Gate.All.Count)],
            random.Next(2, Math.Min(bits, 7) + 1));
        return Tuner.Tune(job, new TrainingSets(job), shape, work: 1e7, []).Circuit;
    }

    private static Circuit Interpolating(Job job, Random random, int kind)
    {
        int inputs = job.Sampler.Inputs, low = random.Next(3, 8), bits = Math.Min(low + random.Next(-1, 4), 10);
        bool plain = kind == 3 && inputs <= 2 && random.Next(3) == 0;
        EquatableArray<Split> splits =
        [
            .. Arrays.Of(inputs, _ => plain
                ? new Split(random.Next(5, 10) / inputs, 0)
                : new Split(
                    random.Next(inputs == 1 ? 1 : 0, inputs == 2 && kind != 3 ? 5 : (5 / inputs) + 2),
                    low - random.Next(2))),
        ];
        Layout layout = kind switch
        {
            1 => new UnaryLayout(splits, low, Pairing.Independent, Math.Max(low - random.Next(2, 5), 0)),
            2 => new SerialLayout(
                splits, low, inputs > 1 && random.Next(2) == 0 ? random.Next(2, 4) : 0, random.Next(2)),
            _ when !plain && random.Next(2) == 0 => TableSumLayout.Of(
                splits, random.Next(Math.Min(splits.Sum(split => split.TopBits), 3) + 1), low > 4, random.Next(2)),
            _ => new PlaneLayout(splits, random.Next(1, 3), plain ? 0 : random.Next(3)),
        };

        // As in a search, the table is bent as far as a little more error allows.
        FitPoints points = FitPoints.Draw(job, 11);
        Layout ideal = layout is TableSumLayout ? new PlaneLayout(splits, 1, 0) : layout;
        RealFit real = TableFit.Solve(job, ideal, TableFit.InfluenceOf(job, ideal, points), points)[0];
        var fit = new TableFit(job, new Plan(layout, bits), points, [layout.Adapt(ideal, real)]);
        fit.Fit(0, 0, _ => (1e-9, double.PositiveInfinity));
        double allowed = fit.Miss * 1e-9 * (1.03 + (0.3 * random.NextDouble()));
        fit.Fit(0, 40, _ => (allowed, double.PositiveInfinity));
        return fit.Circuit;
    }
}
