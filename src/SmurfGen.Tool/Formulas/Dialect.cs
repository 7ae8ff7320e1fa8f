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
    public static Dialect Of(string text) =>
        (PythonMark().IsMatch(text) ? Dialect.Python : 0) | (MatlabMark().IsMatch(text) ? Dialect.Matlab : 0)
        | (CMark().IsMatch(text) ? Dialect.C : 0) | (ExcelMark().IsMatch(text) ? Dialect.Excel : 0);

    [GeneratedRegex("""
        \b(?:np|numpy|math|scipy|special|torch|jnp|tf)\. | \*\* | \blambda\s[\w\s,]+: | \bdef\s
        | \b(?:else|not|and|or)\s
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PythonMark();

    // In 2.*x the point may belong to the number.
    [GeneratedRegex(@"(?:[\p{L})\s]|\p{L}\d+)\.[*/]|\.\^|@\s*\(|~=|\bfunction\s")]
    private static partial Regex MatlabMark();

    [GeneratedRegex("""
        \bM_[A-Z0-9_]+\b | std:: | \b(?:double|float)(?:\s+\w|\s*\)(?!\s*(?:->|:))) | \d\.0?[fF]\b
        | (?<!\.)\b(?:f(?:abs|min|max|mod)f?|(?:sqrt|cbrt|exp2?|log(?:2|10)?|pow|a?(?:sin|cos|tan)h?|atan2|hypot)f)\s*\(
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CMark();

    [GeneratedRegex("""
        \A\s*= | <> | \$[A-Z0-9]
        | \b(?:POWER|IF|PI|AND|OR|NOT|INT|SUM|SUMSQ|PRODUCT|AVERAGE|MEDIAN|RADIANS|DEGREES|ROUNDUP|ROUNDDOWN)\s*\(
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ExcelMark();
}
