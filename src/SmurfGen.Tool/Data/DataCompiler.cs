using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Text.NumberText;

namespace SmurfGen.Tool.Data;

/// <summary>
/// Compiles a smooth fit so that the targets hold on the rows. The compiler sees only the fit, so it is asked
/// for what the noise leaves of each target, and for less if the rows then disagree.
/// </summary>
internal sealed class DataCompiler(DataFunction data, Settings settings, CancellationToken cancellation)
{
    private const int Attempts = 4;

    // A target is tightened by a little more than it missed, or the search might return the same circuit.
    private const double Tighter = 0.9;
    private const double Tightest = 0.5;

    // Another target takes the search by another way, so the one that we suggest leaves some room.
    private const double Room = 1.04;

    // To match a plane, a circuit may be this factor worse, and need not beat this share of the rows' span.
    private const double AsGood = 1.1;
    private const double FinestShare = 5e-4;

    private static readonly Aim[] Aims =
    [
        new(
            Setting.TargetMeanError,
            given => given.TargetMeanError,
            (given, tolerance) => given with { TargetMeanError = tolerance },
            (design, output) => design.Accuracy.Outputs[output].Mean),
        new(
            Setting.TargetMaxError,
            given => given.TargetMaxError,
            (given, tolerance) => given with { TargetMaxError = tolerance },
            (design, output) => design.Accuracy.Outputs[output].Max),
        new(
            Setting.TargetCoreError,
            given => given.TargetCoreError,
            (given, tolerance) => given with { TargetCoreError = tolerance },
            (design, output) => design.SteadyState?.Errors[output].Worse ?? 0),
    ];

    private readonly Aim[] aims = [.. Aims.Where(aim => aim.Of(settings) is not null)];
    private readonly Lazy<WorstRow[]> worstOfFit = new(() => data.Rows.Worst(data.HeldOut.Smooth, cancellation));

    /// <summary>Compiles any original, and states its errors in the way that is true of it.</summary>
    public static Outcome Compile(ReferenceFunction reference, Settings settings, CancellationToken cancellation) =>
        reference is DataFunction data
            ? new DataCompiler(data, settings, cancellation).Run()
            : DesignCompiler.Compile(reference, settings, cancellation);

    private static IEnumerable<Assignment> Suggestions(object? text) => text switch
    {
        Assignment { Value: Tolerance } assignment => [assignment],
        FormattableString inner => inner.GetArguments().SelectMany(Suggestions),
        _ => [],
    };

    private static FormattableString Reword(FormattableString text, Func<Setting, Assignment> suggest) =>
        FormattableStringFactory.Create(text.Format, Array.ConvertAll(text.GetArguments(), part => part switch
        {
            Assignment { Value: Tolerance } assignment => suggest(assignment.Setting),
            FormattableString inner => Reword(inner, suggest),
            _ => part,
        }));

    private Outcome Run()
    {
        if (aims.FirstOrDefault(aim => Floor(aim) >= Asked(aim) && Floor(aim) > 0) is { } hopeless)
        {
            return Outcome.Failure(BelowNoise(hopeless));
        }

        Settings inner = aims.Aggregate(settings, (soFar, aim) => Set(aim, soFar, aim.Less(Asked(aim), Floor(aim))));
        Design? last = null;
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            Outcome outcome = Attempt(inner);
            if (outcome.Design is not { } design)
            {
                return last is null ? Retreat(inner, outcome) : Missed(last);
            }

            if (aims.All(aim => Meets(aim, design)))
            {
                return outcome;
            }

            last = design;
            inner = aims.Where(aim => !Meets(aim, design)).Aggregate(inner, (soFar, aim) =>
            {
                double share = aim.Less(Asked(aim), Floor(aim)) / aim.Less(Reached(aim, design), Floor(aim));
                return Set(aim, soFar, aim.Of(soFar)!.Value.Value * Tighter * Math.Clamp(share, Tightest, 1));
            });
        }

