using System.Globalization;
using System.Text.RegularExpressions;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;

namespace SmurfGen.Testing;

/// <summary>Maps a module to the OSU 0.18 µm cells with Yosys.</summary>
internal static class Synthesis
{
    /// <summary>Where Debian's qflow-tech-osu018 puts the cells.</summary>
    public const string Liberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

    /// <summary>The cell area in µm² of a circuit with a handshake.</summary>
    public static double Area(Circuit circuit)
    {
        var code = new CodeWriter(2);
        VerilogPrinter.Write(code, "unit", Protocol.Handshake.Elaborate(circuit, Models.PlainNames(circuit)), default);
        return Area(code.ToString());
    }

    /// <summary>The cell area in µm².</summary>
    public static double Area(string verilog)
    {
        using var folder = new TempFolder();
        folder.Write("design.v", verilog);
        string script = "read_verilog design.v; synth -flatten -auto-top; "
            + $"dfflibmap -liberty {Liberty}; abc -liberty {Liberty}; opt_clean; stat -liberty {Liberty}";
        ProgramResult result = Programs.Run(folder.Path, "yosys", "-p", script);
        Match area = Regex.Match(result.Output, @"Chip area for .*: ([0-9.]+)");
        return area.Success
            ? double.Parse(area.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw new InvalidOperationException(result.Text);
    }
}
