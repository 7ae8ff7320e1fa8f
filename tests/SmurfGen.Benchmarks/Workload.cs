namespace SmurfGen.Benchmarks;

/// <summary>
/// Loops over prepared inputs, compiled beside a generated class so that calls inline as in a user's program.
/// </summary>
public abstract class Workload
{
    /// <summary>Inputs per loop. With two inputs, they and the results take 96 KB.</summary>
    public const int Count = 4096;

    /// <summary>Inputs per loop for the ways that step every clock.</summary>
    public const int SlowCount = 32;

    private static readonly Dictionary<int, Example> Functions = new()
    {
        [1] = Examples.Tanh,
        [2] = Examples.Hartley,
        [3] = Examples.Softmax3,
        [6] = new("", Probe.List(6, i => $"[SmurfStates(2)] double x{i}"), "Math.Tanh(x0 * x1 + x2 * x3 - x4 * x5)"),
    };

    /// <summary>The values, by input.</summary>
    public double[][] X { get; private set; } = [];

    public int[][] Codes { get; private set; } = [];

    public double[] Results { get; } = new double[Count];

    internal Smurf Smurf { get; private set; } = null!;

    public abstract void Original();

    public abstract void EvaluateEach();

    public abstract void EvaluateBatch();

    public abstract void Machine();

    public abstract void Simulate();

    internal static Workload Create(int inputs, SmurfGate gate, int clocks) =>
        Create(Functions[inputs], $"Gate = SmurfGate.{gate}, StreamLength = {clocks}");

    internal static Workload Create(Example example, string settings)
    {
        UserProject project = example.Project($"Verilog = true, {settings}");
        Smurf smurf = Probe.Attach(project);
        var workload = (Workload)project.Load(Loops(smurf.Inputs)).CreateInstance("Loops")!;
        double[][] points = smurf.RandomPoints(Count, seed: 1);
        workload.Smurf = smurf;
        workload.X =
            [.. Enumerable.Range(0, smurf.Inputs).Select(input => points.Select(point => point[input]).ToArray())];
        workload.Codes =
            [.. workload.X.Select((values, input) => values.Select(value => smurf.Encode(input, value)).ToArray())];
        return workload;
    }

    private static string Loops(int inputs)
    {
        string arrays = $"double[] y = Results, {Probe.List(inputs, i => $"x{i} = X[{i}]")};";
        string x = Probe.List(inputs, i => $"x{i}[i]");
        return $$"""
            public sealed class Loops : SmurfGen.Benchmarks.Workload
            {
                public override void Original() { {{arrays}} for (int i = 0; i < Count; i++) y[i] = C.F({{x}}); }
                public override void EvaluateEach() { {{arrays}} for (int i = 0; i < Count; i++) y[i] = C.FSmurf.Evaluate({{x}}); }
                public override void EvaluateBatch() => C.FSmurf.Evaluate({{Probe.List(inputs, i => $"X[{i}]")}}, Results);

                public override void Simulate()
                {
                    {{arrays}}
                    for (int i = 0; i < SlowCount; i++) y[i] = C.FSmurf.Simulate({{x}}, C.FSmurf.StreamLength, (ulong)i);
                }

                public override void Machine()
                {
                    for (int i = 0; i < SlowCount; i++)
                    {
                        var machine = new C.FSmurf.Machine({{Probe.List(inputs, i => $"Codes[{i}][i]")}});
                        while (!machine.Done) machine.Step();
                        Results[i] = machine.Count;
                    }
                }
            }
            """;
    }
}
