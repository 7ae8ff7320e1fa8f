using System.Text.Json.Nodes;

namespace SmurfGen.Package.Tests;

/// <summary>Projects that reach or use the package in less usual ways. One solution builds them all at once.</summary>
[Collection(nameof(PackageTests.Packed))]
public sealed class ProjectShapeTests(PackageTests.Packed packed)
{
    private const string Net10 = "<TargetFramework>net10.0</TargetFramework>";
    private const string Module = "Maths_FSmurf.v";
    private const string Design = "Maths_FSmurf.design.json";

    private static readonly Dictionary<string, string> Folders = [];
    private static string[]? log;

    private readonly PackageFeed feed = packed.Feed;

    [Fact]
    public void APackageThatComesThroughAProjectWritesFiles()
    {
        Assert.Empty(Messages("Transitive").Concat(Messages("Bystander")));
        Assert.Contains("x * x", Text("Transitive", "rtl", Module));
    }

    [Fact]
    public void FrameworksWithDifferentCircuitsLoseNeither()
    {
        Assert.Contains(Messages("Frameworks"), line => line.Contains("warning SMURF019"));
        string[] modules =
        [
            .. Directory.GetFiles(Path.Combine(Folders["Frameworks"], "rtl"), Module, SearchOption.AllDirectories)
                .Select(File.ReadAllText),
        ];
        Assert.Single(modules, text => text.Contains("=> x * x;"));
        Assert.Single(modules, text => text.Contains("=> 1 - x;"));
    }

    [Fact]
    public void ProjectsThatShareAFolderLoseNoCircuit()
    {
        Assert.Empty(Messages("First"));
        Assert.Contains(Messages("Second"), line => line.Contains("warning SMURF019") && line.Contains("First.csproj"));
        Assert.Contains("=> x * x;", Text("First", "../both", Module));
        Assert.Contains("=> 1 - x;", Text("Second", "../both/Second", Module));
    }

    [Fact]
    public void AFileFromTheFirstReleaseIsReplaced()
    {
        Assert.Empty(Messages("First"));
        Assert.Contains("endmodule", Text("First", "../both", Module.Replace(".v", "_tb.v")));
    }

    [Fact]
    public void PrivateAssetsGetsItsCure() =>
        Assert.Contains("warning SMURF020: PrivateAssets", Assert.Single(Messages("Private")));

    [Fact]
    public void ALibraryOfAnotherReleaseIsNamedBeforeItCanFail()
    {
        Assert.Contains("error SMURF032: OldLibrary.dll", Assert.Single(Messages("Upgraded")));
        Assert.Empty(Messages("OldLibrary"));
    }

    [Fact]
    public void RazorCodeThatTheGeneratorCannotSeeIsAnError()
    {
        Assert.Contains(Messages("Razor"), line => line.Contains("Maths.cs(5,") && line.Contains("error SMURF018"));
        Assert.Contains(Messages("Razor"), line => line.Contains("Page.razor(3,") && line.Contains("error SMURF013"));
    }

    [Fact]
    public void AnAliasedPackageCompilesInAClsCompliantAssembly()
    {
        Assert.Empty(Messages("Aliased"));
        Assert.Contains("x * x", Text("Aliased", "rtl", Module));
    }

    [Fact]
    public void AProjectBuildsFromADesignAndSavesOneWithoutLosingAnother()
    {
        Assert.Contains("warning SMURF029", Assert.Single(Messages("Saved")));
        string copy = Directory.GetFiles(Path.Combine(Folders["Saved"], "rtl"), "*.was-*").Single();
        Assert.Equal(File.ReadAllText(Fixture("tanh")), File.ReadAllText(copy));
        Assert.Equal(Circuit(File.ReadAllText(Fixture("distance"))), Circuit(Text("Saved", "rtl", Design)));

        static string Circuit(string design) => $"{JsonNode.Parse(design)!["results"]}";
    }

    [Fact]
    public void ADesignThatIsOlderThanTheAssemblyStillChangesTheBuild()
    {
        Assert.Empty(Messages("Restored"));
        string design = Path.Combine(Folders["Restored"], "own.design.json");
        string before = Text("Restored", "rtl", Module);
        File.Copy(Fixture("tanh"), design, overwrite: true);
        File.SetLastWriteTimeUtc(design, DateTime.UnixEpoch);
        ProgramResult rebuilt = Programs.Run(Folders["Restored"], "dotnet", "build", "--no-restore");

        // That design has one input, and the method two.
        Assert.Contains("x_i", before);
        Assert.Contains("error SMURF02", rebuilt.Text);
    }

    [Fact]
    public void AMissingDesignIsExplainedThoughItsMethodHasNoBody() =>
        Assert.Contains("error SMURF025", Assert.Single(Messages("Unlisted")));

    private static string Fixture(string name) =>
        Path.Combine(Programs.RepositoryRoot, $"tests/SmurfGen.Tests/Saving/Version1/{name}.design.json");

    private static string Maths(string formula) =>
        $$"""
        public static partial class Maths
        {
            [SmurfGen.SmurfApprox(StreamLength = 16, Verilog = true)]
            public static double F(double x) => {{formula}};
        }

        """;

    private static string Output(string folder) => $"<SmurfVerilogOutput>{folder}</SmurfVerilogOutput>";

    private static string Uses(string project) => $"""<ProjectReference Include="../{project}/{project}.csproj" />""";

