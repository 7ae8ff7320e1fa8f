using Microsoft.Build.Framework;

namespace SmurfGen.Build;

/// <summary>
/// The MSBuild task behind <c>SmurfVerilogOutput</c>. A generator must not write files, so this runs after the
/// compiler.
/// </summary>
public sealed class WriteSmurfVerilog : Microsoft.Build.Utilities.Task
{
    private const string NotWritten = "SMURF015";
    private const string NothingToWrite = "SMURF016";

    /// <summary>The assembly that was just compiled.</summary>
    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>The folder for the .v files.</summary>
    [Required]
    public string Folder { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute()
    {
        try
        {
            Write(VerilogConstants.Read(Assembly));
        }
        catch (Exception exception) when (
            exception is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            Error(
                $"Verilog cannot be written to '{Folder}'. "
                    + $"{exception.Message} Set SmurfVerilogOutput to a folder that you can write to.");
        }

        return !Log.HasLoggedErrors;
    }

    private void Write(List<(string FileName, string Text)> files)
    {
        if (files.Count == 0)
        {
            const string Message =
                "SmurfVerilogOutput is set, but no method has Verilog. Add Verilog = true to a [SmurfApprox].";
            Log.LogWarning(null, NothingToWrite, null, null, 0, 0, 0, 0, Message);
        }

        var written = new List<(string Path, string Text)>();
        foreach ((string name, string text) in files)
        {
            string path = Path.Combine(Folder, name);
            if (!GeneratedFiles.MayWrite(path, text))
            {
                Error(
                    $"'{path}' was not written by SmurfGen, so it is left as it is. "
                        + "Move it, or set another Name or SmurfVerilogOutput.");
                continue;
            }

            written.Add((path, text));
            if (GeneratedFiles.Write(path, text))
            {
                Log.LogMessage(MessageImportance.High, "SmurfGen -> {0}", path);
            }
        }

        foreach ((string path, _) in written.Where(file => !GeneratedFiles.Holds(file.Path, file.Text)))
        {
            Error($"Two modules' names differ only in case, and '{path}' cannot hold both. Give one another Name.");
        }
    }

    private void Error(string message) => Log.LogError(null, NotWritten, null, null, 0, 0, 0, 0, "{0}", message);
}
