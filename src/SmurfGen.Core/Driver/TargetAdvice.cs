using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Driver;

/// <summary>
/// Finds a looser target that builds, after a search has failed. The advice has been tried by the same search. It is at
/// most twice a target that failed, and it is tight enough that a constant does not meet it.
/// </summary>
/// <param name="spec">What was not met.</param>
/// <param name="search">The search that failed.</param>
/// <param name="closest">The errors of the circuit that came closest, if there was one.</param>
/// <param name="builds">Whether a search meets some other settings.</param>
internal sealed class TargetAdvice(
    Specification spec, SearchState search, Errors[]? closest, Func<Settings, bool> builds)
{
    // Bisection ends once a target that builds is within this factor of one that does not.
    private const double Resolution = 2;

    // A target is at most this share of a constant's error.
    private const double ShareOfConstant = 0.9;

    // Each try is a whole search.
    private const int MostTries = 7;

    // A mean that replaces a largest error is at least this share of the limit that was refused.
    private const double LeastMeanShare = 1.0 / 256;

    private readonly Settings asked = DefaultRounding.Asked(spec.Settings);

    /// <summary>The assignments to make; null if none was found.</summary>
    public FormattableString? Find()
    {
        ErrorLimit[] missed = MissedLimits();
        ErrorLimit? mean = Array.Find(missed, limit => limit.IsMean);
        ErrorLimit? max = Array.Find(missed, limit => !limit.IsMean);
        Settings settings = asked;
        List<Assignment> changes = [];
        List<Setting> dropped = [];

        // A target for the largest error replaces a rounding. A rounding also saturates, which then takes a range.
        if (max is not null && asked.Rounding is not null)
        {
            settings = settings with { Rounding = null };
            dropped.Add(Setting.Rounding);
        }

        if (max is not null && search.Sampler.Saturated && asked is { OutputRange: null, ResultRanges: [] }
            && spec.Settings.SaturationOf(0) is { } range)
        {
            settings = settings with { OutputRange = range };
            changes.Add(new Assignment(Setting.OutputRange, range));
        }

        IEnumerable<ErrorLimit> raised = new[] { mean, max }.OfType<ErrorLimit>();
        Assignment[]? targets = Bisect(settings, [.. raised.Select(RangeOf)]);
        if (targets is null && max is not null && asked.TargetMeanError is null)
        {
            targets = Bisect(settings with { TargetMaxError = null }, [RangeOfMeanInPlaceOf(max)]);
            if (asked.TargetMaxError is not null)
            {
                dropped.Add(Setting.TargetMaxError);
            }
        }

        return targets is null ? null : Describe([.. changes, .. targets], [.. dropped]);
    }

    private static FormattableString Describe(Assignment[] changes, Setting[] dropped)
    {
        FormattableString text = $"{changes[0]}";
        foreach (Assignment change in changes.Skip(1))
        {
            text = $"{text} and {change}";
        }

        return dropped.Length == 0 ? text : $"{text} in place of {dropped}";
    }

    private static Settings Apply(Settings settings, Assignment target) => target.Setting == Setting.TargetMeanError
        ? settings with { TargetMeanError = (Tolerance)target.Value }
        : settings with { TargetMaxError = (Tolerance)target.Value };

    /// <summary>The limits that the closest circuit breaks, or the last limit if none is known to be broken.</summary>
    private ErrorLimit[] MissedLimits()
    {
        ErrorLimit[] all = [.. spec.Constraints.OfType<ErrorLimit>()];
        ErrorLimit[] missed = Array.FindAll(all, limit => closest is not null && limit.ErrorRatio(closest) > 1);
        return missed.Length > 0 ? missed : [all[all.Length - 1]];
    }

    /// <summary>
    /// Raises all the targets by one factor, and bisects for the least factor that builds. Null if none does.
    /// </summary>
    private Assignment[]? Bisect(Settings settings, TargetRange[] ranges)
    {
        double loosest = ranges.Max(range => range.Loosest / range.Refused);
        double reached = ranges.Max(range => range.Reached / range.Refused);
        double refused = 1;
        double? built = null;
        for (int tries = 0; tries < MostTries && refused < loosest; tries++)
        {
            double factor = NextFactor(isFirst: tries == 0);
            if (builds(Targets(factor).Aggregate(settings, Apply)))
            {
                built = factor;
            }
            else
            {
                refused = factor;
            }

            if (built <= Resolution * refused)
            {
                break;
            }
        }

        return built is { } least ? Targets(least) : null;

        Assignment[] Targets(double factor) => Array.ConvertAll(ranges, range => range.At(factor));

        double NextFactor(bool isFirst)
        {
            if (built is { } upper)
            {
                return Math.Sqrt(refused * upper);
            }

            // Until a try builds, the next is as loose as is likely to be needed, so that a hopeless case soon ends.
            double likely = reached > refused ? Math.Min(reached, loosest) : loosest;
            return isFirst ? Math.Min(likely, Resolution) : likely;
        }
    }

    private TargetRange RangeOf(ErrorLimit limit)
    {
        double margin = limit.IsMean ? spec.MeanMargin : 1;
        double refused = limit.Asked.Value > 0 ? limit.Asked.Value : InUnits(limit.Asked, Implied).Min();
        double reached = 0;
        if (closest is not null)
        {
            reached = InUnits(limit.Asked, output => limit.Of(closest[output])).DefaultIfEmpty().Max();
        }

        // A largest error in whole codes is exact. Any other may come out a little larger in the next search.
        bool isInWholeCodes = !limit.IsMean && !limit.Asked.IsRelative
            && Enumerable.Range(0, spec.Outputs).All(spec.Settings.IsWhole);
        if (!isInWholeCodes)
        {
            reached = Specification.AdviceMargin / margin * reached;
        }

        Setting setting = limit.IsMean ? Setting.TargetMeanError : Setting.TargetMaxError;
        return new TargetRange(setting, limit.Asked, refused, reached, Loosest(limit.Asked, limit.IsMean));

        // The target that a rounding amounts to. For a whole number, any limit below one code means no error at all.
        double Implied(int output) =>
            spec.Settings.IsWhole(output) && limit.Most[output] < 1 ? 0.5 : limit.Most[output] / margin;
    }

    private TargetRange RangeOfMeanInPlaceOf(ErrorLimit max)
    {
        double ofRounding = InUnits(max.Asked, ErrorOfRounding).DefaultIfEmpty().Max();
        double loosest = Loosest(max.Asked, isMean: true);
        double least = Math.Min(LeastMeanShare * RangeOf(max).Refused, loosest / Resolution);
        return new TargetRange(Setting.TargetMeanError, max.Asked, Math.Max(ofRounding, least), Reached: 0, loosest);

        double ErrorOfRounding(int output) => DefaultTarget.Of(search.Meter, output)?.Rounded ?? 0;
    }

    /// <summary>The loosest target that no constant meets, for any result that varies.</summary>
    private double Loosest(Tolerance kind, bool isMean) =>
        ShareOfConstant * InUnits(kind, output => ErrorOfBestConstant(output, isMean)).DefaultIfEmpty().Min();

    /// <summary>The median has the least mean error, and the middle of the range the least largest error.</summary>
    private double ErrorOfBestConstant(int output, bool isMean)
    {
        if (!isMean)
        {
            return spec.Ranges[output].Width / 2;
        }

        double[] values = [.. search.Meter.Points.Values.Select(results => results[output]).OrderBy(value => value)];
        double median = values[values.Length / 2];
        return values.Average(value => Math.Abs(value - median));
    }

    private IEnumerable<double> InUnits(Tolerance kind, Func<int, double> error) =>
        spec.InUnitsOf(kind, Arrays.Of(spec.Outputs, error));

    /// <summary>One target, from the value that was refused up to the loosest that is worth having.</summary>
    /// <param name="Setting">Its setting.</param>
    /// <param name="Kind">Whether it is relative.</param>
    /// <param name="Refused">The value that was refused.</param>
    /// <param name="Reached">One that the closest circuit meets; 0 if there was none.</param>
    /// <param name="Loosest">The most that it may be.</param>
    private sealed record TargetRange(Setting Setting, Tolerance Kind, double Refused, double Reached, double Loosest)
    {
        /// <summary>The refused value times a factor, rounded up to three digits.</summary>
        public Assignment At(double factor)
        {
            double value = Figures.Round(Math.Min(factor * Refused, Loosest), 6);
            return new Assignment(Setting, Kind with { Value = Figures.RoundUp(value, 3) });
        }
    }
}
