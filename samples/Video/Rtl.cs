using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Video;

/// <summary>
/// One result of a module, with its tlast and its tuser, and the clocks since the first pixel went in.
/// </summary>
internal sealed record Transfer(byte Pixel, bool EndsRow, bool StartsFrame, int Clock);

/// <summary>What a module takes on an iCE40 HX8K, and the speed that it reaches there.</summary>
internal sealed record Placement(int LogicCells, double Mhz);

/// <summary>The sample's Verilog in a folder, where outside programs simulate it, and place and route it.</summary>
internal sealed class Rtl
{
    private readonly string folder;
    private readonly string[] modules;

    public Rtl(string folder)
    {
        this.folder = folder;
        Dictionary<string, string> generated = new()
        {
            [Steps.LumaSmurf.VerilogModule + ".v"] = Steps.LumaSmurf.Verilog,
            [Steps.GammaSmurf.VerilogModule + ".v"] = Steps.GammaSmurf.Verilog,
            [Steps.SobelSmurf.VerilogModule + ".v"] = Steps.SobelSmurf.Verilog,
        };
        foreach ((string name, string text) in generated)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        foreach (string name in (string[])["luma_gamma.v", "stream_tb.v", "timed.v"])
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, name), Path.Combine(folder, name));
        }

        modules = [.. generated.Keys, "luma_gamma.v"];
    }

    /// <summary>Streams each pixel's bytes through one module. Null if Icarus Verilog is not installed.</summary>
    public Transfer[]? Simulate(string unit, Picture picture)
    {
        File.WriteAllBytes(Path.Combine(folder, "pixels.bin"), picture.Bytes);
        string[] size =
        [
            $"-Pstream_tb.Width={picture.Width}",
            $"-Pstream_tb.Pixels={picture.Pixels}",
            $"-Pstream_tb.Bytes={picture.BytesPerPixel}",
        ];
        string[] sources = ["stream_tb.v", .. modules];
        if (Run("iverilog", ["-g2005", "-o", "sim", "-s", "stream_tb", $"-DUNIT={unit}", .. size, .. sources]) is null
            || Run("vvp", "-n", "sim") is not { } output)
        {
            return null;
        }

        return
        [
            .. from line in output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
               where !line.Contains("$finish", StringComparison.Ordinal)
               let row = Array.ConvertAll(line.Split(' '), number => int.Parse(number, CultureInfo.InvariantCulture))
               select new Transfer((byte)row[0], row[1] == 1, row[2] == 1, row[3]),
        ];
    }

    /// <summary>Places and routes one module. Null if Yosys or nextpnr is not installed.</summary>
    public Placement? Place(string unit, int bytesPerPixel)
    {
        string script = $"read_verilog -DUNIT={unit} timed.v {string.Join(' ', modules)}; "
            + $"chparam -set Bytes {bytesPerPixel} timed; synth_ice40 -top timed -json timed.json";
        string clock = Steps.PixelMhz.ToString(CultureInfo.InvariantCulture);
        string[] part = ["--hx8k", "--package", "ct256", "--freq", clock, "--timing-allow-fail"];
        if (Run("yosys", "-q", "-p", script) is null
            || Run("nextpnr-ice40", [.. part, "--json", "timed.json", "--log", "timed.log"]) is null)
        {
            return null;
        }

        string log = File.ReadAllText(Path.Combine(folder, "timed.log"));
        return new Placement((int)Last(@"ICESTORM_LC: +(\d+)"), Last(@"Max frequency for clock .*: ([\d.]+) MHz"));

        double Last(string pattern) =>
            double.Parse(Regex.Matches(log, pattern)[^1].Groups[1].Value, CultureInfo.InvariantCulture);
    }

    /// <summary>What a program prints; null if it is not installed.</summary>
    private string? Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new IOException($"{program} failed. {output}{errors.Result}");
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
