using Microsoft.CodeAnalysis;

namespace SmurfGen.Tests.Generating;

/// <summary>Choices for a whole project that generated code must live with.</summary>
public class ProjectOptionTests
{
    private const string Members = """
        [SmurfApprox(StreamLength = 16, Verilog = true)] public static double F(double x) => x * x;
        [SmurfApprox(StreamLength = 16)] public static (float A, double B) G(float _x, double y) => (_x, y);
        [SmurfApprox(StreamLength = 16, Gate = SmurfGate.SigmaDelta)] public static double _H(double x) => x;
        """;

    [Fact]
    public void AClsCompliantAssemblyGetsNoWarningFromGeneratedCode()
    {
        var project = new UserProject(
            $"[assembly: CLSCompliant(true)]\n#pragma warning disable CS3008\n{UserProject.Class(Members)}");
        Assert.Equal(3, project.Generated.Length);
        Assert.Empty(project.Analyze().Concat(project.Complaints()));
    }

    [Theory]
    [InlineData("SG")]
    [InlineData("SG,global")]
    [InlineData("@class")]
    public void TheLibraryMayHaveAnExternAlias(string aliases)
    {
        MetadataReference library =
            UserProject.Empty.References.Single(reference => Path.GetFileName(reference.Display) == "SmurfGen.dll");
        string alias = aliases.Split(',')[0];
        var project = new UserProject(UserProject.Empty.RemoveAllSyntaxTrees()
            .ReplaceReference(library, library.WithAliases(aliases.Replace("@", "").Split(',')))
            .AddSyntaxTrees(UserProject.Parse(
                $"extern alias {alias}; using {alias}::SmurfGen; namespace SmurfGen.Mine; {UserProject.Class(Members)}",
                "File0.cs")));
        Assert.Equal(3, project.Generated.Length);
        Assert.Empty(project.Analyze().Concat(project.Complaints()));
    }
}
