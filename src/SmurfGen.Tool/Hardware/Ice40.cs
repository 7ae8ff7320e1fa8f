using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Tool.Hardware;

/// <summary>A unit's four-input LUTs, and its speed once routed; null if it does not fit the device.</summary>
public sealed record FpgaCost(int Luts, double? MaxMhz);

/// <summary>Places and routes a unit on an iCE40 HX8K.</summary>
public static partial class Ice40
{
    /// <summary>How nextpnr is told the device.</summary>
    internal static readonly string[] Part = ["--hx8k", "--package", "ct256"];

    public static async Task<FpgaCost> PlaceAsync(WorkFolder folder, Unit unit)
    {
        // Registers before the inputs put the paths from them into the maximum frequency, and add no LUT.
        string top = unit.Module + "_top";
        folder.Write("fpga.v", $"""
            {unit.Verilog}
            module {top} (
              input wire clk_i,
              {Each(unit.Driven, port => $"input wire {Range(port.Bits)}{port.Name},")}
              {string.Join(", ", unit.Observed.Select(port => $"output wire {Range(port.Bits)}{port.Name}"))}
            );
              {Each(unit.Driven, port => $"reg {Range(port.Bits)}{port.Name}_q;")}
              {Each(unit.Driven, port => $"always @(posedge clk_i) {port.Name}_q <= {port.Name};")}
              {unit.Module} dut (
                {Each(unit.Driven, port => $".{port.Name}({port.Name}_q),")}
                {Each(unit.Observed, port => $".{port.Name}({port.Name}),")}
                .clk_i(clk_i));
            endmodule
            """);
        string statistics = await Yosys.RunAsync(
            folder,
            $"read_verilog fpga.v; synth_ice40 -top {top} -json fpga.json; tee -o stat.txt stat",
            $"{unit.Module} cannot be synthesised for iCE40.");
        (bool routed, string log) = await folder.TryAsync(
            OutsideProgram.NextPnr,
            [.. Part, "--json", "fpga.json", "--seed", "1", "--timing-allow-fail"]);
        return new FpgaCost(Yosys.Count(statistics, "SB_LUT4"), Speed(unit.Module, routed, log));

        static string Each(IEnumerable<Port> ports, Func<Port, string> text) => string.Join(" ", ports.Select(text));
    }

    /// <summary>The routed unit's MHz, or null if the device is too small. Any other failure is an error.</summary>
    internal static double? Speed(string module, bool routed, string log)
    {
        if (routed)
        {
            return WorkFolder.Find(log, @"Max frequency for clock .*: (\S+) MHz");
        }

        return IsFull().IsMatch(log) ? null : throw new ToolException(
            $"{module} cannot be routed. nextpnr says: {WorkFolder.Complaint(log)} "
            + $"Check the installation of {OutsideProgram.NextPnr.Package}.");
    }

    // The placers' complaints when cells or pins have run out.
    [GeneratedRegex("""
        ^ERROR:\ (?:Unable\ to\ (?:place\ cell|find\ (?:a\ |legal\ )?placement)
        | failed\ to\ (?:place\ (?:cell|chain)|expand\ region))
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex IsFull();
}
