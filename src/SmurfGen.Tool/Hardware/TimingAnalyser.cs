using SmurfGen.Tool.Common;
using static System.FormattableString;

namespace SmurfGen.Tool.Hardware;

/// <summary>A netlist's speed, and its power at a given clock and the activity measured in simulation.</summary>
public sealed record Timing(double MaxMhz, double Milliwatts, double Activity);

/// <summary>Runs OpenSTA on the netlist that <see cref="Yosys"/> left in the folder.</summary>
internal static class TimingAnalyser
{
    public static async Task<Timing> AnalyseAsync(WorkFolder folder, Unit unit, double clockMhz)
    {
        double activity = await Simulator.MeasureActivityAsync(folder, unit);
        double period = 1000 / clockMhz;
        folder.Write("timing.tcl", Invariant($$"""
            read_liberty {{Yosys.LibertyFile}}
            read_verilog {{Yosys.NetlistFile}}
            link_design {{unit.Module}}
            set_cmd_units -time ns
            create_clock -name clock -period {{period}} [get_ports clk_i]
            foreach port [all_inputs] {
              if {[get_full_name $port] ne "clk_i"} { set_input_delay 0 -clock clock $port }
            }
            set_output_delay 0 -clock clock [all_outputs]
            set_power_activity -global -activity {{activity}} -duty 0.5
            report_worst_slack -digits 4
            report_power -digits 5

            """));
        const string Failure = "Timing and power cannot be analysed. Check that the Liberty file has tables for both.";
        string log = await folder.RunAsync(
            OutsideProgram.OpenSta, ["-no_splash", "-no_init", "-exit", "timing.tcl"], Failure);

        // OpenSTA carries on after an error, and still exits with 0.
        double? path = period - WorkFolder.Find(log, @"^worst slack (?:max )?(\S+)");
        double? watts = WorkFolder.Find(log, @"^Total +\S+ +\S+ +\S+ +(\S+)");
        return path > 0 && watts > 0 && !log.Contains("Error:", StringComparison.Ordinal)
            ? new Timing(1000 / path.Value, 1000 * watts.Value, activity)
            : throw new ToolException($"{Failure} OpenSTA says: {WorkFolder.Complaint(log)}");
    }
}
