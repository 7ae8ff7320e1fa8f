using System.Diagnostics;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;

namespace SmurfGen.Benchmarks;

/// <summary>The time and memory of one fit, from sampling to measuring, and how soon it stops when cancelled.</summary>
internal static class TuningCost
{
    private const string Longest = "StreamLength = 4096";
    private const string SigmaDelta = "Gate = SmurfGate.SigmaDelta";

    private const string Least = "RelativeTargets = true, Minimize = SmurfCost.Area";

    private static readonly Example Five = Examples.Five;

    private static readonly Example OneInput = new("", "[SmurfStates(16, 16, 4)] double x", "Math.Sin(20 * x)");

    private static readonly Example Sigmoid16 =
        new("", "[SmurfFormat(\"s4.12\")] double x", "1 / (1 + Math.Exp(-x))") { OutputFormat = "u0.16" };

    private static readonly Example Eight = Five with
    {
        Body = $"({Probe.List(8, i => $"Math.Tanh(x * y + z * w - v * {i})")})",
        Returns = $"({Probe.List(8, _ => "double")})",
    };

    private static readonly Dictionary<string, (Example Example, string Settings)> Cases = new()
    {
        ["default, two inputs"] = (Examples.Hartley, ""),
        ["target, one input"] = (Examples.Named("GELU"), "TargetMeanError = 0.0166"),
        ["target, two inputs"] = (Examples.Distance, "TargetMeanError = 0.0099"),
        ["target, three inputs"] = (Examples.Softmax3, "TargetMeanError = 0.001"),
        ["target, five inputs"] = (Five, "TargetMeanError = 0.01"),
        ["target, six inputs"] = (Examples.Bilinear, "TargetMeanError = 0.01"),
        ["least area at 0.05%, two inputs"] = (Examples.Hartley, $"TargetMeanError = 0.0005, {Least}"),
        ["least area at 0.2%, three inputs"] = (Examples.Softmax3, $"TargetMeanError = 0.002, {Least}"),
        ["least area at 0.3%, six inputs"] = (Examples.Bilinear, $"TargetMeanError = 0.003, {Least}"),
        ["least area at 1% for the largest error"] = (Examples.Softmax3, $"TargetMaxError = 0.01, {Least}"),
        ["target for the largest error, two inputs"] = (Examples.Hartley, "TargetMaxError = 0.015"),
        ["the same, near the limit"] = (Examples.Hartley, "TargetMaxError = 0.005"),
        ["faithful and monotonic, 16 bits"] = (Sigmoid16, "Rounding = SmurfRounding.Faithful, Monotonic = true"),
        ["unreachable target, two inputs"] = (Examples.Distance, "TargetMeanError = 1e-6"),
        ["unreachable target, five inputs"] = (Five, "TargetMeanError = 1e-6"),
        ["1,024 weights, 4,096 clocks, one input"] = (OneInput, Longest),
        ["1,024 weights, 4,096 clocks, five inputs"] = (Five, Longest),
        ["the same, sigma-delta"] = (Five, $"{Longest}, {SigmaDelta}"),
        ["the same, θ-gate, eight outputs"] = (Eight, Longest),
    };

    public static void Print()
    {
        Table.Start("One warm fit", "Case", "Time", "Peak memory, Roslyn included", "Slowest of 5 cancellations");
        foreach (string name in Cases.Keys)
        {
            Child.Run(nameof(TuningCost), name);
        }
    }

    public static void Measure(string name)
    {
        (ReferenceFunction, Settings) warmUp = Examples.Softmax2.Read();
        (ReferenceFunction, Settings) request = Cases[name].Example.Read(Cases[name].Settings);
        for (int round = 0; round < 3; round++)
        {
            Time(warmUp, CancellationToken.None);
        }

        TimeSpan time = Time(request, CancellationToken.None);
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        double delay = Enumerable.Range(0, 5).Max(part =>
        {
            TimeSpan after = time * (0.1 + (0.19 * part));
            using var source = new CancellationTokenSource(after);
            return (Time(request, source.Token) - after).TotalMilliseconds;
        });
        Table.Row(name, $"{time.TotalSeconds:F2} s", $"{peak >> 20} MB", $"{Math.Max(delay, 0):F0} ms");
    }

    private static TimeSpan Time(
        (ReferenceFunction Reference, Settings Settings) request, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            DesignCompiler.Compile(request.Reference, request.Settings, cancellation);
        }
        catch (OperationCanceledException)
        {
            // The time until it stopped is what is asked for.
        }

        return Stopwatch.GetElapsedTime(start);
    }
}
