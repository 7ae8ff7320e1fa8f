using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SmurfGen.Generator;

namespace SmurfGen.Tests.Generating;

/// <summary>Code that the analyzer sees and the generator does not.</summary>
public class OtherGeneratorTests
{
    private const string Approx = "[SmurfApprox(StreamLength = 16)]";
    private const string Square = $"{Approx} public static double A(double x) => x * x;";
    private const string Adjusted =
        $"static partial void Adjust(ref double y); {Approx} static double F(double x) {{ Adjust(ref x); return x; }}";

    [Theory]
    [InlineData(Adjusted, "static partial void Adjust(ref double y) => y = 1 - y;", "SMURF018", "F")]
    [InlineData(Adjusted, "static partial void Adjust(ref double y) => y *= 1.001;", "SMURF018", "F")]
    [InlineData(
        $"static double G(double x, int n = 1) => x; {Approx} static double F(double x) => G(x);",
        "static double G(double x) => 1 - x;", "SMURF018", "F")]
    [InlineData(
        $"static readonly double K = 1; {Approx} static double F(double x) => K * x;",
        "static C() => K = 2;", "SMURF018", "F")]
    [InlineData(
        $"static readonly double[] T = [1]; {Approx} static double F(double x) => T[0] * x;",
        "static void Set() => T[0] = 2;", "SMURF007", "T")]
    [InlineData($"{Approx} static double F(double x) => G(x);", "static double G(double x) => x;", "SMURF007", "G(x)")]
    [InlineData(
        "[SmurfApprox(StreamLength = N)] static double F(double x) => x;", "const int N = 16;", "SMURF005", "N")]
    [InlineData("", $"{Approx} static double F(double x) => x;", "SMURF013", "F")]
    [InlineData($"{Square} {Approx} static double F(double x) => ASmurf.Evaluate(x);", "", "SMURF007",
        "ASmurf.Evaluate(x)")]
    [InlineData($"{Square} {Approx} static double F(double x) => G(x); static double G(double x) => ASmurf.Decode(1);",
        "", "SMURF007", "ASmurf.Decode(1)")]
    [InlineData($"{Square} [SmurfApprox(StreamLength = ASmurf.StreamLength)] static double F(double x) => x;", "",
        "SMURF005", "ASmurf.StreamLength")]
    [InlineData(
        $"{Square} const double Top = ASmurf.OutputMax; {Approx} static double F([SmurfRange(0, Top)] double x) => x;",
        "", "SMURF005", "Top")]
    public void IsAnErrorAtTheCause(string members, string generated, string id, string place)
    {
        UserProject project = Project(members, generated, "Other.g.cs");
        Diagnostic found = Assert.Single(project.Analyze());
        Assert.Empty(project.Complaints());
        Assert.Equal((id, place), (found.Id, found.Location.SourceTree!.GetText().ToString(found.Location.SourceSpan)));
    }

    [Fact]
    public void AMissingClassIsAnErrorWhateverTheOtherFileIsCalled()
    {
        UserProject project =
            Project($"{Approx} static double F(double x) => G(x);", "static double G(double x) => x;", "Other.cs");
        Assert.Equal("SMURF018", Assert.Single(project.Analyze()).Id);
    }

    [Theory]
    [InlineData("static double Unrelated() => 1;")]
    [InlineData("static partial void Adjust(ref double y) => ArgumentOutOfRangeException.ThrowIfGreaterThan(y, 9);")]
    public void CodeThatChangesNoResultIsAllowed(string generated)
    {
        UserProject project = Project(Adjusted, generated, "Other.g.cs");
        Assert.Empty(project.Analyze());
        Assert.Single(project.Generated);
    }

    private static UserProject Project(string members, string generated, string file) => new(
        UserProject.Empty.AddSyntaxTrees(UserProject.Parse(UserProject.Class(members), "File0.cs")),
        CSharpGeneratorDriver.Create(
            [new SmurfGenerator().AsSourceGenerator(), new Other(file, generated).AsSourceGenerator()],
            parseOptions: UserProject.Language));

    private sealed class Other(string file, string members) : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context) => context.RegisterSourceOutput(
            context.ParseOptionsProvider, (output, _) => output.AddSource(file, UserProject.Class(members)));
    }
}
