using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Formulas;

/// <summary>Settles the operators that have one sign and different meanings in different languages.</summary>
internal static class Operators
{
    public static Term Apply(Term left, Token sign, Term right, FormulaTokens tokens)
    {
        bool areIntegers = left.IsInteger && right.IsInteger;
        bool areFlags = left.IsFlag && right.IsFlag;
        if (sign.Text == "+" && areFlags && tokens.HasArrays)
        {
            throw tokens.Error(sign, "Is this a count, or 'or'? NumPy adds comparisons as 'or', so two true ones make "
                + "1. Write 1.0*(a > b) + (c > d) to count them, or | between them.");
        }

        if (sign.Text == "/" && areIntegers && tokens.Dialect == Dialect.C)
        {
            tokens.Warn(sign, "C would drop the fraction here, but 1/2 is read as a half. "
                + "Write 1.0/2 to confirm that, or trunc(1.0/2).");
        }

        return sign.Text is "%" or "//"
            ? Term.Call(Divider(sign.Text == "%" ? "mod" : "floor_divide", right), left, right)
            : new Term($"{left.Number} {sign.Text} {right.Number}")
            {
                IsInteger = areIntegers,
                IsFlag = areFlags && sign.Text == "*",
            };
    }

    /// <summary>
    /// Python's own form of a division that rounds down. It works from the exact remainder, so 1 // 0.1 is 9. By a
    /// whole number the plain form gives the same, and can be cut into blocks.
    /// </summary>
    public static string Divider(string function, Term divisor) =>
        Regex.IsMatch(divisor.Code, @"\A[(-]*[0-9]+d\)*\z") ? function : $"python {function}";

    /// <summary>Joins conditions by one of the signs or words that are no more than that on numbers.</summary>
    public static Term Join(Term left, Token sign, Term right, FormulaTokens tokens)
    {
        // On numbers, & works on bits or joins text, and Python's 'and' gives one of its operands.
        if (!IsCondition(left, tokens) || !IsCondition(right, tokens))
        {
            throw tokens.Error(sign, $"Languages differ on '{sign.Text}' for numbers. Put a comparison on each side.");
        }

        bool isWord = sign.Kind == TokenKind.Name;
        return !isWord && (left.IsLoose || right.IsLoose)
            ? throw tokens.Error(sign, $"Languages differ on what '{sign.Text}' joins here. Put each side in brackets.")
            : (sign.Text is "&" or "and" ? left.And(right) : left.Or(right)) with { IsLoose = isWord };
    }

    /// <summary>A value after - + ! or ~.</summary>
    public static Term Prefix(Token sign, Term operand, FormulaTokens tokens)
    {
        bool flipsBits = tokens.Dialect == Dialect.C || (tokens.Dialect == Dialect.Python && !tokens.HasArrays);
        return sign.Text switch
        {
            "-" => new Term($"(-{operand.Number})") { IsInteger = operand.IsInteger },
            "+" => operand,
            "~" when flipsBits || !IsCondition(operand, tokens) =>
                throw tokens.Error(sign, "Languages differ on '~' for numbers. Write x == 0."),
            _ => operand.Not(),
        };
    }

    /// <summary>A power, which is written with ^ if its sign is one character long.</summary>
    public static Term Power(Term left, Token sign, Term right, FormulaTokens tokens)
    {
        bool isExclusiveOr = tokens.Dialect == Dialect.C
            || (tokens.Dialect == Dialect.Python && (tokens.IsWhole || (left.IsInteger && right.IsInteger)));
        if (isExclusiveOr && sign.End == sign.Start + 1)
        {
            string difference = $"^ is an exclusive or in {tokens.Dialect}";
            tokens.Warn(sign, left.IsTruth || right.IsTruth
                ? throw tokens.Error(sign, $"{difference}. Write != between conditions, or pow(a, b).")
                : $"{difference}, but is read as a power. Write pow(a, b) to confirm that.");
        }

        return Term.Call("pow", left, right);
    }

    public static Term Compare(Term left, Token sign, Term right, FormulaTokens tokens)
    {
        string symbol = sign.Text == "=" ? "==" : sign.Text;
        return tokens.Dialect == Dialect.Excel && left.IsTruth != right.IsTruth
            ? throw tokens.Error(sign, "Excel ranks TRUE and FALSE above every number. Multiply the condition by 1.")
            : new Term($"({left.Number} {symbol} {right.Number})", IsTruth: true)
            {
                IsLoose = tokens.Dialect == Dialect.Python
                    && (left.IsTruth || right.IsTruth || (left.IsInteger && right.IsInteger)),
            };
    }

    public static bool IsCondition(Term term, FormulaTokens tokens) => term.IsTruth || tokens.Dialect == Dialect.Matlab;
}
