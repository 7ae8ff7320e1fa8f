using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Tests;

/// <summary>The flags on the device and the clock, and what the tool says of timing.</summary>
public class TimingTests
{
    private static readonly string[] Curve =
        ["tanh(x)", "--format", "s2.7", "--output-format", "s1.7", "--rounding", "faithful"];

    private static readonly string[] OnIce40 = ["--device", "ice40", "--target-mhz", "150", "--interface", "pipeline"];

    [FactNeeding("iverilog", "yosys", "nextpnr-ice40"), Trait("Speed", "Slow")]
    public async Task APipelineMeetsItsClockAfterPlaceAndRoute()
    {
        using var folder = new TempFolder();

        // With seven inputs there are no rivals to wait for.
        string[] job = ["max(a*b + c, d + e + f + g)", "--format", "u6", "--output-format", "u12"];
        JsonNode circuit = await CircuitAsync(["compare", .. job, .. OnIce40, "--out", folder.Path]);
        JsonNode measured = circuit["measured"]!;

        Assert.Equal(1, (int)circuit["interval"]!);
        Assert.InRange((double)circuit["estimatedMhz"]!, 150, 250);
        Assert.InRange((double)measured["maxMhz"]!, 150, 300);
        Assert.Equal(
            1, (double)circuit["resources"]!["logicCells"]! / (double)measured["resources"]!["logicCells"]!, 0.15);
    }

    [Theory, Trait("Speed", "Slow")]
    [InlineData("--target-mhz 2500 --interface pipeline", "slowest operation is")]
    [InlineData("--device ice40 --target-mhz 150 --interface pipeline --max-latency 1", "within --max-latency")]
    [InlineData("--device ice40 --target-mhz 150 --max-clocks 1", "within --max-clocks")]
    public async Task EachCureOfARefusalWorks(string flags, string cause)
    {
        using var folder = new TempFolder();
        ProgramResult refusal = await Shell.RunAsync(["build", .. Curve, .. flags.Split(' '), "--out", folder.Path]);
        Assert.Contains("SMURF011", refusal.Error);
        Assert.Contains(cause, refusal.Error);
        Assert.Empty(Directory.GetFiles(folder.Path));

        MatchCollection cures = Regex.Matches(refusal.Error.Split(". Use ")[1], @"(--[a-z-]+) (\w+)");
        Assert.NotEmpty(cures);
        foreach (Match cure in cures)
        {
            string others = Regex.Replace(flags, $@"{cure.Groups[1]} \S+", "");
            string[] cured = $"{others} {cure}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
            (await Shell.RunAsync(["build", .. Curve, .. cured, "--out", folder.Path])).Succeeded();
        }
    }

    [Fact]
    public async Task EveryOutputStatesTheSameTiming()
    {
        using var folder = new TempFolder();
        string[] output = ["--emit", "verilog,vhdl,c,python,design", "--out", folder.Path];
        JsonNode circuit = await CircuitAsync(["build", .. Curve, .. OnIce40, .. output]);
        string design = Path.Combine(folder.Path, "smurf.design.json");
        string summary = (await Shell.RunAsync("report", design, "--out", folder.Path)).Succeeded().Output;
        string[] files = ["smurf.v", "smurf.vhd", "smurf.h", "smurf.py", "smurf.html"];

        Assert.All([summary, .. files.Select(folder.Read)], (string text) =>
        {
            Assert.Contains($"latency {circuit["latency"]} clocks, interval 1 clock", text);
            Assert.Contains($"an estimated {circuit["estimatedMhz"]} MHz on an iCE40", text);
            Assert.Contains($"about {circuit["resources"]!["logicCells"]} logic cells", text);
        });
    }

    [Fact]
    public async Task ASavedDesignKeepsItsStagesUnlessAFlagAsksForOthers()
    {
        using var folder = new TempFolder();
        string[] output = ["--emit", "verilog,design", "--out", folder.Path];
        (await Shell.RunAsync(["build", .. Curve, .. OnIce40, .. output])).Succeeded();
        string verilog = Statements();
        string file = folder.Write("kept.design.json", folder.Read("smurf.design.json"));

        int latency = await LatencyAsync();
        Assert.Equal(verilog, Statements());
        Assert.InRange(await LatencyAsync("--target-mhz", "30"), 1, latency - 1);

        string Statements() => folder.Read("smurf.v").Split("// Shape")[1];

        async Task<int> LatencyAsync(params string[] flags) =>
            (int)(await CircuitAsync(["build", file, .. flags, .. output]))["latency"]!;
    }

    private static async Task<JsonNode> CircuitAsync(string[] arguments) =>
        (await Shell.JsonAsync(arguments))["circuits"]![0]!;
}
