using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Formulas;

/// <summary>The languages whose marks a formula bears. Where they differ, only a lone one decides.</summary>
[Flags]
internal enum Dialect
{
    Unknown = 0,
    Python = 1,
    Matlab = 2,
    C = 4,
    Excel = 8,
}

/// <summary>Tells a formula's language from what no other language writes.</summary>
internal static partial class Dialects
{
    private static readonly (Dialect Dialect, Regex Head, Regex Mark)[] Languages =
    [
        (Dialect.Excel, ExcelHead(), ExcelMark()),
        (Dialect.C, CHead(), CMark()),
        (Dialect.Python, PythonHead(), PythonMark()),
        (Dialect.Matlab, MatlabHead(), MatlabMark()),
    ];

    /// <summary>
    /// The language, decided once. Each is tried with its own comments removed, so that no comment is taken for a
    /// mark. A function's head decides; failing that, being the one language that leaves only its own marks.
    /// </summary>
    public static Dialect Of(string text)
    {
        (Dialect Dialect, string Code)[] readings =
            [.. Languages.Select(language => (language.Dialect, Comments.Blank(text, language.Dialect)))];
        Dialect[] headed =
            [.. readings.Where(reading => HasHead(reading.Code, reading.Dialect)).Select(reading => reading.Dialect)];
        Dialect[] marked =
            [.. readings.Where(reading => Marks(reading.Code) == reading.Dialect).Select(reading => reading.Dialect)];
        return headed is [var one] ? one
            : marked.Where(dialect => headed is [] || headed.Contains(dialect)).ToArray() is [var only] ? only
            : Marks(Comments.Blank(text, Dialect.Unknown));
    }

    /// <summary>Whether some code without comments is a whole function of a language, or a cell.</summary>
    public static bool HasHead(string code, Dialect dialect) =>
        Languages.Any(language => language.Dialect == dialect && language.Head.IsMatch(code));

    private static Dialect Marks(string code) =>
        Languages.Where(language => language.Head.IsMatch(code) || language.Mark.IsMatch(code))
        .Aggregate(Dialect.Unknown, (all, language) => all | language.Dialect);

    [GeneratedRegex(@"\A\s*=")]
    private static partial Regex ExcelHead();

    [GeneratedRegex(@"\b(?:double|float)\s+\w+\s*\([\w\s,]*\)\s*\{")]
    private static partial Regex CHead();

    [GeneratedRegex(@"(?m:^|[;=]) *(?:lambda\s[\w\s,]+:|def +\w+ *\()")]
    private static partial Regex PythonHead();

    [GeneratedRegex(@"(?m:^|[;=]) *(?:@ *\(|function\b[\w\s,\[\]]+= *\w+ *\()")]
    private static partial Regex MatlabHead();

    [GeneratedRegex("""
        \b(?:np|numpy|math|scipy|special|torch|jnp|tf)\. | \*\* | (?<!\#)\b(?:else|not|and|or)\s
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PythonMark();

    // In 2.*x the point may belong to the number.
    [GeneratedRegex(@"(?:[\p{L})\s]|\p{L}\d+|\.\d+)\.[*/]|\.\^|~=")]
    private static partial Regex MatlabMark();

    [GeneratedRegex("""
        \bM_[A-Z0-9_]+\b | std:: | \b(?:double|float)(?:\s+\w|\s*\)(?!\s*(?:->|:)))
        | (?:\d\.\d*|\.\d+)(?:[eE][-+]?\d+)?[fF]\b
        | (?m:^)[ ]*\#(?:include|ifn?def|if|define|[ ]*endif)\b
        | (?<!\.)\b(?:f(?:abs|min|max|mod)f?|(?:sqrt|cbrt|exp2?|log(?:2|10)?|pow|a?(?:sin|cos|tan)h?|atan2|hypot)f)\s*\(
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CMark();

    [GeneratedRegex("""
        <> | \$[A-Z0-9]
        | \b(?:POWER|IF|PI|AND|OR|NOT|INT|SUM|SUMSQ|PRODUCT|AVERAGE|MEDIAN|RADIANS|DEGREES|ROUNDUP|ROUNDDOWN)\s*\(
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ExcelMark();
}
