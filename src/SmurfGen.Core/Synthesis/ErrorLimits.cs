using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis;

/// <summary>The largest error that settings leave each output; infinite where anything will do.</summary>
internal static class ErrorLimits
{
    /// <summary>A faithful result is strictly within one code.</summary>
    public const double Faithful = 1 - 1e-9;

    /// <summary>By the target and the rounding together, given the error in codes that counts as faithful.</summary>
    public static double[] Of(Settings settings, IReadOnlyList<Interval> spans, double faithful) =>
        [.. OfTarget(settings, spans).Zip(OfRounding(settings, spans.Count, faithful), Math.Min)];

    public static double[] OfTarget(Settings settings, IEnumerable<Interval> spans) =>
        [.. spans.Select(span => settings.TargetMaxError?.For(span) ?? double.PositiveInfinity)];

    public static double[] OfRounding(Settings settings, int outputs, double faithful) => Arrays.Of(outputs, output =>
    {
        if (settings.Rounding is null || settings.FormatOf(output) is not { } format)
        {
            return double.PositiveInfinity;
        }

        if (settings.OneCodeOff.ElementAtOrDefault(output))
        {
            return format.Step;
        }

        return (settings.Rounding == Rounding.Nearest ? 0.5 : faithful) * format.Step;
    });
}
