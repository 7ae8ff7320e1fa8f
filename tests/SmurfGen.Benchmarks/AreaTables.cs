using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Benchmarks;

/// <summary>The area model that sizes circuits, against Yosys.</summary>
internal static class AreaTables
{
    private const int Designs = 60;

    public static void Print()
    {
        if (Programs.SkipReason(["yosys", Synthesis.Liberty]) is { } reason)
        {
            Console.WriteLine($"\nNo areas: {reason} Install yosys and qflow-tech-osu018.");
            return;
        }

        Table.Start("Area in µm²", "Function", "Circuit", "Yosys", "Model");
        var random = new Random(1);
        Example[] examples = [.. Examples.Paper, .. Examples.Others];
        var misses = new List<double>();
        while (misses.Count < Designs)
        {
            Example example = examples[random.Next(examples.Length)];
            int inputs = example.Parameters.Split("double").Length - 1, bits = random.Next(4, 11);
            bool theta = random.Next(2) == 0;
            Smurf smurf = example.Compile(
                $"Verilog = true, States = {random.Next(2, 2 + (inputs == 1 ? 15 : 12 / inputs / (inputs - 1) + 1))}, "
                + $"StreamLength = {1 << bits}, ThresholdBits = {random.Next(3, bits + 1)}, "
                + $"Gate = SmurfGate.{(theta ? "Theta" : "SigmaDelta")}");
            Circuit circuit = smurf.Design.Circuit;
            double area = Synthesis.Area(smurf.Constant<string>("Verilog"));
            double model = AreaModel.Estimate(circuit);
            Table.Row(example.Name, AccuracyTables.Describe(circuit), $"{area:F0}", $"{model:F0}");
            misses.Add(Math.Abs((model / area) - 1));
        }

        Console.WriteLine($"\nThe model is off by {misses.Average():P0} on average and {misses.Max():P0} at worst.");
    }
}
