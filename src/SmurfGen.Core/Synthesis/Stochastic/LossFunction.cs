using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>What tuning minimises for one output. Values are in the quantiser's levels.</summary>
internal sealed class LossFunction
{
    // Levels are fine enough to add no error, and coarse enough for Whole's sums to stay below 2^53.
    private const int LevelBits = 14;

    // Counts whose squared deviations add up to less than this are all the same, and give no slope.
    private const double LeastVariance = 0.25;

    // The 8-norm's weight beside the mean: enough to flatten a spike, equal to it, or all but alone.
    private const double SpikeGuard = 0.03;
    private const double SpikeShared = 1;
    private const double SpikeFirst = 4;

    private readonly Interval functionRange;
    private readonly FixedResult? format;
    private readonly int streamLength;
    private readonly int fullCount;
    private readonly bool isConstant;
    private readonly double weight;
    private readonly double spikeWeight;
    private readonly double blur;

    public LossFunction(Specification spec, SearchState search, ChainShape shape, int output)
    {
        Settings settings = spec.Settings;
        functionRange = spec.Ranges[output];
        streamLength = shape.StreamLength;
        int countBits = shape.SourceBits + shape.Gate.FractionBits(shape.ThresholdBits);
        fullCount = 1 << countBits;
        format = settings.FormatOf(output) is { } resultFormat
            ? FixedResult.Covering(resultFormat, settings.Wraps, functionRange, countBits)
            : null;

        // Outputs share their regression, so if one has no choice of scale, none has.
        FixedRange = format?.Span(countBits) ?? settings.OutputRange
            ?? (settings.OutputFormats.Count > 0 ? functionRange : null);
        Interval range = FixedRange ?? functionRange;
        Levels = LevelsOf(spec, output);
        isConstant = range.Width == 0;
        Span = FixedRange is null && !isConstant
            ? new Interval(Levels.Round(range.Min), Levels.Round(range.Max))
            : new Interval(Levels.ToLevel(range.Min), Levels.ToLevel(range.Max) + (isConstant ? 1 : 0));

        // A tolerance falls hardest on the output that is widest beside it; without one, all count alike.
        double tolerance = Math.Min(spec.MeanTolerances[output], spec.MaxTolerances[output]);
        weight = spec.Space.Searches && spec.Outputs > 1 && tolerance > 0
            ? Levels.Quantum / tolerance
            : 1 / Span.Width;
        spikeWeight =
            !settings.LimitsLargestError ? SpikeGuard : settings.TargetMeanError is null ? SpikeFirst : SpikeShared;

        // Samples sit exactly on codes. Input rounding will add about this variance, under which tiny errors vanish.
        double levels = streamLength << shape.TopBits.Min();
        blur = Span.Width * Span.Width / (12.0 * levels * levels);
        Way[] ways =
            settings.Monotonic ? [.. shape.Digits.Select(digit => search.Trend.WayOf(output, digit.Input))] : [];
        Order = settings.Monotonic ? new EntryOrder([.. shape.Radices], (_, digit) => ways[digit]) : null;
    }

    public SampleLevels Levels { get; }

    /// <summary>What keeps the circuit monotonic, if it must be.</summary>
    public EntryOrder? Order { get; }

    /// <summary>What counts 0 and StreamLength must stand for, if the user left no choice.</summary>
    public Interval? FixedRange { get; }

    /// <summary>The range without headroom.</summary>
    public Interval Span { get; }

    /// <summary>An output's levels, which are the same for every shape.</summary>
    public static SampleLevels LevelsOf(Specification spec, int output) => new(
        spec.Settings.FormatOf(output) is { } format
            ? FixedResult.Covering(format, spec.Settings.Wraps, spec.Ranges[output], Limits.MaxCurveBits)
                .Span(Limits.MaxCurveBits)
            : spec.Settings.OutputRange ?? spec.Ranges[output],
        LevelBits);

    /// <summary>
    /// The best scale for these counts, and the loss: the mean absolute error plus a share of the 8-norm, so that a
    /// low mean cannot hide a spike. Counts that are not <paramref name="rounded"/> are charged what rounding would
    /// add.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public (Interval Scale, double Loss) Score(
        double[] counts, bool rounded, double[] values, double[] allOnes)
    {
        int n = counts.Length;
        double offset = Span.Min;
        double step = Span.Width / streamLength;
        if (FixedRange is null)
        {
            double meanCount = ExactVectors.Dot(counts, allOnes) / n;
            double meanValue = ExactVectors.Dot(values, allOnes) / n;
            double variance = ExactVectors.Dot(counts, counts) - (n * meanCount * meanCount);
            double covariance = ExactVectors.Dot(counts, values) - (n * meanCount * meanValue);
            step = variance > LeastVariance && covariance > 0 ? covariance / variance : step;
            offset = meanValue - (step * meanCount);
        }

        double rounding = rounded ? 0 : step * step / 12;

        double sizes = 0;
        double eighths = 0;
        for (int i = 1; i < counts.Length; i += 2)
        {
            double a = offset + (step * counts[i - 1]) - values[i - 1];
            double b = offset + (step * counts[i]) - values[i];
            a = (a * a) + rounding;
            b = (b * b) + rounding;
            sizes += Math.Sqrt(a + blur) + Math.Sqrt(b + blur);
            a *= a;
            b *= b;
            eighths += (a * a) + (b * b);
        }

        double loss = (sizes / n) + (spikeWeight * Math.Sqrt(Math.Sqrt(Math.Sqrt(eighths / n))));
        return (new Interval(offset, offset + (step * streamLength)), weight * loss);
    }

    /// <summary>The result port for a scale that <see cref="Score"/> gave.</summary>
    public ResultPort PortFor(Interval scale)
    {
        Interval values = FixedRange
            ?? (isConstant ? functionRange : new Interval(Levels.ToValue(scale.Min), Levels.ToValue(scale.Max)));
        return (ResultPort?)format ?? new ScaledResult(values.Min, values.Width / fullCount);
    }
}
