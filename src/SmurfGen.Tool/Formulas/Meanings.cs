using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Formulas;

/// <summary>Settles the functions that have one name and different meanings in different languages.</summary>
internal static class Meanings
{
    /// <summary>The function that a call means. Throws if the formula does not show which.</summary>
    public static string Of(Token name, List<Term> arguments, bool ofList, FormulaTokens tokens)
    {
        Dialect dialect = tokens.Dialect;
        string usual = FormulaFunctions.Usual(name.Text);
        return usual switch
        {
            "log" or "floor" or "trunc" or "min" or "max" or "hypot" when name.IsOfArrays && !ofList
                && arguments.Count > (FormulaFunctions.TakesList(usual) ? 2 : 1) => throw tokens.Error(
                    name, $"The last argument of {name.Library}{name.Text} is no value there. Remove it."),
            "reciprocal" when name.IsOfArrays && arguments[0].IsInteger =>
                throw Unclear("of a whole number is a whole number in NumPy", "1/x"),
            "log" when arguments.Count == 1 =>
                InExcel("log10", "is to base 10 in Excel, and natural elsewhere", "ln or log10"),
            "atan2" when name.Text.Length == usual.Length =>
                InExcel("excel atan2", "takes x first in Excel, and y first elsewhere", "arctan2(y, x)"),
            "int" when name.IsUpperCase => "floor",
            "int" => InExcel("floor", "rounds down in Excel, and towards zero elsewhere", "floor or trunc"),
            "acot" =>
                InExcel("excel acot", "is from 0 to π in Excel, and odd elsewhere", "atan(1/x) or pi/2 - atan(x)"),
            "besselj" or "bessely" or "besseli" or "besselk" =>
                InExcel($"excel {usual}", "takes the order second in Excel", $"{usual}(order, x) in plain notation"),
            "round" => Rounding(),
            "mod" or "floor_divide" when dialect == Dialect.Python && name.Library.Length > 0 =>
                Operators.Divider(usual, arguments[^1]),
            "add" when tokens.HasArrays && arguments.TrueForAll(argument => argument.IsFlag) =>
                throw Unclear("of comparisons is 'or' in NumPy", "1.0*(a > b) + (c > d), or | between them"),
            "gamma" when dialect == Dialect.C && name.Text == usual =>
                throw Unclear("is the logarithm of Γ in some C libraries", "tgamma or lgamma"),
            "abs" when dialect == Dialect.C && name is { Text: "abs", Library: "" } && !arguments[0].IsInteger =>
                Doubted("drops the fraction in C, but is read as in C++", "fabs"),
            "min" or "max" when !ofList && name is { IsOfArrays: true, Text: "min" or "max" or "amin" or "amax" }
                && arguments[^1].IsInteger =>
                Doubted("takes an axis second, but is read as taking two values", $"{name.Library}{usual}imum"),
            "remainder" when name.IsOfArrays => Operators.Divider("mod", arguments[^1]),
            "remainder" when name.Library.Length == 0 && dialect != Dialect.C => throw Unclear(
                "takes the divisor's sign in NumPy, and is the least in size in C", "mod or math.remainder"),
            "sinc" when dialect is not (Dialect.Python or Dialect.Matlab) => throw Unclear(
                "is sin(πx)/(πx) in NumPy and MATLAB, and often sin(x)/x on paper", "np.sinc(x) or np.sinc(x/pi)"),
            "square" when dialect.HasFlag(Dialect.Matlab) =>
                throw Unclear("is a wave in MATLAB", "x^2 or sign(sin(x))"),
            "sum" or "prod" or "mean" or "median" or "hypot" when !ofList && TakesAxis() => throw Unclear(
                "takes its values as one list", $"{name.Text}([a, b])"),
            _ => usual,
        };

        string Rounding() => (name.Library, dialect) switch
        {
            ("Math.", _) when name.Text == "round" =>
                throw Unclear(
                    "takes a half up in Java and JavaScript", "floor(x + 0.5), or rint(x) for halves to even"),
            ([.., '.'], _) => usual,
            ("", Dialect.Python) when arguments.Count == 1 => usual,
            ("", Dialect.Python) => tokens.HasArrays
                ? Doubted("treats decimal halves in one way for NumPy's numbers and in another for Python's",
                    "np.round")
                : "python round",
            (_, Dialect.Excel) => "round decimal",
            _ when dialect != Dialect.Unknown && !dialect.HasFlag(Dialect.Python) => "round away",
            _ => Doubted("takes a half away from zero in C, MATLAB and Excel, but is read as taking it to the even "
                + "neighbour", "rint for that, or std::round"),
        };

        string Doubted(string difference, string cure)
        {
            tokens.Warn(name, $"{name.Library}{name.Text} {difference}. Write {cure}.");
            return usual;
        }

        bool TakesAxis() => usual == "hypot"
            ? name.Text.Equals("norm", StringComparison.OrdinalIgnoreCase)
            : (dialect & (Dialect.Python | Dialect.Matlab)) != 0;

        // Excel writes its functions in capitals, so those show where a cell came from, and are a hint elsewhere.
        string InExcel(string meaning, string difference, string cure)
        {
            if (dialect.HasFlag(Dialect.Excel))
            {
                return tokens.IsCell && name.IsUpperCase ? meaning : throw Unclear(difference, cure);
            }

            if (name.IsUpperCase)
            {
                tokens.Warn(name, $"{name.Text} {difference}; it is not read as Excel's. "
                    + $"Begin an Excel formula with =, or write {cure}.");
            }

            return usual;
        }

        ToolException Unclear(string difference, string cure) =>
            tokens.Error(name, $"{name.Text} {difference}. Write {cure}.");
    }
}
