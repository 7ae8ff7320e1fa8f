using System.Reflection;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Released;

/// <summary>
/// Holds today's code to release 0.1.0, for settings without a target. That release made every fixture from
/// Methods.cs: the generated classes, their <see cref="Observations"/> and the test benches. Never renew them.
/// </summary>
public sealed class ReleaseTests
{
    private static readonly string Fixtures =
        Path.Combine(Programs.RepositoryRoot, "tests", "SmurfGen.Tests", "Released", "Fixtures");

    private static readonly string[] Names =
        [.. Directory.GetFiles(Fixtures, "*.txt").Select(file => Path.GetFileNameWithoutExtension(file))];

    private static readonly Lazy<Type> Today = new(() => Load(new UserProject(Sources(verilog: true))));

    // Without a generator, the only classes are the released ones.
    private static readonly Lazy<Type> Released = new(() => Load(
        new UserProject(), [.. Sources(verilog: false), .. Names.Select(name => Read($"{name}.g.cs"))]));

    public static TheoryData<string> Classes => [.. Names];

    [Theory]
    [MemberData(nameof(Classes))]
    public void ReleasedCodeGivesTheSameResultsOnTodaysLibrary(string name) => AssertUnchanged(Released.Value, name);

    [Theory]
    [MemberData(nameof(Classes))]
    public void TodaysCodeGivesTheReleasedResults(string name) => AssertUnchanged(Today.Value, name);

    [TheoryNeeding("iverilog", "vvp")]
    [MemberData(nameof(Classes))]
    public void ReleasedTestBenchesPassOnTodaysModules(string name)
    {
        FieldInfo module = Today.Value.GetNestedType(name)!.GetField("Verilog")!;
        ProgramResult run = Icarus.Run((string)module.GetRawConstantValue()!, Read($"Pinned_{name}_tb.v"));

        Assert.StartsWith("PASS", run.Text);
    }

    private static void AssertUnchanged(Type container, string name)
    {
        string[] released = Read($"{name}.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        List<string> now = Observations.Of(container, name);

        Assert.True(
            !released.Except(now).Any(),
            string.Join("\n", ["Released:", .. released.Except(now), "Now:", .. now.Except(released)]));
    }

    private static string[] Sources(bool verilog) =>
        [Read("Methods.cs"), $"static class Options {{ public const bool Verilog = {(verilog ? "true" : "false")}; }}"];

    private static Type Load(UserProject project, params string[] moreFiles) =>
        project.Load(moreFiles).GetType("Pinned")!;

    private static string Read(string fixture) => File.ReadAllText(Path.Combine(Fixtures, fixture));
}
