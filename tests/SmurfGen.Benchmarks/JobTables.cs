using System.Diagnostics;
using System.Globalization;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Verification;

namespace SmurfGen.Benchmarks;

/// <summary>
/// Functions of several inputs: their circuits in Yosys, and what finding and evaluating those takes.
/// </summary>
internal static class JobTables
{
    private static readonly int[] Sizes = [8, 16, 32];

    public static void Print()
    {
        Compare("Beside designs written by hand", Jobs.Referenced);
        Compare("Other functions", Jobs.Others);
        Compare(
            "Unary coding, with no limit on clocks",
            [
                .. ((SampleJob[])[Jobs.Sobel, Jobs.Neuron8]).Select(job => job with
                {
                    Settings = job.Settings.Replace("MaxClocks = 24", "Coding = SmurfCoding.Unary"),
                }),
            ]);
        Table.Start("A search in a fresh process", "Function", "Inputs", "Time", "Peak memory");
        string[] kinds = ["neuron", "radial basis"];
        foreach ((string kind, int inputs) in kinds.SelectMany(kind => Sizes.Select(inputs => (kind, inputs))))
        {
            Child.Run(nameof(JobTables), $"{kind}:{inputs}");
        }
    }

    public static void Measure(string argument)
    {
        string kind = argument.Split(':')[0];
        int inputs = int.Parse(argument.Split(':')[1], CultureInfo.InvariantCulture);
        IEnumerable<string> weights = Enumerable.Range(1, inputs)
            .Select(index => Math.Round(2 * Math.Sin(1.7 * index) / Math.Sqrt(inputs), 3))
            .Select(weight => weight.ToString(CultureInfo.InvariantCulture));
        (_, double seconds) =
            Search(kind == "neuron" ? Jobs.Neuron(string.Join(", ", weights), 2.5) : Jobs.RadialBasis(inputs / 2));
        Table.Row(kind, $"{inputs}", $"{seconds:F1} s", $"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
    }

    private static (Design Design, double Seconds) Search(SampleJob job)
    {
        (ReferenceFunction reference, Settings settings) = job.Read();
        long start = Stopwatch.GetTimestamp();
        Design design = DesignCompiler.Compile(reference, settings, default).Design
            ?? throw new InvalidOperationException($"{job.Name} was refused.");
        return (design, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private static void Compare(string title, SampleJob[] jobs)
    {
        Table.Start(
            title,
            "Function",
            "µm² × clocks",
            "Share of the reference",
            "Largest error, codes",
            "Search",
            "Batch Evaluate, ns",
            "Method, ns",
            "Bytes allocated");
        var shares = new List<double>();
        foreach (SampleJob job in jobs)
        {
            (Design design, double seconds) = Search(job);
            Circuit circuit = design.Circuit;
            OutputError error = design.Accuracy.Outputs[0];
            double area = Synthesis.Area(circuit);
            double step = circuit.Results[0].Step;
            (double ours, double method, long bytes) = BatchSpeed.Of(job, design);
            if (job.Reference is { } reference)
            {
                shares.Add(area / reference);
            }

            Table.Row(
                job.Name,
                $"{area:N0} × {circuit.Clocks}",
                $"{area / job.Reference:F2}",
                $"{error.Max / step:0.###}, {design.Accuracy.Coverage}"
                    + (error.Found is { } found ? $", {found / step:0.###} found" : ""),
                $"{seconds:F1} s",
                $"{ours:F1} ({ours / method:F1}×)",
                $"{method:F1}",
                $"{bytes}");
        }

        Console.WriteLine(
            shares.Count == 0 ? "" : $"\nThe geometric mean of the shares is {Math.Exp(shares.Average(Math.Log)):F3}.");
    }
}
