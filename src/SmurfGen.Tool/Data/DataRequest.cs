using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data;

/// <summary>A file of measurements, and what the command line says about it. What is unset is worked out.</summary>
internal sealed record DataRequest(string Path)
{
    public const string InputsFlag = "--inputs";
    public const string ResultsFlag = "--results";
    public const string DelimiterFlag = "--delimiter";
    public const string DecimalFlag = "--decimal";
    public const string GridFlag = "--grid";
    public const string HeaderFlag = "--header";
    public const string NoHeaderFlag = "--no-header";
    public const string LinesFlag = "--lines";

    /// <summary>Columns by heading, name or number from 1. Without any, all that are not results.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>
    /// Columns by heading, name or number from 1. Without any, the last of numbers that is not an input.
    /// </summary>
    public IReadOnlyList<string> Results { get; init; } = [];

    /// <summary>
    /// Whether the table is a map, whose names <see cref="Inputs"/> and <see cref="Results"/> then give.
    /// </summary>
    public bool IsGrid { get; init; }

    public int? HeaderLine { get; init; }

    public bool NoHeader { get; init; }

    /// <summary>The lines that hold the rows of values.</summary>
    public (int First, int Last)? Lines { get; init; }

    public char? Delimiter { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>A name such as utf-8 or windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>A message about a place in the file. Columns count from 0 here.</summary>
    public Message At(int line, int column, string text) => new(text) { File = Path, Line = line, Column = column + 1 };

    public Message Warning(int line, int column, string text) => At(line, column, text) with { IsWarning = true };

    public ToolException Error(int line, string text) => new(At(line, 0, text));

    /// <summary>Whether the flags let a line be a row of values.</summary>
    public bool Allows(int line) => !(line <= HeaderLine || line < Lines?.First || line > Lines?.Last);

    /// <summary>Refuses flags that no file could meet.</summary>
    public void Check()
    {
        string? problem = this switch
        {
            { DecimalMark: not (null or '.' or ',') } => $"{DecimalFlag} is '{DecimalMark}'. Use a point or a comma.",
            { Delimiter: { } sign and not '\t' }
                when sign is < ' ' or > '~' or '"' or '.' or '-' or '+' || char.IsAsciiLetterOrDigit(sign) =>
                $"{DelimiterFlag} cannot be '{sign}'. Use a sign such as , or ;.",
            { NoHeader: true, IsGrid: true } => $"{NoHeaderFlag} contradicts {GridFlag}. Leave one out.",
            { NoHeader: true, HeaderLine: not null } => $"{NoHeaderFlag} contradicts {HeaderFlag}. Leave one out.",
            { HeaderLine: < 1 } => $"{HeaderFlag} counts lines from 1.",
            { Lines.First: < 1 } => $"{LinesFlag} counts lines from 1.",
            _ when Lines?.First > Lines?.Last => $"{LinesFlag} ends before it begins. Give the first line first.",
            _ when HeaderLine >= Lines?.Last =>
                $"{HeaderFlag} names a line below the rows. Name one above {LinesFlag}.",
            _ => null,
        };
        if (problem is not null)
        {
            throw ToolException.Usage(problem);
        }
    }
}
