using SmurfGen.Core.Measuring;
using SmurfGen.Core.Sampling;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tracing;
using static SmurfGen.Core.CodeWriter;

namespace SmurfGen.Core.Problems;

/// <summary>
/// Says why a search found nothing. The cause is the setting without which it succeeds, or else the function's shape.
/// Every setting that it advises has been tried by the same search.
/// </summary>
internal sealed class Refusal(Job job, Verdict? closest)
{
    // A target is raised to the closest circuit's error, and then by this factor until a search meets it.
    private const double Raise = 1.25;
    private const int Raises = 3;

    // A jump of this share of a range takes a function from one end of it to the other.
    private const double BranchCutShare = 0.9;

    // A jump matters once it is this many times the mean error that can be afforded, which is twice the largest.
    private const double LeastJumpInErrors = 6;

    // Unlike a step, a function with a branch cut is in the middle half of its range on this share of its inputs.
    private const double LeastShareBetween = 0.125;

    private readonly Settings settings = job.Settings;

    private Setting[] Limiting => settings.LimitingSettings;

    /// <summary>The problem, given what kept the function from being cut into blocks, if anything did.</summary>
    public Problem Explain(Obstacle? obstacle)
    {
        if (settings.Inputs.Count > Limits.MaxInputs && closest?.Breach is null)
        {
            return new Problem(
                ProblemKind.Uncut,
                $"""
                has too many inputs for one table, and cannot be cut into blocks that meet the target:
                {obstacle?.Message ?? "no way of cutting it that was tried is accurate enough"}
                """,
                $"{obstacle?.Cure ?? "Raise the target, or narrow the domain"}")
            {
                Site = obstacle?.Site,
            };
        }

        if (closest is null)
        {
            return SettingsCheck.Invalid(
                new Place(Setting.StreamLength),
                $"no circuit has all of {Limiting} as they are set",
                $"Leave one unset");
        }

        if (closest.Breach is { } breach)
        {
            return breach;
        }

        Accuracy accuracy = closest.Accuracy ?? job.Meter.Measure(closest.Circuit);
        Reason? reason = OfShape() ?? OfMonotonicity() ?? OfJump(accuracy) ?? OfRounding();
        FormattableString cause = reason?.Cause ?? $"{(job.Budget.RanOut ? ", and the search's budget ran out" : "")}";
        FormattableString? raised = Raised(Errors.Of(accuracy));
        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            no circuit that was tried meets the target{cause}. The closest has mean error {Short(accuracy.MeanError)}
            and largest error {Short(accuracy.MaxError)} ({closest.Circuit.Description})
            """,
            (raised, reason) switch
            {
                ({ }, { }) => $"Use {raised}, or {reason.Cure}",
                ({ }, null) => $"Use {raised}",
                (null, { }) => $"To build it, {reason.Cure}",
                _ => $"Narrow the domain, or split the function into simpler ones",
            });
    }

    /// <summary>The first circuit that meets other settings, if those are valid and any does.</summary>
    private Verdict? Try(Settings other)
    {
        try
        {
            return SettingsCheck.Of(other, job.Ranges.Length).Count == 0
                && new Job(job.Original, other, job.Cancellation) is { Specification.Searches: true } trial
                && !Advice.BeforeSearch(trial).Any()
                    ? Search.First(trial)
                    : null;
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    private Reason? OfShape()
    {
        Settings open = settings.WithOpenShape() with { Minimize = settings.Minimize ?? Objective.Area };
        bool isOpen = job.Specification.Kinds == Kinds.All && settings with { Minimize = open.Minimize } == open;
        if (isOpen || Try(open) is not { Circuit.Clocks: var clocks })
        {
            return null;
        }

        bool needsMinimize = Specification.Of(settings.WithOpenShape()) != Specification.Of(open);
        var minimize = new Assignment(Setting.Minimize, "area");
        if (Limiting is not [Setting.MaxClocks] || needsMinimize)
        {
            return Limiting.Length == 0 ? new($" with the paper's machine", $"keep the target and use {minimize}")
                : needsMinimize ? new($" with {Limiting} as set", $"use {minimize} and leave {Limiting} unset")
                : new($" with {Limiting} as set", $"keep the target and leave {Limiting} unset");
        }

        const int Binary = Limits.MaxBinaryClocks;
        FormattableString cause = $" in as few clocks as {Setting.MaxClocks} allows";
        return settings.MaxClocks < Binary && Try(settings with { MaxClocks = Binary }) is not null
            ? new(cause, $"keep the target and use {new Assignment(Setting.MaxClocks, Binary)}")
            : new(cause, $"leave {Setting.MaxClocks} unset, since a circuit of {clocks} clocks meets the target");
    }

    private Reason? OfMonotonicity() => settings.Monotonic && Try(settings with { Monotonic = false }) is not null
        ? new($" and keeps to {Setting.Monotonic}", $"keep the target and leave {Setting.Monotonic} unset")
        : null;

    private Reason? OfJump(Accuracy accuracy)
    {
        Sampler sampler = job.Sampler;
        for (int output = 0; output < job.Ranges.Length && sampler.IsExact; output++)
        {
            double[] worst = [.. sampler.Ports.Zip(accuracy.Outputs[output].WorstInput, (p, x) => p.Domain.ShareOf(x))];
            if (Jump.Largest(sampler, output, worst) is not { } jump
                || jump.Size < LeastJumpInErrors * job.TypicalError(output))
            {
                continue;
            }

            Interval range = job.Ranges[output];
            double between =
                job.Meter.Points.Values.Average(y => range.ShareOf(y[output]) is > 0.25 and < 0.75 ? 1 : 0);
            string jumps = jump.Size > BranchCutShare * range.Width && between > LeastShareBetween
                ? "has a branch cut, where it jumps"
                : "jumps";
            var where = new Point([.. sampler.Locate(jump.Point).Select(x => Figures.Round(x, 6))]);
            FormattableString cause = $", since the function {jumps} by {Short(jump.Size, 3)} at {where}";
            bool isTurn = jump.Size > BranchCutShare * settings.FormatOf(output)?.Range.Width;
            return isTurn && !settings.Wraps && Try(settings with { Wraps = true }) is not null
                ? new(cause, $"use {Setting.Wraps} if the result is an angle")
                : new(cause, $"narrow the domain to one side of the jump");
        }

        return null;
    }

    private Reason? OfRounding() =>
        settings.Rounding == Rounding.Nearest && Try(settings with { Rounding = Rounding.Faithful }) is not null
            ? new(
                $", since the nearest code at every input needs a table of more than {Limits.MaxEntries} entries",
                $"use {new Assignment(Setting.Rounding, "faithful")}")
            : null;

    /// <summary>
    /// Each limit that the errors miss, raised until a search meets it; null if none did. If only a glance missed, it
    /// is the last limit. A rounding gives way to a target for the largest error, and its saturation to a range.
    /// </summary>
    private FormattableString? Raised(Errors[] errors)
    {
        ErrorLimit[] all = [.. job.Constraints.OfType<ErrorLimit>()];
        ErrorLimit[] missed = [.. all.Where(limit => limit.Miss(errors) > 1).DefaultIfEmpty(all[all.Length - 1])];
        ErrorLimit? mean = Array.Find(missed, own => own.IsMean), max = Array.Find(missed, own => !own.IsMean);
        Interval? range = max is not null && job.Sampler.Saturated && settings.OutputRange is null
            ? settings.SaturationOf(0)
            : null;
        for ((int raise, double factor) = (0, 1); raise <= Raises; (raise, factor) = (raise + 1, factor * Raise))
        {
            Settings looser = settings with
            {
                TargetMeanError = To(mean) ?? settings.TargetMeanError,
                TargetMaxError = To(max) ?? settings.TargetMaxError,
                Rounding = max is null ? settings.Rounding : null,
                OutputRange = range ?? settings.OutputRange,
            };
            if (Try(looser) is not null)
            {
                (Setting Setting, object? Value)[] changes =
                [
                    (Setting.TargetMeanError, To(mean)),
                    (Setting.OutputRange, range),
                    (Setting.TargetMaxError, To(max)),
                ];
                FormattableString together = changes.Where(change => change.Value is not null)
                    .Select(FormattableString (change) => $"{new Assignment(change.Setting, change.Value!)}")
                    .Aggregate((first, second) => $"{first} and {second}");
                return looser.Rounding == settings.Rounding ? together : $"{together} in place of {Setting.Rounding}";
            }

            Tolerance? To(ErrorLimit? limit) => limit is null ? null : Advice.Looser(
                job, limit.Asked, errors.Select(own => factor * limit.Of(own)), limit.IsMean ? job.MeanMargin : 1);
        }

        return null;
    }

    /// <summary>What follows "no circuit meets the target", and a clause that says what to do.</summary>
    private sealed record Reason(FormattableString Cause, FormattableString Cure);
}
