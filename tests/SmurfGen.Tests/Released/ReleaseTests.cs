using System.Collections.Concurrent;
using System.Reflection;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Released;

/// <summary>
/// Holds today's code to earlier releases: to 0.1.0 for settings without a target, and to 0.2.0 for a saved design of
/// each kind. Each release made the fixtures in its folder from Methods.cs: the designs, the generated classes, their
/// <see cref="Observations"/> and the test benches. Never renew them.
/// </summary>
public sealed class ReleaseTests
{
    private static readonly string Fixtures =
        Path.Combine(Programs.RepositoryRoot, "tests", "SmurfGen.Tests", "Released", "Fixtures");

    private static readonly ConcurrentDictionary<string, Type> TodaysCode = [], ReleasedCode = [];

    public static TheoryData<string, string> Classes
    {
        get
        {
            var classes = new TheoryData<string, string>();
            foreach (string file in Directory.GetFiles(Fixtures, "*.txt", SearchOption.AllDirectories))
            {
                classes.Add(Directory.GetParent(file)!.Name, Path.GetFileNameWithoutExtension(file));
            }

            return classes;
        }
    }

    [Theory]
    [MemberData(nameof(Classes))]
    public void ReleasedCodeGivesTheSameResultsOnTodaysLibrary(string release, string name) =>
        AssertUnchanged(Released(release), release, name);

    [Theory]
    [MemberData(nameof(Classes))]
    public void TodaysCodeGivesTheReleasedResults(string release, string name) =>
        AssertUnchanged(Today(release), release, name);

    [TheoryNeeding("iverilog", "vvp")]
    [MemberData(nameof(Classes))]
    public void ReleasedTestBenchesPassOnTodaysModules(string release, string name)
    {
        FieldInfo module = Today(release).GetNestedType(name)!.GetField("Verilog")!;
        ProgramResult run = Icarus.Run((string)module.GetRawConstantValue()!, Read(release, $"Pinned_{name}_tb.v"));
        Assert.StartsWith("PASS", run.Text);
    }

    private static void AssertUnchanged(Type container, string release, string name)
    {
        string[] released = Read(release, $"{name}.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        List<string> now = Observations.Of(container, name);
        Assert.True(
            !released.Except(now).Any(),
            string.Join("\n", ["Released:", .. released.Except(now), "Now:", .. now.Except(released)]));
    }

    private static Type Today(string release) => TodaysCode.GetOrAdd(release, _ => Load(new UserProject(
        [.. Files(release, "*.design.json").Select(file => new DesignText(file, File.ReadAllText(file)))],
        Sources(release, verilog: true))));

    // Without a generator, the only classes are the released ones.
    private static Type Released(string release) => ReleasedCode.GetOrAdd(release, _ => Load(
        new UserProject(),
        [.. Sources(release, verilog: false), .. Files(release, "*.g.cs").Select(File.ReadAllText)]));

    private static string[] Sources(string release, bool verilog) =>
    [
        Read(release, "Methods.cs"),
        $"static class Options {{ public const bool Verilog = {(verilog ? "true" : "false")}; }}",
    ];

    private static Type Load(UserProject project, params string[] moreFiles) =>
        project.Load(moreFiles).GetType("Pinned")!;

    private static string[] Files(string release, string pattern) =>
        Directory.GetFiles(Path.Combine(Fixtures, release), pattern);

    private static string Read(string release, string fixture) =>
        File.ReadAllText(Path.Combine(Fixtures, release, fixture));
}
