using System.Globalization;

namespace SmurfGen.Tool.Formulas;

/// <summary>The constants that a formula can name.</summary>
internal static class FormulaConstants
{
    /// <summary>The constants of plain notation.</summary>
    public static double? Plain(string name) => name switch
    {
        "pi" or "Pi" or "PI" or "π" => Math.PI,
        "e" or "E" => Math.E,
        "Tau" => Math.Tau,
        _ => null,
    };

    /// <summary>The constants of pasted code. In plain notation these names are inputs.</summary>
    public static double? Borrowed(Token name, Dialect dialect) => name.Text switch
    {
        "M_PI" => Math.PI,
        "M_PI_2" => Math.PI / 2,
        "M_PI_4" => Math.PI / 4,
        "M_1_PI" => 1 / Math.PI,
        "M_2_PI" => 2 / Math.PI,
        "M_2_SQRTPI" => 2 / Math.Sqrt(Math.PI),
        "M_E" => Math.E,
        "M_LN2" => Math.Log(2),
        "M_LN10" => Math.Log(10),
        "M_LOG2E" => 1 / Math.Log(2),
        "M_LOG10E" => Math.Log10(Math.E),
        "M_SQRT2" => Math.Sqrt(2),
        "M_SQRT1_2" => Math.Sqrt(0.5),
        "DBL_EPSILON" => Math.ScaleB(1, -52),
        "FLT_EPSILON" => Math.ScaleB(1, -23),
        "DBL_MAX" or "realmax" => double.MaxValue,
        "FLT_MAX" => float.MaxValue,
        "inf" or "Inf" or "INFINITY" or "HUGE_VAL" => double.PositiveInfinity,
        "nan" or "NaN" or "NAN" => double.NaN,
        "true" or "True" or "TRUE" => 1,
        "false" or "False" or "FALSE" => 0,
        "eps" when dialect == Dialect.Matlab => Math.ScaleB(1, -52),
        "tau" when name.Library.Length > 0 => Math.Tau,
        "euler_gamma" when name.Library.Length > 0 => MathNet.Numerics.Constants.EulerMascheroni,
        _ => null,
    };

    public static Term? Find(Token name, FormulaTokens tokens) =>
        (Plain(name.Text) ?? (tokens.IsCode ? Borrowed(name, tokens.Dialect) : null)) is { } value
            ? new Term(Code(value))
            : null;

    public static string Code(double value) =>
        double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) + "d"
        : double.IsNaN(value) ? "double.NaN"
        : value > 0 ? "double.PositiveInfinity"
        : "double.NegativeInfinity";
}
