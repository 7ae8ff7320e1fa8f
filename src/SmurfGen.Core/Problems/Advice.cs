using SmurfGen.Core.Measuring;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Searching;
using static SmurfGen.Core.CodeWriter;

namespace SmurfGen.Core.Problems;

/// <summary>The problems that only sampling or searching can find. Their cures are measured, not guessed.</summary>
internal static class Advice
{
    // Another tolerance takes a search by another way, so the one that we suggest leaves some room.
    private const double Room = 1.03;

    /// <summary>A tolerance of the same kind that these errors of each output meet.</summary>
    public static Tolerance Looser(Job job, Tolerance asked, IEnumerable<double> errors, double margin) => asked with
    {
        Value = Figures.RoundUp(
            Room / margin * errors.Zip(job.Ranges, (error, range) =>
                Job.Miss(error, (asked with { Value = 1 }).For(range))).Max(), 3),
    };

    /// <summary>
    /// Whether each result's format can hold the function, and its rounding leaves room for the tolerances.
    /// </summary>
    public static IEnumerable<Problem> OfFormats(Job job)
    {
        for (int output = 0; output < job.Ranges.Length; output++)
        {
            if (job.Settings.FormatOf(output) is not { } format)
            {
                continue;
            }

            Interval range = job.Ranges[output];
            string result = job.Ranges.Length > 1 ? $"result {output + 1}" : "the result";
            if (!format.Holds(range))
            {
                string wider =
                    FixedFormat.Holding(range, format.Bits)?.ToString() ?? "a scale of the compiler's choice";
                yield return SettingsCheck.Invalid(
                    new Place(Setting.OutputFormat),
                    $"""
                    {format} cannot hold {result}, which spans {Short(range.Min)} to {Short(range.Max)}: it has
                    {format.Range.Min} to {format.Range.Max}
                    """,
                    $"Use {wider}, or saturate the function with {Setting.OutputRange}");
                continue;
            }

            double[] rounding =
                Array.ConvertAll(
                    job.Meter.Points.Values, y => Math.Abs((format.CodeOf(y[output]) * format.Step) - y[output]));
            foreach ((Setting setting, double floor, double tolerance) in ((Setting, double, double)[])
                [
                    (Setting.TargetMeanError, rounding.Average(), job.MeanTolerances[output]),
                    (Setting.TargetMaxError, rounding.Max(), job.MaxTolerances[output]),
                ])
            {
                if (floor > tolerance)
                {
                    yield return SettingsCheck.Invalid(
                        new Place(setting),
                        $"""
                        {setting} is below the error of rounding {result} to {format}, which is {Short(floor, 3)}, or
                        {Short(floor / format.Step, 3)} codes
                        """,
                        $"Raise it, or give the format more fraction bits");
                }
            }
        }
    }

    public static Problem PoorFit(Accuracy accuracy) => new(
        ProblemKind.PoorFit,
        $"""
        has a circuit that is off by {Short(100 * accuracy.RelativeMeanError, 3)}% of the function's range on average
        """,
        $"Give it more states, chains or clocks, narrow its ranges, or set {Setting.TargetMeanError}");

    public static Problem Missed(Job job, Findings findings)
    {
        Settings settings = job.Settings;
        Setting[] limiting =
        [
            .. settings.ShapeSettings,
            .. settings.MaxClocks is null ? [] : (Setting[])[Setting.MaxClocks],
            .. settings.Coding is null ? [] : (Setting[])[Setting.Coding],
        ];
        if (findings.Judge.Closest is not { } closest)
        {
            return SettingsCheck.Invalid(
                new Place(Setting.StreamLength),
                $"no circuit has all of {limiting} as they are set",
                $"Leave one unset");
        }

        if (closest.Breach is { } breach)
        {
            return breach;
        }

        Accuracy accuracy = closest.Accuracy ?? job.Meter.Measure(closest.Circuit);
        var minimize = new Assignment(Setting.Minimize, "area");
        FormattableString open = !findings.OpenShapeMeets ? (FormattableString)$""
            : limiting.Length == 0 ? (FormattableString)$", or {minimize}, whose wider family of circuits meets it"
            : settings.Minimize is not null ? (FormattableString)$", or leave these to the compiler: {limiting}"
            : $", or use {minimize} and leave these to the compiler: {limiting}";
        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            no circuit that was tried meets the target{(findings.RanOut ? ", and the search's budget ran out" : "")}. The
            closest has mean error {Short(accuracy.MeanError)} and largest error {Short(accuracy.MaxError)}
            ({closest.Circuit.Description})
            """,
            $"Use {Raised(job, [.. accuracy.Outputs.Select(output => new Errors(output.Mean, output.Max))])}{open}");
    }

    /// <summary>
    /// Each limit that the errors miss, raised to meet them. If only a glance missed, it is the last limit.
    /// </summary>
    private static FormattableString Raised(Job job, Errors[] errors)
    {
        ErrorLimit[] limits = [.. job.Constraints.OfType<ErrorLimit>()];
        return limits.Where(limit => limit.Miss(errors) > 1).DefaultIfEmpty(limits[limits.Length - 1])
            .Select(limit => new Assignment(
                limit.Setting,
                Looser(job, limit.Asked, errors.Select(limit.Of), limit.NeedsWorstCase ? 1 : job.MeanMargin)))
            .Select(FormattableString (assignment) => $"{assignment}")
            .Aggregate((first, second) => $"{first} and {second}");
    }
}
