using System.Globalization;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Formulas;

namespace SmurfGen.Tool.Loading;

/// <summary>Reads the numbers in flags, which may be formulas without inputs, such as <c>-pi/2</c>.</summary>
internal static class Constants
{
    public static double Evaluate(string text, string flag)
    {
        double? value = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
            ? plain
            : Compute(text);
        return value is { } number && double.IsFinite(number) ? number : throw ToolException.Usage(
            $"{flag} needs a finite number where it has '{text}'. Write one such as -2, 0.5, 1e-3 or pi/2.");
    }

    private static double? Compute(string text)
    {
        try
        {
            if (FormulaParser.Parse(text) is not { Name: null, Inputs: [], Results: [_] } formula)
            {
                return null;
            }

            double[] result = [0];
            FormulaSource.Lower(formula with { Inputs = ["unused"] }, default).NewEvaluator(default)([0], result);
            return result[0];
        }
        catch (Exception exception) when (exception is ToolException or EvaluationException)
        {
            return null;
        }
    }
}
