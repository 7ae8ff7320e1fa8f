using System.Globalization;

namespace SmurfGen.Core.Text;

/// <summary>Writes numbers the same way under every culture and on every runtime.</summary>
public static class NumberText
{
    /// <summary>The shortest text that reads back as the same number, on every runtime.</summary>
    public static string Exact(double value) =>
        ((string[])["G15", "G16", "G17"])
            .Select(format => Unsigned(value).ToString(format, CultureInfo.InvariantCulture))
            .FirstOrDefault(text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read)
                    && read == value)
        ?? value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A number for people to read.</summary>
    public static string Short(double value, int digits) =>
        Unsigned(value).ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Six digits, or all those of a whole number that a port can carry.</summary>
    public static string Short(double value) => Short(value, value % 1 == 0 && Math.Abs(value) < 1e8 ? 8 : 6);

    // Runtimes differ in whether they print the sign of −0.
    private static double Unsigned(double value) => value == 0 ? 0 : value;
}
