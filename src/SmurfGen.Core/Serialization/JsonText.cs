using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Serialization;

/// <summary>An object to be written, in order. Members whose value is null are left out.</summary>
internal sealed class Members : List<(string Name, object? Value)>
{
    public void Add(string name, object? value) => Add((name, value));
}

/// <summary>A list of numbers that is already in lines, so that a change shows in its own row.</summary>
internal sealed record Rows(IEnumerable<string> Lines);

/// <summary>Writes JSON in ASCII, which no editor's choice of encoding can change.</summary>
internal static class JsonText
{
    private const string Indent = "  ";

    public static string Escape(string text) => Regex.Replace(text, @"[^ -~]|[""\\]", match => match.Value switch
    {
        "\"" or "\\" => "\\" + match.Value,
        "\n" => "\\n",
        _ => $"\\u{(int)match.Value[0]:x4}",
    });

    public static string Of(object value, string margin = "")
    {
        string inner = margin + Indent;
        return value switch
        {
            string text => $"\"{Escape(text)}\"",
            bool truth => truth ? "true" : "false",
            int number => number.ToString(CultureInfo.InvariantCulture),
            double number => NumberText.Exact(number),
            Members members => Fitting(
                "{ ",
                " }",
                [.. members.Where(m => m.Value is not null).Select(m => $"\"{m.Name}\": {Of(m.Value!, inner)}")]),
            Rows rows => Broken("[", "]", rows.Lines),
            _ => Fitting("[", "]", Each((IEnumerable)value)),
        };

        string[] Each(IEnumerable items) => [.. items.Cast<object>().Select(item => Of(item, inner))];

        // The rest of the line is left for the margin and the member's name.
        string Fitting(string open, string close, string[] parts) =>
            open + string.Join(", ", parts) + close is { Length: <= CodeWriter.Width * 3 / 4 } line
                && !line.Contains('\n')
                ? line
                : Broken(open.Trim(), close.Trim(), parts);

        string Broken(string open, string close, IEnumerable<string> lines) =>
            $"{open}\n{inner}{string.Join(",\n" + inner, lines)}\n{margin}{close}";
    }
}
