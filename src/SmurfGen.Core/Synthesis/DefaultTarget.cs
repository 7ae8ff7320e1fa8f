using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis;

/// <summary>
/// The mean error that a result's format asks for when there is no target and no faithful rounding by
/// default: for a fit to data, or a search within a shape. That is one code, unless the function spans so few that a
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

    // A function of few codes may use this share of the gap between the nearest codes' error and a constant's.
    private const double StrictShare = 0.05;

    // It may never use more than this share of that gap.
    private const double MostShare = 0.5;

    // Errors are compared to four digits.
    private const double LastDigit = 1e-3;

    /// <summary>Whether every input rounds to one code, so that no circuit can do better than a constant.</summary>
    public bool IsFlat => Constant <= Rounded;

    private bool IsNarrow => Constant < FewCodes * Step;

    /// <summary>
    /// For a result without a format, beside one that has: a code of a byte, as the paper's machine gives.
    /// </summary>
    public static double WithoutFormat(Interval range) => range.Width > 0 ? range.Width / 256 : double.PositiveInfinity;

    /// <summary>How near the nearest codes and a constant come to an output; null if it has no format.</summary>
    public static DefaultTarget? Of(Meter meter, int output)
    {
        if (meter.Settings.FormatOf(output) is not { } format)
        {
            return null;
        }

        Interval reach = meter.Settings.ReachOf(output) ?? Interval.Everything;
        double[] values = [.. meter.Points.Values.Select(results => results[output]).OrderBy(value => value)];
        double rounded = values.Average(value => Math.Abs(Nearest(value) - value));
        double median = Nearest(values[values.Length / 2]);
        double constant = values.Average(value => Math.Abs(median - value));

        // One input has few enough values for a table that is right at each.
        bool isTable = meter.Points.AreAll && meter.Sampler.Inputs == 1;
        double slack = isTable
            ? (LastDigit * rounded) + (format.Step / 4 / values.Length)
            : StrictShare * (constant - rounded);
        return new DefaultTarget(format.Step, rounded, constant, slack);

        double Nearest(double value) => Math.Round(reach.Clamp(value) / format.Step) * format.Step;
    }

    /// <summary>The tolerance, of which a sampled mean may use only a margin.</summary>
    public double For(double margin)
    {
        double spare = Step;
        if (IsNarrow)
        {
            spare = IsFlat ? StrictShare * Step : Math.Min(Slack, MostShare * (Constant - Rounded));
        }

        return Math.Min(margin * Step, Rounded + spare);
    }
}
