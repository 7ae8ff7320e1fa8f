using System.Diagnostics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Benchmarks;

/// <summary>
/// What each kind of search gives: the area in Yosys, the clocks, and the error on inputs of its own.
/// </summary>
internal static class FamilyTables
{
    private const int FreshPoints = 40_000;

    public static readonly (Example Example, double[] Errors)[] Reference =
    [
        (Examples.Distance, [0.007, 0.002, 0.0005]),
        (Examples.Hartley, [0.007, 0.002, 0.0005]),
        (Examples.Named("atan2(y, x + 0.2)"), [0.007, 0.002, 0.0005]),
        (Examples.Gaussian, [0.007, 0.002]),
        (Examples.Softmax3, [0.007, 0.002]),
        (Examples.Tanh, [0.007, 0.002, 0.0005]),
        (new("sin x", "double x", "Math.Sin(x)"), [0.007, 0.002, 0.0005]),
        (Examples.Named("x^0.45"), [0.007, 0.002, 0.0005]),
    ];

    public static readonly (Example Example, double[] Errors)[] Others =
    [
        .. ((string[])["GELU", "exp(-3x)", "sin πx", "-x ln x", "x · y", "max(x, y)", "exp(-2x² - y²)"])
            .Concat(["x + (y - x) z", "sqrt(x² + y² + z²)", "tanh(x + y - z - w)"])
            .Select(Examples.Named).Append(Examples.Five)
            .Select(example => (example, (double[])[0.003])),
        (Examples.Bilinear, [0.007]),
    ];

    public static readonly (string Title, Func<Settings, Settings> Apply)[] Searches =
    [
        ("Paper's machine", settings => settings),
        ("Least area, unary", settings => settings with { Minimize = Objective.Area, Coding = Coding.Unary }),
        ("Least area, 16 clocks", settings => settings with { Minimize = Objective.Area, MaxClocks = 16 }),
        ("Least area", settings => settings with { Minimize = Objective.Area }),
        ("Least area × clocks", settings => settings with { Minimize = Objective.AreaClocks }),
    ];

    public static void Print(string title, (Example Example, double[] Errors)[] rows)
    {
        Table.Start(
            $"{title}: area in µm² × clocks", ["Function", "Error", .. Searches.Select(search => search.Title)]);
        var runs = new List<Run>();
        foreach ((Example example, double error) in rows.SelectMany(row => row.Errors.Select(e => (row.Example, e))))
        {
            Run[] row = [.. Searches.Select(search => Search(example, error, search.Apply))];
            Table.Row([example.Name, $"{100 * error:0.##}%", .. row.Select(run => run.ToString())]);
            runs.AddRange(row);
        }

        Run[] met = [.. runs.Where(run => run.Circuit is not null)];
        Console.WriteLine(
            $"\nOn {FreshPoints:N0} fresh inputs the mean error was at most {met.Max(run => run.OfTarget):P1} of its "
            + $"target, and {met.Min(run => run.OfStated):P1} to {met.Max(run => run.OfStated):P1} of the stated one. "
            + $"The largest was at most {met.Max(run => run.OfStatedMax):P1} of the stated one. "
            + $"The slowest search took {runs.Max(run => run.Seconds):F1} s.");
    }

    private static Run Search(Example example, double error, Func<Settings, Settings> apply)
    {
        (ReferenceFunction reference, Settings declared) = example.Read();
        Settings settings = apply(declared with { TargetMeanError = new Tolerance(error, IsRelative: true) });
        long start = Stopwatch.GetTimestamp();
        Design? design = DesignCompiler.Compile(reference, settings, CancellationToken.None).Design;
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (design is not { Circuit: var circuit, Accuracy.Outputs: [var stated] })
        {
            return new Run(null, seconds);
        }

        var sampler = new Sampler(reference, settings, CancellationToken.None);
        Func<double[], double[]> model = circuit.NewValueModel();
        var random = new Random(5);
        double[] errors = Arrays.Of(FreshPoints, _ =>
        {
            double[] point = Arrays.Of(reference.Inputs, _ => random.NextDouble());
            return Math.Abs(model(point)[0] - sampler.Sample(point)[0]);
        });
        return new Run(circuit, seconds)
        {
            Area = Synthesis.Area(circuit),
            OfTarget = errors.Average() / (error * stated.FunctionRange.Width),
            OfStated = errors.Average() / stated.Mean,
            OfStatedMax = errors.Max() / stated.Max,
        };
    }

    /// <summary>One search, with its errors on fresh inputs as shares of what was asked and stated.</summary>
    private sealed record Run(Circuit? Circuit, double Seconds)
    {
        public double Area { get; init; }

        public double OfTarget { get; init; }

        public double OfStated { get; init; }

        public double OfStatedMax { get; init; }

        public override string ToString() => Circuit is null ? "refused" : $"{Area:N0} × {Circuit.Clocks:N0}";
    }
}
