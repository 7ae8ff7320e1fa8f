using System.Text.Json.Nodes;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;

namespace SmurfGen.Tool.Comparing;

/// <summary>A module that was made for a device or a clock, as synthesis finds it there.</summary>
internal sealed record DeviceTrial(Module Module, Measurement Measured)
{
    private Device Device => Module.Target.Device;

    /// <summary>Null if there is no target, or no speed was measured.</summary>
    private bool? MeetsTarget => Module.Target.Mhz is { } target && Measured.Mhz is { } mhz ? mhz >= target : null;

    /// <summary>
    /// Checks the module with its own bench, and measures it. Null for a plain one, which the contest has.
    /// </summary>
    public static async Task<DeviceTrial?> RunAsync(
        Subject subject, Flow flow, Terminal terminal, CancellationToken cancellation)
    {
        Module module = subject.BuildModule();
        if (module.Spec.IsPlain)
        {
            return null;
        }

        Device device = module.Target.Device;
        string liberty = flow.Liberty ?? Flow.DebianLiberty;
        if (OutsideProgram.Advice(ClockedFlow.ProgramsFor(device)) is { } advice)
        {
            throw new ToolException(advice);
        }

        if (!device.IsFpga && !File.Exists(liberty))
        {
            throw new ToolException("Timing a module on cells needs a cell library. "
                + "Name one with --liberty, or install Debian's qflow-tech-osu018.");
        }

        terminal.Progress($"Synthesising {subject.Names.Module} for {device.Title}");
        using var folder = new WorkFolder(cancellation);
        string verilog = VerilogFiles.Module(subject.Design, subject.Module);
        await Simulator.CheckAsync(
            folder, subject.Names, verilog, TestbenchWriter.Write(subject.Design, subject.Module));
        var clocked = new ClockedFlow(folder, subject.Names.Module, verilog, module.Netlist, subject.Module.Reset);
        return new DeviceTrial(module, await clocked.MeasureAsync(module.Target, liberty));
    }

    public void Print(Terminal terminal)
    {
        Usage usage = Module.Usage;
        List<string[]> columns =
        [
            [$"On {Device.Title}", "Estimated", "Measured"],
            [Device.Unit, $"{Module.Size:N0}", $"{Measured.Size - Measured.PortRegisters:N0}"],
            ["flip-flops", $"{usage.FlipFlops:N0}", $"{Measured.FlipFlops:N0}"],
            ["MHz", $"{Module.Mhz:N1}", Measured.Mhz is { } mhz ? $"{mhz:N1}" : "-"],
        ];
        if (Device.Memory is not null)
        {
            columns.Add(["memories", $"{usage.Memories}", $"{Measured.Memories}"]);
        }

        if (Device.Multiplier is not null)
        {
            columns.Add(["multipliers", $"{usage.Multipliers}", $"{Measured.Multipliers}"]);
        }

        terminal.Line(TextTable.Format(Arrays.Transpose(columns)) + Environment.NewLine);
        terminal.Line($"The module passed its test bench in Icarus Verilog. {Verdict()}");
        terminal.Line("The next table has the same circuit with no added stages, since its rivals have none.");
        terminal.Line("");
    }

    public JsonNode Json() => Terminal.ToJson(new
    {
        Device = Device.Name,
        Resources = ResourceJson.Of(
            Device,
            Measured.Size - Measured.PortRegisters,
            Measured.FlipFlops,
            Measured.Memories,
            Measured.Multipliers),
        Measured.PortRegisters,
        MaxMhz = Measured.Mhz,
        MeetsTarget,
    })!;

    private string Verdict()
    {
        if (Measured.Mhz is null)
        {
            return Device == Device.Ice40
                ? "It has too many cells or ports to be placed on this device alone."
                : "Its speed cannot be measured without the vendor's tools.";
        }

        string ports = Measured.PortRegisters > 0 ? $", which take {Measured.PortRegisters} more logic cells" : "";
        string verdict = MeetsTarget is { } meets ? $" It {(meets ? "meets" : "misses")} {Module.Target.Mhz} MHz." : "";
        return $"It was timed between registers on its ports{ports}.{verdict}";
    }
}
