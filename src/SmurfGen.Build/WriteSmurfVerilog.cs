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
    private const string Contested = "SMURF019";
    private const string DesignReplaced = "SMURF029";

    /// <summary>The assembly that was just compiled.</summary>
    [Required]
    public string Assembly { get; set; } = "";

    /// <summary>The folder for the files.</summary>
    [Required]
    public string Folder { get; set; } = "";

    /// <summary>The project file.</summary>
    [Required]
    public string Project { get; set; } = "";

    /// <summary>The framework that was just built.</summary>
    public string Framework { get; set; } = "";

    /// <summary>The project's TargetFrameworks, if it has several.</summary>
    public string[] Frameworks { get; set; } = [];

    /// <summary>The build's configuration.</summary>
    public string Configuration { get; set; } = "";

    /// <summary>The files that the circuits are built from.</summary>
    public string[] Sources { get; set; } = [];

    /// <summary>Whether SmurfGen comes only through another project, so that having no circuits is normal.</summary>
    public bool Transitive { get; set; }

    /// <inheritdoc/>
    public override bool Execute()
    {
        try
        {
            Write(FileConstants.Read(Assembly));
        }
        catch (Exception exception) when (
            exception is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            Error(
                $"Files cannot be written to '{Folder}'. "
                    + $"{exception.Message} Set SmurfVerilogOutput to a folder that you can write to.");
        }

        return !Log.HasLoggedErrors;
    }

    private static string Describe(Claim claim) =>
        Path.GetFileName(claim.Project) + (claim.Framework is "" ? "" : $" ({claim.Framework})");

    private void Write(List<(string FileName, string Text)> files)
    {
        if (files.Count == 0 && !Transitive)
        {
            Warn(
                NothingToWrite,
                "SmurfVerilogOutput is set, but no method asks for files. "
                    + "Add Verilog = true, or another language, to a [SmurfApprox].");
        }

        // In one library, the later entity would silently replace the earlier.
        if (files.Select(file => file.FileName).Where(name => name.EndsWith(".vhd", StringComparison.Ordinal))
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            Error($"VHDL ignores case, so '{string.Join("' and '", twins)}' hold one entity. Give one another Name.");
            return;
        }

        if (files.Count == 0 && !OutputManifest.Exists(Folder))
        {
            return;
        }

        try
        {
            WriteAndClaim(files);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException
            && files.TrueForAll(file => GeneratedFiles.Holds(Path.Combine(Folder, file.FileName), file.Text)))
        {
            // A folder that is up to date may be read-only.
        }
    }

    private void WriteAndClaim(List<(string FileName, string Text)> files)
    {
        bool several = Frameworks.Length > 1 && Frameworks.Contains(Framework);
        string edition = $"{Configuration} {typeof(OutputManifest).Module.ModuleVersionId}";
        var claim = Claim.Fresh(Project, several ? Framework : "", Sources, edition);
        using var manifest = new OutputManifest(Folder, claim, several ? Frameworks : [""], edition);
        var written = new List<(string Path, string Text)>();
        foreach ((string name, string text) in files)
        {
            string path = manifest.Place(name, text, out Claim? rival);
            if (!GeneratedFiles.MayWrite(path, text))
            {
                Error(
                    $"'{path}' was not written by SmurfGen, so it is left as it is. "
                        + "Move it, or set another Name or SmurfVerilogOutput.");
                continue;
            }

            if (DesignCopies.KeepIfReplaced(path, text) is { } notice)
            {
                Warn(DesignReplaced, $"{notice} To keep that circuit, name the copy in Design; otherwise delete it.");
            }

            written.Add((path, text));
            if (GeneratedFiles.Write(path, text))
            {
                Log.LogMessage(MessageImportance.High, "SmurfGen -> {0}", path);
            }

            if (rival is not null)
            {
                string cure = rival.Project == Project
                    ? "End SmurfVerilogOutput with /$(TargetFramework), or use one formula for every framework."
                    : "Give one method another Name, or each project its own SmurfVerilogOutput.";
                string holder = $"'{Path.Combine(Folder, name)}' holds another circuit, from {Describe(rival)}";
                Warn(Contested, $"{holder}, so this one is in '{path}'. {cure}");
            }
        }

        manifest.Save();
        foreach ((string path, _) in written.Where(file => !GeneratedFiles.Holds(file.Path, file.Text)))
        {
            Error($"Two modules' names differ only in case, and '{path}' cannot hold both. Give one another Name.");
        }
    }

    private void Warn(string code, string message) =>
        Log.LogWarning(null, code, null, null, 0, 0, 0, 0, "{0}", message);

    private void Error(string message) => Log.LogError(null, NotWritten, null, null, 0, 0, 0, 0, "{0}", message);
}
