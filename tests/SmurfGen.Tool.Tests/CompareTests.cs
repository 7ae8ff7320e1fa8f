using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Comparing;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Rivals;

namespace SmurfGen.Tool.Tests;

public class CompareTests
{
    private static readonly Unit Register = new(
        "held",
        "a register",
        [new("x_i", 4)],
        [new("result_o", 4)],
        new Pace(Latency: 1),
        """
        module held (input wire clk_i, input wire [3:0] x_i, output reg [3:0] result_o);
          always @(posedge clk_i) result_o <= x_i;
        endmodule
        """,
        codes => codes);

    [FactNeeding("iverilog", "yosys", "sta"), Trait("Speed", "Slow")]
    public async Task AreasAreThoseOfTheDocumentedScript()
    {
        using var folder = new TempFolder();
        string liberty = folder.Write("it's [a] $cell; library.lib", File.ReadAllText(Flow.DebianLiberty));
        string[] function = ["x^2", "--stream-length", "16", "--async-reset", "--out", folder.Path];
        (await Shell.RunAsync(["build", .. function])).Succeeded();
        JsonNode result = await Shell.JsonAsync(["compare", .. function, "--liberty", liberty]);
        JsonNode comparison = result["circuits"]![0]!["comparison"]!;
        JsonArray designs = comparison["designs"]!.AsArray();

        Assert.Equal(
            ["smurf", "table", "polynomial", "bernstein", "multipartite"],
            designs.Select(design => (string?)design!["kind"]));
        Assert.All(designs, design => Assert.Equal(Area((string)design!["module"]!), (double)design["area"]!));
        Assert.Equal(Area("smurf_core"), (double)comparison["streamCoreArea"]!);
        Assert.Equal(
            (string?)designs.MinBy(design => (double)design!["area"]!)!["kind"],
            (string?)comparison["winners"]!["area"]);

        double Area(string module)
        {
            const string Cells = "-liberty " + Flow.DebianLiberty;
            string script = $"synth -flatten; dfflibmap {Cells}; abc {Cells}; opt_clean; stat {Cells}";
            string log = Programs.Run(folder.Path, "yosys", "-p", $"read_verilog {module}.v; {script}").Output;
            return double.Parse(Regex.Match(log, @"Chip area.*: (\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
        }
    }

    [FactNeeding("iverilog", "yosys", "sta")]
    public async Task ARegisterCostsWhatItShould()
    {
        Costed generic = await CostAsync(new Flow(null));
        Costed slow = await CostAsync(new Flow(Flow.DebianLiberty) { ClockMhz = 50 });
        Costed fast = await CostAsync(new Flow(Flow.DebianLiberty) { ClockMhz = 200 });

        // Four flip-flops, of 24 transistors or 96 µm², whose random bits change on half of the clocks.
        Assert.Equal((4 * 24, 4 * 96), (generic.Area, slow.Area));
        Assert.Equal(0.5, slow.Timing!.Activity, 0.03);
        Assert.Equal(4, fast.Timing!.Milliwatts / slow.Timing.Milliwatts, 0.01);
        Assert.Equal(slow.Timing.Milliwatts * 1e-3 / 50e6 * 1e12, fast.Picojoules!.Value, 0.01);
        Assert.Equal(1, fast.Timing.MaxMhz / slow.Timing.MaxMhz, 0.01);
    }

    [FactNeeding("iverilog", "yosys", "nextpnr-ice40")]
    public async Task FourInvertersTakeFourLuts()
    {
        Unit inverter = Register with { Verilog = Register.Verilog.Replace("<= x_i", "<= ~x_i") };
        using var folder = new WorkFolder(default);
        FpgaCost cost = await Ice40.PlaceAsync(folder, inverter);

        Assert.Equal(4, cost.Luts);
        Assert.InRange(cost.MaxMhz ?? 0, 200, 2000);
    }

    [FactNeeding("yosys", "nextpnr-ice40")]
    public async Task AUnitWithMorePinsThanTheDeviceHasNoSpeed()
    {
        Unit wide = Register with
        {
            Inputs = [new("x_i", 200)],
            Outputs = [new("result_o", 200)],
            Verilog = Register.Verilog.Replace("[3:0]", "[199:0]"),
        };
        using var folder = new WorkFolder(default);

        Assert.Null((await Ice40.PlaceAsync(folder, wide)).MaxMhz);
    }

    [Theory]
    [InlineData("ERROR: Unable to read chipdb /usr/share/nextpnr/ice40/chipdb-8k.bin")]
    [InlineData("Warning: Unable to place cell 'a' yet\nERROR: Unable to open the netlist")]
    public void AnyOtherFailureOfNextpnrIsAnError(string log) => Assert.Contains(
        log.Split('\n')[^1],
        Assert.Throws<ToolException>(() => Ice40.Speed(Register.Module, routed: false, log)).Message);

    [TheoryNeeding("yosys")]
    [InlineData("")]
    [InlineData("This is no library.")]
    [InlineData("library(empty) { }")]
    public async Task AnUnusableLibraryIsNamed(string text)
    {
        using var folder = new TempFolder();
        var flow = new Flow(folder.Write("bad.lib", text));

        Assert.Contains("bad.lib", (await Assert.ThrowsAsync<ToolException>(() => CostAsync(flow))).Message);
    }

    [Fact]
    public void TheVerdictSaysWhenAnotherDesignWins()
    {
        Unit slow = Register with { Pace = new Pace(64, Handshake: true) };
        var comparison = new Comparison(
            [
                new("smurf", "SMURF", new Costed(new Rival(slow, 0, 0), 100, null, null, null)),
                new("table", "lookup table", new Costed(new Rival(Register, 0, 0), 400, null, null, null)),
                new("polynomial", "polynomial", null, "none is accurate enough"),
            ],
            StreamCoreArea: 10);
        using var text = new StringWriter();
        new ComparisonSummary(comparison, new Flow(null)).Print(new Terminal(text, TextWriter.Null));

        Assert.Contains("Least area: the SMURF, with 25% of the lookup table's.", $"{text}");
        Assert.Contains("Least area × clocks: the lookup table beats the SMURF, with 6.25% of the SMURF's.", $"{text}");
        Assert.Contains("Polynomial: left out; none is accurate enough.", $"{text}");
    }

    [Fact]
    public void WithoutARivalItClaimsNoWinAndSaysWhatWasNotTried()
    {
        Entry smurf = new("smurf", "SMURF", new Costed(new Rival(Register, 0, 0), 100, null, null, null));
        var summary = new ComparisonSummary(
            new Comparison([smurf, new("table", "lookup table", null, "it is too large")], 10), new Flow(null));
        using var text = new StringWriter();
        summary.Print(new Terminal(text, TextWriter.Null));
        JsonArray untried = summary.Json()["notTried"]!.AsArray();

        Assert.Contains("does not make the SMURF the best", $"{text}");
        Assert.Contains("subtractors", (string?)untried[0]!["description"]);
        Assert.All(untried, design => Assert.Contains((string)design!["description"]!, $"{text}"));
    }

    private static Task<Costed> CostAsync(Flow flow) =>
        new Contest(flow, Shell.Silent, default).CostAsync(new Rival(Register, 0, 0));
}
