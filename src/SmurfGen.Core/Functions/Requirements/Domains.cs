using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Functions.Requirements;

/// <summary>Which intervals can be a domain or an output range.</summary>
internal static class Domains
{
    /// <summary>What to do about an interval that cannot be divided into codes; null if it can be.</summary>
    public static string? CureFor(Interval interval, bool isFloat)
    {
        double size = Math.Max(Math.Abs(interval.Min), Math.Abs(interval.Max));
        double largest = isFloat ? 1e36 : 1e300;
        if (double.IsNaN(size) || size > largest)
        {
            return $"Use finite numbers within ±{NumberText.Short(largest)}";
        }

        if (interval.Min >= interval.Max)
        {
            return "Give the lower end first, and an upper end above it";
        }

        double narrowest = isFloat ? Math.Max(size * 1e-6, 1e-36) : Math.Max(size * 1e-12, 1e-280);
        return interval.Width < narrowest
            ? "Widen it, or shift and scale the quantity: its type has too few values there"
            : null;
    }
}
