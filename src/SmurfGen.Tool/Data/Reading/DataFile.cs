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
        try
        {
            IEnumerable<string> lines = new TextFile(request).Lines(cancellation);
            var pattern = Pattern.Find(lines, request);
            IEnumerable<Row> all = Row.Read(lines, pattern.Delimiter, request);
            var layout = new Layout(all, pattern, request);
            IEnumerable<Row> rows = layout.Among(all);
            (Doubts doubts, MapHead? head) = (new Doubts(layout, request), MapHead.Find(layout, request));
            if (request.IsGrid)
            {
                return head is not null
                    ? new Map(layout, head, request).Read(rows, doubts.OfBlocks())
                    : throw request.Error(layout.Top.Line, $"{DataRequest.GridFlag} needs a top line with a number for "
                        + $"each column, in order. Name it with {DataRequest.HeaderFlag}, or leave the flag out.");
            }

            Row[] sample = [.. rows.Take(SampledRows)];
            Message? ofMap =
                request.HeaderLine is null && !request.NoHeader ? head?.Doubt(layout, request, sample) : null;
            List<Message> warnings = [.. doubts.OfBlocks().Prepend(ofMap).Append(doubts.OfHeader()).OfType<Message>()];
            return Read(rows, layout, new Columns(layout, sample, request), request, warnings);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"'{request.Path}' cannot be read. {exception.Message}");
        }
    }

    private static Measurements Read(
        IEnumerable<Row> rows, Layout layout, Columns columns, DataRequest request, List<Message> warnings)
    {
        int[] chosen = [.. columns.Inputs, .. columns.Results];
        var reader = new CellReader(request, layout, columns.Describe);
        reader.FindMark(from row in rows from column in chosen select (row, column));
        List<double>[] values = [.. chosen.Select(_ => new List<double>())];
        List<int> numbers = [];
        (Row? marked, int marks) = (null, 0);
        foreach (Row row in rows.TakeWhile(_ => !reader.HasSeenEnough))
        {
            if (columns.Stray(row) is var (column, text))
            {
                reader.Refuse(row, column, text);
            }

            (marked, marks) = row.IsComment ? (marked ?? row, marks + 1) : (marked, marks);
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
