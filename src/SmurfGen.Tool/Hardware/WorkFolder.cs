using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;
using CliWrap;
using CliWrap.Buffered;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Hardware;

/// <summary>
/// A temporary folder in which outside programs run. Files are copied in under fixed names and no shell is used,
/// so no path of the user's ever has to be quoted for a Yosys or Tcl script.
/// </summary>
public sealed partial class WorkFolder(CancellationToken cancellation) : IDisposable
{
    private readonly DirectoryInfo directory = Directory.CreateTempSubdirectory("smurfgen-");

    /// <summary>The number in the last match's first group, or null.</summary>
    public static double? Find(string log, string pattern) =>
        Regex.Matches(log, pattern, RegexOptions.Multiline).LastOrDefault() is { } match
        && double.TryParse(match.Groups[1].Value, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>The lines of a log that say what went wrong.</summary>
    public static string Complaint(string log)
    {
        string[] lines = log.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] errors = [.. lines.Where(line => ErrorLine().IsMatch(line)).Take(2)];
        string text = string.Join(" ", errors.Length > 0 ? errors : lines.TakeLast(2));
        return text.Length == 0 ? "It gave no reason." : text[..Math.Min(text.Length, 400)].TrimEnd('.') + ".";
    }

    public string PathOf(string name) => Path.Combine(directory.FullName, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <summary>Returns all that the program printed, or throws, beginning with <paramref name="failure"/>.</summary>
    public async Task<string> RunAsync(OutsideProgram program, string[] arguments, string failure)
    {
        (bool succeeded, string log) = await TryAsync(program, arguments);
        return succeeded ? log : throw new ToolException($"{failure} {program.Title} says: {Complaint(log)}");
    }

    public async Task<(bool Succeeded, string Log)> TryAsync(OutsideProgram program, string[] arguments)
    {
        try
        {
            // Yosys and Icarus put their own temporary files' paths into shell commands without quoting them.
            BufferedCommandResult result = await Cli
                .Wrap(program.Location ?? throw new ToolException(OutsideProgram.Advice(program)!))
                .WithArguments(arguments)
                .WithWorkingDirectory(directory.FullName)
                .WithEnvironmentVariables(variables => variables.Set("TMPDIR", ".").Set("TMP", ".").Set("TEMP", "."))
                .WithValidation(CommandResultValidation.None)
                .ExecuteBufferedAsync(cancellation);

            // Ctrl+C reaches the program too, which must not pass for its failure.
            cancellation.ThrowIfCancellationRequested();
            return (result.IsSuccess, result.StandardOutput + result.StandardError);
        }
        catch (Win32Exception)
        {
            throw new ToolException($"'{program.Location}' cannot be started. Install {program.Package} again.");
        }
    }

    public void Dispose() => directory.Delete(recursive: true);

    [GeneratedRegex(@"\b(error|fatal|fail)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ErrorLine();
}
