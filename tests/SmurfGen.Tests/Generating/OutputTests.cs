using System.Globalization;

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

    static OutputTests() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task ThetaGate() => Verify(new UserProject(Tanh).Driver).UseDirectory("Snapshots");

    [Fact]
    public Task SigmaDeltaTuple() => Verify(new UserProject(Polar).Driver).UseDirectory("Snapshots");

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
