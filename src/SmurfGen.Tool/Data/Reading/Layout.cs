using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>Where a file's table is. The block of numbers is found first, and then its header.</summary>
internal sealed class Layout
{
    private readonly DataRequest request;

    /// <param name="rows">The file's rows, which are read more than once.</param>
    /// <param name="pattern">What its rows of values look like.</param>
    /// <param name="request">The flags.</param>
    public Layout(IEnumerable<Row> rows, Pattern pattern, DataRequest request)
    {
        Pattern = pattern;
        this.request = request;
        (List<Block> all, Rival) = Block.Find(rows, pattern, request);
        bool isGiven = request.Lines is not null;
        int first = isGiven ? 0 : Math.Max(all.FindIndex(block => block.IsTable), 0);
        int last = isGiven ? all.Count - 1 : all.FindLastIndex(block => block.Counts);
        if (last < 0)
        {
            throw request.Error(request.Lines?.First ?? 1, "There is no row of numbers. Give each point a row.");
        }

        // The header may lie above stray rows of numbers, which are then the table's first.
        IEnumerable<Row> strays = all.Take(first).SelectMany(block => block.Above.Union([block.First, block.Last]));
        Above = [.. strays.Concat(all[first].Above).Reverse()];
        Top = all[first].First;
        Header = request.HeaderLine is { } line ? Header.Of(RowAt(rows, line), pattern)
            : request.NoHeader ? null
            : Header.Find(Above, pattern);
        FirstRow = Above.TakeWhile(row => !isGiven && row.Line > Header?.Row.Line && row != Header.Other?.Row)
            .LastOrDefault(IsBadRow) ?? Top;
        Blocks = [.. all.Take(last + 1).Where(block => block.First.Line >= FirstRow.Line)];
        Steps = Step.Find(Blocks);
    }

    public Pattern Pattern { get; }

    public IReadOnlyList<Block> Blocks { get; }

    /// <summary>The longest run of other lines with several numbers, such as labelled rows.</summary>
    public (int First, int Last, int Rows) Rival { get; }

    /// <summary>The lines above the block of numbers, the nearest first.</summary>
    public Row[] Above { get; }

    /// <summary>The first row of that block.</summary>
    public Row Top { get; }

    public Header? Header { get; }

    /// <summary>The first row to read, which is above the block if it begins with a bad cell.</summary>
    public Row FirstRow { get; }

    public Row LastRow => Blocks[^1].Last;

    /// <summary>What the titles of its blocks set.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>Whether a line that does not begin with a number is taken for a row all the same.</summary>
    public bool IsBadRow(Row row) => Pattern.MayBeValues(row) && !Step.IsTitle(row);

    /// <summary>The rows to read. Any other in the table's lines is a comment, a rule line or a title.</summary>
    public IEnumerable<Row> Among(IEnumerable<Row> rows) => rows
        .SkipWhile(row => row.Line < FirstRow.Line).TakeWhile(row => row.Line <= LastRow.Line)
        .Where(row => Pattern.IsValues(row) || (request.Lines is null && IsBadRow(row)));

    private static Row RowAt(IEnumerable<Row> rows, int line) =>
        rows.FirstOrDefault(row => row.LastLine >= line) is { } row && row.Line <= line
            ? row
            : throw ToolException.Usage($"{DataRequest.HeaderFlag} is {line}, a blank line. Lines count from 1.");
}
