namespace SmurfGen.Tool.Data;

/// <summary>Reads measurements from delimited text. Below the header, a row is read, blank or an error.</summary>
internal sealed class DataFile
{
    private const int MostErrors = 10;

    private readonly DataRequest request;
    private readonly CancellationToken cancellation;
    private readonly List<Message> warnings = [];
    private readonly TextFile file;
    private readonly Arrangement arrangement;
    private readonly Header header;
    private readonly int[] chosen;

    private DataFile(DataRequest request, CancellationToken cancellation)
    {
        (this.request, this.cancellation) = (request, cancellation);
        file = new TextFile(request);
        arrangement = Arrangement.Find(file.Sample, request, warnings);
        header = new Header(arrangement.Header, request);
        chosen = [.. header.Inputs, .. header.Results];
    }

    /// <summary>Reads the chosen columns, or throws with what is wrong and where.</summary>
    public static Measurements Read(DataRequest request, CancellationToken cancellation)
    {
        if (request.DecimalMark is not (null or '.' or ','))
        {
            throw ToolException.Usage($"{DataRequest.DecimalFlag} is '{request.DecimalMark}'. Use a point or a comma.");
        }

        try
        {
            return new DataFile(request, cancellation).Read();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"'{request.Path}' cannot be read. {exception.Message}");
        }
        catch (NotSupportedException)
        {
            // So Sep refuses a row of millions of characters.
            throw new ToolException($"A row of '{request.Path}' has no end. Look for a stray quotation mark.");
        }
    }

    public static Message StrayQuote(DataRequest request, int row, int line) => request.At(
        line, 0, $"A quotation mark in row {row} joins it to the lines below. Remove it, or write \"a \"\" mark\".");

    private Measurements Read()
    {
        // A header that is too short says more about the file than the columns that it then lacks.
        if (Rows().Select(Misshapen).First() is { } first)
        {
            throw new ToolException(first);
        }

        header.Check();

        // Pandas and R write the rows' labels first, without a heading.
        if (header.Headings[0].Length == 0 && request.Inputs.Count == 0 && !chosen.Contains(0)
            && Rows().Any(row => !row.Cell(0).IsEmpty))
        {
            const string Text = "Column 1 has no heading, so it is left out. Give it one if it is an input.";
            warnings.Add(request.At(arrangement.Header.Line, 0, Text) with { IsWarning = true });
        }

        char mark = request.DecimalMark ?? FindMark();
        List<double>[] columns = [.. chosen.Select(_ => new List<double>())];
        List<int> numbers = [];
        List<Message> errors = [];
        bool watchGroups = request.DecimalMark is null;
        foreach (RowReader row in Rows().TakeWhile(_ => errors.Count < MostErrors))
        {
            if (Misshapen(row) is { } error)
            {
                errors.Add(error);
                continue;
            }

            numbers.Add(row.Number);
            for (int i = 0; i < chosen.Length; i++)
            {
                ReadOnlySpan<char> cell = row.Cell(chosen[i]);
                if (Numbers.Read(cell, mark) is not { } value)
                {
                    errors.Add(BadCell(row, chosen[i], mark));
                    break;
                }

                columns[i].Add(value);
                if (watchGroups && cell.Contains(mark == '.' ? ',' : '.') && Numbers.IsAmbiguous(cell))
                {
                    watchGroups = false;
                    string text = $"has {Header.Quote(cell)}, which is read as {value}, since other cells have "
                        + $"'{mark}' before decimals. Confirm that with {DataRequest.DecimalFlag}.";
                    warnings.Add(At(row, chosen[i], text) with { IsWarning = true });
                }
            }
        }

        if (errors.Count > 0)
        {
            throw new ToolException(errors);
        }

        DataColumn[] all =
            [.. chosen.Select((at, i) => new DataColumn(header.Names[at], header.Headings[at], [.. columns[i]]))];
        return new Measurements(all[..header.Inputs.Length], all[header.Inputs.Length..], [.. numbers], warnings);
    }

    /// <summary>The same reader, at each row of values in turn.</summary>
    private IEnumerable<RowReader> Rows()
    {
        using var row = new RowReader(file.Open(), arrangement.Delimiter);
        while (row.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Number >= arrangement.FirstRow)
            {
                yield return row.Number <= TextFile.MostLines ? row : throw file.TooLong();
            }
        }
    }

    /// <summary>The first cell that is a number under one mark alone decides for the whole file.</summary>
    private char FindMark()
    {
        Message? doubt = null;
        foreach (RowReader row in Rows())
        {
            foreach (int column in chosen)
            {
                ReadOnlySpan<char> cell = row.Cell(column);
                (double? point, double? comma) = (Numbers.Read(cell, '.'), Numbers.Read(cell, ','));
                if (point.HasValue != comma.HasValue)
                {
                    return point.HasValue ? '.' : ',';
                }

                // No spreadsheet that groups thousands with points parts its cells with commas or spaces.
                if (doubt is null && point != comma
                    && (cell.Contains(',') || arrangement.Delimiter is not (',' or ' ')))
                {
                    doubt = At(row, column, $"has {Header.Quote(cell)}, which may be {point} or {comma}, and no cell "
                        + $"shows which. Give {DataRequest.DecimalFlag} . or {DataRequest.DecimalFlag} ,");
                }
            }
        }

        return doubt is null ? '.' : throw new ToolException(doubt);
    }

    private Message? Misshapen(RowReader row)
    {
        if (row.HasSwallowed(header.Headings.Length))
        {
            return StrayQuote(request, row.Number, row.Line);
        }

        if (row.Count > header.Headings.Length)
        {
            return request.At(
                row.Line,
                header.Headings.Length,
                $"Row {row.Number} has {row.Count} cells, but the header in row {arrangement.Header.Number} has "
                + $"{header.Headings.Length}. Name every column"
                + (arrangement.Delimiter == ',' ? "; if decimals have commas, part the cells with semicolons." : "."));
        }

        for (int column = 1; column < row.Count; column++)
        {
            if (header.Headings[column].Length == 0 && request.Inputs.Count == 0 && !row.Cell(column).IsEmpty
                && !chosen.Contains(column))
            {
                return At(row, column, $"has no heading. Add one, or choose columns with {DataRequest.InputsFlag}.");
            }
        }

        return null;
    }

    private Message BadCell(RowReader row, int column, char mark)
    {
        ReadOnlySpan<char> cell = row.Cell(column);
        return At(row, column, cell.IsEmpty ? "is empty. Fill it in, or remove the row."
            : Numbers.Read(cell, mark == '.' ? ',' : '.') is not null
                ? $"has {Header.Quote(cell)}, but the decimal mark is '{mark}'. Use one mark throughout."
            : $"has {Header.Quote(cell)}, which is not a finite number. Correct it, remove the row, or choose other "
                + $"columns with {DataRequest.InputsFlag} and {DataRequest.ResultsFlag}.");
    }

    private Message At(RowReader row, int column, string text) =>
        request.At(row.Line, column, $"Row {row.Number}, {header.Describe(column)} {text}");
}
