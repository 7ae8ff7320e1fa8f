using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Formulas;

/// <summary>Finds what pasted code holds besides the function: comments, imports and line continuations.</summary>
internal static partial class Comments
{
    /// <summary>The text with spaces in their place, so that columns stay true.</summary>
    public static string Blank(string text)
    {
        string joined = Aside().Replace(text, match => new string(' ', match.Length));

        // Within brackets, a line of Python may begin with the operator // or %.
        int depth = 0;
        return BracketOrLineComment().Replace(joined, match =>
        {
            bool isComment = depth <= 0 && match.Value is not ("(" or ")");
            depth += isComment ? 0 : match.Value.Count('(') - match.Value.Count(')');
            return isComment ? new string(' ', match.Length) : match.Value;
        });
    }

    [GeneratedRegex(""""
        /\*(?s:.*?)\*/ | """(?s:.*?)""" | (?<!\S)\#.* | (?:\\|\.\.\.)[ ]*\n
        | (?m:^)[ ]*(?:from[ ]+[\w.]+[ ]+)?import[ ]+[\w*][^;\n]*
        """", RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Aside();

    [GeneratedRegex(@"[()]|(?<=(?:^|[;{}]) *)(?://|%).*", RegexOptions.Multiline)]
    private static partial Regex BracketOrLineComment();
}
