using System.Runtime.CompilerServices;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core.Tuning;

/// <summary>What tuning minimises for one output. Values are in the quantiser's levels.</summary>
internal sealed class Goal
{
    // Levels are fine enough to add no error, and coarse enough for Whole's sums to stay below 2^53.
    private const int LevelBits = 14;

    private readonly double weight;
    private readonly double spikeWeight;

    public Goal(Settings settings, Interval functionRange, double widestRange)
    {
        FixedRange = settings.OutputRange;
        Interval range = FixedRange ?? functionRange;
        Quantiser = new Quantiser(range, LevelBits);
        IsConstant = range.Width == 0;
        FunctionRange = functionRange;
        Span = FixedRange is null && !IsConstant
            ? new Interval(Quantiser.Round(range.Min), Quantiser.Round(range.Max))
            : new Interval(Quantiser.ToLevel(range.Min), Quantiser.ToLevel(range.Max) + (IsConstant ? 1 : 0));

        // A target is in the function's units, so it falls hardest on the widest output; otherwise all count alike.
        weight = settings.HasTarget
            ? Quantiser.Quantum / new Quantiser(new Interval(0, widestRange), 0).Quantum
            : 1 / Span.Width;
        spikeWeight = settings.TargetMaxError is null ? 0.03 : settings.TargetMeanError is null ? 4 : 1;
    }

    public Quantiser Quantiser { get; }

    public Interval FunctionRange { get; }

    /// <summary>The user's output range, which leaves no choice of scale.</summary>
    public Interval? FixedRange { get; }

    public bool IsConstant { get; }

    /// <summary>The range without headroom.</summary>
    public Interval Span { get; }

    /// <summary>
    /// The best scale for these counts, and the loss: the mean absolute error plus a share of the 8-norm, so that a
    /// low mean cannot hide a spike. Counts that are not <paramref name="rounded"/> are charged what rounding would
    /// add.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public (Interval Scale, double Loss) Score(
        double[] counts, bool rounded, double[] targets, double[] allOnes, int streamLength)
    {
        int n = counts.Length;
        double offset = Span.Min, step = Span.Width / streamLength;
        if (FixedRange is null)
        {
            double meanCount = Whole.Dot(counts, allOnes) / n, meanTarget = Whole.Dot(targets, allOnes) / n;
            double variance = Whole.Dot(counts, counts) - (n * meanCount * meanCount);
            double covariance = Whole.Dot(counts, targets) - (n * meanCount * meanTarget);
            step = variance > 0.25 && covariance > 0 ? covariance / variance : step;
            offset = meanTarget - (step * meanCount);
        }

        double rounding = rounded ? 0 : step * step / 12;

        // Samples sit exactly on codes. Input rounding will add about this variance, under which tiny errors vanish.
        double blur = Span.Width * Span.Width / (12.0 * streamLength * streamLength);
        double sizes = 0, eighths = 0;
        for (int i = 1; i < counts.Length; i += 2)
        {
            double a = offset + (step * counts[i - 1]) - targets[i - 1], b = offset + (step * counts[i]) - targets[i];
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

    /// <summary>A scale in the function's units.</summary>
    public Interval ToValues(Interval scale) =>
        FixedRange
            ?? (IsConstant ? FunctionRange : new Interval(Quantiser.ToValue(scale.Min), Quantiser.ToValue(scale.Max)));
}
