using System.Text.RegularExpressions;
using SmurfGen.Core;

namespace SmurfGen.Tool.Data;

/// <summary>Names a file's columns, and picks out the inputs and results.</summary>
internal sealed partial class Header
{
    private const int LongestShown = 60;
    private const int MostListed = 20;

    private readonly DataRequest request;
    private readonly Arrangement.Row row;

    public Header(Arrangement.Row row, DataRequest request)
    {
        (this.row, this.request) = (row, request);
        Headings = [.. row.Cells.Select(cell => Space().Replace(cell.Replace("\"\"", "\""), " ").Trim())];

        // In V(in) and V(out), what looks like a unit tells the columns apart.
        string[] bare = [.. Headings.Select(heading => Identifier(Unit().Replace(heading, "")))];
        ILookup<string, string> alike = bare.ToLookup(name => name);
        Names = [.. bare.Select((name, i) => alike[name].Count() > 1 ? Identifier(Headings[i]) : name)];
        Names = [.. Names.Select((name, i) => name is [var c, ..] && char.IsLetter(c) ? name
            : name.Length > 0 ? $"c{name}" : $"column{i + 1}")];

        int[] named = [.. Enumerable.Range(0, Headings.Length).Where(column => Headings[column].Length > 0)];
        int[] inputs = Find(request.Inputs, DataRequest.InputsFlag);
        Results = request.Results.Count > 0
            ? Find(request.Results, DataRequest.ResultsFlag)
            : [.. named.Except(inputs).TakeLast(1)];
        Inputs = inputs.Length > 0 ? inputs : [.. named.Except(Results)];
    }

    /// <summary>Empty for a column without one.</summary>
    public string[] Headings { get; }

    public string[] Names { get; }

    public int[] Inputs { get; }

    public int[] Results { get; }

    /// <summary>Users' text, made fit to stand in a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length > LongestShown
        ? Quote($"{text[..(LongestShown - 3)]}...")
        : $"'{Space().Replace(text.ToString(), " ")}'";

    public string Describe(int column) => $"column {column + 1}"
        + (Headings.ElementAtOrDefault(column) is { Length: > 0 } heading ? $" ({Quote(heading)})" : "");

    /// <summary>Refuses a choice of columns that no circuit can have.</summary>
    public void Check()
    {
        const string Choose = $"Choose columns with {DataRequest.InputsFlag} and {DataRequest.ResultsFlag}";
        int[] chosen = [.. Inputs, .. Results];
        string? problem = Inputs.Length == 0 || Results.Length == 0
            ? $"No column is left for {(Inputs.Length == 0 ? "an input" : "a result")}. The header has {List()}."
            : Inputs.Length > Limits.MaxInputs || Results.Length > Limits.MaxOutputs
                ? $"There are {Inputs.Length} inputs and {Results.Length} result(s), and the most are "
                    + $"{Limits.MaxInputs} and {Limits.MaxOutputs}. {Choose}."
            : chosen.GroupBy(column => Names[column]).FirstOrDefault(same => same.Count() > 1) is not { } clash ? null
            : clash.Distinct().Count() == 1 ? $"Column {Quote(clash.Key)} is chosen twice. Choose each once."
            : $"Columns {string.Join(" and ", clash.Select(column => column + 1))} are both called {Quote(clash.Key)}. "
                + "Give each its own name.";
        if (problem is not null)
        {
            throw new ToolException(request.At(row.Line, 0, problem));
        }
    }

    private static string Identifier(string text) => NotName().Replace(text.Normalize(), "_").Trim('_');

    [GeneratedRegex(@"[\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+")]
    private static partial Regex Space();

    [GeneratedRegex(@"[^\p{L}0-9]+")]
    private static partial Regex NotName();

    [GeneratedRegex(@"(?<=\S) ?(?:\([^()]*\)|\[[^\[\]]*\]|（[^（）]*）|［[^［］]*］| / \S+)\z")]
    private static partial Regex Unit();

    private int[] Find(IEnumerable<string> names, string flag) => [.. names.Select(name => Find(name.Trim(), flag))];

    private int Find(string name, string flag)
    {
        IEnumerable<int> all = Enumerable.Range(0, Names.Length);
        int[]? found = ((StringComparison[])[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
            .Select(how => all.Where(i => name.Equals(Headings[i], how) || name.Equals(Names[i], how)).ToArray())
            .Append([.. all.Where(i => name == $"{i + 1}")])
            .FirstOrDefault(matches => matches.Length > 0);
        string advice = found is not null ? "several columns are called so. Give its number"
            : Spelling.Nearest(name, Names) is { } nearest ? $"no column is called so. The nearest is {nearest}"
            : $"the header has {List()}";
        return found is [int only] ? only : throw ToolException.Usage($"{flag} names {Quote(name)}, but {advice}.");
    }

    private string List() => string.Join(", ", Headings.Take(MostListed).Select(heading => Quote(heading)))
        + (Headings.Length > MostListed ? " and more" : "");
}
