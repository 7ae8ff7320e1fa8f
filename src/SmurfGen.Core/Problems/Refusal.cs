using SmurfGen.Core.Sampling;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tracing;
using static SmurfGen.Core.CodeWriter;

namespace SmurfGen.Core.Problems;

/// <summary>
/// Says why a search found nothing. The cause is the setting without which it succeeds, or else the function's code.
/// Every setting that it advises has been tried by the same search.
/// </summary>
internal sealed class Refusal(Job job, Judge judge)
{
    // A jump of this share of a range takes a function from one end of it to the other.
    private const double BranchCutShare = 0.9;

    // A jump matters once it is this many times the mean error that can be afforded, which is twice the largest.
    private const double LeastJumpInErrors = 6;

    // Any result in whole codes steps by one of them, so a jump is more than this many.
    private const double LeastJumpInCodes = 1.5;

    private readonly Settings settings = DefaultRounding.Asked(job.Settings);

    private Setting[] Limiting => settings.LimitingSettings;

    /// <summary>What was missed, in words that say so if the user did not ask for it.</summary>
    private string Target => !job.Settings.IsRoundingDefault ? "the target"
        : job.Settings.OneCodeOff.Count > 0 ? "the default target, which is at most one code off"
        : Enumerable.Range(0, job.Ranges.Length).All(job.Settings.IsWhole) ? "the default target, which is to be exact"
        : "the default target, which is to be faithful";

    public Problem Explain()
    {
        (Verdict? closest, Obstacle? obstacle) = (judge.Closest, judge.Obstacle);
        if (closest?.Breach is { } breach)
        {
            return breach;
        }

        if (settings.Inputs.Count > Limits.MaxInputs)
        {
            Reason? clocks = obstacle is null ? OfShape() : null;
            return new Problem(
                ProblemKind.Uncut,
                $"""
                has too many inputs for one table, and cannot be cut into blocks that meet {Target}:
                {obstacle?.Message ?? "no way of cutting it that was tried is accurate enough"}
                """,
                Cure(closest, clocks ?? new Reason($"", $"{Uncapitalised(obstacle?.Cure ?? Obstacle.Loosen)}")))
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

        closest = judge.Screened(closest);
        Accuracy accuracy = closest.Finding!.Accuracy;
        Reason? reason = (obstacle is { IsTie: true } ? Of(obstacle) : null)
            ?? OfShape() ?? OfMonotonicity() ?? OfJump(accuracy) ?? OfRounding() ?? Of(obstacle);
        FormattableString cause = reason?.Cause ?? $"{(job.Budget.RanOut ? ", and the search's budget ran out" : "")}";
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

    private static string Uncapitalised(string text) => char.ToLowerInvariant(text[0]) + text.Substring(1);

    private static Reason? Of(Obstacle? obstacle) => obstacle is not { Site: { } site }
        ? null
        : new Reason($", since {obstacle.Message}", $"{Uncapitalised(obstacle.Cure)}") { Site = site };

    private FormattableString Cure(Verdict? closest, Reason? reason) =>
        (new TargetAdvice(job, closest?.Errors, other => Try(other) is not null).Find(), reason) switch
        {
            ({ } raised, { }) => $"Use {raised}, or {reason.Cure}",
            ({ } raised, null) => $"Use {raised}",
            (null, { }) => $"To build it, {reason.Cure}",
            _ => $"Narrow the domain, or split the function into simpler ones",
        };

    /// <summary>The first circuit that meets other settings, if those are valid and any does.</summary>
    private Verdict? Try(Settings other)
    {
        try
        {
            if (SettingsCheck.Of(other, job.Ranges.Length).Count > 0)
            {
                return null;
            }

            var trial = new Job(job.Original, DefaultRounding.For(job.Original, other), job.Cancellation);
            return trial.Specification.Searches && !Advice.BeforeSearch(trial).Any() ? Search.First(trial) : null;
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
            double[] worst = sampler.SharesOf(accuracy.Outputs[output].WorstInput);
            if (Jump.Largest(sampler, output, worst) is not { } jump
                || jump.Size < LeastJumpInErrors * job.TypicalError(output)
                || jump.Size < LeastJumpInCodes * settings.FormatOf(output)?.Step)
            {
                continue;
            }

            // A branch cut is where an angle goes round.
            bool isCut = jump.Size > BranchCutShare * job.Ranges[output].Width && job.Reference.Trace is { } trace
                && Node.Feeding([trace.Results[output]]).Any(node => node.Method is "Atan2" or "Atan2Pi");
            var where = new Point([.. sampler.Locate(jump.Point).Select(x => Figures.Round(x, 6))]);
            string jumps = isCut ? "has a branch cut, where it jumps" : "jumps";
            FormattableString cause = $", since the function {jumps} by {Short(jump.Size, 3)} at {where}";
            bool isTurn = jump.Size > BranchCutShare * settings.FormatOf(output)?.Range.Width;
            if (isTurn && !settings.Wraps && Try(settings with { Wraps = true }) is not null)
            {
                return new(cause, $"use {Setting.Wraps} if the result is an angle");
            }

            // Blocks can follow any jump between the values of formats, so there the cause is whatever stopped them.
            bool isFollowed = judge.Obstacle is not null && sampler.Ports.All(port => port.Format is not null);
            return isFollowed ? null : new(cause, $"narrow the domain to one side of the jump");
        }

        return null;
    }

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
