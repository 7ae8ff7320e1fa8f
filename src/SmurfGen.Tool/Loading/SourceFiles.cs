using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Loading;

/// <summary>Tells C# files and tables from a formula, and decodes C# files.</summary>
internal static partial class SourceFiles
{
    private const int LargestFile = 64 << 20;

    /// <summary>
    /// Whether the arguments name one table. Instruments have endings of their own, so any file is one unless it is
    /// code. A usual ending counts even for a file that is missing, which is then not taken for a formula.
    /// </summary>
    public static bool IsTable(IReadOnlyList<string> sources) => sources is [var path]
        && Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" or ".TSV" or ".TAB" or ".TXT" or ".DAT" or ".XLSX" or ".XLS" or ".ODS" => true,
            ".CS" or ".CSPROJ" or ".JSON" or ".C" or ".CPP" or ".H" or ".PY" or ".M" or ".V" or ".VHD" => false,
            _ => LooksLikePath().IsMatch(path) && File.Exists(path),
        };

    /// <summary>Whether the arguments name C# files. The only other thing that they may be is one formula.</summary>
    public static bool AreFiles(IReadOnlyList<string> sources)
    {
        string? other = sources.FirstOrDefault(source => !source.EndsWith(".cs", StringComparison.OrdinalIgnoreCase));
        if (other is null)
        {
            return true;
        }

        // A file or folder that happens to be called x must not change what the formula x means.
        if (LooksLikePath().IsMatch(other) && Path.Exists(other))
        {
            throw ToolException.Usage(
                $"'{other}' is not a .cs file. Name each C# file that holds a function or its helpers, "
                + "or one table. Give code in another language as a formula: its text, in quotes.");
        }

        return sources.Count == 1 ? false : throw ToolException.Usage(
            $"'{other}' is one of {sources.Count} arguments, but not a .cs file. "
            + "Give one formula, in quotes, or only .cs files.");
    }

    /// <summary>The text of a C# file or a saved design.</summary>
    public static string Read(string path, string? encoding = null)
    {
        if (!File.Exists(path))
        {
            throw new ToolException($"There is no file '{path}'. Check the path.");
        }

        try
        {
            if (new FileInfo(path).Length > LargestFile)
            {
                throw new ToolException($"'{path}' is over 64 MB. Move the function to a file of its own.");
            }

            using StreamReader reader = TextEncoding.Open(File.OpenRead(path), encoding);
            return reader.ReadToEnd();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"'{path}' cannot be read. {exception.Message}");
        }
    }

    [GeneratedRegex(@"[./\\]")]
    private static partial Regex LooksLikePath();
}
