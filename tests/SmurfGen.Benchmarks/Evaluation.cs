using BenchmarkDotNet.Attributes;

namespace SmurfGen.Benchmarks;

/// <summary>The time for one result, by every way of getting it, on one core.</summary>
[MemoryDiagnoser]
public class Evaluation
{
    // Benchmarks run in this process, so one circuit's six methods share its fit.
    private static readonly Dictionary<(int, SmurfGate, int), Workload> Workloads = [];

    private Workload workload = null!;
    private Verilated verilated = null!;

    [Params(1, 2, 3, 6)]
    public int Inputs { get; set; }

    [Params(SmurfGate.Theta, SmurfGate.SigmaDelta)]
    public SmurfGate Gate { get; set; }

    [Params(64, 256, 4096)]
    public int Clocks { get; set; }

    [GlobalSetup]
    public void Compile()
    {
        workload = Workloads.GetValueOrDefault((Inputs, Gate, Clocks)) ?? Workload.Create(Inputs, Gate, Clocks);
        Workloads[(Inputs, Gate, Clocks)] = workload;
    }

    [GlobalSetup(Target = nameof(Verilator))]
    public void Verilate()
    {
        Compile();
        verilated = new Verilated(workload);
    }

    [Benchmark(OperationsPerInvoke = Workload.Count)]
    public void Batch() => workload.EvaluateBatch();

    [Benchmark(OperationsPerInvoke = Workload.Count)]
    public void Each() => workload.EvaluateEach();

    [Benchmark(OperationsPerInvoke = Workload.Count)]
    public void Original() => workload.Original();

    [Benchmark(OperationsPerInvoke = Workload.SlowCount)]
    public void Machine() => workload.Machine();

    [Benchmark(OperationsPerInvoke = Workload.SlowCount)]
    public void Simulate() => workload.Simulate();

    [Benchmark(OperationsPerInvoke = Workload.SlowCount)]
    public void Verilator() => verilated.Evaluate();
}
