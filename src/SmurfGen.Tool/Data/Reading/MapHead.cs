using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;
using static SmurfGen.Tool.Data.DataRequest;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>A line that could be the top of a map: it has a number over each column but the first, in order.</summary>
/// <param name="Row">The line.</param>
/// <param name="Headings">Its cells, with an empty corner if it lacks one.</param>
/// <param name="Side">The column of the first input.</param>
internal sealed partial record MapHead(Row Row, string[] Headings, int Side)
{
    // An axis is told from a first row of values by a step to the next row that is this many times any other.
    private const double Outlying = 3;

    private const string Gap = "\n";

    /// <summary>The numbers, as text.</summary>
    public string[] Axis => [.. Headings.Skip(Side + 1).Select(NumberIn)];

    /// <summary>The words of each cell, with a gap for its number; null unless all have the same.</summary>
    public string? Wording =>
        Headings.Skip(Side + 1).Select(cell => Numbers.IsNumber(cell) ? Gap : Number().Replace(cell, Gap)).Distinct()
            .ToArray() is [var only] && only.Split(Gap).Length == 2 ? only : null;

    private double[] Values => Array.ConvertAll(Axis, cell => Numbers.Guess(cell) ?? double.NaN);

    public static MapHead? Find(Layout layout, DataRequest request)
    {
        Pattern pattern = layout.Pattern;
        Row?[] rows = request.HeaderLine is not null
            ? [layout.Header!.Row]
            : [layout.Above.FirstOrDefault(row => !row.IsRuleLine), layout.Header?.Row, layout.Top];

        // The side's numbers may have a unit, and are then not among the pattern's.
        int first = pattern.Columns[0];
        bool hasUnit =
            first > 0 && Cells.IsValue(layout.LastRow[first - 1]) && !Cells.IsDate(layout.LastRow[first - 1]);
        return (
            from row in rows.OfType<Row>()
            from cells in row == layout.Top ? [row.ToArray()] : Header.Cuts(row, pattern.Delimiter)
            let lacksCorner = pattern.Delimiter == ' ' && cells.Length == pattern.Width - 1
            let head = new MapHead(row, lacksCorner ? ["", .. cells] : cells, hasUnit ? first - 1 : first)
            where head.Headings.Length >= Math.Max(pattern.Width, head.Side + 3)
            where head.Wording is not null && IsOrdered(head.Values)
            select head).FirstOrDefault();
    }

    /// <summary>The one number among a cell's words.</summary>
    public static string NumberIn(string cell) =>
        Numbers.IsNumber(cell) || Number().Matches(cell) is not [var only] ? cell : only.Value;

    /// <summary>For a table that is not said to be a map: throws if it looks like one, and warns if it may.</summary>
    public Message? Doubt(Layout layout, DataRequest request, Row[] sample)
    {
        double[] steps = [.. Values.Skip(1).Zip(Values, (a, b) => a - b).Distinct()];
        bool couldBeValues = Row == layout.Top && Numbers.IsNumber(Headings[Side]);
        string otherwise = couldBeValues ? NoHeaderFlag : $"{HeaderFlag} {Row.Line}";
        Message doubt = request.At(Row.Line, 0, $"Line {Row.Line} looks like the top of a map, with an input along it. "
            + $"If it is, give {GridFlag}. If not, give {otherwise}.");
        if (couldBeValues)
        {
            bool isEven = steps.Length == 1 && Axis.Length > 2;
            return layout.Header is null && (isEven || StandsOut(sample)) ? throw new ToolException(doubt) : null;
        }

        // Under a name for every column, it is a first row with a bad cell, and is refused as that.
        if (layout.Header is { } header && !header.Headings.Contains("") && Row.Line >= layout.FirstRow.Line)
        {
            return null;
        }

        // Columns such as CH1 and CH2 are only numbered, and so are those of an oscilloscope that gives their units.
        bool isAxis = Wording!.StartsWith(Gap, StringComparison.Ordinal) || Wording.Contains('=');
        bool areNumbered = steps is [1] && Values[0] is 0 or 1
            && (layout.Header?.Other?.Row.Line > Row.Line || !(isAxis || Wording.Contains(' ')));
        return layout.Header?.Row == Row && (request.Inputs.Count > 0 || areNumbered) ? null
            : isAxis ? throw new ToolException(doubt)
            : doubt with { IsWarning = true };
    }

    private static bool IsOrdered(double[] values) =>
        values.Skip(1).Zip(values).All(step => step.First > step.Second)
        || values.Skip(1).Zip(values).All(step => step.First < step.Second);

    [GeneratedRegex(@"(?:(?<![\p{L}0-9])[-+−])?[0-9]+(?:[.,][0-9]+)*(?:[eE][-+]?[0-9]+)?")]
    private static partial Regex Number();

    /// <summary>Whether the rows below go one way down the side, and this is far from them in most columns.</summary>
    private bool StandsOut(Row[] sample)
    {
        return sample.Length > 2 && IsOrdered(Column(Side)[1..])
            && 2 * Enumerable.Range(Side + 1, Axis.Length).Select(Column).Count(Jumps) >= Axis.Length;

        double[] Column(int column) => Array.ConvertAll(sample, row => Numbers.Guess(row[column]) ?? double.NaN);

        static bool Jumps(double[] values) =>
            Math.Abs(values[1] - values[0]) > Outlying * values[2..].Zip(values[1..], (a, b) => Math.Abs(a - b)).Max();
    }
}
