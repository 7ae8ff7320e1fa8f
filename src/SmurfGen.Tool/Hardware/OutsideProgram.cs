namespace SmurfGen.Tool.Hardware;

/// <summary>A program that we run but do not ship, and the Debian package that has it.</summary>
public sealed record OutsideProgram(string Command, string Title, string Package)
{
    public static readonly OutsideProgram Icarus = new("iverilog", "Icarus Verilog", "iverilog");
    public static readonly OutsideProgram IcarusRuntime = Icarus with { Command = "vvp" };
    public static readonly OutsideProgram Yosys = new("yosys", "Yosys", "yosys");
    public static readonly OutsideProgram OpenSta = new("sta", "OpenSTA", "opensta");
    public static readonly OutsideProgram NextPnr = new("nextpnr-ice40", "nextpnr", "nextpnr-ice40");

    /// <summary>The program's full path, or null if it is not on the PATH.</summary>
    public string? Location => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.GetFullPath(Path.Combine(folder, Command + (OperatingSystem.IsWindows() ? ".exe" : ""))))
        .FirstOrDefault(File.Exists);

    /// <summary>What to install for those of the programs that are missing; null if none is.</summary>
    public static string? Advice(params IEnumerable<OutsideProgram> programs)
    {
        OutsideProgram[] missing = [.. programs.Where(p => p.Location is null).DistinctBy(p => p.Package)];
        return missing.Length == 0
            ? null
            : $"Not on the PATH: {string.Join(", ", missing.Select(p => $"{p.Command} ({p.Title})"))}. "
                + $"On Debian or Ubuntu: sudo apt install {string.Join(" ", missing.Select(p => p.Package))}";
    }
}
