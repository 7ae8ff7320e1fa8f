using System.Text.RegularExpressions;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Reading;

/// <summary>
/// Names a table's columns, and picks out the inputs and results. Its steps count as further columns.
/// </summary>
internal sealed partial class Columns
{
    private const int MostListed = 20;

    private readonly Layout layout;
    private readonly DataRequest request;
    private readonly string[] headings;
    private readonly string[] names;
    private readonly bool[] hasNumbers;
    private readonly int width;

    /// <param name="layout">The table.</param>
    /// <param name="sample">Its first rows.</param>
    /// <param name="request">The flags.</param>
    public Columns(Layout layout, Row[] sample, DataRequest request)
    {
        this.layout = layout;
        this.request = request;
        string[] written = layout.Header?.Headings ?? Arrays.Of(layout.Pattern.Width, _ => "");
        width = written.Length;
        headings = [.. written, .. layout.Steps.Select(step => step.Name)];
        names = NamesOf(headings);
        hasNumbers = Arrays.Of(width, column => HasNumbers(sample, column));
        bool IsUsable(int column) => hasNumbers[column] && (layout.Header is null || written[column].Length > 0);
        int[] usable = [.. Enumerable.Range(0, width).Where(IsUsable)];
        int[] inputs = Find(request.Inputs, DataRequest.InputsFlag);
        Results = request.Results.Count > 0
            ? Find(request.Results, DataRequest.ResultsFlag)
            : [.. usable.Except(inputs).TakeLast(1)];
        Inputs = inputs.Length > 0
            ? inputs
            : [.. usable.Concat(Enumerable.Range(width, layout.Steps.Count)).Except(Results)];

        // A header that is too short says more about the file than the columns that it then lacks.
        if (Array.Exists(sample, row => Stray(row) is null))
        {
            Check();
        }
    }

    public int[] Inputs { get; }

    public int[] Results { get; }

    /// <summary>Which columns were taken, and which were not.</summary>
    public string Summary
    {
        get
        {
            string others = List(
                from column in Enumerable.Range(0, headings.Length).Except([.. Inputs, .. Results])
                where headings[column].Length > 0 || hasNumbers[column]
                select column >= width ? $"the step {headings[column]}"
                    : Describe(column) + (hasNumbers[column] ? "" : ", which has no numbers"),
                "; ");
            return $"Inputs: {Sources(Inputs)}. Results: {Sources(Results)}."
                + (others == "" ? "" : $" Left out: {others}.");
        }
    }

    /// <summary>Where the default choice may not be what the user meant.</summary>
    public IEnumerable<Message> Warnings
    {
        get
        {
            // Pandas and R write the rows' labels first, without a heading.
            if (headings[0].Length == 0 && hasNumbers[0] && request.Inputs.Count == 0
                && !Inputs.Concat(Results).Contains(0))
            {
                yield return request.Warning(
                    Line, 0, "Column 1 has no heading, so it is left out. Give it one if it is an input.");
            }

            if (request.Inputs.Count + request.Results.Count == 0 && Regex.IsMatch(names[Results[0]], @"\A[xX][0-9]*\z")
                && names[Inputs[0]] is "y" or "Y")
            {
                yield return request.Warning(Line, 0, $"The result is the last column, {names[Results[0]]}. If it "
                    + $"should be {names[Inputs[0]]}, give {DataRequest.ResultsFlag} {names[Inputs[0]]}.");
            }
        }
    }

    private int Line => (layout.Header?.Row ?? layout.FirstRow).Line;

    /// <summary>Headings without their units, as letters, digits and underscores.</summary>
    public static string[] NamesOf(string[] headings)
    {
        // In V(in) and V(out), what looks like a unit tells the columns apart.
        string[] bare = [.. headings.Select(heading => Identifier(WithoutUnit(heading)))];
        ILookup<string, string> alike = bare.ToLookup(name => name);
        return
        [
            .. bare.Select((name, i) => alike[name].Count() > 1 ? Identifier(headings[i]) : name).Select((name, i) =>
                name is [var c, ..] && char.IsLetter(c) ? name : name.Length > 0 ? $"c{name}" : $"column{i + 1}"),
        ];
    }

    public static string WithoutUnit(string heading) => Unit().Replace(heading, "");

    public string Describe(int column) => $"column {column + 1}"
        + (column < width && headings[column].Length > 0 ? $" ({Cells.Quote(headings[column])})" : "");

    public Step? StepOf(int column) =>
        column >= width && column < headings.Length ? layout.Steps[column - width] : null;

    public DataColumn With(int column, double[] values) =>
        new(names[column], headings[column], values) { Column = column < width ? column + 1 : null };

