using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Formulas;

/// <summary>
/// Finds what pasted code holds besides the function: comments, imports and line continuations. Each language has one
/// pattern, which is matched from left to right, so that nothing within a comment has a meaning.
/// </summary>
internal static partial class Comments
{
    private const RegexOptions Lines = RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline;

    // Only imports that leave every name its usual meaning.
    private const string Import = """
        ^[ ]*(?:import[ ]+(?:math|numpy|scipy|torch|jax|tensorflow)[\w.]*(?:[ ]+as[ ]+(?:np|jnp|tf|sp|F|special))?
        |from[ ]+(?:math|numpy|scipy|scipy\.special)[ ]+import[ ]+(?:\*|\w+(?:[ ]*,[ ]*\w+)*))(?=[ ]*(?:[;\#]|$))
        """;

    // MATLAB's blocks, and Octave's, have their marks on lines of their own, and may nest.
    private const string Block = """
        ^[ ]*[%\#]\{[ ]*\n(?>^[ ]*[%\#]\{[ ]*\n(?<deep>)|^[ ]*[%\#]\}[ ]*\n(?<-deep>)|(?![ ]*[%\#]\}[ ]*$).*\n)*
        (?:[ ]*[%\#]\}[ ]*$|.*\z)
        """;

    /// <summary>The text with spaces in their place, so that columns stay true.</summary>
    public static string Blank(string text, Dialect dialect)
    {
        Regex? pattern = dialect switch
        {
            Dialect.C => InC(),
            Dialect.Python => InPython(),
            Dialect.Matlab => InMatlab(),
            Dialect.Excel => null,
            _ => InAny(),
        };
        int depth = 0;
        return pattern?.Replace(text, match =>
        {
            // Within brackets, a line of Python may begin with the operator // or %.
            bool isCode = match.Groups["bracket"].Success || (match.Groups["operator"].Success && depth > 0);
            if (isCode)
            {
                depth += match.Value.Count('(') - match.Value.Count(')');
            }

            return isCode ? match.Value : new string(' ', match.Length);
        }) ?? text;
    }

    [GeneratedRegex(
        @"/\*(?s:.*?)\*/ | //(?:.*\\\n)*.* | \\\n | ^[ ]*\#[ ]*include[ ]*(?:<[\w./]+>|""[\w./]+"")", Lines)]
    private static partial Regex InC();

    [GeneratedRegex($@"(""""""|''')(?s:.*?)\1 | \#.* | \\[ ]*\n | {Import}", Lines)]
    private static partial Regex InPython();

    [GeneratedRegex($@"{Block} | [%\#].* | \.\.\..*\n", Lines)]
    private static partial Regex InMatlab();

    // Without a language, only what none of them takes for an operator.
    [GeneratedRegex(
        $@"(?<bracket>[()]) | {Block} | /\*(?s:.*?)\*/ | """"""(?s:.*?)"""""" | {Import} | (?:\\|\.\.\.)[ ]*\n
        | (?<!\S)\#(?!(?:if|ifn?def|else|elif|endif|define|undef)\b).*
        | (?<=(?:^|[;{{}}])[ ]*)(?<operator>//|%)(?!.*\\$).*",
        Lines)]
    private static partial Regex InAny();
}
