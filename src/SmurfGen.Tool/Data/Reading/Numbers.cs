using System.Globalization;
using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>Reads numbers as spreadsheets show them: with either decimal mark, thousands in groups, or a %.</summary>
internal static partial class Numbers
{
    private const int LongestNumber = 400;

    private static readonly NumberFormatInfo Comma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>The finite number in a cell, or null.</summary>
    public static double? Read(ReadOnlySpan<char> cell, char mark)
    {
        NumberFormatInfo format = mark == ',' ? Comma : NumberFormatInfo.InvariantInfo;
        bool read = double.TryParse(cell, NumberStyles.Float, format, out double value)
            || (Undress(cell, mark) is { } bare && double.TryParse(bare, NumberStyles.Float, format, out value));
        return read && double.IsFinite(value) ? value : null;
    }

    /// <summary>The number under whichever mark gives one, for a look at a cell before the mark is known.</summary>
    public static double? Guess(ReadOnlySpan<char> cell) =>
        cell is [.., ','] ? null : Read(cell, '.') ?? Read(cell, ',');

    public static bool IsNumber(ReadOnlySpan<char> cell) => Guess(cell) is not null;

    /// <summary>Whether a cell has a value under each mark, and they differ, as with 1,234.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> cell) =>
        cell.ContainsAny('.', ',') && Read(cell, '.') is { } one && Read(cell, ',') is { } other && one != other;

    private static string? Undress(ReadOnlySpan<char> cell, char mark)
    {
        // Fortran writes a D before an exponent.
        string text =
            cell.Length > LongestNumber
                ? ""
                : cell.ToString().Replace('−', '-').Replace("D+", "E+").Replace("D-", "E-");
        if (!(mark == ',' ? WithComma() : WithPoint()).IsMatch(text))
        {
            return null;
        }

        // An exponent, unlike a division, gives 12.3% the very bits of 0.123.
        return string.Concat(text.Where(c => c == mark || c is '-' or '+' || char.IsAsciiLetterOrDigit(c)))
            + (text.EndsWith('%') ? "e-2" : "");
    }

    // A number in groups has no exponent, so 1.234E+05 shows which its mark is.
    [GeneratedRegex(
        @"\A[-+]?(?:(?!.*[eE])[1-9][0-9]{0,2}(?:[,'’\s][0-9]{3})+|[0-9]*)(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+|\s?%)?\z")]
    private static partial Regex WithPoint();

    [GeneratedRegex(
        @"\A[-+]?(?:(?!.*[eE])[1-9][0-9]{0,2}(?:[.'’\s][0-9]{3})+|[0-9]*)(?:,[0-9]*)?(?:[eE][-+]?[0-9]+|\s?%)?\z")]
    private static partial Regex WithComma();
}
