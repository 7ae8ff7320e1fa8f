using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Formulas;

/// <summary>What declares a function: <c>f(x, y) =</c>, or its like in another language.</summary>
/// <param name="Name">Null for a function without one.</param>
/// <param name="Inputs">In order.</param>
/// <param name="Results">The names that a MATLAB function must assign.</param>
/// <param name="Start">The place of its first token among all.</param>
/// <param name="Length">How many tokens it has.</param>
internal sealed partial record Head(Token? Name, List<string> Inputs, List<Token> Results, int Start, int Length)
{
    /// <summary>The first head that begins a step, or null. Throws for one that only begins as a head.</summary>
    public static Head? Find(FormulaTokens tokens)
    {
        string letters = string.Concat(tokens.All.Select(Letter));
        Match match = Forms().Match(letters);
        if (!match.Success && tokens.IsCode && Beginning().Match(letters) is { Success: true } unread)
        {
            Token name = tokens.All[unread.Index];
            throw tokens.Error(name, $"Each parameter of {name.Text} must be one real number, with no default value. "
                + "Declare them so, and put constants in the body.");
        }

        if (!match.Success || (!tokens.IsCode && (match.Index > 0 || !match.Groups["plain"].Success)))
        {
            return null;
        }

        List<Token> inputs = Captured("input");
        if (inputs.FindLast(input => inputs.Count(other => other.Text == input.Text) > 1) is { } twice)
        {
            throw tokens.Error(twice, $"'{twice.Text}' is named twice. Give each input its own name.");
        }

        return new Head(
            Captured("name").FirstOrDefault(),
            [.. inputs.Select(input => input.Text)],
            Captured("result"),
            match.Index,
            match.Length);

        List<Token> Captured(string group) => [.. match.Groups[group].Captures.Select(at => tokens.All[at.Index])];
    }

    /// <summary>Whether a word may begin a C declaration of a real number.</summary>
    public static bool IsType(Token token) =>
        token.Text is "double" or "float" or "const" or "static" or "inline" or "constexpr" or "auto";

    /// <summary>One character for each token, with a letter for every name, so that a pattern can match them.</summary>
    private static char Letter(Token token) => token switch
    {
        { Text: "lambda" } => 'L',
        { Text: "def" } => 'D',
        { Text: "function" } => 'F',
        { Kind: TokenKind.Name } => IsType(token) ? 'T' : 'n',
        { Text: "->" } => '→',
        { Kind: TokenKind.Symbol, Text: [var only] } => only,
        _ => '#',
    };

    [GeneratedRegex("""
        (?<=\A|;)(?:
          (?<plain>(?<name>\w)\((?<input>\w)(?:,(?<input>\w))*\)=)
        | (?:(?<name>\w)=)?(?:L(?<input>\w)(?:,(?<input>\w))*:|@\((?<input>\w)(?:,(?<input>\w))*\))
        | D(?<name>\w)\((?:(?<input>\w)(?::\w)?(?:,|(?=\))))+\)(?:→\w(?:\[[\w,]+\])?)?:
        | F(?:(?<result>\w)|\[(?:(?<result>\w),?)+\])=(?<name>\w)\((?<input>\w)(?:,(?<input>\w))*\)
        | T+(?<name>\w)\(T+(?<input>\w)(?:,T+(?<input>\w))*\)\{)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Forms();

    [GeneratedRegex(@"(?<=(?:\A|;)(?:D|T+))n(?=\()")]
    private static partial Regex Beginning();
}
