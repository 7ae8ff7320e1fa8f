using System.Collections.Concurrent;
using System.Reflection;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Released;

/// <summary>
/// Holds today's code to earlier releases: to 0.1.0 for settings without a target, and to 0.2.0 for a saved design of
/// each kind. Each release made the fixtures in its folder from Methods.cs: the designs, the test benches
/// and the <see cref="Observations"/> of its generated classes. Never renew them.
/// </summary>
public sealed class ReleaseTests
{
    private static readonly string Fixtures =
        Path.Combine(Programs.RepositoryRoot, "tests", "SmurfGen.Tests", "Released", "Fixtures");

    private static readonly ConcurrentDictionary<string, Type> TodaysCode = [];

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
    public void TodaysCodeGivesTheReleasedResults(string release, string name)
    {
        string[] released = Read(release, $"{name}.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        List<string> now = Observations.Of(Today(release), name);
        Assert.True(
            !released.Except(now).Any(),
            string.Join("\n", ["Released:", .. released.Except(now), "Now:", .. now.Except(released)]));
    }

    [TheoryNeeding("iverilog", "vvp"), Trait("Speed", "Slow")]
    [MemberData(nameof(Classes))]
    public void ReleasedTestBenchesPassOnTodaysModules(string release, string name)
    {
        FieldInfo module = Today(release).GetNestedType(name)!.GetField("Verilog")!;
        ProgramResult run = Icarus.Run((string)module.GetRawConstantValue()!, Read(release, $"Pinned_{name}_tb.v"));
        Assert.StartsWith("PASS", run.Text);
    }

    private static Type Today(string release) => TodaysCode.GetOrAdd(release, _ =>
    {
        var project = new UserProject(
            [.. Files(release, "*.design.json").Select(file => new DesignText(file, File.ReadAllText(file)))],
            Read(release, "Methods.cs"),
            "static class Options { public const bool Verilog = true; }");
        return project.Load().GetType("Pinned")!;
    });

    private static string[] Files(string release, string pattern) =>
        Directory.GetFiles(Path.Combine(Fixtures, release), pattern);

    private static string Read(string release, string fixture) =>
        File.ReadAllText(Path.Combine(Fixtures, release, fixture));
}
