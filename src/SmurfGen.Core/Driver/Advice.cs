using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Text.NumberText;

namespace SmurfGen.Core.Driver;

/// <summary>The problems that only sampling can find, and warnings about a circuit that was built.</summary>
internal static class Advice
{
    // No sensible circuit for a smooth function has been seen to be this many multipliers.
    private const double MostMultipliers = 3;

    /// <summary>What the function's samples show that no circuit can do.</summary>
    public static IEnumerable<Problem> BeforeSearch(Specification spec, SearchState search) => Overflows(spec, search)
        .Concat(Enumerable.Range(0, spec.Outputs).SelectMany(output => OfFormat(spec, search, output)))
        .Concat(OfGuarantees(spec, search));

    /// <summary>Each result that has been seen to leave its format.</summary>
    public static IEnumerable<Problem> Overflows(Specification spec, SearchState search)
    {
        Settings settings = spec.Settings;
        for (int output = 0; output < spec.Outputs; output++)
        {
            Interval range = (settings.RangeOf(output) ?? Interval.Everything).Within(search.Sampler.Seen(output));
            if (settings.ResultLimitsOf(output) is not { } limits || limits.Contains(range))
            {
                continue;
            }

            FixedFormat format = settings.FormatOf(output)!;
            string wider = FixedFormat.Holding(range, format.Bits, exactly: settings.IsWhole(output))?.ToString()
                ?? "a scale of the compiler's choice";
            yield return SettingsCheck.Invalid(
                new Place(Setting.OutputFormat, output),
                $"""
                the format {format} cannot hold {NameOf(spec, output)}, which spans {Short(range.Min)} to
                {Short(range.Max)}: it has {format.Range.Min} to {format.Range.Max}
                """,
                $"Use {wider}, or saturate the function with {Setting.OutputRange}. For an angle, use {Setting.Wraps}");
        }
    }

    /// <summary>Each whole-number result that was allowed to be a code off, and is.</summary>
    public static IEnumerable<Problem> OneCodeOff(Specification spec, Accuracy accuracy) =>
        from output in Enumerable.Range(0, spec.Outputs)
        where spec.Settings.OneCodeOff.ElementAtOrDefault(output) && accuracy.Outputs[output].Max > 0
        select new Problem(
            ProblemKind.PoorFit,
            $"""
            rounds {NameOf(spec, output)} from floating point, and no exact circuit was found, so the circuit is one
            code off at some inputs, such as {new Point(accuracy.Outputs[output].WorstInput)}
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
    public static IEnumerable<Problem> Flat(Specification spec, Meter meter) =>
        from output in Enumerable.Range(0, spec.Outputs)
        let range = spec.Ranges[output]
        where spec.HasDefaultTarget && range.Width > 0 && DefaultTarget.Of(meter, output) is { IsFlat: true } flat
            && (!spec.Settings.IsRoundingDefault || range.Width < flat.Step)
        select new Problem(
            ProblemKind.PoorFit,
            $"""
            has a result that spans only {Short(range.Min)} to {Short(range.Max)}, nearly all of which is one code of
            {spec.Settings.FormatOf(output)}, so the circuit may ignore its inputs
            """,
            $"Give the format more fraction bits, or scale the result");

    /// <summary>
    /// Warns of a circuit that is several times the size of a multiplier of all its input bits by all its result bits.
    /// Each side of that multiplier has at least 8 bits. Both are sized as cells with no stages, so a circuit that
    /// keeps its tables in memories is left alone.
    /// </summary>
    public static IEnumerable<Problem> Oversized(Circuit circuit, ModuleSpec module)
    {
        Target target = Target.Cells;
        int inputBits = Math.Max(circuit.Inputs.Sum(input => input.Bits), 8);
        int resultBits = Math.Max(circuit.Results.Sum(result => result.Bits), 8);
        double perPairOfBits = target.PriceOf(Resource.FullAdder) + target.PriceOf(Resource.Gate);
        double area = target.AreaOf(circuit);
        double times = area / (inputBits * resultBits) / perPairOfBits;
        if (times > MostMultipliers && (module.IsPlain || module.Build(circuit).Usage.Memories == 0))
        {
            int entries = circuit.Fitted.Sum(block => block.Datapath.TableLength * block.Outputs.Count)
                + circuit.Blocks.OfType<LookUp>().Sum(table => table.Entries.Count);
            int blocks = circuit.Blocks.Count;
            string cause = entries > blocks ? $"its table has {entries} entries" : $"it has {blocks} blocks";
            yield return new Problem(
                ProblemKind.Oversized,
                $"""
                has a circuit of about {Figures.Round(area, 2)} square micrometres, which is {Math.Round(times)} times
                a multiplier as wide as its ports, since {cause}
                """,
                $"Allow a larger error or more clocks, narrow its ranges, or split it into functions of fewer inputs");
        }
    }

    private static string NameOf(Specification spec, int output) =>
        spec.Outputs > 1 ? $"result {output + 1}" : "the result";

    /// <summary>Whether a result's format leaves room for the tolerances.</summary>
    private static IEnumerable<Problem> OfFormat(Specification spec, SearchState search, int output)
    {
        if (spec.Settings.FormatOf(output) is not { } format)
        {
            yield break;
        }

        Interval range = spec.Ranges[output];
        Interval? reach = spec.Settings.ReachOf(output);
        string result = NameOf(spec, output);
        if (reach is null
            && Math.Max(-range.Min, range.Max) / format.Step > FixedResult.CodesOf(format, wraps: true).Max)
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.Wraps),
                $"{result} goes round {format} more than {ResultPort.MaxTurns(format)} times",
                $"Narrow the domain, or give the format more integer bits");
        }

        Errors saturated = Floor(y => Math.Round((reach?.Clamp(y) ?? y) / format.Step) * format.Step);
        if (spec.Constraints.OfType<ErrorLimit>().FirstOrDefault(l => l.Of(saturated) > l.Most[output]) is { } limit)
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
            double[] errors = Array.ConvertAll(search.Meter.Points.Values, y => Math.Abs(best(y[output]) - y[output]));
            return new Errors(errors.Average(), errors.Max());
        }
    }

    private static IEnumerable<Problem> OfGuarantees(Specification spec, SearchState search)
    {
        if (spec.Settings.Rounding is not null && !search.Sampler.IsExact)
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.Rounding),
                $"{Setting.Rounding} needs the exact value at every code, which measurements do not give",
                $"Use {Setting.TargetMaxError}");
        }

        if (spec.Settings.Wraps && !search.Sampler.IsExact)
        {
            yield return SettingsCheck.Invalid(
                new Place(Setting.Wraps),
                $"a smooth fit to measurements cannot follow an angle round its circle, as {Setting.Wraps} needs",
                $"Leave it unset, and add whole turns to the rows so that they do not jump");
        }

        if (spec.Settings.Monotonic && spec.Space.Fallback is null
            && !spec.Space.Allows(CircuitKinds.Interpolating) && search.TurningInput is { } input)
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