    /// <summary>A cell that no heading accounts for, and what to say of it. A row may end in a remark.</summary>
    public (int Column, string Text)? Stray(Row row)
    {
        if (row.Count > width && !Cells.IsComment(row[width])
            && (hasNumbers[width - 1] || !Cells.IsWord(row[width - 1])))
        {
            string commas = layout.Pattern.Delimiter == ',' ? "; if decimals have commas, use semicolons" : "";
            return (row.Count - 1, layout.Header is null
                ? $"is beyond the {width} of the other rows. Remove it, or give {DataRequest.LinesFlag}."
                : $"is beyond the {width} of the header in line {Line}. Name every column{commas}.");
        }

        for (int column = 1; column < width && layout.Header is not null && request.Inputs.Count == 0; column++)
        {
            if (headings[column].Length == 0 && hasNumbers[column] && !Results.Contains(column))
            {
                return (column, $"has no heading. Add one, or choose columns with {DataRequest.InputsFlag}.");
            }
        }

        return null;
    }

    private static string Identifier(string text) => NotName().Replace(text.Normalize(), "_").Trim('_');

    private static string List(IEnumerable<string> items, string separator = ", ") =>
        string.Join(separator, items.Take(MostListed)) + (items.Skip(MostListed).Any() ? " and more" : "");

    [GeneratedRegex(@"[^\p{L}0-9]+")]
    private static partial Regex NotName();

    [GeneratedRegex(@"(?<=\S) ?(?:\([^()]*\)|\[[^\[\]]*\]|（[^（）]*）|［[^［］]*］| / \S+)\z")]
    private static partial Regex Unit();

    /// <summary>
    /// Whether a column has more values than words. Without a header, empty cells count against it too.
    /// </summary>
    private bool HasNumbers(Row[] sample, int column) => layout.Pattern.Columns.Contains(column) || sample.Sum(row =>
        Cells.IsValue(row[column]) && !Cells.IsDate(row[column]) ? 1
        : layout.Header is not null && Cells.IsMissing(row[column]) ? 0
        : -1) > 0;

    /// <summary>
    /// Refuses a choice of columns that no circuit can have, and numbers chosen ones that share a name.
    /// </summary>
    private void Check()
    {
        const string Choose = $"Choose columns with {DataRequest.InputsFlag} and {DataRequest.ResultsFlag}";
        int[] chosen = [.. Inputs, .. Results];
        if (request.Inputs.Count > 0)
        {
            // Columns that the user chose may share a heading, and are then told apart by their numbers.
            int[] namesakes = [.. Clashes(chosen.Distinct()).SelectMany(same => same)];
            foreach (int column in namesakes)
            {
                names[column] += $"_{column + 1}";
            }
        }

        IEnumerable<IGrouping<string, int>> Clashes(IEnumerable<int> columns) =>
            columns.GroupBy(column => names[column]).Where(same => same.Count() > 1);

        if (Inputs.Length == 0 || Results.Length == 0)
        {
            string missing = Inputs.Length == 0 ? "an input" : "a result";
            throw request.Error(Line, $"No column is left for {missing}. The table has {Listed()}.");
        }

        if (Inputs.Length > Limits.MaxInputs || Results.Length > Limits.MaxOutputs)
        {
            throw request.Error(
                Line,
                $"There are {Inputs.Length} inputs and {Words.Count(Results.Length, "result")}, and the most are "
                + $"{Limits.MaxInputs} and {Limits.MaxOutputs}. {Choose}, or give {DataRequest.GridFlag} for a map.");
        }

        if (Clashes(chosen).FirstOrDefault() is { } clash)
        {
            string problem = clash.Distinct().Count() == 1
                ? $"Column {Cells.Quote(clash.Key)} is chosen twice. Choose each once."
                : $"Columns {string.Join(" and ", clash.Select(column => column + 1))} are both called "
                    + $"{Cells.Quote(clash.Key)}. Put tables one under the other, not side by side. {Choose}.";
            throw request.Error(Line, problem);
        }
    }

    private int[] Find(IEnumerable<string> wanted, string flag) => [.. wanted.Select(name => Find(name.Trim(), flag))];

    private int Find(string name, string flag)
    {
        string[] others = layout.Header?.Other?.Headings ?? [];
        string[] otherNames = NamesOf(others);
        int[]? found = ((IEnumerable<int>[])
        [
            Called(headings, names, StringComparison.Ordinal),
            Called(headings, names, StringComparison.OrdinalIgnoreCase),
            Enumerable.Range(0, width).Where(i => name == $"{i + 1}"),
            Called(others, otherNames, StringComparison.OrdinalIgnoreCase).Where(i => i < width),
        ]).Select(matches => matches.ToArray()).FirstOrDefault(matches => matches.Length > 0);
        string advice = found is not null ? "several columns are called so. Give its number"
            : Spelling.Nearest(name, names) is { } nearest ? $"no column is called so. The nearest is {nearest}"
            : $"the table has {Listed()}";
        return found is [int only]
            ? only
            : throw ToolException.Usage($"{flag} names {Cells.Quote(name)}, but {advice}.");

        IEnumerable<int> Called(string[] texts, string[] bare, StringComparison how) =>
            Enumerable.Range(0, texts.Length).Where(i => name.Equals(texts[i], how) || name.Equals(bare[i], how));
    }

    private string Listed() =>
        List(headings.Zip(names, (heading, name) => heading.Length > 0 ? Cells.Quote(heading) : name));

    private string Sources(int[] columns) =>
        List(columns.Select(c => $"{names[c]} from {(c < width ? $"column {c + 1}" : "the title of each block")}"));
}
