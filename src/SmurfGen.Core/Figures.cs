using System.Globalization;

namespace SmurfGen.Core;

/// <summary>Rounds the figures that we state.</summary>
public static class Figures
{
    public static double Round(double value, int digits = 4) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A positive figure, rounded so that it does not fall.</summary>
    public static double RoundUp(double value, int digits = 4) =>
        Round(value, digits) is var nearest && nearest >= value
            ? nearest
            : Round(nearest + Math.Pow(10, Math.Floor(Math.Log10(value)) + 1 - digits), digits);
}