        return Missed(last!);
    }

    /// <summary>The other circuits of the search are left out, since the rows have not confirmed them.</summary>
    private Outcome Attempt(Settings inner)
    {
        Outcome outcome = DesignCompiler.Compile(data, inner, cancellation);
        if (outcome.Design is null)
        {
            return outcome;
        }

        Design design = data.Restate(outcome.Design, cancellation);
        bool isPoor = aims.Length == 0 && design.Accuracy.RelativeMeanError > Accuracy.PoorShare;
        Problem? warning = LossToPlane(design) ?? (isPoor ? PoorFit(design.Accuracy) : null);
        return new Outcome(
            design,
            [.. outcome.Problems.Where(found => found.Kind == ProblemKind.Oversized).Append(warning).OfType<Problem>()])
        {
            SearchSpace = outcome.SearchSpace,
        };
    }

    /// <summary>
    /// A warning if a result is worse than a plane's on the same formats, by more than its own rounding.
    /// </summary>
    private Problem? LossToPlane(Design design)
    {
        InputPort[] ports = [.. settings.Inputs.Select(input => input.Port!)];
        RowError[] planes = data.Plane.Errors(point => data.Plane.Smooth(
            [.. ports.Zip(point, (port, x) => port.Domain.At(port.Snap(port.Domain.ShareOf(port.Domain.Clamp(x)))))]));
        double[] matches = Arrays.Of(data.Outputs, output => new[]
        {
            AsGood * Math.Max(planes[output].Mean, data.HeldOut.Floor[output].Mean),
            FinestShare * data.Rows.Spans[output].Width,
            (settings.FormatOf(output)?.Step ?? 0) / 2,
        }.Max());
        int loser = Enumerable.Range(0, data.Outputs)
            .FirstOrDefault(i => design.Accuracy.Outputs[i].Mean > matches[i] + (StepOf(i) / 2), -1);
        if (loser < 0)
        {
            return null;
        }

        var target = new Assignment(Setting.TargetMeanError, new Tolerance(Figures.RoundUp(matches[loser], 3)));
        Setting[] limiting = settings.LimitingSettings;
        FormattableString unset = limiting.Length == 0 ? (FormattableString)$"" : $", and leave {limiting} unset";
        return new Problem(
            ProblemKind.PoorFit,
            $"""
            has a circuit that loses to a plain linear regression: on {data.HeldOut.Description} it is off by
            {Short(design.Accuracy.Outputs[loser].Mean, 4)}, and a plane by {Short(data.Plane.Floor[loser].Mean, 4)}
            """,
            $"To match the plane, use {target} and {new Assignment(Setting.Minimize, "area")}{unset}");

        // Levels that are spent on a guess beyond the rows are no excuse.
        double StepOf(int output) => design.Circuit.Results[output] is var result && result.HasFormat
            ? result.Step
            : Math.Min(result.Step, Math.ScaleB(data.Rows.Spans[output].Width, 1 - result.Bits));
    }

    private Problem PoorFit(Accuracy accuracy) => new(
        ProblemKind.PoorFit,
        $"""
        has a circuit that is off by {Short(100 * accuracy.RelativeMeanError, 3)}% of the range on
        {data.HeldOut.Description}
        """,
        Enumerable.Range(0, data.Outputs).All(output => data.HeldOut.NoiseLimits(accuracy, output))
            ? (FormattableString)$"Noise, or too few rows, sets the limit: give more or cleaner rows, or another input"
            : $"Set {Setting.TargetMeanError} and {new Assignment(Setting.Minimize, "area")}, or narrow its ranges");

    /// <summary>
    /// The compiler's advice is in errors against the fit. This follows it, to give it in errors on the rows.
    /// </summary>
    private Outcome Retreat(Settings inner, Outcome refusal)
    {
        Problem problem = refusal.Problems.First(found => found.IsError);
        Assignment[] advice = [.. Suggestions(problem.Cure)];
        Settings looser = advice.Aggregate(
            inner, (soFar, one) => Aims.First(aim => aim.Setting == one.Setting).With(soFar, (Tolerance)one.Value));
        if (advice.Length == 0)
        {
            return refusal;
        }

        if (Attempt(looser) is not { Design: { } design } outcome)
        {
            return Outcome.Failure(problem with
            {
                Cause = $"measured against the smooth fit, without the rows' noise, {problem.Cause}",
                Cure = Cure(_ => 0),
            });
        }

        bool isAsked = advice.All(one => aims.Any(aim => aim.Setting == one.Setting));
        return isAsked && aims.All(aim => Meets(aim, design))
            ? outcome
            : Missed(design, Cure(aim => Reached(aim, design)));

        FormattableString Cure(Func<Aim, double> reached) => Reword(problem.Cure, setting =>
        {
            Aim aim = Aims.First(candidate => candidate.Setting == setting);
            return Suggest(aim, Math.Max(reached(aim), aim.Plus(aim.Of(looser)!.Value.Value, Floor(aim))));
        });
    }

    private Outcome Missed(Design closest)
    {
        FormattableString raised = aims.Where(aim => !Meets(aim, closest))
            .Select(aim => (FormattableString)$"{Suggest(aim, Reached(aim, closest))}")
            .Aggregate((first, second) => $"{first} and {second}");
        return Missed(closest, $"Use {raised}");
    }

    private Outcome Missed(Design closest, FormattableString cure) => Outcome.Failure(new Problem(
        ProblemKind.TargetMissed,
        $"""
        no circuit that was tried meets the target. The closest has mean error {Short(closest.Accuracy.MeanError)}
        on {data.HeldOut.Description} and largest error {Short(closest.Accuracy.MaxError)} on all
        ({closest.Circuit.Description}), where the smooth fit itself has
        {Short(data.HeldOut.Floor.Max(result => result.Mean))} and {Short(worstOfFit.Value.Max(result => result.Error))}
        """,
        cure));

    private Problem BelowNoise(Aim aim)
    {
        string floor = aim.Of(settings)!.Value.IsRelative ? $"{Short(100 * Floor(aim), 4)}%" : Short(Floor(aim), 4);
        int worst = Arrays.Largest(InUnits(aim, output => Floor(aim, output)), 1)[0];
        string where = aim.IsMean ? $"on {data.HeldOut.Description}" : $"in row {worstOfFit.Value[worst].Row.Number}";
        FormattableString or =
            settings.Monotonic ? $", or leave {Setting.Monotonic} unset if the rows turn" : (FormattableString)$"";
        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            noise, or too few rows, sets the limit: the smooth fit itself is off by {floor} {where}, so no circuit can
            be shown to meet {aim.Setting}
            """,
            $"Use a target above that, or give more or cleaner rows{or}");
    }

    private Assignment Suggest(Aim aim, double error) =>
        new(aim.Setting, aim.Of(settings).GetValueOrDefault() with { Value = Figures.RoundUp(Room * error, 3) });

    private Settings Set(Aim aim, Settings inner, double value) =>
        aim.With(inner, aim.Of(settings)!.Value with { Value = value });

    private double Asked(Aim aim) => aim.Of(settings)!.Value.Value;

    private bool Meets(Aim aim, Design design) => Reached(aim, design) <= Asked(aim);

    private double Reached(Aim aim, Design design) => InUnits(aim, output => aim.Error(design, output)).Max();

    private double Floor(Aim aim) => InUnits(aim, output => Floor(aim, output)).Max();

    private double Floor(Aim aim, int output) =>
        aim.IsMean ? data.HeldOut.Floor[output].Mean : worstOfFit.Value[output].Error;

    /// <summary>Some error of each result, in the units of a target.</summary>
    private double[] InUnits(Aim aim, Func<int, double> error) =>
    [
        .. data.Rows.Spans.Select((span, output) => aim.Of(settings) is not { IsRelative: true } ? error(output)
            : span.Width > 0 ? error(output) / span.Width
            : 0),
    ];

    /// <summary>One kind of target. Independent mean errors add in squares, and largest errors add.</summary>
    private sealed record Aim(
        Setting Setting,
        Func<Settings, Tolerance?> Of,
        Func<Settings, Tolerance, Settings> With,
        Func<Design, int, double> Error)
    {
        public bool IsMean => Setting != Setting.TargetMaxError;

        public double Plus(double error, double noise) => IsMean ? double.Hypot(error, noise) : error + noise;

        public double Less(double error, double noise) =>
            IsMean ? Math.Sqrt(Math.Max((error - noise) * (error + noise), 0)) : error - noise;
    }
}
