using SmurfGen.Build;

namespace SmurfGen.Package.Tests;

/// <summary>Builds that take turns at one file. A build is named as "project" or "project/framework".</summary>
public sealed class OutputManifestTests : IDisposable
{
    private const string Name = "circuit.any";

    private readonly TempFolder root = new();
    private DateTime clock = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public OutputManifestTests() => Edit("One", "Two");

    private string Folder => Path.Combine(root.Path, "out put");

    [Fact]
    public void AProjectKeepsItsFileThroughEditsToEither()
    {
        Assert.Equal((Name, $"Two/{Name}"), (Build("One", "a"), Build("Two", "b")));
        Edit("One", "Two");
        Assert.Equal(($"Two/{Name}", Name), (Build("Two", "c"), Build("One", "d")));
    }

    [Theory]
    [InlineData("One/old", "One/new")]
    [InlineData("One", "Two")]
    public void BuildsThatAgreeFollowAnEditInEitherOrder(string first, string second)
    {
        Assert.Equal((Name, Name), (Build(first, "a"), Build(second, "a")));
        Edit("One", "Two");
        Assert.Equal((Name, Name), (Build(second, "b"), Build(first, "b")));
    }

    [Fact]
    public void AFrameworkThatMissedBuildsCatchesUp()
    {
        Build("One/old", "a");
        Edit("One");
        Build("One/new", "b");
        Edit("One");
        Assert.Equal((Name, Name), (Build("One/old", "c"), Build("One/new", "c")));
    }

    [Fact]
    public void FrameworksThatDifferKeepTheirPlaces()
    {
        Assert.Equal((Name, $"old/{Name}"), (Build("One/new", "a"), Build("One/old", "b")));
        Edit("One");
        Assert.Equal(($"old/{Name}", Name), (Build("One/old", "c"), Build("One/new", "d")));
    }

    [Fact]
    public void AProjectThatPartsFromAnotherStepsAside()
    {
        Assert.Equal((Name, Name), (Build("One", "a"), Build("Two", "a")));
        Edit("Two");
        Assert.Equal($"Two/{Name}", Build("Two", "b"));
    }

    [Fact]
    public void AClaimEndsWithItsProjectAndTheCopyAsideGoes()
    {
        Build("One", "a");
        string aside = Path.Combine(Folder, Build("Two", "b"));
        File.Delete(Path.Combine(root.Path, "One.csproj"));
        Assert.Equal((Name, false), (Build("Two", "b"), File.Exists(aside)));
    }

    [Fact]
    public void AClaimEndsWithItsFramework() => Assert.Equal((Name, Name), (Build("One/old", "a"), Build("One", "b")));

    [Fact]
    public void ADamagedManifestIsStartedAgainAndNamesNoMachine()
    {
        Build("One", "a");
        string claim = Assert.Single(Directory.GetFiles(Path.Combine(Folder, ".smurfgen"), "*.txt"));
        Assert.DoesNotContain(Path.GetFileName(root.Path), File.ReadAllText(claim), StringComparison.Ordinal);
        File.WriteAllText(claim, "project\t\0\t\t\n<<<<<<<");
        Assert.Equal(Name, Build("Two", "b"));
    }

    [Fact]
    public void OfBuildsAtTheSameTimeOneGetsTheFile()
    {
        string[] projects = [.. Enumerable.Range(0, 6).Select(index => $"P{index}")];
        Edit(projects);
        Assert.Single(projects.AsParallel().Select(project => Build(project, project)), path => path == Name);
    }

    public void Dispose() => root.Dispose();

    private void Edit(params string[] projects)
    {
        clock = clock.AddDays(1);
        foreach (string name in projects)
        {
            File.SetLastWriteTimeUtc(root.Write($"{name}.csproj", ""), clock);
        }
    }

    /// <summary>Gives where the text went.</summary>
    private string Build(string build, string text)
    {
        string project = Path.Combine(root.Path, $"{build.Split('/')[0]}.csproj");
        string framework = build.Split('/').ElementAtOrDefault(1) ?? "";
        using var manifest = new OutputManifest(
            Folder, Claim.Fresh(project, framework, [project], ""), framework is "" ? [""] : ["old", "new"], "");
        string path = manifest.Place(Name, text, out _);
        GeneratedFiles.Write(path, text);
        manifest.Save();
        return Path.GetRelativePath(Folder, path).Replace('\\', '/');
    }
}
