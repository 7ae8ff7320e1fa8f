using System.Text;

namespace SmurfGen.Tool.Common;

/// <summary>A file is read in the encoding of its byte-order mark, or the one that the user names, or UTF-8.</summary>
internal static class TextEncoding
{
    public const string Flag = "--encoding";

    /// <summary>What stands for bytes that are no character in the encoding.</summary>
    public const char Unreadable = '\uFFFD';

    public const string Cure = $"Save the file as UTF-8, or name its encoding, as in {Flag} windows-1252.";

    public static StreamReader Open(Stream stream, string? name) =>
        new(stream, name is null ? Encoding.UTF8 : Named(name), detectEncodingFromByteOrderMarks: true);

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw ToolException.Usage($"{Flag} is '{name}'. Use a name such as utf-8, utf-16 or windows-1250.");
        }
    }
}
