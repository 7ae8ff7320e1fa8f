using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace SmurfGen.Tool.Loading;

/// <summary>Tells C# files from a formula, and decodes them.</summary>
internal static partial class SourceFiles
{
    private const int LargestFile = 64 << 20;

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
                $"'{other}' is not a .cs file. Name each C# file that holds a function or its helpers.");
        }

        return sources.Count == 1 ? false : throw ToolException.Usage(
            $"'{other}' is one of {sources.Count} arguments, but not a .cs file. "
            + "Give one formula, in quotes, or only .cs files.");
    }

    public static string Read(string path)
    {
        try
        {
            return !File.Exists(path) ? throw new ToolException($"There is no file '{path}'. Check the path.")
                : new FileInfo(path).Length > LargestFile
                    ? throw new ToolException($"'{path}' is over 64 MB. Move the function to a file of its own.")
                : Decode(File.ReadAllBytes(path));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"'{path}' cannot be read. {exception.Message}");
        }
    }

    /// <summary>
    /// A byte-order mark decides. Without one, zero bytes mean UTF-16, and what is not UTF-8 is Windows-1252, as
    /// it is to the compiler.
    /// </summary>
    private static string Decode(byte[] bytes)
    {
        Encoding unmarked = bytes switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"[./\\]")]
    private static partial Regex LooksLikePath();
}
