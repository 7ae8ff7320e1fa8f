using System.Diagnostics;

namespace SmurfGen.Benchmarks;

/// <summary>What the first evaluation costs, which builds the tables.</summary>
internal static class TableCost
{
    private const string Longest = "StreamLength = 4096";

    private static readonly Dictionary<string, (Example Example, string Settings)> Cases = new()
    {
        ["sin x · cas y, 256 clocks, θ-gate"] = (Examples.Hartley, "StreamLength = 256"),
        ["sin x · cas y, 256 clocks, sigma-delta"] = (Examples.Hartley, "Gate = SmurfGate.SigmaDelta"),
        ["sin x · cas y, 4,096 clocks"] = (Examples.Hartley, Longest),
        ["softmax of 3, 256 clocks"] = (Examples.Softmax3, "StreamLength = 256"),
        ["three inputs with three chains each, 4,096 clocks"] =
            (new("", Probe.List(3, i => $"[SmurfStates(2, 2, 2)] double x{i}"), "x0 * x1 + x2"), Longest),
    };

    public static void Print()
    {
        Table.Start(
            "The first evaluation", "Circuit", "Tables", "Time", "Time as the process's first circuit, with JIT");
        foreach (string name in Cases.Keys)
        {
            Child.Run(nameof(TableCost), name);
        }
    }

    public static void Measure(string name)
    {
        (long Bytes, double Time)[] uses =
            [.. Enumerable.Range(0, 4).Select(_ => FirstUse(Cases[name].Example, Cases[name].Settings))];
        Table.Row(
            name, $"{uses[^1].Bytes >> 10:N0} KB", $"{uses[1..].Min(use => use.Time):F1} ms", $"{uses[0].Time:F1} ms");
    }

    // Everything allocated counts, scratch space included.
    private static (long Bytes, double Time) FirstUse(Example example, string settings)
    {
        Smurf smurf = example.Compile(settings);
        int[] codes = new int[smurf.Inputs];
        smurf.Exact(new double[smurf.Inputs]);
        long bytes = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        smurf.EvaluateRaw(codes);
        double time = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        return (GC.GetAllocatedBytesForCurrentThread() - bytes, time);
    }
}
