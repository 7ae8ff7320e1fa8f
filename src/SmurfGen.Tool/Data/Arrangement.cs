using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Data;

/// <summary>Where a file's table is, as its first rows show.</summary>
/// <param name="Delimiter">What parts its cells.</param>
/// <param name="Header">The row that names the columns.</param>
/// <param name="FirstRow">The number of the first row of values. Every later row is one too, or is blank.</param>
internal sealed partial record Arrangement(char Delimiter, Arrangement.Row Header, int FirstRow)
{
    private const int SampledRows = 1000;

    // The earlier ones are never part of a number, so a file that they split into numbers uses them.
    private const string Delimiters = "\t;|, ";

    public static Arrangement Find(string sample, DataRequest request, List<Message> warnings)
    {
        if (request.Delimiter is { } given && given != '\t' && (given is < ' ' or > '~' or '"' or '.' or '-' or '+'
            || char.IsAsciiLetterOrDigit(given)))
        {
            throw ToolException.Usage($"{DataRequest.DelimiterFlag} cannot be '{given}'. Use a sign such as , or ;.");
        }

        (char Delimiter, List<Row> Rows)[] readings =
            [.. (request.Delimiter?.ToString() ?? Delimiters).Select(sign => (sign, Read(sample, sign)))];

        // Failing numbers, whatever has digits shows where the table is, so that its bad cells can be named.
        foreach (Func<string, bool> isValue in (Func<string, bool>[])[Numbers.IsNumber, Value().IsMatch])
        {
            int[] scores = [.. readings.Select(r => r.Rows.Count(row => row.Cells.Count(isValue) >= 2))];
            if (scores.Max() > 0)
            {
                (char delimiter, List<Row> rows) = readings[Array.FindIndex(scores, score => 2 * score > scores.Max())];
                return Locate(delimiter, rows, isValue, request, warnings);
            }
        }

        throw new ToolException(request.At(
            1,
            0,
            "No row near the top has two numbers. Give a header, then a row for each point, with its inputs and "
            + $"result. Check for a stray quotation mark, or give {DataRequest.DelimiterFlag}."));
    }

    private static List<Row> Read(string sample, char delimiter)
    {
        using var reader = new RowReader(new StringReader(sample), delimiter);
        var rows = new List<Row>();
        while (rows.Count < SampledRows && reader.MoveNext())
        {
            string[] cells = [.. Enumerable.Range(0, reader.Count).Select(cell => reader.Cell(cell).ToString())];
            rows.Add(new Row(reader.Number, reader.Line, cells, reader.HasSwallowed(int.MaxValue)));
        }

        return rows;
    }

    private static Arrangement Locate(
        char delimiter, List<Row> rows, Func<string, bool> isValue, DataRequest request, List<Message> warnings)
    {
        // A title may hold numbers among its words, but the row after it does not.
        int[] values = [.. rows.Select(row => row.Cells.Count(isValue))];
        int first = Enumerable.Range(0, rows.Count).Where(i => values[i] >= 2).OrderBy(i =>
            values[i] == rows[i].Filled || values.ElementAtOrDefault(i + 1) >= 2 ? 0 : 1).First();

        // Bad rows at the top are still rows, to be named with the others.
        while (first > 0 && (values[first - 1] > 0
            || rows[first - 1].Cells.All(cell => Missing().IsMatch(cell) || Value().IsMatch(cell))))
        {
            first--;
        }

        if (rows.Take(first).FirstOrDefault(row => row.HasStrayQuote) is { } stray)
        {
            throw new ToolException(DataFile.StrayQuote(request, stray.Number, stray.Line));
        }

        if (first == 0)
        {
            throw new ToolException(request.At(
                rows[0].Line,
                0,
                "No row of names comes before the numbers. Add a header such as x,y,result, and give each point "
                + "a row of its own."));
        }

        bool hasUnits = first > 1 && rows[first - 2].Filled >= Math.Max(2, rows[first - 1].Cells.Length)
            && rows[first - 2].Number + 1 == rows[first - 1].Number && rows[first - 1].Cells.All(Unit().IsMatch);
        int header = first - (hasUnits ? 2 : 1);
        if (hasUnits)
        {
            Warn(rows[first - 1], "is taken for units. If it names the columns, put a blank row above it.");
        }

        if (rows.Take(header).LastOrDefault(row => row.Filled >= rows[header].Filled) is { } wide)
        {
            Warn(wide, $"is left out as a title, and row {rows[header].Number} is taken for the header. "
                + "Remove whichever is not the header.");
        }

        return new Arrangement(delimiter, rows[header], rows[first].Number);

        void Warn(Row row, string text) =>
            warnings.Add(request.At(row.Line, 0, $"Row {row.Number} {text}") with { IsWarning = true });
    }

    [GeneratedRegex(@"\A\W{0,3}[0-9]")]
    private static partial Regex Value();

    [GeneratedRegex(@"\A(?:|\#[A-Z/0]+[!?]?|\#+|\?+|(?i:n/?a|[-+]?(?:nan|inf)|null|none|err(?:or)?))\z")]
    private static partial Regex Missing();

    [GeneratedRegex("""
        \A(?:[-–]*|\(.*\)|\[.*\]|(?:(?:[pnuµμmcdhkMG]?(?:[msgAKVWJNFHTCLlΩ]|Hz|Pa|bar|rad|mol|[oO]hms?|Bm?)
        |°[CF]?|deg[CF]?|%|ppm|rpm|psi|min|h|lx|counts?|LSB)[23²³]?(?:[/·*]|\z)){1,3})\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unit();

    internal sealed record Row(int Number, int Line, string[] Cells, bool HasStrayQuote)
    {
        public int Filled => Cells.Count(cell => cell.Length > 0);
    }
}
