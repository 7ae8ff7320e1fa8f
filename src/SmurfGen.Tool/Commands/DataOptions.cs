using System.CommandLine;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using static SmurfGen.Tool.Commands.SharedOptions;

namespace SmurfGen.Tool.Commands;

/// <summary>The flags that say how to read a table of measurements.</summary>
internal sealed class DataOptions
{
    private readonly Option<string[]> inputs = Flag<string[]>(
        DataRequest.InputsFlag,
        "column,...",
        "A table's inputs, by heading or number. [default: every other column of numbers]");

    private readonly Option<string[]> results = Flag<string[]>(
        DataRequest.ResultsFlag,
        "column,...",
        "A table's results, by heading or number. [default: the last column of numbers]");

    private readonly Option<bool> grid = new(DataRequest.GridFlag)
    {
        Description = "The table is a map: one input down its first column, and a second along its first row.",
    };

    private readonly Option<string> header = Flag<string>(
        DataRequest.HeaderFlag, "line", "The line that names a table's columns, counted from 1. [default: detected]");

    private readonly Option<bool> noHeader = new(DataRequest.NoHeaderFlag)
    {
        Description = "No line names the table's columns.",
    };

    private readonly Option<string> lines = Flag<string>(
        DataRequest.LinesFlag,
        "first:last",
        "The lines that hold a table's rows, such as 12:80 or 12:. [default: detected]");

    private readonly Option<string> delimiter = Flag<string>(
        DataRequest.DelimiterFlag, "character", "What parts a table's cells, such as ; or tab. [default: detected]");

    private readonly Option<string> decimalMark = Flag<string>(
        DataRequest.DecimalFlag, "point|comma", "A table's decimal mark. [default: detected]");

    private readonly Option<string> encoding = Flag<string>(
        TextEncoding.Flag,
        "name",
        "The files' encoding, such as windows-1252. [default: UTF-8, or that of a byte-order mark]");

    public Option[] All => [inputs, results, grid, header, noHeader, lines, delimiter, decimalMark, encoding];

    public string? EncodingOf(ParseResult parsed) => parsed.GetValue(encoding);

    /// <summary>Null if no flag is given that applies to a table only.</summary>
    public DataRequest? Read(ParseResult parsed, string path)
    {
        if (!All.Any(option => option != encoding && parsed.GetResult(option) is { Implicit: false }))
        {
            return null;
        }

        return new DataRequest(path)
        {
            Inputs = Columns(parsed, inputs),
            Results = Columns(parsed, results),
            IsGrid = parsed.GetValue(grid),
            HeaderLine = parsed.GetValue(header) is { } line ? Line(line, header) : null,
            NoHeader = parsed.GetValue(noHeader),
            Lines = parsed.GetValue(lines)?.Split(':') switch
            {
                null => null,
                [var first, var last] =>
                    (first.Length > 0 ? Line(first, lines) : 1, last.Length > 0 ? Line(last, lines) : int.MaxValue),
                _ => throw ToolException.Usage($"{lines.Name} takes the first line and the last, such as 12:80."),
            },
            Delimiter = Character(parsed, delimiter),
            DecimalMark = Character(parsed, decimalMark),
        };
    }

    private static int Line(string text, Option option) => FlagValues.Whole(text, option.Name);

    private static string[] Columns(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(','))];

    private static char? Character(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        "tab" or @"\t" or "\t" => '\t',
        "space" => ' ',
        "comma" => ',',
        "point" or "dot" => '.',
        "semicolon" => ';',
        [>= ' ' and <= '~' and not '"' and var only] when !char.IsLetterOrDigit(only) => only,
        var text => throw ToolException.Usage(
            $"{option.Name} is '{text}'. Use one punctuation mark, or point, comma, semicolon, tab or space."),
    };
}
