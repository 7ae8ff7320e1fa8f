using System.Globalization;
using System.Text.RegularExpressions;
using SmurfGen.Core.Lowering;
using SmurfGen.Generator.Emit;

namespace SmurfGen.Tests.Generating;

public class OutputTests
{
    private const string Tanh = """
        namespace Demo;

        public static partial class Maths
        {
            [SmurfApprox(StreamLength = 16, Verilog = true)]
            [return: SmurfRange(-1, 1)]
            public static double Tanh([SmurfRange(-2.5, 2.5)] double Input) =>
                Math.Tanh(Input);
        }
        """;

    private const string Polar = """
        partial struct Maths
        {
            [SmurfApprox(StreamLength = 16, States = 3, Gate = SmurfGate.SigmaDelta, Verilog = true, AsyncReset = true)]
            static (float X, float Y) Polar(float radius, [SmurfStates(2, 2)] float angle) =>
                (radius * MathF.Cos(angle), radius * MathF.Sin(angle));
        }
        """;

    /// <summary>The circuits are fixed, so that a change to the tuner leaves these alone.</summary>
    [Theory]
    [InlineData("ThetaGate", 0, 1, false)]
    [InlineData("SegmentsAndSum", 3, 2, false)]
    [InlineData("BinaryCoding", 5, 1, true)]
    [InlineData("Planes", 6, 1, true)]
    public Task TheClassAndItsModules(string name, int kind, int outputs, bool formats)
    {
        // The first circuit of its kind that is small enough to review.
        RandomCircuit random = Enumerable.Range(0, 10_000)
            .Select(round => new RandomCircuit(kind + (2 * round * RandomCircuit.Kinds), inputs: 2))
            .First(made => made.Circuit.Sole!.Datapath.TableLength is >= 9 and <= 16
                && made.Circuit.Results.Count == outputs
                && made.Design.SteadyState!.Weights[0].Count <= 12
                && made.Circuit.Inputs.All(input => input.Format is not null == formats));
        ModuleOptions options = random.Options with { Protocol = Protocol.All[kind == 5 ? 1 : 0] };
        string text = ClassWriter.Write(Probe.Declare(options) with { Languages = ["verilog"] }, random.Design);

        // A test bench's vectors would be most of the file.
        return Verify(Regex.Replace(text, @"(?m)^ +(check\(|stimulus\[)\d.*\n", ""), "cs").UseDirectory("Snapshots")
            .UseFileName(name);
    }

    [Theory]
    [InlineData("de-DE", "\r\n")]
    [InlineData("sv-SE", "\n")]
    [InlineData("tr-TR", "\r\n")]
    [InlineData("ar-SA", "\r")]
    public void CulturesAndLineEndingsChangeNothing(string culture, string lineEnding)
    {
        const string Broken =
            "partial class D { [SmurfApprox] static double I([SmurfRange(-1.5, 1)] double x) => Math.Log(x); }";
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string[] expected = Results(Tanh, Polar, Broken);
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        Assert.Equal(
            expected, Results(Tanh.ReplaceLineEndings(lineEnding), Polar.ReplaceLineEndings(lineEnding), Broken));
        Assert.Equal(5, expected.Length);

        static string[] Results(params string[] files)
        {
            var project = new UserProject(files);
            return
            [
                .. project.Generated,
                .. project.Run.GeneratedSources.Select(source => source.HintName),
                .. project.Analyze().Where(found => found.Id == "SMURF008")
                .Select(found => found.GetMessage(CultureInfo.CurrentCulture)),
            ];
        }
    }
}