    private static string Text(string project, string folder, string file) =>
        File.ReadAllText(Path.Combine(Folders[project], folder, file));

    /// <summary>The errors and warnings of one project.</summary>
    private string[] Messages(string project)
    {
        log ??= BuildAll();
        return [.. log.Where(line => line.Contains($"{project}.csproj]") || line.Contains($"{project}.csproj::"))];
    }

    private string[] BuildAll()
    {
        string Package(string attributes) => feed.Reference().Replace(" />", $" {attributes} />");
        Add("First", Net10 + Output("../both"), Maths("x * x"));
        Add("Second", Net10 + Output("../both"), Maths("1 - x"), feed.Reference(Uses("First")));
        Add("Bystander", Net10 + Output("rtl"), "", $"<ItemGroup>{Uses("First")}</ItemGroup>");
        Add("Transitive", Net10 + Output("rtl"), Maths("x * x"), $"<ItemGroup>{Uses("First")}</ItemGroup>");
        Add("Private", Net10, Maths("x * x"), Package("PrivateAssets=\"all\""));
        Add(
            "Frameworks",
            "<TargetFrameworks>net10.0;netstandard2.0</TargetFrameworks>" + Output("rtl"),
            $"#if NET\n{Maths("x * x")}#else\n{Maths("1 - x")}#endif\n");

        Add(
            "Aliased",
            Net10 + Output("rtl"),
            "extern alias SG; [assembly: System.CLSCompliant(true)] " + Maths("x * x").Replace("[Smurf", "[SG::Smurf"),
            Package("Aliases=\"SG\""));
        AddRazor();
        AddOldLibrary();
        AddDesigns();

        string projects = Path.GetDirectoryName(Folders["First"])!;
        Directory.CreateDirectory(Path.Combine(projects, "both"));
        File.WriteAllText(
            Path.Combine(projects, "both", Module.Replace(".v", "_tb.v")),
            "// Generated by SmurfGen. Edits are lost when it is generated again.\n// An older circuit.\n");
        string entries = string.Concat(Folders.Keys.Select(name => $"<Project Path=\"{name}/{name}.csproj\" />"));
        File.WriteAllText(Path.Combine(projects, "Shapes.slnx"), $"<Solution>{entries}</Solution>");
        return [.. Programs.Run(projects, "dotnet", "build", "Shapes.slnx").Text.Split('\n').Distinct()];
    }

    private void AddDesigns()
    {
        const string Code = """
            public static partial class Maths
            {
                [SmurfGen.SmurfApprox(Design = "distance.design.json", SaveDesign = true)]
                public static partial double F(double x, double y);
            }
            """;
        Add("Unlisted", Net10, Code);
        Add(
            "Restored",
            Net10 + Output("rtl"),
            Code.Replace("distance.design.json\", SaveDesign", "own.design.json\", Verilog"),
            feed.Reference("<AdditionalFiles Include='own.design.json' />"));
        File.Copy(Fixture("distance"), Path.Combine(Folders["Restored"], "own.design.json"));
        Add(
            "Saved",
            Net10 + Output("rtl"),
            Code,
            feed.Reference($"<AdditionalFiles Include='{Fixture("distance")}' />"));
        File.Copy(Fixture("tanh"), Path.Combine(Directory.CreateDirectory($"{Folders["Saved"]}/rtl").FullName, Design));
    }

    /// <summary>A library that was built against a SmurfGen.dll whose descriptor had another member.</summary>
    private void AddOldLibrary()
    {
        Add(
            "OldRuntime",
            Net10 + "<AssemblyName>SmurfGen</AssemblyName><PackageId>OldRuntime</PackageId><Version>0.0.0</Version>",
            "namespace SmurfGen.Runtime; public class CircuitDescriptor { public int Start { get; set; } }",
            "");
        Add(
            "OldLibrary",
            Net10,
            "public static class Old { public static object F() => new SmurfGen.Runtime.CircuitDescriptor { Start = 1 }; }",
            $"<ItemGroup>{Uses("OldRuntime").Replace(" />", " PrivateAssets='all' Private='false' />")}</ItemGroup>");
        Add("Upgraded", Net10, "", feed.Reference(Uses("OldLibrary")));
    }

    private void AddRazor()
    {
        const string Code = """
            namespace Razor;
            public partial class Page
            {
                static partial void Adjust(ref double y);
                [SmurfGen.SmurfApprox(StreamLength = 16)] static double F(double x) { Adjust(ref x); return x; }
            }
            """;
        Add("Razor", Net10, Code, feed.Reference("""<FrameworkReference Include="Microsoft.AspNetCore.App" />"""));
        string project = Path.Combine(Folders["Razor"], "Razor.csproj");
        File.WriteAllText(project, File.ReadAllText(project).Replace("Microsoft.NET.Sdk", "Microsoft.NET.Sdk.Razor"));
        File.WriteAllText(Path.Combine(Folders["Razor"], "Page.razor"), """
            @code {
                static partial void Adjust(ref double y) => y = 1 - y;
                [SmurfGen.SmurfApprox(StreamLength = 16)] static double G(double x) => x * x;
            }
            """);
    }

    private void Add(string name, string properties, string code, string? references = null)
    {
        Folders[name] = feed.NewProject(name, properties + "<NoWarn>CS0436</NoWarn>", references);
        File.WriteAllText(Path.Combine(Folders[name], "Maths.cs"), code);
    }
}
