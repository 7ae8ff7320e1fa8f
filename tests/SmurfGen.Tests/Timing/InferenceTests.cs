using System.Text.Json;
using System.Text.Json.Nodes;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Timing;

/// <summary>What Yosys makes of a curve with a table, a product and a sum, for three families of FPGA.</summary>
public class InferenceTests
{
    private static readonly Lazy<Smurf> Curve = new(() => Probe.Attach(
        ClockedJobs.OfOne("", "u0.16", "u0.16", "Math.Log2(1 + x)")
            .With("Device = SmurfDevice.Xilinx7, TargetMhz = 200, Memories = 1, Multipliers = 1")
            .With("Interface = SmurfInterface.Pipeline, Verilog = true, Vhdl = true")
            .Project()));

    [TheoryNeeding("yosys", "ghdl"), Trait("Speed", "Slow")]
    [InlineData("synth_ice40 -dsp", "SB_RAM40_4K SB_MAC16 SB_CARRY")]
    [InlineData("synth_ecp5", "DP16KD MULT18X18D CCU2C")]
    [InlineData("synth_xilinx -flatten -noiopad", "RAMB18E1 DSP48E1")]
    public void MemoriesMultipliersAndCarryChainsAreInferred(string synthesis, string primitives)
    {
        string verilog = Curve.Value.Constant<string>("Verilog");
        string vhdl = Curve.Value.Constant<string>("Vhdl");
        foreach (string source in (string[])[verilog, Ghdl.ToVerilog("C_FSmurf", vhdl)])
        {
            Dictionary<string, int> cells = Cells(source, synthesis);
            Assert.All(primitives.Split(' '), primitive => Assert.Contains(primitive, cells));
            Assert.All(cells.Keys, cell => Assert.DoesNotContain(cell, verilog + vhdl));
            Assert.InRange(cells.Where(cell => cell.Key.Contains("LUT")).Sum(cell => cell.Value), 0, 60);
        }
    }

    /// <summary>On this family, the curve's only sum is within its multiplier.</summary>
    [FactNeeding("yosys", "ghdl"), Trait("Speed", "Slow")]
    public void ASumTakesTheCarryChainOfXilinx()
    {
        Smurf sum = Probe.Attach(new UserProject(UserProject.Class("""
            [SmurfApprox(Device = SmurfDevice.Xilinx7, Verilog = true, Vhdl = true)]
            public static short F(short a, short b) => (short)(a + b);
            """)));
        string[] sources = [sum.Constant<string>("Verilog"), Ghdl.ToVerilog("C_FSmurf", sum.Constant<string>("Vhdl"))];
        Assert.All(sources, source => Assert.Equal(4, Cells(source, "synth_xilinx -flatten -noiopad")["CARRY4"]));
    }

    private static Dictionary<string, int> Cells(string verilog, string synthesis)
    {
        using var folder = new TempFolder();
        folder.Write("m.v", verilog);
        ProgramResult result = Programs.Run(
            folder.Path, "yosys", "-q", "-p", $"read_verilog m.v; {synthesis}; tee -o cells.json stat -json");
        Assert.True(result.ExitCode == 0, result.Text);
        JsonNode statistics = JsonNode.Parse(File.ReadAllText(Path.Combine(folder.Path, "cells.json")))!;
        return statistics["modules"]!.AsObject().Single().Value!["num_cells_by_type"]
            .Deserialize<Dictionary<string, int>>()!;
    }
}
