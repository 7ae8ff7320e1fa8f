using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>
/// Reads measurements from a text file. A row of values is read or is an error, and is never passed over.
/// </summary>
internal static class DataFile
{
    // This many rows show what each column holds.
    private const int SampledRows = 1000;

    /// <summary>Reads the chosen columns, or throws with what is wrong and where.</summary>
    public static Measurements Read(DataRequest request, CancellationToken cancellation)
    {
        request.Check();
        TextFile? file = null;
        try
        {
            file = new TextFile(request);
            Measurements table = Read(file.Lines(cancellation), request);
            return table with { Warnings = [.. table.Warnings, .. UnreadableNames(table, request)] };
        }
        catch (ToolException exception) when (file?.FirstUnreadableLine is { } line)
        {
            Message first = exception.Messages[0];
            string hint =
                $"Line {line} has a character that cannot be read, which may be the cause. {TextEncoding.Cure}";
            throw new ToolException([first with { Text = $"{first.Text} {hint}" }, .. exception.Messages.Skip(1)]);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"'{request.Path}' cannot be read. {exception.Message}");
        }
    }

    /// <summary>
    /// A character that cannot be read may be a letter of a port's name. In a unit it does not matter.
    /// </summary>
    private static IEnumerable<Message> UnreadableNames(Measurements table, DataRequest request) =>
        from column in table.Inputs.Concat(table.Results)
        where Columns.WithoutUnit(column.Heading).Contains(TextEncoding.Unreadable)
        select new Message(
            $"The heading {Cells.Quote(column.Heading)} has a character that cannot be read, so its column is "
            + $"named {column.Name}. {TextEncoding.Cure}")
        {
            File = request.Path,
            IsWarning = true,
        };

    private static Measurements Read(IEnumerable<string> lines, DataRequest request)
    {
        var pattern = Pattern.Find(lines, request);
        IEnumerable<Row> all = Row.Read(lines, pattern.Delimiter, request);
        var layout = new Layout(all, pattern, request);
        IEnumerable<Row> rows = layout.Among(all);
        var doubts = new Doubts(layout, request);
        var head = MapHead.Find(layout, request);
        if (request.IsGrid)
        {
            return head is not null
                ? new Map(layout, head, request).Read(rows, doubts.OfBlocks())
                : throw request.Error(layout.Top.Line, $"{DataRequest.GridFlag} needs a top line with a number for "
                    + $"each column, in order. Name it with {DataRequest.HeaderFlag}, or leave the flag out.");
        }

        Row[] sample = [.. rows.Take(SampledRows)];
        Message? ofMap = request.HeaderLine is null && !request.NoHeader ? head?.Doubt(layout, request, sample) : null;
        List<Message> warnings = [.. doubts.OfBlocks().Prepend(ofMap).Append(doubts.OfHeader()).OfType<Message>()];
        return Read(rows, layout, new Columns(layout, sample, request), request, warnings);
    }

    private static Measurements Read(
        IEnumerable<Row> rows, Layout layout, Columns columns, DataRequest request, List<Message> warnings)
    {
        int[] chosen = [.. columns.Inputs, .. columns.Results];
        var reader = new CellReader(request, layout, columns.Describe);
        reader.FindMark(from row in rows from column in chosen select (row, column));
        List<double>[] values = [.. chosen.Select(_ => new List<double>())];
        List<int> numbers = [];
        Row? marked = null;
        int marks = 0;
        foreach (Row row in rows.TakeWhile(_ => !reader.HasSeenEnough))
        {
            if (columns.Stray(row) is var (column, text))
            {
                reader.Refuse(row, column, text);
            }

            if (row.IsComment)
            {
                marked ??= row;
                marks++;
            }

            numbers.Add(row.Number);
            for (int i = 0; i < chosen.Length; i++)
            {
                values[i].Add(columns.StepOf(chosen[i])?.At(row.Line) ?? reader.Read(row, chosen[i], row[chosen[i]]));
            }
        }

        warnings.AddRange([.. reader.Finish(), .. columns.Warnings]);
        if (marked is not null && marks < numbers.Count)
        {
            warnings.Add(request.Warning(marked.Line, 0, $"Line {marked.Line} is read as a row with the label "
                + $"{Cells.Quote(marked[0])}. If it is a comment, remove it."));
        }

        DataColumn[] all = [.. chosen.Select((column, i) => columns.With(column, [.. values[i]]))];
        return new Measurements(
            all[..columns.Inputs.Length],
            all[columns.Inputs.Length..],
            [.. numbers],
            warnings,
            new Provenance(layout.Header?.Row.Line, layout.FirstRow.Line, layout.LastRow.LastLine, columns.Summary));
    }
}
