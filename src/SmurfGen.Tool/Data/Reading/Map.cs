using System.Text.RegularExpressions;
using SmurfGen.Core.Text;
using SmurfGen.Tool.Common;
using static SmurfGen.Tool.Data.DataRequest;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>Reads a table with one input down its first column, a second along its top, and results between.</summary>
internal sealed partial class Map(Layout layout, MapHead head, DataRequest request)
{
    private readonly CellReader reader = new(request, layout, column => $"column {column + 1}");
    private readonly List<(double Down, double Along, double Result, int Row)> points = [];
    private readonly HashSet<double> sides = [];

    /// <summary>One row for each cell that has a result. An empty cell is a point that was not measured.</summary>
    public Measurements Read(IEnumerable<Row> rows, IEnumerable<Message> warnings)
    {
        string[] titles = Titles();
        string[] names = Columns.NamesOf(titles);
        IEnumerable<int> columns = Enumerable.Range(head.Side, head.Axis.Length + 1);
        rows = rows.Where(row => row.Line > head.Row.Line);
        reader.FindMark(from row in rows.Append(head.Row) from column in columns select (row, column));
        double[] tops = [.. head.Axis.Select((cell, i) => reader.Read(head.Row, head.Side + 1 + i, cell))];
        foreach (Row row in rows.TakeWhile(row => !reader.HasSeenEnough && IsNew(row)))
        {
            Add(row, tops);
        }

        warnings = [.. warnings, .. reader.Finish()];
        if (points.Count == 0 || names.Distinct().Count() < names.Length)
        {
            throw request.Error(head.Row.Line, points.Count == 0
                ? "The map has no results. Put one in each cell."
                : $"The map's names are {string.Join(", ", names)}. Give each its own with {InputsFlag}.");
        }

        int empty = (sides.Count * tops.Length) - points.Count;
        string summary = $"It is a map of {names[2]}, with {names[0]} down column {head.Side + 1} and {names[1]} "
            + $"along the top{(empty > 0 ? $", and {Words.Count(empty, "empty cell")}" : "")}.";
        return new Measurements(
            [
                new(names[0], titles[0], [.. points.Select(point => point.Down)]) { Column = head.Side + 1 },
                new(names[1], titles[1], [.. points.Select(point => point.Along)]),
            ],
            [new(names[2], titles[2], [.. points.Select(point => point.Result)])],
            [.. points.Select(point => point.Row)],
            [.. warnings],
            new Provenance(head.Row.Line, rows.First().Line, layout.LastRow.LastLine, summary));
    }

    [GeneratedRegex(@"\\|/(?![^()\[\]]*[)\]])")]
    private static partial Regex Slash();

    /// <summary>Refuses a row without a number of its own at the side, which is how a second map begins.</summary>
    private bool IsNew(Row row)
    {
        if (Numbers.Guess(MapHead.NumberIn(row[head.Side].ToString())) is { } side && sides.Add(side))
        {
            return true;
        }

        reader.Refuse(
            row, head.Side, $"needs a number that no other row has. If another map starts here, give {LinesFlag}.");
        return false;
    }

    private void Add(Row row, double[] tops)
    {
        int count = row.Count - head.Side - 1;
        if (count > tops.Length || (count < tops.Length && layout.Pattern.Delimiter == ' '))
        {
            reader.Refuse(row, head.Side, $"begins {Words.Count(count, "result")}, but the top has {tops.Length} "
                + "numbers. Give each column a number, and write - where a result is missing.");
        }

        double down = reader.Read(row, head.Side, MapHead.NumberIn(row[head.Side].ToString()));
        for (int i = 0, column = head.Side + 1; i < tops.Length; i++, column++)
        {
            if (!Cells.IsMissing(row[column]))
            {
                points.Add((down, tops[i], reader.Read(row, column, row[column]), row.Number));
            }
        }

        if (points.Count > TextFile.MostLines)
        {
            throw request.Error(row.Line, $"The map has over {TextFile.MostLines:N0} results. Give {LinesFlag}.");
        }
    }

    /// <summary>What to call the side, the top and the results. A corner such as load/rpm names two.</summary>
    private string[] Titles()
    {
        if (request.Inputs.Count is not (0 or 2) || request.Results.Count > 1)
        {
            throw ToolException.Usage(
                $"With {GridFlag}, {InputsFlag} gives two names, the side's first, and {ResultsFlag} gives one.");
        }

        string[] corner = Numbers.IsNumber(head.Headings[head.Side]) ? [] : Slash().Split(head.Headings[head.Side]);
        string[] given = request.Inputs.Count > 0 ? [.. request.Inputs]
            : corner.Length == 2 ? corner
            : [string.Join('/', corner), head.Wording!.Split('=')[0]];
        return
        [
            .. given.Append(request.Results.Count > 0 ? request.Results[0] : "")
                .Zip(["row", "column", "value"], (text, plain) => text.Any(char.IsLetter) ? Cells.Tidy(text) : plain),
        ];
    }
}
