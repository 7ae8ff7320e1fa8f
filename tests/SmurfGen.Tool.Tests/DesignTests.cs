using System.Text;
using System.Text.Json.Nodes;

namespace SmurfGen.Tool.Tests;

public sealed class DesignTests : IDisposable
{
    private const string Method = """
        static partial class M
        {
            [SmurfApprox(StreamLength = 16)] static double Square(double x) => x * x;
            [SmurfApprox(StreamLength = 16)] static double Cube(double x) => x * x * x;
        }
        """;

    private static readonly string Distance =
        Path.Combine(Programs.RepositoryRoot, "tests/SmurfGen.Tests/Saving/Version1/distance.design.json");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task ADesignBuildsTheFilesThatWereWrittenBesideIt()
    {
        await BuildAsync("x^2", "--stream-length", "16", "--interface", "axi-stream", "--emit", "verilog,design");
        string[] names = ["smurf.v", "smurf_core.v", "smurf_tb.v", "smurf.design.json"];
        string[] Texts() => [.. names.Select(name =>
            string.Join("\n", folder.Read(name).Split('\n').Where(line => !line.Contains("smurfgen build"))))];
        string[] before = Texts();
        File.WriteAllText(In(names[3]), before[3].Replace("\n", "\r\n").Replace("  ", "\t"), Encoding.Unicode);

        ProgramResult again = await BuildAsync(In(names[3]), "--emit", "verilog,design");
        Assert.DoesNotContain("Fitting", again.Text);
        Assert.Equal(before, Texts());
        Assert.Equal(names.Length, Directory.GetFiles(folder.Path).Length);
    }

    [FactNeeding("iverilog", "yosys")]
    public async Task AGraphWithoutAStreamCoreIsBuiltReportedAndCosted()
    {
        string graph = Path.Combine(Programs.RepositoryRoot, "tests/SmurfGen.Tests/Saving/Version2/atan2.design.json");
        JsonNode built = await Shell.JsonAsync("build", graph, "--emit", "verilog,vhdl,c,python", "--out", folder.Path);
        Assert.Equal(
            ["phase.h", "phase.py", "phase.v", "phase.vhd", "phase_tb.v", "phase_tb.vhd"],
            Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        JsonNode quotient =
            built["circuits"]![0]!["blocks"]!.AsArray().Single(block => (string?)block!["kind"] == "quotient")!;
        Assert.Equal((6, "u0.6"), ((int)quotient["clocks"]!, (string?)quotient["formats"]![0]));
        Assert.Contains($"// {quotient["name"]}, as u0.6: {quotient["description"]}.", folder.Read("phase.v"));

        (await Shell.RunAsync("report", graph, "--out", folder.Path)).Succeeded();
        Assert.Contains($"<td>{quotient["description"]}</td>", folder.Read("phase.html"));
        JsonNode comparison = (await Shell.JsonAsync("compare", graph))["circuits"]![0]!["comparison"]!;
        Assert.Equal(6, (int)comparison["designs"]![0]!["clocks"]!);
        Assert.Null(comparison["streamCoreArea"]);
    }

    [Fact]
    public async Task AnotherCircuitLeavesACopyAndAForeignFileIsLeftAlone()
    {
        await BuildAsync(Distance, "--name", "smurf", "--emit", "design");
        string first = folder.Read("smurf.design.json");
        ProgramResult second = await BuildAsync("x^2", "--stream-length", "16", "--emit", "design");
        Assert.Contains("held another circuit", second.Text);
        Assert.Equal(first, File.ReadAllText(Directory.GetFiles(folder.Path, "smurf.was-*").Single()));

        File.WriteAllText(In("distance.design.json"), "{\n}\n");
        ProgramResult third = await Shell.RunAsync("build", Distance, "--emit", "design", "--out", folder.Path);
        Assert.Contains("was not written by SmurfGen", third.Text);
        Assert.Equal("{\n}\n", folder.Read("distance.design.json"));
    }

    [Theory]
    [InlineData(2, "--stream-length is 16, but the saved design has 64", "--stream-length", "16")]
    [InlineData(2, "--range for 'y' is 0 to 2", "--range", "y=0:2")]
    [InlineData(2, "--output-format is u1.7, but the saved design has none", "--output-format", "u1.7")]
    [InlineData(2, "--target-mean-error allows", "--target-mean-error", "0.01%")]
    [InlineData(2, "one saved design", "other.json")]
    [InlineData(1, "has drifted", "sqrt(x^2 + 2*y^2)")]
    [InlineData(1, "has drifted", "y")]
    [InlineData(1, "has 3 inputs", "x + y + z")]
    public async Task WhatDisagreesWithTheFileIsAnError(int exitCode, string cause, params string[] more)
    {
        ProgramResult result = await Shell.RunAsync(["build", Distance, "--out", folder.Path, .. more]);
        Assert.Contains(cause, result.Text);
        Assert.Equal(exitCode, result.ExitCode);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public async Task ABadFileIsNamedByLineAndColumn()
    {
        File.WriteAllLines(In("cut.design.json"), File.ReadLines(Distance).Take(20));
        JsonNode fault = JsonNode.Parse((await Shell.RunAsync("report", In("cut.design.json"), "--json")).Output)!
            ["diagnostics"]![0]!;
        Assert.Equal(("SMURF026", 21, 1), ((string)fault["code"]!, (int)fault["line"]!, (int)fault["column"]!));
    }

    [Fact]
    public async Task AReportHasTheFunctionFromTheFileOrFromBesideItOrSaysThatItHasNone()
    {
        File.WriteAllText(In("M.cs"), Method);
        await BuildAsync(In("M.cs"), "--method", "Square", "--emit", "design");
        string square = In("M_SquareSmurf.design.json");
        foreach (string[] sources in (string[][])[[Distance], [square, In("M.cs")], [square, "t^2"], [square]])
        {
            ProgramResult result = (await Shell.RunAsync(["report", .. sources, "--out", In("r.html")])).Succeeded();
            bool isMissing = sources is [var only] && only == square;
            Assert.DoesNotContain("Fitting", result.Text);
            Assert.Equal(isMissing, result.Text.Contains("does not hold its function"));
            Assert.Equal(isMissing, folder.Read("r.html").Contains("does not hold its function"));
        }
    }

    [Fact]
    public async Task AMethodsOwnDesignIsFoundAboveItsFile()
    {
        File.Copy(Distance, In("d.design.json"));
        Directory.CreateDirectory(In("code"));
        File.WriteAllText(In("code/M.cs"), """
            static partial class M
            {
                [SmurfApprox(Design = "d.design.json")] public static partial double F(double a, double b);
            }
            """);
        JsonNode first = await Shell.JsonAsync("build", In("code/M.cs"), "--out", folder.Path);
        JsonNode saved = JsonNode.Parse(File.ReadAllText(Distance))!;
        Assert.Equal("M_FSmurf", (string)first["circuits"]![0]!["module"]!);
        Assert.True(JsonNode.DeepEquals(
            saved["results"]![0]!["thresholds"], first["circuits"]![0]!["outputs"]![0]!["thresholds"]));
    }

    private string In(string name) => Path.Combine(folder.Path, name);

    private async Task<ProgramResult> BuildAsync(params string[] arguments) =>
        (await Shell.RunAsync(["build", .. arguments, "--out", folder.Path])).Succeeded();
}
