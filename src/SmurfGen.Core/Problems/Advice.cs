using SmurfGen.Core.Circuits;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.CodeWriter;

namespace SmurfGen.Core.Problems;

/// <summary>The problems that only sampling can find, and warnings about a circuit that was built.</summary>
internal static class Advice
{
    // Another tolerance takes a search by another way, so the one that we suggest leaves some room.
    public const double Room = 1.03;

    // No sensible circuit for a smooth function has been seen to be this many multipliers.
    private const double MostMultipliers = 3;

    /// <summary>A tolerance of the same kind that these errors of each output meet.</summary>
    public static Tolerance Looser(Job job, Tolerance asked, IEnumerable<double> errors, double margin) => asked with
    {
        Value = Figures.RoundUp(Room / margin * InUnits(job, asked, errors).DefaultIfEmpty().Max(), 3),
    };

    /// <summary>The error of each result that has one, in the units of a target.</summary>
    public static IEnumerable<double> InUnits(Job job, Tolerance kind, IEnumerable<double> errors) => errors
        .Zip(job.Spans, (error, span) => Figures.Ratio(error, (kind with { Value = 1 }).For(span)))
        .Where(value => value is > 0 and < double.PositiveInfinity);

    /// <summary>What the function's samples show that no circuit can do.</summary>
    public static IEnumerable<Problem> BeforeSearch(Job job) =>
        Overflows(job).Concat(Enumerable.Range(0, job.Ranges.Length).SelectMany(output => OfFormat(job, output)))
            .Concat(OfGuarantees(job));

    /// <summary>Each result that has been seen to leave its format.</summary>
    public static IEnumerable<Problem> Overflows(Job job)
    {
        Settings settings = job.Settings;
        for (int output = 0; output < job.Ranges.Length; output++)
        {
            Interval range = (settings.OutputRange ?? Interval.Everything).Within(job.Sampler.Seen(output));
            if (settings.RoomOf(output) is not { } room || room.Contains(range))
            {
                continue;
            }

            FixedFormat format = settings.FormatOf(output)!;
            string wider = FixedFormat.Holding(range, format.Bits, exactly: settings.IsWhole(output))?.ToString()
                ?? "a scale of the compiler's choice";
            yield return SettingsCheck.Invalid(
                new Place(Setting.OutputFormat),
                $"""
                the format {format} cannot hold {NameOf(job, output)}, which spans {Short(range.Min)} to
                {Short(range.Max)}: it has {format.Range.Min} to {format.Range.Max}
                """,
                $"Use {wider}, or saturate the function with {Setting.OutputRange}. For an angle, use {Setting.Wraps}");
        }
    }

    /// <summary>Each whole-number result that was allowed to be a code off, and is.</summary>
    public static IEnumerable<Problem> OneCodeOff(Job job, Accuracy accuracy) =>
        from output in Enumerable.Range(0, job.Ranges.Length)
        where job.Settings.OneCodeOff.ElementAtOrDefault(output) && accuracy.Outputs[output].Max > 0
        select new Problem(
            ProblemKind.PoorFit,
            $"""
            rounds {NameOf(job, output)} from floating point, and no exact circuit was found, so the circuit is one code
            off at some inputs, such as {new Point(accuracy.Outputs[output].WorstInput)}
            """,
            $"""
            Use {new Assignment(Setting.TargetMaxError, new Tolerance(1))} to accept that, or work the result out in
            whole numbers
            """);

    public static IEnumerable<Problem> PoorFit(Accuracy accuracy)
    {
        if (accuracy.RelativeMeanError > Accuracy.PoorShare)
        {
            string percent = Short(100 * accuracy.RelativeMeanError, 3);
            yield return new Problem(
                ProblemKind.PoorFit,
                $"has a circuit that is off by {percent}% of the function's range on average",
                $"Give it more states, chains or clocks, narrow its ranges, or set {Setting.TargetMeanError}");
        }
    }

    /// <summary>A result that varies by less than its format can show.</summary>
    public static IEnumerable<Problem> Flat(Job job) =>
        from output in Enumerable.Range(0, job.Ranges.Length)
        let range = job.Ranges[output]
        where job.HasDefaultTarget && range.Width > 0 && job.DefaultTargetOf(output) is { IsFlat: true } flat
            && (!job.Settings.IsRoundingDefault || range.Width < flat.Step)
        select new Problem(
            ProblemKind.PoorFit,
            $"""
            has a result that spans only {Short(range.Min)} to {Short(range.Max)}, nearly all of which is one code of
            {job.Settings.FormatOf(output)}, so the circuit may ignore its inputs
            """,
            $"Give the format more fraction bits, or scale the result");

