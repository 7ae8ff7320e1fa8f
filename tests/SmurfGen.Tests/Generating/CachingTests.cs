using Microsoft.CodeAnalysis;
using SmurfGen.Core.Verification;
using SmurfGen.Generator;
using SmurfGen.Generator.Fitting;

namespace SmurfGen.Tests.Generating;

/// <summary>A method was refitted exactly if its design is a new object, whatever its value.</summary>
public class CachingTests
{
    private const string Approx = "[SmurfApprox(StreamLength = 16, Verilog = true)]";
    private const string Plain = $"{Approx} static double Plain(double x) => x * x;";
    private const string Helped =
        $"{Approx} static double Helped(double x) {{ double twice = 2 * x; return Other.Helper(twice); }}";
    private const string Scaled = $"{Approx} static double Scaled(double x) => Other.Gain * x + Other.Table[1];";

    private static readonly UserProject Before = new(
        UserProject.Class($"// A comment.\n{Plain}\n{Helped}\n{Scaled}\nstatic int Unrelated() => 1;"),
        """
        static class Other
        {
            public const double Gain = 3;
            public static readonly double[] Table = [4, 5];
            public static double Helper(double y) => Math.Sin(y);
            public static double Unused(double z) => z;
        }
        """);

    [Theory]
    [InlineData("// A comment.", "// Another,\n// longer comment.")]
    [InlineData("double twice = 2 * x;", "double twice = 2 * x; /* inside */")]
    [InlineData("Unrelated() => 1", "Unrelated() => 2")]
    [InlineData("(double z) => z", "(double z) => -z")]
    [InlineData("(double y) => Math.Sin(y)", "(double angle) => Math.Sin(angle)")]
    public void AnUnrelatedEditRunsNeitherTheFitNorTheWriter(string from, string to)
    {
        UserProject after = Before.Edit(from, to);
        Assert.Empty(Refitted(after));
        Assert.All(
            after.Run.TrackedSteps[SmurfGenerator.FitStep].Concat(
                after.Run.TrackedOutputSteps.Values.SelectMany(steps => steps))
                .SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void MovingAMethodRefitsNothing()
    {
        UserProject after =
            Before.Edit(Plain, "").Edit("static class Other", $"partial class C {{ {Plain} }} static class Other");
        Assert.Empty(Refitted(after));
        Assert.Equal(Before.Generated.Order(), after.Generated.Order());
    }

    [Theory]
    [InlineData("x * x", "x * x * x", "Plain")]
    [InlineData("Math.Sin(y)", "Math.Cos(y)", "Helped")]
    [InlineData("Gain = 3", "Gain = 4", "Scaled")]
    [InlineData("[4, 5]", "[4, 6]", "Scaled")]
    [InlineData("Plain(double x)", "Plain([SmurfStates(3)] double x)", "Plain")]
    public void AnEditRefitsExactlyItsUsers(string from, string to, string user) =>
        Assert.Equal([user], Refitted(Before.Edit(from, to)));

    private static string[] Refitted(UserProject after)
    {
        Dictionary<string, Design> before = Designs(Before);
        Dictionary<string, Design> now = Designs(after);
        Assert.Equal(3, now.Count);
        return [.. now.Keys.Where(name => !ReferenceEquals(before[name], now[name]))];
    }

    private static Dictionary<string, Design> Designs(UserProject project) => project.Run
        .TrackedSteps[SmurfGenerator.FitStep]
        .SelectMany(step => step.Outputs)
        .Where(output => output.Reason != IncrementalStepRunReason.Removed)
        .Select(output => ((AnnotatedMethod Method, Design Design))output.Value)
        .ToDictionary(item => item.Method.Declaration.MethodName, item => item.Design);
}
