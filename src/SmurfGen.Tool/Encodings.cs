using System.Text;
using System.Text.Unicode;

namespace SmurfGen.Tool;

internal static class Encodings
{
    /// <summary>
    /// The encoding to give a reader that heeds byte-order marks. Without a mark, a zero in every other byte means
    /// UTF-16, and what is not UTF-8 is Windows-1252, as it is to the C# compiler.
    /// </summary>
    /// <param name="start">The first bytes of a file.</param>
    /// <param name="isWhole">Whether they are all of it; if not, they may end within a character.</param>
    public static Encoding Guess(ReadOnlySpan<byte> start, bool isWhole)
    {
        int balance = 0;
        for (int i = 0; i + 1 < start.Length; i += 2)
        {
            balance += (start[i + 1] == 0 ? 1 : 0) - (start[i] == 0 ? 1 : 0);
        }

        // Given UTF-16, a StreamReader would take UTF-32's mark for that one's.
        return start is [0xFF, 0xFE, ..] or [0, 0, 0xFE, 0xFF, ..] ? Encoding.UTF8
            : Math.Abs(balance) > start.Length / 8 ? (balance > 0 ? Encoding.Unicode : Encoding.BigEndianUnicode)
            : Utf8.IsValid(isWhole ? start : start[..(start.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)])
                ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
