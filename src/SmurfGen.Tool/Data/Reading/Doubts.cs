using SmurfGen.Tool.Common;
using static SmurfGen.Tool.Data.DataRequest;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>
/// Finds what could be read in two ways. Each is thrown or given as a warning, and names the line and the flag that
/// settles it.
/// </summary>
internal sealed class Doubts(Layout layout, DataRequest request)
{
    private readonly Pattern pattern = layout.Pattern;

    // A long listing repeats these on every page.
    private readonly HashSet<string> pageHead = [.. layout.Above.Select(row => row.Text.Trim())];

    private string AllLines => Lines(layout.FirstRow.Line, layout.LastRow.LastLine);

    /// <summary>Whether the blocks are one table, and all of it.</summary>
    public IEnumerable<Message> OfBlocks()
    {
        if (request.Lines is not null)
        {
            Row? passed = layout.Blocks.Skip(1).SelectMany(block => block.Above).FirstOrDefault(layout.IsBadRow);
            return passed is null ? [] : [Warning(passed, "is passed over as text. Correct it if it is a row.")];
        }

        Message?[] between = [.. layout.Blocks.Zip(layout.Blocks.Skip(1), Between)];
        return new[] { OfRival(), Array.Find(between, doubt => doubt is not null), LeftOut(layout.Blocks[^1].Below) }
            .OfType<Message>();
    }

    /// <summary>Whether the right line was taken for the header, or rightly none.</summary>
    public Message? OfHeader()
    {
        if (request.HeaderLine is not null || request.NoHeader)
        {
            return null;
        }

        if (layout.Header is not { Row: var taken } header)
        {
            Row? text = layout.Above.FirstOrDefault(row => !row.IsRuleLine && !row.IsComment && !Step.IsTitle(row));
            return text is { } row
                ? OfNoHeader(row)
                : null;
        }

        string rest = $"since line {taken.Line} is taken for the header. Confirm that with {HeaderFlag} {taken.Line}";
        if (header is { Doubt: { } doubt, Other.Row: var other })
        {
            return Warning(other, $"is left out as {doubt}, {rest}, or give {HeaderFlag} {other.Line}.");
        }

        return Array.Find(layout.Above, row => row.Number + 1 == taken.Number) is { } before && pattern.Fits(before)
            ? Warning(before, $"is left out, {rest}, or correct it if it is a row.")
            : null;
    }

    private static string Lines(int first, int last) => $"{LinesFlag} {first}:{last}";

    private Message? OfRival()
    {
        (int first, int last, int rows) = layout.Rival;
        string text = $"Lines {first} to {last} look like a table too. Choose with {Lines(first, last)} or {AllLines}.";

        // Above the header they are most likely a long preamble.
        return rows <= layout.Blocks.Sum(block => block.Rows) ? null
            : last < layout.Header?.Row.Line ? request.Warning(first, 0, text)
            : throw request.Error(first, text);
    }

    private Message? Between(Block before, Block block)
    {
        Row[] text = [.. block.Above.Where(row => !row.IsRuleLine && !pageHead.Contains(row.Text.Trim()))];
        bool hasHeader = text.Any(row => !row.IsComment && Header.Named(row, pattern) is not null);
        bool areBadRows = text.Length > 0 && text.All(layout.IsBadRow) && !before.StartsAgainAt(block.First);
        if (!before.Counts || areBadRows || (layout.Steps.Count > 0 && !hasHeader))
        {
            return null;
        }

        Row start = text.FirstOrDefault() ?? block.Above.FirstOrDefault() ?? block.First;
        string cure = $"Take one block with {Lines(layout.FirstRow.Line, before.Last.LastLine)}, or join them with "
            + $"{AllLines}. If they differ in an input, give that a column.";
        if (block.Above.Length == 0)
        {
            return Warning(start, $"starts another block of rows, which is read with the first. {cure}");
        }

        if (hasHeader || !(before.GoesOnAt(block.First) || before.Rows == 1))
        {
            throw request.Error(start.Line, $"Line {start.Line} starts another block of rows. {cure}");
        }

        return Array.Find(text, row => !row.IsComment) is { } remark
            ? Warning(remark, $"is passed over as a remark. Begin it with #, or give {AllLines}.")
            : null;
    }

    /// <summary>The nearest line above a table for which no header was found may have been meant for one.</summary>
    private Message? OfNoHeader(Row row)
    {
        string commas = pattern.Delimiter == ',' ? "; if decimals have commas, part the cells with semicolons" : "";
        Message unfit = Warning(row, $"has {row.Count} cells, but the rows below have {layout.Top.Count}. Name every "
            + $"column{commas}. If it is no header, give {NoHeaderFlag}.");

        // Any sentence has cells where spaces part them.
        return row.Count < 2 || row.NumberCells.Any() ? LeftOut(row)
            : pattern.Delimiter == ' ' ? unfit
            : throw new ToolException(unfit with { IsWarning = false });
    }

    /// <summary>A line beside the table could be a bad row of it.</summary>
    private Message? LeftOut(Row? row) => row is not null && request.Lines is null && layout.IsBadRow(row)
        ? Warning(row, $"is left out, since it has words. Correct it if it is a row, or confirm with {AllLines}.")
        : null;

    private Message Warning(Row row, string text) => request.Warning(row.Line, 0, $"Line {row.Line} {text}");
}
