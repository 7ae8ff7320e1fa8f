using BenchmarkDotNet.Attributes;

namespace SmurfGen.Benchmarks;

/// <summary>The time for one result of sin x · cas y at 0.05% of its range, where no table holds every count.</summary>
[MemoryDiagnoser]
public class FineEvaluation
{
    private static readonly Dictionary<string, string> Bounds = new()
    {
        ["least area"] = "Minimize = SmurfCost.Area",
        ["16 clocks"] = "Minimize = SmurfCost.Area, MaxClocks = 16",
        ["area × clocks"] = "Minimize = SmurfCost.AreaClocks",
    };

    private static readonly Dictionary<string, Workload> Workloads = [];

    private Workload workload = null!;

    public static IEnumerable<string> Searches => Bounds.Keys;

    [ParamsSource(nameof(Searches))]
    public string Search { get; set; } = "";

    [GlobalSetup]
    public void Compile() => workload = Workloads[Search] = Workloads.GetValueOrDefault(Search)
        ?? Workload.Create(Examples.Hartley, $"TargetMeanError = 0.0005, RelativeTargets = true, {Bounds[Search]}");

    [Benchmark(OperationsPerInvoke = Workload.Count)]
    public void Batch() => workload.EvaluateBatch();

    [Benchmark(OperationsPerInvoke = Workload.Count)]
    public void Each() => workload.EvaluateEach();

    [Benchmark(OperationsPerInvoke = Workload.Count)]
    public void Original() => workload.Original();
}
