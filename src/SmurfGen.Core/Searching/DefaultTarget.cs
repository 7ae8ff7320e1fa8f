using SmurfGen.Core.Ports;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Searching;

/// <summary>
/// The mean error that a result's format asks for when there is no target and <see cref="DefaultRounding"/> does not
/// apply: for a fit to data, or a search within a shape. That is one code, unless the function spans so few that a
/// constant would come near it.
/// </summary>
/// <param name="Step">What one code is worth.</param>
/// <param name="Rounded">The mean error of the nearest codes.</param>
/// <param name="Constant">The mean error of the best single code.</param>
/// <param name="Slack">What a function of few codes may add to the first of those.</param>
internal sealed record DefaultTarget(double Step, double Rounded, double Constant, double Slack)
{
    // One code will do where a constant is off by this many.
    private const double FewCodes = 3;

    // Of the way from the nearest codes' error to a constant's: what will do, and what never does.
    private const double StrictShare = 0.05, MostShare = 0.5;

    // Errors are compared to four digits.
    private const double LastDigit = 1e-3;

    /// <summary>Whether every input rounds to one code, so that no circuit can do better than a constant.</summary>
    public bool IsFlat => Constant <= Rounded;

    private bool IsNarrow => Constant < FewCodes * Step;

    /// <summary>
    /// For a result without a format, beside one that has: a code of a byte, as the paper's machine gives.
    /// </summary>
    public static double WithoutFormat(Interval range) => range.Width > 0 ? range.Width / 256 : double.PositiveInfinity;

    public static DefaultTarget Of(FixedFormat format, Interval? reach, TestPoints points, int output)
    {
        double[] values = [.. points.Values.Select(own => own[output]).OrderBy(value => value)];
        (double rounded, double middle) =
            (values.Average(y => Math.Abs(Nearest(y) - y)), Nearest(values[values.Length / 2]));
        double constant = values.Average(y => Math.Abs(middle - y));

        // One input has few enough values for a table that is right at each.
        bool isTable = points is { AreAll: true, Shares: [[_], ..] };
        double slack =
            isTable ? (LastDigit * rounded) + (format.Step / 4 / values.Length) : StrictShare * (constant - rounded);
        return new DefaultTarget(format.Step, rounded, constant, slack);

        double Nearest(double y) => Math.Round((reach?.Clamp(y) ?? y) / format.Step) * format.Step;
    }

    /// <summary>The tolerance, of which a sampled mean may use only a margin.</summary>
    public double For(double margin)
    {
        double room = !IsNarrow ? Step
            : IsFlat ? StrictShare * Step
            : Math.Min(Slack, MostShare * (Constant - Rounded));
        return Math.Min(margin * Step, Rounded + room);
    }
}
