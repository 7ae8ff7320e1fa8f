using System.Diagnostics;
using System.Reflection;

namespace SmurfGen.Tool.Tests;

/// <summary>The tool, packed and then installed outside the checkout from that package alone.</summary>
public sealed class InstalledTool : IDisposable
{
    private readonly TempFolder folder = new();

    public InstalledTool()
    {
        // The tool was built with these tests. Building it again would race with other projects' tests.
        string configuration = GetType().Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        string feed = Path.Combine(folder.Path, "feed");
        Programs.Run(
            Programs.RepositoryRoot,
            "dotnet",
            [
                "pack", "src/SmurfGen.Tool", "--no-build", "--disable-build-servers", "-c", configuration, "-o", feed,
                $"-p:PublishDir={folder.Path}/publish/", $"-p:NuspecOutputPath={folder.Path}/nuspec/",
            ]).Succeeded();
        Package = Directory.GetFiles(feed).Single();

        folder.Write("nuget.config", """
            <configuration><packageSources><clear /><add key="feed" value="feed" /></packageSources></configuration>
            """);
        var install = new ProcessStartInfo("dotnet", ["tool", "install", "SmurfGen.Tool", "--tool-path", "my tools"])
        {
            WorkingDirectory = folder.Path,
        };
        install.Environment["NUGET_PACKAGES"] = Path.Combine(folder.Path, "cache");
        Programs.Run(install).Succeeded();
    }

    public string Package { get; }

    public void Dispose() => folder.Dispose();

    internal ProgramResult Run(string directory, string[] arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(Path.Combine(folder.Path, "my tools", "smurfgen"), arguments)
        {
            WorkingDirectory = directory,
        };
        start.Environment["DOTNET_ROOT"] =
            Path.GetFullPath(Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "../../.."));
        foreach ((string name, string value) in variables)
        {
            start.Environment[name] = value;
        }

        return Programs.Run(start);
    }
}
