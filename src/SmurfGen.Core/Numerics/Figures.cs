using System.Globalization;

namespace SmurfGen.Core.Numerics;

/// <summary>Rounds the figures that we state.</summary>
public static class Figures
{
    public static double Round(double value, int digits = 4) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A positive figure, rounded so that it does not rise.</summary>
    public static double RoundDown(double value) =>
        Round(value) is var nearest && nearest <= value ? nearest : Round(nearest - LastPlace(value, 4));

    /// <summary>A positive figure, rounded so that it does not fall.</summary>
    public static double RoundUp(double value, int digits = 4) =>
        Round(value, digits) is var nearest && nearest >= value
            ? nearest
            : Round(nearest + LastPlace(value, digits), digits);

    /// <summary>
    /// A figure that may cancel to nothing, rounded no finer than a digit beyond another of its kind.
    /// </summary>
    public static double Beside(double value, double other) =>
        other > 0 ? Round((Math.Round(value / LastPlace(other, 5)) * LastPlace(other, 5)) + 0.0) : 0;

    /// <summary>The factor by which an error exceeds its tolerance; 1 or less meets it.</summary>
    public static double Ratio(double error, double tolerance) => error > 0 ? error / tolerance : 0;

    private static double LastPlace(double value, int digits) =>
        Math.Pow(10, Math.Floor(Math.Log10(value)) + 1 - digits);
}
