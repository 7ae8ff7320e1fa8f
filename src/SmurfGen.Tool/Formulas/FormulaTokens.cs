using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Formulas;

internal enum TokenKind
{
    Number,
    Name,
    Symbol,
    Superscript,
    End,
}

/// <summary>A token, with signs such as −, × and .^ already replaced by their plain forms.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Text">Its plain form; for a name, without the library.</param>
/// <param name="Start">Where it begins in the formula.</param>
/// <param name="End">Where it has ended.</param>
/// <param name="Library">What qualifies a name, such as <c>np.</c>.</param>
internal sealed record Token(TokenKind Kind, string Text, int Start, int End, string Library = "")
{
    /// <summary>How it changes the depth of brackets.</summary>
    public int Nesting => Text switch { "(" or "[" => 1, ")" or "]" => -1, _ => 0 };

    public bool IsUpperCase => !Text.Any(char.IsLower);

    /// <summary>Whether it is from a library whose values are arrays.</summary>
    public bool IsOfArrays =>
        Library.Split('.')[0] is "numpy" or "np" or "jnp" or "torch" or "F" or "tf" or "special" or "scipy" or "sp";
}

/// <summary>A formula's tokens, a cursor over them, and the messages that point at them.</summary>
internal sealed partial class FormulaTokens
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

    private readonly string text;
    private readonly List<Token> tokens = [];
    private int next;

    /// <param name="text">The user's text, with no white space but spaces and line feeds.</param>
    /// <param name="isCode">Whether to read it as pasted code, and not as plain notation.</param>
    /// <param name="dialect">Its language.</param>
    public FormulaTokens(string text, bool isCode, Dialect dialect)
    {
        string code = isCode ? Comments.Blank(text, dialect) : text;
        this.text = text;
        IsCode = isCode;
        Dialect = dialect;
        IsWhole = isCode && Dialects.HasHead(code, dialect);
        IsCell = isCode && code.TrimStart().StartsWith('=');
        if (Dialect == Dialect.Excel)
        {
            code = WithDecimalPoints(code);
        }

        int depth = 0;
        foreach (Match match in (isCode ? CodePattern() : PlainPattern()).Matches(code))
        {
            Token token = Read(match);
            if (isCode && depth == 0 && BeginsStatement(token, code))
            {
                tokens.Add(new Token(TokenKind.Symbol, ";", tokens[^1].End, tokens[^1].End));
            }

            depth += token.Nesting;
            tokens.Add(token);
        }

        tokens.Add(new Token(TokenKind.End, "", code.TrimEnd().Length, code.TrimEnd().Length));
    }

    public bool IsCode { get; }

    /// <summary>Whether it begins with '=', as a spreadsheet's cell does.</summary>
    public bool IsCell { get; }

    public Dialect Dialect { get; }

    /// <summary>Whether it is a whole function or cell of that language, and not only spelled like one.</summary>
    public bool IsWhole { get; }

    /// <summary>Whether it calls a library whose values are arrays, where a comparison is no number.</summary>
    public bool HasArrays => tokens.Exists(token => token.IsOfArrays);

    public List<Message> Warnings { get; } = [];

    public IReadOnlyList<Token> All => tokens;

    public Token Next => tokens[next];

    public Token Previous => tokens[next - 1];

    /// <summary>The tokens from the cursor on.</summary>
    public IEnumerable<Token> Ahead => tokens.Skip(next);

    public Token Peek(int distance) => tokens[Math.Clamp(next + distance, 0, tokens.Count - 1)];

    public Token Take() => tokens[next++];

    public void Advance(int count) => next += count;

    public bool Skip(string symbol)
    {
        bool found = Next.Text == symbol;
        next += found ? 1 : 0;
        return found;
    }

    /// <summary>Whether the bracket so far from the cursor holds several items.</summary>
    public bool OpensList(int distance = 0)
    {
        int depth = 0;
        foreach (Token token in Ahead.Skip(distance))
        {
            depth += token.Nesting;
            if (depth <= 0 || (depth == 1 && token.Text is "," or ";"))
            {
                return depth > 0;
            }
        }

        return false;
    }

    public bool OnOneLine(Token first, Token second) => !text.AsSpan(first.End..second.Start).Contains('\n');

    public ToolException Error(Token at, string message) => new(At(at.Start, message));

    public void Warn(Token at, string message)
    {
        if (!Warnings.Exists(warning => warning.Text == message))
        {
            Warnings.Add(At(at.Start, message) with { IsWarning = true });
        }
    }

    [GeneratedRegex("""
        (?<odd>0[xX][0-9a-fA-F]+ | (?>[0-9]+\.?[0-9]*|\.[0-9]+)(?>[eE][-+]?[0-9]+)?(?:[fFdDmM]\b|[._]))
        | (?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
        | (?<library>(?:System\.)?MathF?\.|(?:math|numpy|np|double|float)\.|std::)?(?<name>π|\p{L}[\p{L}0-9_]*)
        | (?<superscript>[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
        | (?<symbol>\*\*|[<>=!]=|&&|[-+*/%^(),|?:<>=!√−–×·⋅÷≤≥≠])
        | \S
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PlainPattern();

    [GeneratedRegex("""
        (?<odd>0[xX][0-9a-fA-F]+)
        | (?<number>(?>(?:[0-9]+(?:_[0-9]{3})*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?))
          (?:(?<suffix>[fFL]\b)|(?<odd>[dDmM]\b|_|\.(?![*/^])))?
        | (?<cell>\$[A-Z]{1,3}\$?[0-9]+|[A-Z]{1,3}\$[0-9]+)
        | (?<library>(?:\p{L}[\p{L}0-9_]*(?:\.|::))*)(?<name>π|\p{L}[\p{L}0-9_]*)
        | (?<superscript>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
        | (?<symbol>\*\*|//|\.[*/^]|[-+*/<>=!~]=|<>|->|&&|[-+*/%^(),|?:<>=!√−–×·⋅÷≤≥≠&~@;\[\]{}])
        | \S
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CodePattern();

    [GeneratedRegex("""
        \A(?:(?:System\.)?MathF?|math|(?:numpy|np|jnp)(?:\.linalg)?|double|float|(?:(?:scipy|sp)\.)?special
        |torch(?:\.nn\.functional|\.special)?|F|tf(?:\.math|\.nn)?|std(?:::numbers)?)(?:\.|::)\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex KnownLibrary();

    private static string Plain(string symbol) => symbol switch
    {
        "**" or ".^" => "^",
        "−" or "–" => "-",
        "×" or "·" or "⋅" or ".*" => "*",
        "÷" or "./" => "/",
        "≤" => "<=",
        "≥" => ">=",
        "≠" or "~=" or "<>" => "!=",
        _ => symbol,
    };

    /// <summary>Where Excel parts arguments with semicolons, a comma is the decimal mark.</summary>
    private static string WithDecimalPoints(string code)
    {
        int depth = 0;
        bool partsBySemicolon = false;
        foreach (char character in code)
        {
            depth += character switch { '(' => 1, ')' => -1, _ => 0 };
            partsBySemicolon |= depth > 0 && character == ';';
        }

        // A decimal point, a comma that is not between digits, or a last semicolon shows another language.
        bool isOther = Regex.IsMatch(code, @"\.\d|(?<!\b\d+),|,(?!\d)|;\s*\z");
        return partsBySemicolon && !isOther ? code.Replace(',', '.').Replace(';', ',') : code;
    }

    /// <summary>
    /// A line break ends a statement, unless an operator beside it joins the lines. In a function of Python or MATLAB,
    /// a sign at the start of a line does not.
    /// </summary>
    private bool BeginsStatement(Token token, string code) =>
        tokens is [.., var last] && code.AsSpan(last.End..token.Start).Contains('\n')
        && (last.Kind != TokenKind.Symbol || last.Nesting < 0)
        && (token.Kind != TokenKind.Symbol || token.Nesting > 0 || token.Text == "√"
            || (IsWhole && Dialect is Dialect.Python or Dialect.Matlab && token.Text is "+" or "-"));

    private Token Read(Match match)
    {
        string value = match.Value;
        string library = match.Groups["library"].Value;
        bool Is(string group) => match.Groups[group].Success;
        bool isOctal = Dialect == Dialect.C && Regex.IsMatch(value, @"\A0[0-9]+L?\z");
        if (Is("odd") || isOctal || (Is("suffix") && !Dialect.HasFlag(Dialect.C)))
        {
            throw Refuse($"'{value}' is not a plain number. Write numbers as 2, 0.5 or 1e-3, and a product with *.");
        }

        (TokenKind kind, string plain) = value switch
        {
            _ when Is("number") => (TokenKind.Number, match.Groups["number"].Value.Replace("_", "")),
            _ when Is("cell") => (TokenKind.Name, value.Replace("$", "")),
            _ when library.Length > 0 && !KnownLibrary().IsMatch(library) => throw Refuse(
                $"'{value}' is not known. Write a call as f(x), a product with *, and a name without points."),
            _ when Is("name") => (TokenKind.Name, match.Groups["name"].Value),
            _ when Is("symbol") => (TokenKind.Symbol, Plain(value)),
            _ when Is("superscript") =>
                (TokenKind.Superscript, string.Concat(value.Select(c => "0123456789-"[Superscripts.IndexOf(c)]))),
            "#" when Dialect.HasFlag(Dialect.C) => throw Refuse(
                "A formula has no preprocessor. Remove the line, and any code that it turns off."),
            _ => throw Refuse(
                $"{Show(value[0])} has no meaning in a formula. Remove it, or put the function in a .cs file."),
        };
        return new Token(kind, plain, match.Index, match.Index + match.Length, library);

        ToolException Refuse(string message) => new(At(match.Index, message));

        static string Show(char c) => char.IsControl(c) || char.IsSurrogate(c) ? $"U+{(int)c:X4}" : $"'{c}'";
    }

    private Message At(int position, string message) =>
        new(message) { Column = position + 1, Excerpt = text.Replace('\n', ' ') };
}
