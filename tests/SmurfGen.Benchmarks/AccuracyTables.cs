namespace SmurfGen.Benchmarks;

/// <summary>Errors as shares of each function's range, on random inputs that no fit saw.</summary>
internal static class AccuracyTables
{
    private static readonly int[] Lengths = [64, 256];

    public static void Print()
    {
        PrintFixed("The paper's functions", Examples.Paper);
        PrintFixed("Other functions", Examples.Others);
        PrintTargeted();
        PrintHonesty();
    }

    private static void PrintFixed(string title, Example[] examples)
    {
        Table.Start(
            $"{title}, 4 states, at 64 / 256 clocks",
            "Function", "`Simulate`, mean", "θ-gate, mean", "θ-gate, largest",
            "Sigma-delta, mean", "Sigma-delta, largest");
        foreach (Example example in examples)
        {
            Smurf[] theta = Compile(example, "Theta");
            Smurf[] sigmaDelta = Compile(example, "SigmaDelta");
            Table.Row(
                example.Name,
                string.Join(
                    " / ", Lengths.Select(length => $"{FreshErrors.OfSimulation(theta[0], length).MeanShare:F3}")),
                Mean(theta),
                Largest(theta),
                Mean(sigmaDelta),
                Largest(sigmaDelta));
        }

        static Smurf[] Compile(Example example, string gate) =>
            [.. Lengths.Select(length => example.Compile($"StreamLength = {length}, Gate = SmurfGate.{gate}"))];

        static string Mean(Smurf[] smurfs) =>
            string.Join(" / ", smurfs.Select(smurf => $"{FreshErrors.OfCircuit(smurf).MeanShare:F4}"));

        static string Largest(Smurf[] smurfs) => string.Join(" / ", smurfs.Select(smurf =>
            $"{smurf.Constant<double>("MaxError") / smurf.Design.Accuracy.Outputs[0].FunctionRange.Width:F3}"));
    }

    private static void PrintTargeted()
    {
        Table.Start(
            "Activations on [-4, 4] with a target of 0.004 of the range",
            "Function",
            "Chosen circuit",
            "Mean",
            "Largest");
        foreach ((Example example, double width) in Examples.Activations)
        {
            Smurf smurf = example.Compile($"TargetMeanError = 0.004 * {width}");
            var errors = FreshErrors.OfCircuit(smurf);
            Table.Row(
                example.Name, smurf.Design.Circuit.Description, $"{errors.MeanShare:F4}", $"{errors.MaxShare:F3}");
        }
    }

    private static void PrintHonesty()
    {
        Table.Start(
            "Default settings: what a million fresh inputs show, over the stated figure",
            "Function", "Mean / `MeanError`", "Largest / `MaxError`", "`MaxError` is");
        foreach (Example example in Examples.Paper.Concat(Examples.Others))
        {
            Smurf smurf = example.Compile();
            var errors = FreshErrors.OfCircuit(smurf, 1_000_000);
            Table.Row(
                example.Name,
                $"{errors.Mean / smurf.Constant<double>("MeanError"):F3}",
                $"{errors.Max / smurf.Constant<double>("MaxError"):F3}",
                smurf.Design.MaxIsExhaustive ? "exhaustive" : "sampled");
        }
    }
}
