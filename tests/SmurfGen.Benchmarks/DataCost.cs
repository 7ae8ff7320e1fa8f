using System.Diagnostics;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Benchmarks;

/// <summary>
/// How near a circuit from noisy rows comes to that from their formula, and what a million rows cost.
/// </summary>
internal static class DataCost
{
    // The standard deviation, as a share of the function's range.
    private const double Noise = 0.02;

    private static readonly string[] Smooth =
    [
        "tanh(4x - 2)", "exp(-3x) * sin(8x)", "sqrt(x^2 + y^2)", "sin(x) * (sin(y) + cos(y))",
        "exp(x) / (exp(x) + exp(y) + exp(z))", "x * y * z", "tanh(a * b + c - d)", "(a + b) / (2 + c * d)",
    ];

    private static readonly string[] Large = ["tanh(4x - 2)", "abs(x - y)", "tanh(a * b + c * d - u + v / 2)"];

    public static void Print()
    {
        using var folder = new TempFolder();
        string path = Path.Combine(folder.Path, "rows.csv");
        Table.Start(
            "3,000 rows with 2% noise: mean error against the formula, as a share of its range",
            "Formula", "Its own circuit", "Circuit from the rows", "Ratio", "The smooth fit");
        foreach (string formula in Smooth)
        {
            Subject exact = Load(formula);
            WriteRows(exact, 3000, path);
            Subject fitted = Load(path);
            double ours = Error(exact, exact.Circuit.NewValueModel());
            double theirs = Error(exact, fitted.Circuit.NewValueModel());
            Table.Row(
                formula, $"{ours:P2}", $"{theirs:P2}", $"{theirs / ours:F2}",
                $"{Error(exact, fitted.NewSampler(default).Sample):P2}");
        }

        Table.Start("A million such rows, from a cold start", "Inputs", "Time", "Processor time", "Peak memory");
        foreach (string formula in Large)
        {
            WriteRows(Load(formula), 1_000_000, path);
            Child.Run(nameof(DataCost), path);
        }

        WriteRows(Load(Large[^1]), 1_000_000, path, crowded: true);
        Child.Run(nameof(DataCost), path);
    }

    public static void Measure(string path)
    {
        Subject subject = Load(path);
        using var self = Process.GetCurrentProcess();
        Table.Row(
            $"{subject.Inputs.Count}{(subject.Reference.Spread is null ? "" : ", crowded towards zero")}",
            $"{(DateTime.Now - self.StartTime).TotalSeconds:F1} s",
            $"{self.TotalProcessorTime.TotalSeconds:F1} s",
            $"{self.PeakWorkingSet64 >> 20} MB");
    }

    private static Subject Load(string source) => Loader.Load(
        new Request(source) { Ranges = [new(null, Interval.Unit)] },
        new Terminal(TextWriter.Null, TextWriter.Null),
        default)[0];

    private static double Error(Subject exact, Func<double[], double[]> model)
    {
        Sampler truth = exact.NewSampler(default);
        return Points.Random(truth.Inputs, 8192, seed: 2).Average(x => Math.Abs(model(x)[0] - truth.Sample(x)[0]))
            / exact.Design.Accuracy.Outputs[0].FunctionRange.Width;
    }

    private static void WriteRows(Subject exact, int count, string path, bool crowded = false)
    {
        Sampler truth = exact.NewSampler(default);
        var random = new SeededRandom(1);
        double deviation = Noise * exact.Design.Accuracy.Outputs[0].FunctionRange.Width;
        File.WriteAllLines(path, Enumerable.Range(0, count).Select(_ =>
        {
            double[] point = Arrays.Of(truth.Inputs, _ => random.NextShare() * (crowded ? random.NextShare() : 1));
            double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextShare())) * Math.Cos(Math.Tau * random.NextShare());
            return string.Join(",", point.Append(truth.Sample(point)[0] + (deviation * normal)));
        }).Prepend(string.Join(",", exact.Inputs.Append("result"))));
    }
}
