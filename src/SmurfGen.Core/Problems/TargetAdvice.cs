using SmurfGen.Core.Searching;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Problems;

/// <summary>
/// Finds a target that builds, for a search that missed its own. It is tried by the same search, is at most twice one
/// that was refused, and is too tight for a constant to meet.
/// </summary>
/// <param name="job">The job that failed.</param>
/// <param name="closest">The errors of the circuit that came closest, if there was one.</param>
/// <param name="builds">Whether a search meets some other settings.</param>
internal sealed class TargetAdvice(Job job, Errors[]? closest, Func<Settings, bool> builds)
{
    private const double Factor = 2;

    // A target is at most this share of a constant's error.
    private const double ShareOfConstant = 0.9;

    // Each try is a whole search.
    private const int MostTries = 7;

    // A mean in place of a largest error is looked for from this share of the refused limit up.
    private const double LeastMeanShare = 1.0 / 256;

    private readonly Settings asked = DefaultRounding.Asked(job.Settings);

    /// <summary>The assignments to make; null if none was found.</summary>
    public FormattableString? Find()
    {
        // If only a glance missed, it is the last limit.
        ErrorLimit[] all = [.. job.Constraints.OfType<ErrorLimit>()];
        ErrorLimit[] missed =
            [.. all.Where(limit => closest is not null && limit.Miss(closest) > 1).DefaultIfEmpty(all[all.Length - 1])];
        ErrorLimit? mean = Array.Find(missed, limit => limit.IsMean), max = Array.Find(missed, limit => !limit.IsMean);
        Ladder[] ladders = [.. ((ErrorLimit?[])[mean, max]).OfType<ErrorLimit>().Select(LadderOf)];

        // A rounding gives way to a target for the largest error, and its saturation to a range.
        Settings settings = max is null ? asked : asked with { Rounding = null };
        Interval? range = max is not null && job.Sampler.Saturated && asked.OutputRange is null
            ? job.Settings.SaturationOf(0)
            : null;
        settings = settings with { OutputRange = range ?? asked.OutputRange };
        Assignment[]? targets = Climb(settings, ladders);
        Setting[] dropped = asked.Rounding == settings.Rounding ? [] : [Setting.Rounding];
        if (targets is null && max is not null && asked.TargetMeanError is null)
        {
            targets = Climb(settings with { TargetMaxError = null }, [MeanInPlaceOf(max)]);
            dropped = asked.TargetMaxError is null ? dropped : [.. dropped, Setting.TargetMaxError];
        }

        if (targets is null)
        {
            return null;
        }

        Assignment[] changes = range is null ? targets : [new Assignment(Setting.OutputRange, range), .. targets];
        FormattableString together = changes
            .Select(FormattableString (change) => $"{change}").Aggregate((first, second) => $"{first} and {second}");
        return dropped.Length == 0 ? together : $"{together} in place of {dropped}";
    }

    /// <summary>
    /// Bisects between the refused targets and the loosest, which are all raised by one factor. It begins with twice
    /// what was refused, or with the closest circuit's error if that is less.
    /// </summary>
    private Assignment[]? Climb(Settings settings, Ladder[] ladders)
    {
        double top = ladders.Max(ladder => ladder.Loosest / ladder.Refused);
        double near = ladders.Max(ladder => ladder.Reached / ladder.Refused);
        (double refused, double? built) = (1, null);
        for (int tries = 0; tries < MostTries && refused < top && !(built <= Factor * refused); tries++)
        {
            // Until one builds, each try is as loose as is likely to be needed, so that a hopeless case soon ends.
            double likely = near > refused ? Math.Min(near, top) : top;
            double factor = built is { } upper ? Math.Sqrt(refused * upper)
                : tries == 0 ? Math.Min(likely, Factor)
                : likely;
            if (builds(With(Targets(factor))))
            {
                built = factor;
            }
            else
            {
                refused = factor;
            }
        }

        return built is { } least ? Targets(least) : null;

        Assignment[] Targets(double factor) => Array.ConvertAll(ladders, ladder => ladder.At(factor));

        Settings With(Assignment[] targets) => targets.Aggregate(settings, (before, target) =>
            target.Setting == Setting.TargetMeanError
                ? before with { TargetMeanError = (Tolerance)target.Value }
                : before with { TargetMaxError = (Tolerance)target.Value });
    }

    private Ladder LadderOf(ErrorLimit limit)
    {
        // An error of less than a whole code is none at all.
        double margin = limit.IsMean ? job.MeanMargin : 1;
        double refused = limit.Asked.Value > 0 ? limit.Asked.Value : InUnits(limit.Asked, output =>
            job.Settings.IsWhole(output) && limit.Most[output] < 1 ? 0.5 : limit.Most[output] / margin).Min();
        double reached = closest is null ? 0
            : InUnits(limit.Asked, output => limit.Of(closest[output])).DefaultIfEmpty().Max();
        bool isWhole = !limit.IsMean && Enumerable.Range(0, job.Ranges.Length).All(job.Settings.IsWhole);
        return new Ladder(
            limit.IsMean ? Setting.TargetMeanError : Setting.TargetMaxError,
            limit.Asked,
            refused,
            isWhole && !limit.Asked.IsRelative ? reached : Advice.Room / margin * reached,
            Loosest(limit.Asked, limit.IsMean));
    }

    private Ladder MeanInPlaceOf(ErrorLimit max)
    {
        double floor = InUnits(max.Asked, output => job.DefaultTargetOf(output)?.Rounded ?? 0).DefaultIfEmpty().Max();
        double loosest = Loosest(max.Asked, isMean: true);
        double least = Math.Min(LeastMeanShare * LadderOf(max).Refused, loosest / Factor);
        return new Ladder(Setting.TargetMeanError, max.Asked, Math.Max(floor, least), 0, loosest);
    }

    /// <summary>The loosest target that no constant meets, for any result that varies.</summary>
    private double Loosest(Tolerance kind, bool isMean) => ShareOfConstant * InUnits(kind, output =>
    {
        double[] values = [.. job.Meter.Points.Values.Select(results => results[output]).OrderBy(value => value)];
        return isMean
            ? values.Average(value => Math.Abs(value - values[values.Length / 2]))
            : job.Ranges[output].Width / 2;
    }).DefaultIfEmpty().Min();

    private IEnumerable<double> InUnits(Tolerance kind, Func<int, double> error) =>
        Advice.InUnits(job, kind, Arrays.Of(job.Ranges.Length, error));

    /// <summary>One target, from the value that was refused up to the loosest that is worth having.</summary>
    /// <param name="Setting">Its setting.</param>
    /// <param name="Kind">Whether it is relative.</param>
    /// <param name="Refused">The value that was refused.</param>
    /// <param name="Reached">One that the closest circuit meets; 0 if there was none.</param>
    /// <param name="Loosest">The most that it may be.</param>
    private sealed record Ladder(Setting Setting, Tolerance Kind, double Refused, double Reached, double Loosest)
    {
        public Assignment At(double factor)
        {
            double value = Figures.Round(Math.Min(factor * Refused, Loosest), 6);
            return new(Setting, Kind with { Value = Figures.RoundUp(value, 3) });
        }
    }
}
