namespace SmurfGen.Tool.Data;

/// <summary>A file of measurements, and what the command line says about it. What is unset is worked out.</summary>
internal sealed record DataRequest(string Path)
{
    public const string InputsFlag = "--inputs", ResultsFlag = "--results";
    public const string DelimiterFlag = "--delimiter", DecimalFlag = "--decimal", EncodingFlag = "--encoding";

    /// <summary>Columns by heading, name or number from 1. Without any, all that are not results.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Columns by heading, name or number from 1. Without any, the last that is not an input.</summary>
    public IReadOnlyList<string> Results { get; init; } = [];

    public char? Delimiter { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>A name such as utf-8 or windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>A message about a place in the file. Columns count from 0 here.</summary>
    public Message At(int line, int column, string text) => new(text) { File = Path, Line = line, Column = column + 1 };
}
