using SmurfGen.Core.Lowering;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Hardware;

/// <summary>Checks a unit against its model in Icarus Verilog, as RTL or as a netlist.</summary>
internal static class Simulator
{
    public static Task CheckAsync(WorkFolder folder, Unit unit)
    {
        folder.Write("unit.v", unit.Verilog);
        return RunAsync(folder, unit, "Verilog", "unit.v");
    }

    /// <summary>
    /// Checks the netlist that <see cref="Yosys"/> left in the folder, and returns its activity: how often the
    /// average net other than the clock changes per clock. Cells have no delay, so glitches are not counted.
    /// </summary>
    public static async Task<double> MeasureActivityAsync(WorkFolder folder, Unit unit)
    {
        await folder.RunAsync(
            OutsideProgram.Yosys,
            [
                "-q", "-p",
                $"read_liberty -ignore_miss_func {Yosys.LibertyFile}; read_verilog {Yosys.NetlistFile}; "
                + $"hierarchy -top {unit.Module}; delete {unit.Module}; zinit -all; write_verilog -noattr cells.v",
            ],
            "The Liberty file's cells cannot be turned into models to simulate.");
        await RunAsync(folder, unit, "netlist", $"-D{UnitBench.DumpMacro}", Yosys.NetlistFile, "cells.v");
        return ValueChangeDump.Activity(File.ReadLines(folder.PathOf(UnitBench.DumpFile)), clock: "clk_i");
    }

    /// <summary>Runs a module's own test bench.</summary>
    public static Task CheckAsync(WorkFolder folder, PortNames names, string verilog, string bench)
    {
        folder.Write("unit.v", verilog);
        return RunAsync(folder, $"Verilog of {names.Module}", names.Testbench, bench, "unit.v");
    }

    private static Task RunAsync(WorkFolder folder, Unit unit, string form, params string[] arguments) =>
        RunAsync(folder, $"{form} of {unit.Module}", UnitBench.NameOf(unit), UnitBench.Write(unit), arguments);

    private static async Task RunAsync(
        WorkFolder folder, string what, string top, string bench, params string[] arguments)
    {
        string failure = $"The {what} fails its simulation, so no figure can be trusted.";
        folder.Write("bench.v", bench);
        string[] compile = ["-g2005", "-s", top, "-o", "sim", .. arguments, "bench.v"];
        await folder.RunAsync(OutsideProgram.Icarus, compile, failure);
        string log = await folder.RunAsync(OutsideProgram.IcarusRuntime, ["-N", "sim"], failure);
        if (!log.Contains("PASS", StringComparison.Ordinal))
        {
            throw new ToolException($"{failure} {WorkFolder.Complaint(log)}");
        }
    }
}
