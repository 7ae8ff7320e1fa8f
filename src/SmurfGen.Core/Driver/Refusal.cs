using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Text.NumberText;

namespace SmurfGen.Core.Driver;

/// <summary>
/// Says why a search found nothing. The cause is the setting without which it succeeds, or else the function's code.
/// Every setting that it advises has been tried by the same search.
/// </summary>
internal sealed class Refusal(Specification spec, SearchState search, CandidateEvaluator evaluator)
{
    // A jump of this share of a range takes a function from one end of it to the other.
    private const double BranchCutShare = 0.9;

    // A circuit that smooths a jump is off by half of it. That is too much once the jump is this many mean errors.
    private const double LeastJumpInErrors = 6;

    // A result with a format always steps by a code, so a jump must be at least this many codes.
    private const double LeastJumpInCodes = 1.5;

    private readonly Settings settings = DefaultRounding.Asked(spec.Settings);

    private Setting[] Limiting => settings.LimitingSettings;

    /// <summary>What was missed, in words that say so if the user did not ask for it.</summary>
    private string Target => spec.Settings switch
    {
        { IsRoundingDefault: false } => "the target",
        { OneCodeOff.Count: > 0 } => "the default target, which is at most one code off",
        _ when Enumerable.Range(0, spec.Outputs).All(spec.Settings.IsWhole) =>
            "the default target, which is to be exact",
        _ => "the default target, which is to be faithful",
    };

    public Problem Explain()
    {
        if (evaluator.Late is { } late)
        {
            var refusal = new TimingRefusal(late, spec.Module) { Builds = change => Try(change(settings)) is not null };
            return refusal.Explain();
        }

        Evaluation? closest = evaluator.Closest;
        if (closest?.Violation is { } violation)
        {
            return violation;
        }

        if (settings.Inputs.Count > Limits.MaxInputs)
        {
            return CannotBeCut(closest, evaluator.Obstacle);
        }

        if (closest is null)
        {
            return SettingsCheck.Invalid(
                new Place(Setting.StreamLength),
                $"no circuit has all of {Limiting} as they are set",
                $"Leave one unset");
        }

        return TargetMissed(evaluator.Screened(closest), evaluator.Obstacle);
    }

    private static string Uncapitalised(string text) => char.ToLowerInvariant(text[0]) + text.Substring(1);

    private static Reason? Of(Obstacle? obstacle) => obstacle is not { Site: { } site }
        ? null
        : new Reason($", since {obstacle.Message}", $"{Uncapitalised(obstacle.Cure)}") { Site = site };

    private Problem CannotBeCut(Evaluation? closest, Obstacle? obstacle)
    {
        Reason? reason = obstacle is null ? OfShape() : null;
        reason ??= new Reason($"", $"{Uncapitalised(obstacle?.Cure ?? Obstacle.Loosen)}");
        return new Problem(
            ProblemKind.Uncut,
            $"""
            has too many inputs for one table, and cannot be cut into blocks that meet {Target}:
            {obstacle?.Message ?? "no way of cutting it that was tried is accurate enough"}
            """,
            Cure(closest, reason))
        {
            Site = obstacle?.Site,
        };
    }

