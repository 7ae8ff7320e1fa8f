using Microsoft.CodeAnalysis;

namespace SmurfGen.Tests.Generating;

/// <summary>In these sources % stands for the attribute, and $ for an annotated method F.</summary>
public class DeclarationTests
{
    private const string Approx = "[SmurfGen.SmurfApprox(StreamLength = 32, States = 2, Verilog = true)]";

    /// <summary>Each call evaluates the identity at one half.</summary>
    [Theory]
    [InlineData("partial class C { $ }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData("namespace A.B { namespace @event { partial class C { $ } } }", "A.B.@event.C.FSmurf.Evaluate(0.5)")]
    [InlineData("namespace A; partial struct C { public partial class D { $ } }", "A.C.D.FSmurf.Evaluate(0.5)")]
    [InlineData("partial record C(int N) { $ }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData("readonly partial record struct C { $ }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData("ref partial struct C { $ }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData("partial interface I { $ }", "I.FSmurf.Evaluate(0.5)")]
    [InlineData("partial class C<T, @class> where T : struct { $ }", "C<int, string>.FSmurf.Evaluate(0.5)")]
    [InlineData("partial class C<Data, Machine> { $ }", "C<int, int>.FSmurf.Evaluate(0.5)")]
    [InlineData("partial class C { $ } partial class C<T> { $ }", "C<int>.FSmurf.Evaluate(C.FSmurf.Evaluate(0.5))")]
    [InlineData(
        "partial class B { $ } partial class C : B { % public static new double F(double x) => x; }",
        "C.FSmurf.Evaluate(0.5)")]
    [InlineData("partial class C { % private static double F(double x) => x; }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData("static partial class C { % public static double F(this double x) => x; }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData("partial class C { % public static float F(in float x = 1) => x; }", "C.FSmurf.Evaluate(0.5f)")]
    [InlineData(
        "partial class C { % public static partial double F(double x); public static partial double F(double x) => x; }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData("partial class C { $ % static double f(double x) => x; }", "C.fSmurf.Evaluate(C.FSmurf.Evaluate(0.5))")]
    [InlineData(
        "partial class @class { % static double @int(double @double) => @double; }",
        "@class.intSmurf.Evaluate(@double: 0.5)")]
    [InlineData("partial class Größe { % static double 函数(double θ) => θ; }", "Größe.函数Smurf.Evaluate(θ: 0.5)")]
    [InlineData(
        "partial class C { $ public static partial class FSmurf { public static double Half => Evaluate(0.5); } }",
        "C.FSmurf.Half")]
    [InlineData(
        "partial class C { $ class System { } class Math { } class SmurfGen2 { } class Span<T> { } }",
        "C.FSmurf.Evaluate(0.5)")]
    [InlineData(
        "namespace N { partial class System { $ } class Math { } class BitStream { } class var { } }",
        "N.System.FSmurf.Evaluate(0.5)")]
    [InlineData("[Obsolete] partial class C { $ }", "C.FSmurf.Evaluate(0.5)")]
    [InlineData(
        "partial class C { % static (double Rest1, double @in, double) F(double x) => (0, x, 1); }",
        "C.FSmurf.Evaluate(0.5).@in")]
    public void AnyOrdinaryDeclarationWorks(string source, string call)
    {
        UserProject project = Project(source);
        Assert.Empty(project.Analyze());
        Assert.DoesNotContain(project.Complaints(), complaint =>
            complaint.Location.SourceTree!.FilePath.EndsWith(".g.cs", StringComparison.Ordinal));
        object? value = project.Load($"class User {{ public static double Call() => {call}; }}")
            .GetType("User")!.GetMethod("Call")!.Invoke(null, null);
        Assert.Equal(0.5, (double)value!, 0.04);
    }

    /// <summary>
    /// Every identifier in a generated class is tried as the name of a parameter and of a tuple element.
    /// </summary>
    [Theory]
    [InlineData("% static double F(double @NAME, [SmurfStates(2, 2)] double other) => @NAME + other;")]
    [InlineData("% static (double @NAME, double) F([SmurfStates(2, 2)] double @NAME) => (@NAME, 1);")]
    public void NoNameOfOursClashesWithAUsers(string template)
    {
        template = template.Replace("%", "[SmurfApprox(StreamLength = 16, States = 2, Verilog = true)]");
        string[] names =
        [
            .. Project(UserProject.Class(template.Replace("NAME", "x"))).Run.GeneratedSources[0].SyntaxTree.GetRoot()
            .DescendantTokens()
                .Where(token => token.IsKind(Microsoft.CodeAnalysis.CSharp.SyntaxKind.IdentifierToken))
                .Select(token => token.ValueText).Distinct().Except(["other", "Item1", "Item2"]),
        ];
        UserProject project = Project(
            string.Concat(names.Select((name, i) => $"partial class C{i} {{ {template.Replace("NAME", name)} }}\n")));
        Assert.Equal(names.Length, project.Generated.Length);
        Assert.Empty(project.Complaints());
    }

    [Fact]
    public void AnOverloadIsAskedForAName()
    {
        UserProject project = Project("partial class C { $ % static double F(double x, double y) => x; }");
        Assert.Equal("SMURF010", Assert.Single(project.Analyze()).Id);
        Assert.Single(project.Generated);
    }

    [Theory]
    [InlineData("% static double G(double x) => x +")]
    [InlineData("% static double G(double x) { return Undefined(x); }")]
    [InlineData("% static double G(double x")]
    [InlineData("% static double G(double) => 1;")]
    [InlineData("% static double G(double x, double x) => x;")]
    [InlineData("% static double (double x) => x;")]
    [InlineData("% static Unknown G(Unknown x) => x;")]
    [InlineData("% static double G(double x);")]
    [InlineData("% static (double a, double a) G(double x) => (x, x);")]
    [InlineData("% % static double G(double x) => x;")]
    [InlineData("[SmurfApprox(States = )] static double G(double x) => x;")]
    [InlineData("[SmurfApprox(States = \"4\", Nope = 1)] static double G([SmurfRange(1)] double x) => x;")]
    [InlineData("%")]
    [InlineData("$")]
    [InlineData("} partial class C { $")]
    [InlineData("} class C { $")]
    public void BrokenCodeTakesNothingFromAnotherMethod(string broken)
    {
        UserProject project = Project($"partial class C {{ $ {broken} }}");
        Assert.DoesNotContain(project.Analyze(), found => found.Id is "CS8785" or "AD0001" or "SMURF014");
        Assert.Equal(
            broken.Contains("} class C") ? 0 : 1, project.Generated.Count(text => text.Contains("class FSmurf")));
    }

    /// <summary>Types a file one character at a time, beside a finished one.</summary>
    [Fact, Trait("Speed", "Slow")]
    public void NoPrefixOfAFileUpsetsTheGenerator()
    {
        const string Typed = """
            partial struct D<T> { [SmurfApprox(StreamLength = 16, Verilog = true, Name = "N")] [return: SmurfRange(0, 1)]
            static (float a, double) G([SmurfRange(-1, 1), SmurfStates(2, 3)] float x) => (x * x, x switch { < 0 => 0, _ => x }); }
            """;
        string finished = Expand("partial class C { $ }");
        for (int length = 1; length <= Typed.Length; length++)
        {
            var project = new UserProject(finished, Typed[..length]);
            Assert.DoesNotContain(project.Analyze(), found => found.Id is "CS8785" or "AD0001" or "SMURF014");
            Assert.Contains(project.Generated, text => text.Contains("class FSmurf"));
        }
    }

    private static string Expand(string source) =>
        source.Replace("$", "% public static double F(double x) => x;").Replace("%", Approx);

    private static UserProject Project(string source) => new(Expand(source));
}
