using System.Text;
using System.Text.RegularExpressions;
using SmurfGen.Core.Backends;

namespace SmurfGen.Tool.Loading;

/// <summary>Spells an argument so that it can be copied from a file's header to a POSIX shell.</summary>
internal static class ShellWords
{
    public static string Of(string word) =>
        !Facts.IsInert(word) ? $"\"$(printf '{string.Concat(Encoding.UTF8.GetBytes(word).Select(Escaped))}')\""
        : Regex.IsMatch(word, @"\A[\w./:=,+%-]+\z") ? word
        : word.AsSpan().ContainsAny("\"$\\!") ? $"'{word.Replace("'", @"'\''")}'"
        : $"\"{word}\"";

    // A header holds only ASCII, and nothing that could end a comment. printf makes the rest from octal codes.
    private static string Escaped(byte code, int index) =>
        char.IsAsciiLetterOrDigit((char)code) || " .,:;=+^()<>{}".Contains((char)code) || (code == '-' && index > 0)
            ? $"{(char)code}"
            : @"\" + Convert.ToString(code, 8).PadLeft(3, '0');
}
