using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Formulas;

/// <summary>Finds what can be read, but probably not as it was meant.</summary>
internal static partial class Slips
{
    /// <summary>The words that pasted code reserves.</summary>
    public static bool IsKeyword(string name) => name is "and" or "or" or "not" or "if" or "else" or "return" or "None";

    /// <summary>
    /// Whether a token is a comma with nothing but digits on either side, as in 0,5. A cell has one locale, so there
    /// every comma must be, and no point.
    /// </summary>
    public static bool MayBeDecimal(Token comma, FormulaTokens tokens) =>
        IsBetweenDigits(comma, tokens) && (!tokens.IsCell
            || tokens.All.All(token => token.Text == "," ? IsBetweenDigits(token, tokens) : !token.Text.Contains('.')));

    public static void WarnOfComma(Token comma, FormulaTokens tokens) => tokens.Warn(
        comma, "This comma parts two values. For a decimal, write a point; otherwise put a space after the comma.");

    /// <summary>In C, -- and ++ change a variable. The cursor is on a sign before an operand.</summary>
    public static void CheckIncrement(FormulaTokens tokens)
    {
        bool mayBeC = tokens.Dialect.HasFlag(Dialect.C) || (tokens.IsCode && tokens.Dialect == Dialect.Unknown);
        if (mayBeC && tokens.Next is { Text: "+" or "-" } sign && tokens.Peek(1) is var twin && twin.Text == sign.Text
            && twin.Start == sign.End)
        {
            throw tokens.Error(sign, $"{sign.Text}{sign.Text} changes a variable in C. Write x {sign.Text} 1.");
        }
    }

    /// <summary>Excel negates before it raises. The cursor is just past a '^'.</summary>
    public static void CheckPower(FormulaTokens tokens, bool negated)
    {
        const string Difference = "Excel reads -a^b as (-a)^b, and others as -(a^b).";
        if (negated && tokens.Dialect.HasFlag(Dialect.Excel))
        {
            throw tokens.Error(tokens.Previous, $"{Difference} Write one of those.");
        }

        if (negated && tokens.All.Any(token => token.IsUpperCase && FormulaFunctions.IsPlain(token.Text)))
        {
            tokens.Warn(tokens.Previous, $"{Difference} It is read as -(a^b). Add the brackets that you mean.");
        }
    }

    /// <summary>Checks the names of a formula that does not declare its inputs.</summary>
    public static void CheckNames(FormulaTokens tokens, Scope scope, Token? result)
    {
        HashSet<string> inputs = [.. scope.Variables.Select(variable => variable.Text)];
        foreach (Token variable in scope.Variables)
        {
            if (Misreading(variable.Text, inputs) is { } meant)
            {
                throw tokens.Error(variable, $"'{variable.Text}' would be one input. Write {meant}, "
                    + $"or declare it in a head such as f({variable.Text}) =");
            }
        }

        foreach (Token variable in scope.Variables.DistinctBy(variable => variable.Text))
        {
            if (Doubt(variable, inputs, tokens, result) is { } doubt)
            {
                tokens.Warn(variable, $"'{variable.Library}{variable.Text}' is taken for an input{doubt} "
                    + $"If it is an input, declare it in a head such as f({string.Join(", ", inputs.Order())}) =");
            }
        }

        foreach (Token constant in scope.Constants.Where(constant => LooksLikeInput(constant, inputs, tokens)))
        {
            tokens.Warn(constant, $"'{constant.Text}' is taken for {FormulaConstants.Plain(constant.Text):F3}. For an "
                + $"input, begin with f({string.Join(", ", inputs.Append(constant.Text).Order())}) =; "
                + $"for the constant, write {(constant.Text == "Tau" ? "2pi" : "exp(1)")}.");
        }

        if (inputs.IsSupersetOf(["c", "d"])
            && tokens.All.FirstOrDefault(token => Regex.IsMatch(token.Text, @"\A[\d.]+e[-+]")) is { } number)
        {
            tokens.Warn(number, $"'{number.Text}' is taken for one number. If e is an input, declare the inputs "
                + "in a head such as f(c, d, e) =, and write * before it.");
        }
    }

