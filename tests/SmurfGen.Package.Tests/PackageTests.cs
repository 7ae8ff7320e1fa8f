using System.Diagnostics;
using System.IO.Compression;

namespace SmurfGen.Package.Tests;

/// <summary>The packed package in fresh projects outside the checkout, all with warnings as errors.</summary>
[Collection(nameof(Packed))]
public sealed class PackageTests(PackageTests.Packed packed)
{
    private const string Net10 = "<TargetFramework>net10.0</TargetFramework>";
    private const string Exe = "<OutputType>Exe</OutputType>";
    private const string Strict = """
        <GenerateDocumentationFile>true</GenerateDocumentationFile><CheckForOverflowUnderflow>true</CheckForOverflowUnderflow>
        <WarningLevel>9999</WarningLevel><EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles>
        """;

    private readonly PackageFeed feed = packed.Feed;

    [Fact]
    public void AProgramRunsWithAndWithoutVectorsAndWithoutMathNet()
    {
        Assert.StartsWith("0 wrong", packed.Printed);
        Assert.Equal(packed.Printed, Run(packed.Reference, "DOTNET_EnableAVX512"));
        Assert.Equal(packed.Printed, Run(packed.Reference, "DOTNET_EnableHWIntrinsic"));
        Assert.Equal(
            ["Reference.dll", "SmurfGen.dll"],
            Directory.GetFiles(Path.Combine(packed.Reference, "out"), "*.dll").Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Net8PassesTrimmingAndAotAnalysis()
    {
        string project = Project(feed, "Net8", $"""
            <TargetFramework>net8.0</TargetFramework><RollForward>Major</RollForward><UseAppHost>false</UseAppHost>
            <IsAotCompatible>true</IsAotCompatible>{Exe}{Strict}
            """);
        Build(project);
        Assert.Equal(packed.Printed, Run(project));
    }

    [Fact]
    public void NetStandardWorksAtCSharp73AndSharesItsInternals()
    {
        string library = Project(
            feed,
            "Standard",
            $"<TargetFramework>netstandard2.0</TargetFramework>{Strict}",
            feed.Reference("""<InternalsVisibleTo Include="Friend" />"""));
        File.Delete(Path.Combine(library, "Program.cs"));
        string friend = Project(
            feed,
            "Friend",
            Net10 + Exe,
            feed.Reference("""<ProjectReference Include="../Standard/Standard.csproj" />"""));
        File.WriteAllText(Path.Combine(friend, "Maths.cs"), """
            partial class Own { [SmurfGen.SmurfApprox(StreamLength = 32)] static double F(double x) => x; }
            """);
        PackageFeed.Dotnet(friend, "build");
        string output = Path.Combine(friend, "out");
        PackageFeed.Copy(Path.Combine(friend, "bin", "Debug", "net10.0"), output);
        Assert.Equal(packed.Printed, Run(friend));

        // The run-time library's own netstandard2.0 build, which has no vector code, gives the same.
        using ZipArchive package = ZipFile.OpenRead(feed.Package);
        package.GetEntry("lib/netstandard2.0/SmurfGen.dll")!.ExtractToFile(
            Path.Combine(output, "SmurfGen.dll"), overwrite: true);
        Assert.Equal(packed.Printed, Run(friend));
    }

    [Fact]
    public void AnotherProcessOnOneCoreWithoutVectorsGeneratesTheSameBytes()
    {
        string project = Project(feed, "Plain", Net10 + Exe + Strict);
        var start = new ProcessStartInfo(
            "dotnet", ["build", "-p:UseSharedCompilation=false", "--disable-build-servers"])
        {
            WorkingDirectory = project,
            Environment = { ["DOTNET_PROCESSOR_COUNT"] = "1", ["DOTNET_EnableAVX"] = "0", ["LC_ALL"] = "sv_SE.UTF-8" },
        };
        ProgramResult result = Programs.Run(start);
        Assert.True(result.ExitCode == 0, result.Text);
        Assert.Equal(Generated(packed.Reference), Generated(project));
    }

    [Fact]
    public void Roslyn48GeneratesTheSameBytes()
    {
        string host = feed.NewProject(
            "Roslyn48",
            Net10 + Exe,
            """<ItemGroup><PackageReference Include="Microsoft.CodeAnalysis.CSharp" Version="4.8.0" /></ItemGroup>""");
        File.Copy(UserFile("OldCompiler.cs"), Path.Combine(host, "OldCompiler.cs"));
        ZipFile.ExtractToDirectory(feed.Package, Path.Combine(host, "obj", "package"));
        Build(host);
        PackageFeed.Dotnet(host, "out/Roslyn48.dll", "obj/package", UserFile("Maths.cs"), "obj");
        Assert.Equal(Generated(packed.Reference), Generated(host));
    }

    [Fact]
    public void OneLineUsesACloneInstead()
    {
        string project = Project(
            feed,
            "Cloned",
            $"{Net10}{Exe}<SmurfVerilogOutput>rtl</SmurfVerilogOutput>",
            $"""<Import Project="{Path.Combine(feed.Clone, "SmurfGen.props")}" />""");
        Assert.Equal(packed.Printed, PackageFeed.Dotnet(project, "run", "-c", "Release"));
        Assert.Equal(3, Directory.GetFiles(Path.Combine(project, "rtl")).Length);
    }

    [Fact]
    public void VerilogOutputTouchesOnlyChangedFilesOfItsOwn()
    {
        string project = Project(feed, "Rtl", $"{Net10}{Exe}<SmurfVerilogOutput>my rtl</SmurfVerilogOutput>");
        string module = Path.Combine(project, "my rtl", "User_Maths_DistanceSmurf.v");
        string core = module.Replace(".v", "_core.v");
        string bench = module.Replace(".v", "_tb.v");
        Build(project);
        string original = File.ReadAllText(core);
        Assert.Contains("module User_Maths_DistanceSmurf (", File.ReadAllText(module));

        var past = new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(module, past);
        File.AppendAllText(core, "// stale\n");
        File.WriteAllText(bench, "// mine\n");
        ProgramResult result = Programs.Run(project, "dotnet", "build", "-o", "out");
        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains("SMURF015", result.Text);
        Assert.Equal(
            (past, original, "// mine\n"),
            (File.GetLastWriteTimeUtc(module), File.ReadAllText(core), File.ReadAllText(bench)));
    }

    [Fact]
    public void DiagnosticsReachTheBuildAndObeyEditorConfig()
    {
        string project = feed.NewProject("Poor", Net10);
        File.WriteAllText(Path.Combine(project, "Wave.cs"), """
            partial class Wave { [SmurfGen.SmurfApprox(StreamLength = 16)] static double F(double x) => System.Math.Sin(20 * x); }
            """);
        Assert.Contains("Wave.cs(1,78): error SMURF012", Programs.Run(project, "dotnet", "build").Text);
        File.WriteAllText(
            Path.Combine(project, ".editorconfig"), "[*.cs]\ndotnet_diagnostic.SMURF012.severity = none\n");
        Assert.DoesNotContain("SMURF012", PackageFeed.Dotnet(project, "build"));
    }

    [Fact]
    public void ThePackageCarriesItsPapers()
    {
        using ZipArchive package = ZipFile.OpenRead(feed.Package);
        Assert.Superset(
            new HashSet<string>
            {
                "README.md", "CHANGELOG.md", "LICENSE", "THIRD-PARTY-NOTICES.md", "lib/net8.0/SmurfGen.xml",
                "docs/diagnostics/SMURF001.md",
            },
            package.Entries.Select(entry => entry.FullName).ToHashSet());
    }

    private static string UserFile(string name) => Path.Combine(AppContext.BaseDirectory, "User", name);

    private static string Project(PackageFeed feed, string name, string properties, string? references = null)
    {
        string project = feed.NewProject(name, properties, references);
        File.Copy(UserFile("Maths.cs"), Path.Combine(project, "Maths.cs"));
        File.Copy(UserFile("Program.cs"), Path.Combine(project, "Program.cs"));
        return project;
    }

    private static void Build(string project) => PackageFeed.Dotnet(project, "build", "-o", "out");

    private static string Run(string project, string switchedOff = "NOTHING")
    {
        string program = Path.Combine(project, "out", Path.GetFileName(project) + ".dll");
        return Programs.Run(new ProcessStartInfo("dotnet", [program]) { Environment = { [switchedOff] = "0" } }).Text;
    }

    private static string[] Generated(string project)
    {
        string[] files =
            [.. Directory.GetFiles(Path.Combine(project, "obj"), "*Smurf.*.g.cs", SearchOption.AllDirectories)];
        Assert.Equal(2, files.Length);
        return [.. files.OrderBy(Path.GetFileName).Select(File.ReadAllText)];
    }

    /// <summary>The package, and a first program built with it for the others to be compared with.</summary>
    public sealed class Packed : IDisposable
    {
        public Packed()
        {
            Reference = Project(
                Feed,
                "Reference",
                $"{Net10}{Exe}{Strict}<Nullable>enable</Nullable><IsAotCompatible>true</IsAotCompatible>");
            Build(Reference);
            Printed = Run(Reference);
        }

        internal PackageFeed Feed { get; } = new();

        internal string Reference { get; }

        internal string Printed { get; }

        public void Dispose() => Feed.Dispose();
    }
}
