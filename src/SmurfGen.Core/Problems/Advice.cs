using SmurfGen.Core.Circuits;
using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Sizing;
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

    public static Problem Inexact(Job job, Circuit circuit) => new(
        ProblemKind.TargetMissed,
        $"""
        no circuit that was tried meets every {Setting.Exact} point. The closest, with
        {circuit.Datapath.Description.Replace(";", ",")}, is off by
        {Words.Count(job.ExactMiss(circuit, circuit.NewCounter()), "code")}: it has too few levels, or the points are
        too close for its inputs to tell apart
        """,
        $"""
        {(job.Settings.SetsShape ? "Leave the shape to the compiler" : "Give the inputs finer formats")}, or drop a
        point
        """)
    {
        Place = new Place(Setting.Exact),
    };

    public static Problem Missed(Job job, Judge judge)
    {
        Settings settings = job.Settings;
        if (judge.Closest is not { } closest)
        {
            return SettingsCheck.Invalid(
                new Place(Setting.StreamLength),
                $"no circuit has all of {Limiting(settings)} as they are set",
                $"Leave one unset");
        }

        if (!closest.IsExact)
        {
            return Inexact(job, closest.Circuit);
        }

        Accuracy accuracy = closest.Accuracy ?? job.Meter.Measure(closest.Circuit);
        var raised = new List<FormattableString>();
        if (accuracy.Outputs.Zip(job.MeanTolerances, (error, most) => error.Mean > most).Any(missed => missed))
        {
            Tolerance looser =
                Looser(job, settings.TargetMeanError ?? default, accuracy.Outputs.Select(e => e.Mean), job.MeanMargin);
            raised.Add($"{new Assignment(Setting.TargetMeanError, looser)}");
        }

        if (settings.TargetMaxError is { } max
            && (raised.Count == 0 || accuracy.Outputs.Zip(job.MaxTolerances, (e, most) => e.Max > most).Any(m => m)))
        {
            raised.Add(
                $"{new Assignment(Setting.TargetMaxError, Looser(job, max, accuracy.Outputs.Select(e => e.Max), 1))}");
        }

        FormattableString raise = raised is [var first, var second]
            ? (FormattableString)$"{first} and {second}"
            : raised.FirstOrDefault() ?? $"a looser target";
        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            no circuit that was tried meets the target{(judge.RanOut ? ", and the search's budget ran out" : "")}. The
            closest has mean error {Short(accuracy.MeanError)} and largest error {Short(accuracy.MaxError)}
            ({closest.Circuit.Datapath.Description})
            """,
            $"Use {raise}{Widen(job)}");
    }

    /// <summary>The advice to open the whole family, if a circuit in it really meets the tolerances.</summary>
    private static FormattableString Widen(Job job)
    {
        Setting[] limiting = Limiting(job.Settings);
        bool minimizes = job.Settings.Minimize is not null;
        Job open = job.With(job.Settings.WithOpenShape() with { Minimize = job.Settings.Minimize ?? Objective.Area });
        var judge = new Judge(open, open.Settings.Minimize!.Value);
        if (limiting.Length > 0 || job.Settings.FamilyCost is null)
        {
            new LayoutSearch(open, judge).Run(untilMet: true);
        }

        var minimize = new Assignment(Setting.Minimize, "area");
        return judge.Best is null ? (FormattableString)$""
            : limiting.Length == 0 ? (FormattableString)$", or {minimize}, whose wider family of circuits meets it"
            : minimizes ? (FormattableString)$", or leave these to the compiler: {limiting}"
            : $", or use {minimize} and leave these to the compiler: {limiting}";
    }

    private static Setting[] Limiting(Settings settings)
    {
        (Setting Setting, bool IsSet)[] all =
        [
            (Setting.States, settings.States is not null),
            (Setting.InputStates, settings.Inputs.Any(input => input.States.Count > 0)),
            (Setting.Segments, settings.SetsSegments),
            (Setting.StreamLength, settings.StreamLength is not null),
            (Setting.Gate, settings.Gate is not null),
            (Setting.ThresholdBits, settings.ThresholdBits is not null),
            (Setting.MaxClocks, settings.MaxClocks is not null),
            (Setting.Coding, settings.Coding is not null),
        ];
        return [.. all.Where(setting => setting.IsSet).Select(setting => setting.Setting)];
    }
}