    private static bool IsBetweenDigits(Token comma, FormulaTokens tokens) => comma.Text == ","
        && tokens.All.Any(token => token.End == comma.Start && token.Text.All(char.IsAsciiDigit))
        && tokens.All.Any(
            token => token.Start == comma.End && token.Kind == TokenKind.Number && !token.Text.Contains('.'));

    /// <summary>What a name such as xy or sinx surely stands for.</summary>
    private static string? Misreading(string name, HashSet<string> inputs)
    {
        if (name.Length > 1 && name.All(Known))
        {
            return string.Join("*", name.ToCharArray());
        }

        if (name.Length < 3 || !Known(name[^1]))
        {
            return null;
        }

        string stem = name[..^1];
        if (FormulaFunctions.IsPlain(stem))
        {
            return $"{stem}({name[^1]})";
        }

        return FormulaConstants.Plain(stem) is null ? null : $"{stem}*{name[^1]}";

        bool Known(char letter) => letter is 'x' or 'y' or 'z' || inputs.Contains($"{letter}");
    }

    private static string? Doubt(Token variable, HashSet<string> inputs, FormulaTokens tokens, Token? result)
    {
        string name = variable.Text;
        return name switch
        {
            _ when FormulaConstants.Borrowed(variable, tokens.Dialect) is not null =>
                ", not a constant. To have the formula read as code, end it with ';'.",
            _ when IsKeyword(name) || name is "double" or "float" or "int" =>
                ", not a keyword. To have the formula read as code, end it with ';'.",
            "long" or "short" or "char" or "unsigned" or "bool" when tokens.Dialect != Dialect.Unknown =>
                ", not a keyword. Write (int) for a cast.",
            _ when variable.Library.Length > 0 || ConstantName().IsMatch(name) => ", not a constant. Write its value.",
            _ when CallName().IsMatch(name) => ". For a function or a product, write ( ) or *.",
            _ when name == result?.Text => ", though it also names the result. Put ';' between steps.",
            "i" or "j" when tokens.All.Any(token => token.End == variable.Start && token.Text is "1" or "1.0") =>
                ". A formula has no complex numbers.",
            [var letter, '2' or '3'] when inputs.Contains($"{letter}") && !inputs.Contains($"{letter}1") =>
                $". For a power, write {letter}^{name[1]}.",
            _ when inputs.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } first
                && first != name => $" apart from '{first}'. Write one input in one case.",
            _ => null,
        };
    }

    /// <summary>As the e in a + b + c + d + e, but not that in a*e^(b*x).</summary>
    private static bool LooksLikeInput(Token constant, HashSet<string> inputs, FormulaTokens tokens)
    {
        Token[] after = [.. tokens.All.SkipWhile(token => token != constant).Skip(1).Take(2)];
        bool isExponential = after is [{ Text: "^" }, { Kind: not TokenKind.Number }];
        return constant.Library.Length == 0 && inputs.Count > 0 && constant.Text switch
        {
            "e" => !isExponential && inputs.Any(input => input is [>= 'a' and <= 'h'] or ['e', >= '0' and <= '9']),
            "E" => !isExponential,
            "Tau" => true,
            _ => false,
        };
    }

    [GeneratedRegex(@"\A(?:(?:M|DBL|FLT|INT)_[A-Z0-9_]+|(?i:eps|inf|infinity|nan|pi|two_?pi|half_?pi|realmin))\z")]
    private static partial Regex ConstantName();

    [GeneratedRegex(@"\A(?:(?:sqrt|ln|log|exp|sin|cos|tan|pi)(?:[0-9]+[a-z]?|pi|[xyz]{2})|(?:sgn|fabs|sinc)[xyz])\z")]
    private static partial Regex CallName();
}
