using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Pipeline;

/// <summary>
/// What came out of the Verilog: each pixel, whether it had tlast, and the clocks that they all took.
/// </summary>
internal sealed record Rtl(byte[] Pixels, bool[] Lasts, int Clocks)
{
    /// <summary>
    /// Writes the Verilog to a folder, and there streams each pixel's bytes through one module. Null if Icarus Verilog
    /// is not installed.
    /// </summary>
    public static Rtl? Simulate(string unit, Picture picture, string folder)
    {
        Dictionary<string, string> sources = new()
        {
            [Stages.LumaSmurf.VerilogModule + ".v"] = Stages.LumaSmurf.Verilog,
            [Stages.GammaSmurf.VerilogModule + ".v"] = Stages.GammaSmurf.Verilog,
            [Stages.SobelSmurf.VerilogModule + ".v"] = Stages.SobelSmurf.Verilog,
            ["pipeline.v"] = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "pipeline.v")),
            ["pipeline_tb.v"] = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "pipeline_tb.v")),
        };
        foreach ((string name, string text) in sources)
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        File.WriteAllBytes(Path.Combine(folder, "pixels.bin"), picture.Bytes);
        try
        {
            string[] size =
            [
                $"-Ppipeline_tb.Width={picture.Width}",
                $"-Ppipeline_tb.Pixels={picture.Pixels}",
                $"-Ppipeline_tb.Bytes={picture.Bytes.Length / picture.Pixels}",
            ];
            Run(
                folder,
                "iverilog",
                ["-g2005", "-o", "sim", "-s", "pipeline_tb", $"-DUNIT={unit}", .. size, .. sources.Keys]);
        }
        catch (Win32Exception)
        {
            return null;
        }

        int[][] rows =
        [
            .. Run(folder, "vvp", "-n", "sim").Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Where(line => !line.Contains("$finish", StringComparison.Ordinal))
                .Select(line => Array.ConvertAll(line.Split(' '), n => int.Parse(n, CultureInfo.InvariantCulture))),
        ];
        return new Rtl([.. rows[..^1].Select(r => (byte)r[0])], [.. rows[..^1].Select(r => r[1] == 1)], rows[^1][0]);
    }

    private static string Run(string folder, string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new IOException($"{program} failed. {output}");
    }
}
