namespace SmurfGen.Testing;

/// <summary>
/// The package, packed from a copy of the sources, and a place outside the checkout for projects that use it.
/// </summary>
internal sealed class PackageFeed : IDisposable
{
    private static readonly string[] NotSource = ["bin", "obj", ".git", "tests", "samples"];

    private readonly TempFolder folder = new();

    public PackageFeed()
    {
        Copy(Programs.RepositoryRoot, Clone);

        // The solution's own build has run the analyzers on these sources.
        Dotnet(Clone, "pack", "src/SmurfGen", "-o", Feed, $"-p:PackageVersion={Version}", "-p:RunAnalyzers=false");
        folder.Write("projects/Directory.Build.props", $"""
            <Project>
              <PropertyGroup>
                <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
            </Project>
            """);
    }

    /// <summary>NuGet never looks twice at a version that it has cached, so each feed has its own.</summary>
    public string Version { get; } = $"0.0.0-test{Guid.NewGuid():N}";

    /// <summary>The sources as a clone has them, so that packing disturbs no build in the checkout.</summary>
    public string Clone => Path.Combine(folder.Path, "a clone");

    public string Package => Path.Combine(Feed, $"SmurfGen.{Version}.nupkg");

    private string Feed => Path.Combine(folder.Path, "feed");

    /// <summary>Runs dotnet and gives what it printed; throws if it fails.</summary>
    public static string Dotnet(string folder, params string[] arguments)
    {
        ProgramResult result = Programs.Run(folder, "dotnet", arguments);
        return result.ExitCode == 0 ? result.Output : throw new InvalidOperationException(result.Text);
    }

    public static void Copy(string from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (FileSystemInfo entry in new DirectoryInfo(from).EnumerateFileSystemInfos()
            .Where(e => !NotSource.Contains(e.Name)))
        {
            Action<string, string> copy = entry is DirectoryInfo ? Copy : File.Copy;
            copy(entry.FullName, Path.Combine(to, entry.Name));
        }
    }

    /// <summary>Makes a project and gives its folder. Unless told otherwise, it references the package.</summary>
    public string NewProject(string name, string properties, string? references = null) => Path.GetDirectoryName(
        folder.Write($"projects/{name}/{name}.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>{properties}</PropertyGroup>
              {references ?? Reference()}
            </Project>
            """))!;

    public string Reference(string more = "") =>
        $"""<ItemGroup><PackageReference Include="SmurfGen" Version="{Version}" />{more}</ItemGroup>""";

    public void Dispose()
    {
        string cache = Dotnet(folder.Path, "nuget", "locals", "global-packages", "--list").Split(": ", 2)[1].Trim();
        var cached = new DirectoryInfo(Path.Combine(cache, "smurfgen", Version));

        // On Windows the compiler server holds on to the analyzers that it has loaded.
        if (!OperatingSystem.IsWindows())
        {
            if (cached.Exists)
            {
                cached.Delete(recursive: true);
            }

            folder.Dispose();
        }
    }
}
