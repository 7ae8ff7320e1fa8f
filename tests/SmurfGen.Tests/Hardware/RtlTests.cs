using System.Globalization;
using System.Text.RegularExpressions;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Hardware;

public class RtlTests
{
    public static TheoryData<int> Seeds => RandomExample.Seeds(RandomCircuit.Kinds);

    public static TheoryData<int> EveryKind => RandomExample.Seeds(2 * RandomCircuit.Kinds, negative: 5);

    /// <summary>
    /// Asserts that Verilator and Yosys have nothing to say about a module, and that it has no latch.
    /// </summary>
    internal static void AssertClean(string name, string verilog)
    {
        AssertLintIsSilent(name, verilog);
        using var folder = new TempFolder();
        string file = Path.GetFileName(folder.Write(name + ".v", verilog));
        Assert.Equal(
            new ProgramResult(0, "", ""),
            Programs.Run(
                folder.Path,
                "yosys",
                "-q",
                "-p",
                $"read_verilog {file}; synth -noabc -top {name}; check -assert; select -assert-none t:$_DLATCH*"));
    }

    internal static void AssertLintIsSilent(string name, string verilog)
    {
        using var folder = new TempFolder();
        string file = Path.GetFileName(folder.Write(name + ".v", verilog));
        Assert.Equal(
            new ProgramResult(0, "", ""), Programs.Run(folder.Path, "verilator", "--lint-only", "-Wall", file));
    }

    [TheoryNeeding("verilator", "yosys"), Trait("Speed", "Slow")]
    [MemberData(nameof(EveryKind))]
    public void LintAndSynthesisAreSilent(int seed)
    {
        var random = new RandomCircuit(seed);
        AssertClean(
            "C_FSmurf", VerilogFiles.Module(random.Design, random.Options with { Protocol = Protocol.All[seed & 1] }));
    }

    [TheoryNeeding("verilator", "yosys")]
    [MemberData(nameof(Seeds))]
    public void StreamCoresAreSilentToo(int seed)
    {
        var random = new RandomCircuit(seed);
        AssertClean("C_FSmurf_core", VerilogFiles.StreamCore(random.Design, random.Options));
    }

    [TheoryNeeding("verilator", "yosys")]
    [InlineData("2.5", "", "Theta")]
    [InlineData("2.5", "", "SigmaDelta")]
    [InlineData("x + 5", "0, 1", "Theta")]
    [InlineData("x + 5", "0, 1", "SigmaDelta")]
    [InlineData("x - 5", "0, 1", "Theta")]
    public void ConstantTablesAreSilentToo(string body, string range, string gate)
    {
        Smurf smurf = new Example("", "double x", body) { OutputRange = range }.Compile(
            $"Verilog = true, StreamLength = 32, Gate = SmurfGate.{gate}");
        AssertClean("C_FSmurf", smurf.Constant<string>("Verilog"));
        AssertClean("C_FSmurf_core", smurf.Constant<string>("VerilogStreamCore"));
    }

    [TheoryNeeding("iverilog")]
    [MemberData(nameof(Seeds))]
    public void TheStreamCoreMatchesItsStepper(int seed)
    {
        Smurf smurf = RandomExample.Untuned(seed);
        var random = new Random(seed);

        // The share of ones drifts, so that long chains reach both ends.
        bool[][] bits = Arrays.Of(1500, clock => Arrays.Of(
            smurf.Design.SteadyState!.Chains.Count, chain =>
                random.NextDouble() < 0.5 + (0.4 * Math.Sin(clock / (17.0 + (5 * chain))))));
        int[] numbers = Arrays.Of(bits.Length, _ => random.Next(1 << smurf.Design.SteadyState!.RandomBits));
        Assert.Equal(smurf.RunStreamCore(bits, numbers), Icarus.RunStreamCore(smurf, bits, numbers));
    }

    [TheoryNeeding("iverilog")]
    [MemberData(nameof(Seeds))]
    public void TheTestBenchPasses(int seed)
    {
        var random = new RandomCircuit(seed);
        ModuleOptions options = random.Options with { Protocol = Protocol.All[seed % 2] };
        AssertPasses([.. VerilogFiles.Language.Files.Select(file => file.Write(random.Design, options))]);
    }

