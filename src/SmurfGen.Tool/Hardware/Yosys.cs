using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Hardware;

/// <summary>Synthesises a module with Yosys. Every design gets the same script.</summary>
internal static partial class Yosys
{
    public const string LibertyFile = "cells.lib";
    public const string NetlistFile = "netlist.v";

    // Static CMOS gates; a flip-flop is two latches of transmission gates with their clock inverters.
    private static readonly Dictionary<string, int> Transistors = new()
    {
        ["BUF"] = 4,
        ["NOT"] = 2,
        ["NAND"] = 4,
        ["NOR"] = 4,
        ["AOI3"] = 6,
        ["OAI3"] = 6,
        ["AOI4"] = 8,
        ["OAI4"] = 8,
        ["NMUX"] = 10,
        ["MUX"] = 12,
        ["XOR"] = 12,
        ["XNOR"] = 12,
        ["DFF_P"] = 24,
        ["DFF_PN0"] = 28,
        ["DFF_PN1"] = 28,
    };

    /// <summary>A library's cell area, leaving the netlist in the folder; without one, transistors.</summary>
    public static async Task<double> AreaAsync(WorkFolder folder, string module, string verilog, string? liberty)
    {
        folder.Write("design.v", verilog);
        if (liberty is null)
        {
            string generic = await StatisticsAsync(
                folder,
                module,
                "dfflegalize -cell $_DFF_P_ x -cell $_DFF_PN?_ x; abc -g cmos; opt_clean; tee -o stat.txt stat",
                $"{module} cannot be synthesised.");
            return GenericCells(generic).Sum(cell => Transistors[cell.Type] * cell.Count);
        }

        File.Copy(liberty, folder.PathOf(LibertyFile), overwrite: true);
        string failure = $"{module} cannot be mapped to the cells of '{liberty}'. "
            + "Give a Liberty file with areas, logic gates and D flip-flops.";
        string statistics = await StatisticsAsync(
            folder,
            module,
            $"dfflibmap -liberty {LibertyFile}; abc -liberty {LibertyFile}; opt_clean; "
            + $"tee -o stat.txt stat -liberty {LibertyFile}; "
            + $"splitnets; opt_clean -purge; rename -enumerate; write_verilog -noattr -noexpr {NetlistFile}",
            failure);
        double? area = WorkFolder.Find(statistics, @"Chip area for .*: (\S+)");
        return !GenericCells(statistics).Any() && area > 0 ? area.Value : throw new ToolException(failure);
    }

    /// <summary>Runs a script, and returns the statistics that it wrote to stat.txt.</summary>
    public static async Task<string> RunAsync(WorkFolder folder, string script, string failure)
    {
        await folder.RunAsync(OutsideProgram.Yosys, ["-q", "-p", script], failure);
        return File.ReadAllText(folder.PathOf("stat.txt"));
    }

    /// <summary>The cells whose types begin with a pattern. Versions differ in the side that has the count.</summary>
    public static int Count(string statistics, string types) => Regex
        .Matches(
            statistics,
            $@"^ +(?:(?:{types})\w* +(?<count>\d+)|(?<count>\d+) +(?:{types})\w*)\r?$",
            RegexOptions.Multiline)
        .Sum(match => int.Parse(match.Groups["count"].Value, null));

    private static Task<string> StatisticsAsync(WorkFolder folder, string module, string mapping, string failure) =>
        RunAsync(folder, $"read_verilog design.v; synth -flatten -top {module}; {mapping}", failure);

    private static IEnumerable<(string Type, int Count)> GenericCells(string statistics) =>
        CellLine().Matches(statistics).Select(m => (m.Groups["type"].Value, int.Parse(m.Groups["count"].Value, null)));

    // Yosys puts the count after the type in some versions, and before it in others.
    [GeneratedRegex(@"\$_(?<type>\w+)_ +(?<count>\d+)|(?<count>\d+) +(?:- +)?\$_(?<type>\w+)_")]
    private static partial Regex CellLine();
}
