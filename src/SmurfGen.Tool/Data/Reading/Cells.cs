using System.Buffers;
using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>
/// Tells from a cell's text what it is meant to be. U+FFFD is a character that could not be read, and may stand
/// wherever a sign such as ° or – may.
/// </summary>
internal static partial class Cells
{
    private const int LongestShown = 60;

    private const string Symbol = """
        (?:[pnuµμ\uFFFDmcdhkMG]?(?:[msgAKVWJNFHTCLlΩΩ]|Hz|Pa|bar|rad|mol|Bm?|Nm|[AW]h)
        |[°\uFFFD][CF]?|[℃℉%]|[dD]eg\ ?[CF]?|ppm|rpm|psi|min|h|lx|LSB
        |(?i:(?:[kmM]|milli|micro|kilo)?(?:ohm|volt|amp|ampere|watt|second|sec|hour|met(?:er|re)|degree|count)s?
        |hertz|kelvin|celsius|percent|sequence))
        """;

    private const string Unit = $@"(?:{Symbol}[23²³\uFFFD]?(?:[/·\uFFFD*]|\z)){{1,3}}";

    // Nearly every cell has only these, which is quicker to see than a pattern.
    private static readonly SearchValues<char> Plain = SearchValues.Create("0123456789.,-");

    /// <summary>Whether it is meant for a number, even if it cannot be read as one, as with <c>2 V</c>.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) =>
        (cell is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..] && !cell.ContainsAnyExcept(Plain))
            || Value().IsMatch(cell);

    /// <summary>Whether it is empty, or a program's sign that it has no number.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing().IsMatch(cell);

    public static bool IsWord(ReadOnlySpan<char> cell) => !IsValue(cell) && !IsMissing(cell);

    public static bool IsDate(ReadOnlySpan<char> cell) => Date().IsMatch(cell);

    /// <summary>
    /// Whether all are units, or most are units that are spelled out. A letter alone is as likely a name.
    /// </summary>
    public static bool AreUnits(string[] cells) => cells.All(Units().IsMatch)
        || 2 * cells.Count(cell => cell is [not ('(' or '['), _, _, _, ..] && Units().IsMatch(cell)) > cells.Length;

    public static bool IsComment(ReadOnlySpan<char> cell) =>
        cell is ['#' or '%' or '!' or '*' or ';' or '@', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(cell);

    /// <summary>Users' text on one line.</summary>
    public static string Tidy(string text) => Space().Replace(text.Replace("\"\"", "\""), " ").Trim();

    /// <summary>Users' text, made fit to stand in a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length > LongestShown
        ? Quote($"{text[..(LongestShown - 3)]}...")
        : $"'{Space().Replace(text.ToString(), " ")}'";

    [GeneratedRegex(
        $@"\A[-+−<>~$€£.,\uFFFD]{{0,2}}[0-9]\P{{L}}*(?:[eEdD][-+]?[0-9]\P{{L}}*|[kM]|{Unit})?\z",
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Value();

    [GeneratedRegex(@"\A(?:|\#[A-Z/0]+[!?]?|[-–—#*?.\uFFFD]+|(?i:n/?a|[-+]?(?:nan|inf)|null|none|err(?:or)?))\z")]
    private static partial Regex Missing();

    [GeneratedRegex(@"\A\#(?:N/A|[A-Z/0]+[!?])\z")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"\A[0-9]+(?:([-/.])[0-9]+\1[0-9]|:[0-9]{2})")]
    private static partial Regex Date();

    [GeneratedRegex($@"\A(?:[-–\uFFFD]*|\(.*\)|\[.*\]|{Unit})\z", RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Units();

    [GeneratedRegex(@"[\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+")]
    private static partial Regex Space();
}
