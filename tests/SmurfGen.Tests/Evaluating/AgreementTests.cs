using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Evaluating;

/// <summary>
/// The stepper, Machine, EvaluateRaw, Evaluate, the batch path and Icarus Verilog give the same bits.
/// </summary>
public class AgreementTests
{
    private static readonly Example[] Edges =
    [
        new("all ones", "double x", "x + 5") { OutputRange = "0, 1" },
        new("all zeros", "double x", "x - 5") { OutputRange = "0, 1" },
        new("ones at the top", "double x, double y", "x * y") { OutputRange = "0, 1" },
        new("constant", "double x", "2.5"),
        new("zero", "double x, double y", "0"),
        new("one constant element", "double x", "(x, -1)", "(double, double)"),
    ];

    public static TheoryData<int> Seeds => RandomExample.Seeds(12);

    /// <summary>Icarus is slow on tuned streams, and also runs every kind of circuit untuned.</summary>
    public static TheoryData<int> FewSeeds => RandomExample.Seeds(3);

    public static TheoryData<int> CircuitSeeds => RandomExample.Seeds(3 * RandomCircuit.Kinds, negative: 12);

    public static IEnumerable<object[]> EdgeCases =>
        from edge in Edges from gate in Enum.GetValues<SmurfGate>() select new object[] { edge.Name, gate };

    [Theory, Trait("Speed", "Slow")]
    [MemberData(nameof(Seeds))]
    public void SoftwarePathsAgree(int seed) => AssertSoftwareAgrees(RandomExample.Compile(seed));

    [TheoryNeeding("iverilog")]
    [MemberData(nameof(FewSeeds))]
    public void IcarusAgrees(int seed) => AssertIcarusAgrees(RandomExample.Compile(seed));

    [TheoryNeeding("iverilog")]
    [MemberData(nameof(CircuitSeeds))]
    public void EveryPathAgreesOnEveryKindOfCircuit(int seed)
    {
        Smurf smurf = RandomExample.Untuned(seed);
        AssertSoftwareAgrees(smurf);
        AssertIcarusAgrees(smurf);
    }

    [Theory, Trait("Speed", "Slow")]
    [MemberData(nameof(EdgeCases))]
    public void SoftwarePathsAgreeAtTheExtremes(string name, SmurfGate gate) => AssertSoftwareAgrees(Edge(name, gate));

    [TheoryNeeding("iverilog"), Trait("Speed", "Slow")]
    [MemberData(nameof(EdgeCases))]
    public void IcarusAgreesAtTheExtremes(string name, SmurfGate gate) => AssertIcarusAgrees(Edge(name, gate));

    [Theory]
    [InlineData(SmurfGate.Theta)]
    [InlineData(SmurfGate.SigmaDelta)]
    public void ConstantsAreExactAndAFullCountDoesNotWrap(SmurfGate gate)
    {
        Assert.Equal([32], Edge("all ones", gate).EvaluateRaw(7));
        Assert.Equal([0], Edge("all zeros", gate).EvaluateRaw(7));
        Assert.Equal([2.5], Edge("constant", gate).Evaluate(0.3));
        Assert.Equal([2.5], Edge("constant", gate).Expected(0.3));
        Assert.Equal(0, Edge("constant", gate).Constant<double>("MaxError"));
        Assert.Equal(-1, Edge("one constant element", gate).Evaluate(0.3)[1]);
    }

    [TheoryNeeding("iverilog"), Trait("Speed", "Slow")]
    [InlineData(SmurfGate.Theta)]
    [InlineData(SmurfGate.SigmaDelta)]
    public void TheLongestStreamAgrees(SmurfGate gate)
    {
        Smurf smurf =
            Examples.Distance.Compile($"Verilog = true, StreamLength = 4096, States = 2, Gate = SmurfGate.{gate}");
        AssertSoftwareAgrees(smurf);
        AssertIcarusAgrees(smurf, count: 12);
    }

    private static Smurf Edge(string name, SmurfGate gate) =>
        Edges.Single(edge => edge.Name == name).Compile($"Verilog = true, StreamLength = 32, Gate = SmurfGate.{gate}");

    private static void AssertIcarusAgrees(Smurf smurf, int count = 24)
    {
        int[][] codes = RandomExample.Codes(smurf, count);
        Assert.Equal(codes.Select(smurf.RunMachine), Hardware.Icarus.Evaluate(smurf, codes));
    }

    private static void AssertSoftwareAgrees(Smurf smurf)
    {
        int[][] raw = RandomExample.Codes(smurf);
        int[][] few = [.. raw.TakeLast(Math.Max(2048 / smurf.Design.Circuit.Clocks, 2))];
        Assert.Equal(RandomCircuit.Stepped(smurf.Design.Circuit, few), few.Select(smurf.RunMachine));
        Assert.All(raw, codes => Assert.Equal(smurf.RunMachine(codes), smurf.EvaluateRaw(codes)));

        // An odd count leaves a tail after the vectors, and more than one block. Values are whole floats.
        var random = new Random(2);
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, 1e30f, -3, 0.5, 1];
        double[][] points = Arrays.Of(1203, _ => Arrays.Of(
            smurf.Inputs,
            input =>
                random.Next(30) == 0 ? odd[random.Next(odd.Length)] : Near(smurf.Design.Circuit.Inputs[input].Domain)));
        double[][] batch =
            smurf.EvaluateBatch(Arrays.Of(smurf.Inputs, input => Array.ConvertAll(points, point => point[input])));
        bool isFloat = smurf.Generated.DeclaringType!.GetMethod("F")!.GetParameters()[0].ParameterType == typeof(float);
        foreach ((int index, double[] point) in points.Index())
        {
            double[] expected = point.Any(double.IsNaN)
                ? Arrays.Of(smurf.Outputs, _ => double.NaN)
                : [.. smurf.EvaluateRaw([.. point.Select((x, input) => smurf.Encode(input, x))])
                    .Select((count, output) => smurf.Decode(output, count))
                    .Select(value => isFloat ? (float)value : value)];
            Assert.Equal(expected, smurf.Evaluate(point));
            Assert.Equal(expected, batch.Select(results => results[index]));
        }

        float Near(Interval domain) => (float)(domain.Min + (domain.Width * ((1.2 * random.NextDouble()) - 0.1)));
    }
}
