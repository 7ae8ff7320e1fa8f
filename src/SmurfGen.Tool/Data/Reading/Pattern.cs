namespace SmurfGen.Tool.Data.Reading;

/// <summary>What a file's rows of values look like, as the commonest of its first lines of numbers show.</summary>
/// <param name="Delimiter">What parts their cells.</param>
/// <param name="Columns">The cells that hold numbers; at least two.</param>
/// <param name="Width">The most cells that one has.</param>
/// <param name="HasLabels">Whether they begin with text, which may then begin as a comment does.</param>
internal sealed record Pattern(char Delimiter, int[] Columns, int Width, bool HasLabels)
{
    private const int SampledLines = 2000;
    private const int SampledCharacters = 1 << 20;

    // The earlier ones are never part of a number, so a file that they split into numbers uses them.
    private const string Delimiters = "\t;|, ";

    // A preamble's numbers come with words, so a row of nothing but numbers counts this many times. One with a cell of
    // several numbers was probably cut at the wrong sign.
    private const double PureWeight = 4;
    private const double MiscutWeight = 0.1;

    public static Pattern Find(IEnumerable<string> lines, DataRequest request)
    {
        IEnumerable<string> withDigits =
            lines.Where((text, i) => request.Allows(i + 1) && text.AsSpan().ContainsAnyInRange('0', '9'));
        var taken = new List<string>();
        int size = 0;
        foreach (string text in withDigits.Take(SampledLines).TakeWhile(_ => size < SampledCharacters))
        {
            taken.Add(text);
            size += text.Length;
        }

        string[] sample = [.. taken];
        return Among(sample, request, row => row.IsComment ? [] : row.NumberCells)
            ?? Among(sample, request, row => row.NumberCells)

            // Failing numbers, whatever has digits shows where the table is, so that its bad cells can be named.
            ?? Among(sample, request, row => Enumerable.Range(0, row.Count).Where(cell => Cells.IsValue(row[cell])))
            ?? throw request.Error(
                request.Lines?.First ?? 1,
                "No line has two numbers, each alone in its cell. Give each point a row, with its inputs and its "
                + $"result, or give {DataRequest.DelimiterFlag}.");
    }

    /// <summary>Whether a row has a value in each of the columns, and is no wider than the others.</summary>
    public bool Fits(Row row) => row.Count <= Width && Array.TrueForAll(Columns, column => Cells.IsValue(row[column]));

    /// <summary>Whether a row is meant to be one of the values, though it may have bad cells.</summary>
    public bool IsValues(Row row) => row.IsComment
        ? HasLabels && Fits(row)
        : Cells.IsValue(row[Columns[0]])
            ? row.Count == Width || !HasWord(row)
            : !row.IsRuleLine && !HasWord(row) && Array.Exists(Columns, column => !row[column].IsEmpty)
                && !Cells.AreUnits(row.ToArray());

    /// <summary>Whether a line with a word may be a row of values all the same, with a bad cell.</summary>
    public bool MayBeValues(Row row) => !row.IsComment && (row.Count > Width
        ? Delimiter != ' ' && row.NumberCells.Any()
        : Array.Exists(Columns, c => Numbers.IsNumber(row[c]) || (row.Count > 1 && row[c] is [>= '0' and <= '9', ..])));

    private static Pattern? Among(string[] sample, DataRequest request, Func<Row, IEnumerable<int>> values)
    {
        (Pattern? Pattern, double Score)[] readings =
            [.. (request.Delimiter?.ToString() ?? Delimiters).Select(sign => Commonest(sample, sign, values))];
        double best = readings.Max(reading => reading.Score);
        return Array.Find(readings, reading => 2 * reading.Score > best).Pattern;
    }

    private static (Pattern? Pattern, double Score) Commonest(
        string[] sample, char delimiter, Func<Row, IEnumerable<int>> values)
    {
        (Row Row, int[] Columns)[] rows =
        [
            .. from text in sample
               let row = new Row(text, delimiter)
               let columns = values(row).ToArray()
               where columns.Length >= 2
               select (row, columns),
        ];
        var alike = rows.GroupBy(candidate => string.Join(' ', candidate.Columns))
            .MaxBy(group => (group.Sum(line => IsPure(line.Row) ? PureWeight : 1), group.First().Columns.Length));
        return alike is null ? default : (
            new Pattern(
                delimiter,
                alike.First().Columns,
                alike.Max(candidate => candidate.Row.Count),
                alike.First().Columns[0] > 0 && alike.All(candidate => !candidate.Row[0].IsEmpty)),
            alike.Sum(candidate => candidate.Row.ToArray().Any(IsMiscut) ? MiscutWeight : 1));

        static bool IsPure(Row row) => !row.ToArray().Any(cell => Cells.IsWord(cell));

        static bool IsMiscut(string cell) => cell.AsSpan().ContainsAny(Delimiters) && Cells.IsValue(cell)
            && !cell.Any(char.IsLetter) && !Numbers.IsNumber(cell) && !Cells.IsDate(cell);
    }

    private bool HasWord(Row row) => Array.Exists(Columns, column => Cells.IsWord(row[column]));
}
