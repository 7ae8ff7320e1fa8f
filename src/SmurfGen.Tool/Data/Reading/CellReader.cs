using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>Reads a table's cells under one decimal mark, and collects what is wrong with them.</summary>
/// <param name="request">The flags.</param>
/// <param name="layout">The table.</param>
/// <param name="describe">A column, as a message names it.</param>
internal sealed class CellReader(DataRequest request, Layout layout, Func<int, string> describe)
{
    private const int MostErrors = 10;

    private readonly List<Message> errors = [];
    private Message? grouped;
    private char mark = request.DecimalMark ?? '.';

    public bool HasSeenEnough => errors.Count >= MostErrors;

    /// <summary>The first cell that is a number under one mark alone decides for the whole file.</summary>
    public void FindMark(IEnumerable<(Row Row, int Column)> cells)
    {
        Message? doubt = null;

        // Only a spreadsheet does, and then it parts its cells with neither commas nor spaces.
        bool mayGroupWithPoints =
            layout.Pattern.Delimiter is not (',' or ' ') && !layout.Above.Any(row => Step.IsSpice(row.Text));
        foreach ((Row row, int column) in request.DecimalMark is null ? cells : [])
        {
            ReadOnlySpan<char> cell = row[column];
            (double? point, double? comma) =
                cell.ContainsAny('.', ',') ? (Numbers.Read(cell, '.'), Numbers.Read(cell, ',')) : default;
            if (point.HasValue != comma.HasValue)
            {
                mark = point.HasValue ? '.' : ',';
                return;
            }

            if (doubt is null && point != comma && (cell.Contains(',') || mayGroupWithPoints))
            {
                doubt = At(row, column, $"has {Cells.Quote(cell)}, which may be {point} or {comma}, and no cell shows "
                    + $"which. Give {DataRequest.DecimalFlag} . or {DataRequest.DecimalFlag} ,");
            }
        }

        if (doubt is not null)
        {
            throw new ToolException(doubt);
        }
    }

    /// <summary>The number in a cell's text; or NaN, which <see cref="Finish"/> then refuses.</summary>
    public double Read(Row row, int column, ReadOnlySpan<char> cell)
    {
        char other = mark == '.' ? ',' : '.';
        if (Numbers.Read(cell, mark) is not { } value)
        {
            Refuse(row, column, cell.IsEmpty
                ? $"is empty. Fill it in, remove the row, or choose the rows with {DataRequest.LinesFlag}."
                : Numbers.Read(cell, other) is not null
                    ? $"has {Cells.Quote(cell)}, but the decimal mark is '{mark}'. Use one mark throughout."
                : $"has {Cells.Quote(cell)}, which is not a finite number. Correct it, remove the row, or choose what "
                    + $"to read with {DataRequest.LinesFlag}, {DataRequest.InputsFlag} and {DataRequest.ResultsFlag}.");
            return double.NaN;
        }

        if (grouped is null && request.DecimalMark is null && cell.Contains(other) && Numbers.IsAmbiguous(cell))
        {
            grouped = At(row, column, $"has {Cells.Quote(cell)}, which is read as {value}, since other cells have "
                + $"'{mark}' before decimals. Confirm that with {DataRequest.DecimalFlag}.");
        }

        return value;
    }

    /// <summary>Notes what is wrong with a cell, unless its row has an error already.</summary>
    public void Refuse(Row row, int column, string text)
    {
        if (errors.Count == 0 || errors[^1].Line != row.Line)
        {
            errors.Add(At(row, column, text));
        }
    }

    /// <summary>Throws with the errors, or gives the warnings.</summary>
    public Message[] Finish() =>
        errors.Count > 0 ? throw new ToolException(errors) : grouped is null ? [] : [grouped with { IsWarning = true }];

    private Message At(Row row, int column, string text) =>
        request.At(row.Line, column, $"Row {row.Number}, {describe(column)} {text}");
}
