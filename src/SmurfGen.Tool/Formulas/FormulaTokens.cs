using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Formulas;

internal enum TokenKind
{
    Number,
    Name,
    Symbol,
    Superscript,
    End,
}

/// <summary>A token, with typographic signs such as − and × already replaced by their plain forms.</summary>
internal sealed record Token(TokenKind Kind, string Text, int Start);

/// <summary>A formula's tokens, and a cursor over them.</summary>
internal sealed partial class FormulaTokens
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private readonly string text;
    private readonly List<Token> tokens = [];
    private int next;

    public FormulaTokens(string formula)
    {
        text = Regex.Replace(formula, @"[\s\uFEFF\u200B]", " ");
        foreach (Match match in Pattern().Matches(text))
        {
            tokens.Add(Read(match));
        }

        tokens.Add(new Token(TokenKind.End, "", text.TrimEnd().Length));
    }

    public Token Next => tokens[next];

    public Token Previous => tokens[next - 1];

    /// <summary>The tokens from the cursor on.</summary>
    public IEnumerable<Token> Ahead => tokens.Skip(next);

    public Token Take() => tokens[next++];

    public bool Skip(string symbol)
    {
        bool found = Next.Text == symbol;
        next += found ? 1 : 0;
        return found;
    }

    public ToolException Error(Token at, string message) => Error(at.Start, message);

    [GeneratedRegex("""
        (?<odd>0[xX][0-9a-fA-F]+ | (?>[0-9]+\.?[0-9]*|\.[0-9]+)(?>[eE][-+]?[0-9]+)?(?:[fFdDmM]\b|[._]))
        | (?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        | (?:(?:System\.)?MathF?\.|(?:math|numpy|np|double|float)\.|std::)?(?<name>π|\p{L}[\p{L}0-9_]*)
        | (?<superscript>[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
        | (?<symbol>\*\*|[<>=!]=|&&|[-+*/%^(),|?:<>=!√−–×·⋅÷≤≥≠])
        | \S
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();

    private static string Plain(string symbol) => symbol switch
    {
        "**" => "^",
        "−" or "–" => "-",
        "×" or "·" or "⋅" => "*",
        "÷" => "/",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "!=",
        _ => symbol,
    };

    private Token Read(Match match)
    {
        string value = match.Value;
        (TokenKind kind, string plain) = match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) switch
        {
            { Name: "number" } => (TokenKind.Number, value),
            { Name: "name" } name => (TokenKind.Name, name.Value),
            { Name: "symbol" } => (TokenKind.Symbol, Plain(value)),
            { Name: "superscript" } =>
                (TokenKind.Superscript, string.Concat(value.Select(c => Superscripts.IndexOf(c)))),
            { Name: "odd" } => throw Error(
                match.Index,
                $"'{value}' is not a plain number. Write numbers as 2, 0.5 or 1e-3, and a product with *."),
            _ => throw Error(
                match.Index,
                value is "[" or "]" or "{" or "}"
                    ? "Only round brackets group in a formula. Use ( and )."
                    : $"{Show(value[0])} has no meaning in a formula. Remove it, or put the function in a .cs file."),
        };
        return new Token(kind, plain, match.Index);

        static string Show(char c) => char.IsControl(c) || char.IsSurrogate(c) ? $"U+{(int)c:X4}" : $"'{c}'";
    }

    private ToolException Error(int position, string message) =>
        new(new Message(message) { Column = position + 1, Excerpt = text });
}