    [TheoryNeeding("verilator")]
    [InlineData("`timescale 1ns/1ps", "C_FSmurf.v", "top.v")]
    [InlineData("`timescale 1ns/1ps", "top.v", "C_FSmurf.v")]
    [InlineData("", "C_FSmurf.v", "top.v")]
    [InlineData("", "top.v", "C_FSmurf.v")]
    public void AModuleLintsBesideOneWithOrWithoutATimeScale(string timeScale, string first, string second)
    {
        using var folder = new TempFolder();
        folder.Write(
            "C_FSmurf.v", Examples.Tanh.Compile("Verilog = true, StreamLength = 16").Constant<string>("Verilog"));
        folder.Write("top.v", $"""
            {timeScale}
            module top (input wire clk, input wire [3:0] x, output wire [6:0] y);
              C_FSmurf unit (clk, x[0], x[1], x, y[6], y[5], y[4:0]);
            endmodule

            """);
        Assert.Equal(
            new ProgramResult(0, "", ""),
            Programs.Run(folder.Path, "verilator", "--lint-only", "-Wall", first, second));
    }

    [TheoryNeeding("verilator", "yosys", "iverilog"), Trait("Speed", "Slow")]
    [InlineData("load", "load")]
    [InlineData("level", "level")]
    [InlineData("i", "i")]
    [InlineData("below6", "below6")]
    [InlineData("x0_i", "x0_i_smurf")]
    [InlineData("done_o", "done_o_smurf")]
    public void AModuleMayBeNamedLikeOneOfItsSignals(string name, string module)
    {
        var random = new RandomCircuit(0, inputs: 1);
        ModuleOptions options = random.Options with { QualifiedName = [name] };
        AssertClean(module, VerilogFiles.Module(random.Design, options));
        AssertPasses([.. VerilogFiles.Language.Files.Select(file => file.Write(random.Design, options))]);
    }

    [TheoryNeeding("iverilog")]
    [InlineData("Theta")]
    [InlineData("SigmaDelta")]
    public void TheTestBenchFailsOnAnyBrokenThreshold(string gate)
    {
        Smurf smurf = Examples.Tanh.Compile($"Verilog = true, StreamLength = 64, Gate = SmurfGate.{gate}");
        string verilog = smurf.Constant<string>("Verilog");
        MatchCollection thresholds = Regex.Matches(verilog, @"(?<=_threshold = \d+'d)\d+");
        Assert.Equal(4, thresholds.Count);
        Assert.All(thresholds, threshold =>
        {
            int broken = int.Parse(threshold.Value, CultureInfo.InvariantCulture) ^ 8;
            string changed = $"{verilog[..threshold.Index]}{broken}{verilog[(threshold.Index + threshold.Length)..]}";
            ProgramResult result = Icarus.Run(smurf.Constant<string>("VerilogTestbench"), changed);
            Assert.NotEqual(0, result.ExitCode);
            Assert.Contains("FAIL: vector", result.Text);
        });
    }

    [TheoryNeeding("iverilog", "yosys")]
    [InlineData(1)]
    [InlineData(7)]
    public void TheSynthesisedNetlistPassesTheTestBench(int seed)
    {
        Smurf smurf = RandomExample.Compile(seed);
        using var folder = new TempFolder();
        folder.Write("design.v", smurf.Constant<string>("Verilog"));
        Programs.Run(
            folder.Path,
            "yosys",
            "-q",
            "-p",
            "read_verilog design.v; synth -flatten -auto-top; write_verilog -noattr netlist.v");
        AssertPasses(
            smurf.Constant<string>("VerilogTestbench"), File.ReadAllText(Path.Combine(folder.Path, "netlist.v")));
    }

    private static void AssertPasses(params string[] files)
    {
        ProgramResult result = Icarus.Run(files);
        Assert.Equal(0, result.ExitCode);
        Assert.StartsWith("PASS", result.Text);
    }
}
