namespace SmurfGen.Tool.Formulas;

/// <summary>Settles the functions that have one name and different meanings in different languages.</summary>
internal static class Meanings
{
    /// <summary>The function that a call means. Throws if the formula does not show which.</summary>
    public static string Of(Token name, int arguments, bool ofList, FormulaTokens tokens)
    {
        Dialect dialect = tokens.Dialect;
        string usual = FormulaFunctions.Usual(name.Text);
        return usual switch
        {
            "log" when arguments == 1 =>
                InExcel("log10", "is to base 10 in Excel, and natural elsewhere", "ln or log10"),
            "atan2" when name.Text.Length == usual.Length =>
                InExcel("excel atan2", "takes x first in Excel, and y first elsewhere", "arctan2(y, x)"),
            "int" when name.IsUpperCase => "floor",
            "int" => InExcel("floor", "rounds down in Excel, and towards zero elsewhere", "floor or trunc"),
            "acot" =>
                InExcel("excel acot", "is from 0 to π in Excel, and odd elsewhere", "atan(1/x) or pi/2 - atan(x)"),
            "round" when dialect != Dialect.Unknown && !dialect.HasFlag(Dialect.Python) => "round away",
            "remainder" when name.Library is "np." or "numpy." or "jnp." or "torch." => "mod",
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