    private Problem TargetMissed(Evaluation closest, Obstacle? obstacle)
    {
        Accuracy accuracy = closest.Finding!.Accuracy;

        // A tie is a certain cause. Any other obstacle is blamed only if no setting is.
        Reason? reason = obstacle is { IsTie: true } ? Of(obstacle) : null;
        reason ??= OfShape() ?? OfMonotonicity() ?? OfJump(accuracy) ?? OfRounding() ?? Of(obstacle);
        string budget = search.Work.RanOut ? ", and the search's budget ran out" : "";
        FormattableString cause = reason?.Cause ?? $"{budget}";
        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            no circuit that was tried meets {Target}{cause}. The closest has mean error {Short(accuracy.MeanError)} and
            largest error {Short(accuracy.MaxError)} ({closest.Circuit.Description})
            """,
            Cure(closest, reason))
        {
            Site = reason?.Site,
        };
    }

    private FormattableString Cure(Evaluation? closest, Reason? reason)
    {
        var advice = new TargetAdvice(spec, search, closest?.Errors, builds: other => Try(other) is not null);
        FormattableString? looserTarget = advice.Find();
        return (looserTarget, reason) switch
        {
            (not null, not null) => $"Use {looserTarget}, or {reason.Cure}",
            (not null, null) => $"Use {looserTarget}",
            (null, not null) => $"To build it, {reason.Cure}",
            _ => $"Narrow the domain, or split the function into simpler ones",
        };
    }

    /// <summary>The first circuit that meets other settings, if those are valid and any does.</summary>
    private Evaluation? Try(Settings other)
    {
        try
        {
            if (SettingsCheck.Of(other, spec.Outputs).Count > 0)
            {
                return null;
            }

            var trial =
                new SearchState(search.Function, DefaultRounding.For(search.Function, other), search.Cancellation);
            var changed = new Specification(trial);
            bool isPossible = changed.Space.Searches && !Advice.BeforeSearch(changed, trial).Any();
            return isPossible ? Search.First(changed, trial) : null;
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    /// <summary>Blames the settings that fix the circuit's shape, if the target is met without them.</summary>
    private Reason? OfShape()
    {
        Settings open = settings.WithOpenShape() with { Minimize = settings.Minimize ?? Objective.Area };
        bool wasOpen = spec.Space.Kinds == CircuitKinds.All && settings with { Minimize = open.Minimize } == open;
        if (wasOpen || Try(open) is not { } found)
        {
            return null;
        }

        var minimize = new Assignment(Setting.Minimize, "area");
        if (Limiting.Length == 0)
        {
            return new Reason($" with the paper's machine", $"keep the target and use {minimize}");
        }

        if (SearchSpace.Of(settings.WithOpenShape()) != SearchSpace.Of(open))
        {
            return new Reason($" with {Limiting} as set", $"use {minimize} and leave {Limiting} unset");
        }

        return Limiting is [Setting.MaxClocks]
            ? OfClocks(found.Circuit.Clocks)
            : new Reason($" with {Limiting} as set", $"keep the target and leave {Limiting} unset");
    }

    /// <summary>Blames the limit on clocks, given the clocks of a circuit that meets the target.</summary>
    private Reason OfClocks(int enough)
    {
        const int Binary = Limits.MaxBinaryClocks;
        FormattableString cause = $" in as few clocks as {Setting.MaxClocks} allows";
        if (settings.MaxClocks < Binary && Try(settings with { MaxClocks = Binary }) is not null)
        {
            return new Reason(cause, $"keep the target and use {new Assignment(Setting.MaxClocks, Binary)}");
        }

        return new Reason(
            cause, $"leave {Setting.MaxClocks} unset, since a circuit of {enough} clocks meets the target");
    }

    private Reason? OfMonotonicity() => settings.Monotonic && Try(settings with { Monotonic = false }) is not null
        ? new($" and keeps to {Setting.Monotonic}", $"keep the target and leave {Setting.Monotonic} unset")
        : null;

    /// <summary>Blames a jump in the function, near the input at which the closest circuit is furthest off.</summary>
    private Reason? OfJump(Accuracy accuracy)
    {
        Sampler sampler = search.Sampler;
        if (!sampler.IsExact)
        {
            return null;
        }

        for (int output = 0; output < spec.Outputs; output++)
        {
            double[] worst = sampler.SharesOf(accuracy.Outputs[output].WorstInput);
            double leastSize = Math.Max(
                LeastJumpInErrors * spec.TypicalError(output),
                LeastJumpInCodes * (settings.FormatOf(output)?.Step ?? 0));
            if (Jump.Largest(sampler, output, worst) is { } jump && jump.Size >= leastSize)
            {
                return Of(jump, output);
            }
        }

        return null;
    }

    private Reason? Of(Jump jump, int output)
    {
        var where = new Point([.. search.Sampler.Locate(jump.Point).Select(x => Figures.Round(x, 6))]);
        string jumps = IsBranchCut(jump, output) ? "has a branch cut, where it jumps" : "jumps";
        FormattableString cause = $", since the function {jumps} by {Short(jump.Size, 3)} at {where}";

        bool spansFormat = jump.Size > BranchCutShare * settings.FormatOf(output)?.Range.Width;
        if (spansFormat && !settings.Wraps && Try(settings with { Wraps = true }) is not null)
        {
            return new Reason(cause, $"use {Setting.Wraps} if the result is an angle");
        }

        // Blocks can follow any jump if every input has a format. The cause is then whatever stopped them.
        if (evaluator.Obstacle is not null && search.Sampler.Ports.All(port => port.Format is not null))
        {
            return null;
        }

        return new Reason(cause, $"narrow the domain to one side of the jump");
    }

    /// <summary>Whether a jump is where the angle of an arctangent goes round.</summary>
    private bool IsBranchCut(Jump jump, int output) =>
        jump.Size > BranchCutShare * spec.Ranges[output].Width
        && search.Witnesses.Traced.Trace is { } trace
        && Node.Feeding([trace.Results[output]]).Any(node => node.Method is "Atan2" or "Atan2Pi");

    private Reason? OfRounding() =>
        settings.Rounding == Rounding.Nearest && Try(settings with { Rounding = Rounding.Faithful }) is not null
            ? new(
                $", since the nearest code at every input needs a table of more than {Limits.MaxEntries} entries",
                $"use {new Assignment(Setting.Rounding, "faithful")}")
            : null;

    /// <summary>What follows "no circuit meets the target", and a clause that says what to do.</summary>
    private sealed record Reason(FormattableString Cause, FormattableString Cure)
    {
        /// <summary>The instruction that it is about, if it is about one.</summary>
        public int? Site { get; init; }
    }
}
