using nietras.SeparatedValues;

namespace SmurfGen.Tool.Data;

/// <summary>Steps through the rows of delimited text that are not blank. Spaces as delimiters count in runs.</summary>
internal sealed class RowReader(TextReader text, char delimiter) : IDisposable
{
    private readonly List<int> cells = [];
    private readonly SepReader reader = new Sep(delimiter)
        .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
        .From(text);

    // Sep's own LineNumberFrom is wrong for the first row of a file without a header.
    private int nextLine = 1;

    /// <summary>The row's number in a spreadsheet.</summary>
    public int Number => reader.Current.RowIndex + 1;

    public int Line { get; private set; }

    public int Count => cells.Count;

    /// <summary>
    /// Whether a quotation mark has probably joined rows: it spans lines, and does not enclose a cell, or encloses
    /// what could be a row of that width.
    /// </summary>
    public bool HasSwallowed(int width)
    {
        for (int cell = 0; reader.Current.Span.ContainsAny('\n', '\r') && cell < Count; cell++)
        {
            ReadOnlySpan<char> raw = Raw(cell);
            if (raw.IndexOfAny('\n', '\r') is >= 0 and int end
                && (raw is not ['"', .., '"'] || raw[end..].Count(delimiter) >= width - 1))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A cell without its padding and outer quotes; empty past the row's end.</summary>
    public ReadOnlySpan<char> Cell(int index) =>
        index >= Count ? [] : Raw(index) is var raw && raw is ['"', .., '"'] ? raw[1..^1].Trim() : raw;

    public bool MoveNext()
    {
        while (reader.MoveNext())
        {
            cells.Clear();
            SepReader.Row row = reader.Current;
            Line = nextLine;
            nextLine += 1 + Math.Max(row.Span.Count('\n'), row.Span.Count('\r'));
            for (int cell = 0; cell < row.ColCount; cell++)
            {
                if (delimiter != ' ' || row[cell].Span.Trim() is not ("" or "#"))
                {
                    cells.Add(cell);
                }
            }

            while (Count > 0 && Cell(Count - 1).IsEmpty)
            {
                cells.RemoveAt(Count - 1);
            }

            if (Count > 0)
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    // Text that ends in a DOS end-of-file mark, or was joined from files with byte-order marks, is still clean.
    private ReadOnlySpan<char> Raw(int index) => reader.Current[cells[index]].Span.Trim("\u001A\uFEFF").Trim();
}