    /// <summary>
    /// The yardstick multiplies all the input bits by all the result bits, and at least a byte of each.
    /// </summary>
    public static IEnumerable<Problem> Oversized(Circuit circuit)
    {
        int pairs =
            Math.Max(circuit.Inputs.Sum(own => own.Bits), 8) * Math.Max(circuit.Results.Sum(own => own.Bits), 8);
        double area = AreaModel.Estimate(circuit);
        double times = area / pairs / (AreaModel.PriceOf(Part.FullAdder) + AreaModel.PriceOf(Part.Gate));
        if (times > MostMultipliers)
        {
            int entries = circuit.Fitted.Sum(own => own.Datapath.TableLength * own.Outputs.Count);
            yield return new Problem(
                ProblemKind.Oversized,
                $"""
                has a circuit of about {Figures.Round(area, 2)} square micrometres, which is {Math.Round(times)} times a
                multiplier as wide as its ports, since its table has {entries} entries
                """,
                $"Allow a larger error or more clocks, narrow its ranges, or split it into functions of fewer inputs");
        }
    }

    private static string NameOf(Job job, int output) => job.Ranges.Length > 1 ? $"result {output + 1}" : "the result";

    /// <summary>Whether a result's format leaves room for the tolerances.</summary>
    private static IEnumerable<Problem> OfFormat(Job job, int output)
    {
        if (job.Settings.FormatOf(output) is not { } format)
        {
            yield break;
        }

        (Interval range, Interval? reach) = (job.Ranges[output], job.Settings.ReachOf(output));
        string result = NameOf(job, output);
        if (reach is null
            && Math.Max(-range.Min, range.Max) / format.Step > FixedResult.CodesOf(format, wraps: true).Max)
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.Wraps),
                $"{result} goes round {format} more than {Limits.MaxTurns} times",
                $"Narrow the domain, or give the format more integer bits");
        }

        Errors saturated = Floor(y => Math.Round((reach?.Clamp(y) ?? y) / format.Step) * format.Step);
        if (job.Constraints.OfType<ErrorLimit>().FirstOrDefault(l => l.Of(saturated) > l.Most[output]) is { } limit)
        {
            Errors rounded = Floor(y => Math.Round(y / format.Step) * format.Step);
            Interval ends = reach ?? format.Range;
            yield return limit.Of(rounded) > limit.Most[output]
                ? SettingsCheck.Invalid(
                    new Place(limit.Setting),
                    $"""
                    {limit.Setting} is below the error of rounding {result} to {format}, which is
                    {Short(limit.Of(rounded), 3)}, or {Short(limit.Of(rounded) / format.Step, 3)} codes
                    """,
                    $"Raise it, or give the format more fraction bits")
                : SettingsCheck.Invalid(
                    new Place(limit.Setting),
                    $"""
                    {limit.Setting} is below the error of saturation, which is {Short(limit.Of(saturated), 3)}:
                    {result} spans {Short(range.Min)} to {Short(range.Max)}, but in {format} it saturates outside
                    {ends.Min} to {ends.Max}
                    """,
                    $"""
                    Use {new Assignment(Setting.OutputRange, ends)}, so that errors are measured against the saturated
                    function
                    """);
        }

        Errors Floor(Func<double, double> best)
        {
            double[] errors = Array.ConvertAll(job.Meter.Points.Values, y => Math.Abs(best(y[output]) - y[output]));
            return new Errors(errors.Average(), errors.Max());
        }
    }

    private static IEnumerable<Problem> OfGuarantees(Job job)
    {
        if (job.Settings.Rounding is not null && !job.Sampler.IsExact)
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.Rounding),
                $"{Setting.Rounding} needs the exact value at every code, which measurements do not give",
                $"Use {Setting.TargetMaxError}");
        }

        if (job.Settings.Wraps && !job.Sampler.IsExact)
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.Wraps),
                $"a smooth fit to measurements cannot follow an angle round its circle, as {Setting.Wraps} needs",
                $"Leave it unset, and add whole turns to the rows so that they do not jump");
        }

        if (job.Settings.Monotonic && job.Specification is { Fallback: null } specification
            && !specification.Allows(Kinds.Interpolating) && job.TurningInput is { } input)
        {
            yield return new Problem(
                ProblemKind.TargetMissed,
                $"""
                chains can keep to {Setting.Monotonic} only where the function goes one way, but it both rises and
                falls along {new InputName(input)}
                """,
                $"""
                Set a target and leave {Setting.States} and {Setting.Gate} unset, or narrow the domain to one side of
                the turn
                """)
            {
                Place = new Place(Setting.Monotonic),
            };
        }
    }
}
