using System.Text.RegularExpressions;
using SmurfGen.Core.Text;
using static SmurfGen.Generator.Signatures.CSharpNames;

namespace SmurfGen.Generator.Emit;

/// <summary>The shapes of generated C#, laid out as a person would.</summary>
internal static class CSharpText
{
    // A class holds two circuits, so each member's summary begins with the one that it belongs to.
    public const string OfCircuit = "Circuit: ";
    public const string OfCore = "Stream core: ";

    public const string OutOfRange = $"throw new {Bcl}.ArgumentOutOfRangeException";

    public static CodeWriter.Scope Braces(this CodeWriter code, string header) => code.Block(header + "\n{", "}");

    /// <summary>Starts a member with its doc comment.</summary>
    public static void Summary(this CodeWriter code, string text)
    {
        code.Gap();
        string line = $"/// <summary>{text}</summary>";
        if (code.Fits(line))
        {
            code.Line(line);
            return;
        }

        code.Line("/// <summary>");
        code.Doc(text);
        code.Line("/// </summary>");
    }

    /// <summary>Lines of a doc comment, broken between words and never inside a tag.</summary>
    public static void Doc(this CodeWriter code, string text)
    {
        string line = "///";
        foreach (Match word in Regex.Matches(text, @"(?:<[^>]*>|\S)+"))
        {
            if (line != "///" && !code.Fits($"{line} {word.Value}"))
            {
                code.Line(line);
                line = "///";
            }

            line += " " + word.Value;
        }

        code.Line(line);
    }

    /// <summary>A member that is one line of code, with its doc comment.</summary>
    public static void Member(this CodeWriter code, string summary, string line)
    {
        code.Summary(summary);
        code.Line(line);
    }

    /// <summary>Opens a method; disposing of the result closes it.</summary>
    public static CodeWriter.Scope Method(this CodeWriter code, string head, IEnumerable<string> parameters) =>
        code.Braces(code.Call(head, parameters));

    /// <summary>A head and a list in parentheses: on one line if it fits, otherwise an item to a line.</summary>
    public static string Call(this CodeWriter code, string head, IEnumerable<string> items)
    {
        string[] list = [.. items];
        string line = $"{head}({string.Join(", ", list)})";
        return code.Fits(line + ";") ? line : $"{head}(\n    {string.Join(",\n    ", list)})";
    }

    /// <summary>Writes a line for each item.</summary>
    public static void Each<T>(this CodeWriter code, IEnumerable<T> items, Func<T, int, string> line) =>
        code.List(items.Select(line), "");

    /// <summary>An array's initialiser, given its lines.</summary>
    public static void Array(this CodeWriter code, string name, IEnumerable<string> lines, string end = ";\n")
    {
        using (code.Block($"{name} =\n{{", "}" + end))
        {
            code.Each(lines, (line, _) => line + ",");
        }
    }

    /// <summary>A switch that returns a value for each index, and throws for any other.</summary>
    public static void Switch(this CodeWriter code, string name, IEnumerable<string> values)
    {
        string[] cases = [.. values];
        string allowed = cases.Length switch
        {
            0 => $"There is no {name}.",
            1 => $"The only {name} is 0.",
            _ => $"The {name}s are 0 to {cases.Length - 1}.",
        };
        using (code.Braces($"switch ({name})"))
        {
            code.Each(cases, (value, index) => $"case {index}: return {value};");
            code.Line(code.Call($"default: {OutOfRange}", [$"nameof({name})", name, $"\"{allowed}\""]) + ";");
        }
    }

    /// <summary>Throws unless a value is from 0 to <paramref name="max"/>.</summary>
    public static void CheckRange(this CodeWriter code, string value, string name, int max, string what)
    {
        using (code.Braces($"if ({value} < 0 || {value} > {max})"))
        {
            code.Line(code.Call(OutOfRange, [name, value, $"\"{what} is from 0 to {max}.\""]) + ";");
        }

        code.Line();
    }

    private static bool Fits(this CodeWriter code, string line) => code.Margin + line.Length <= CodeWriter.Width;
}
