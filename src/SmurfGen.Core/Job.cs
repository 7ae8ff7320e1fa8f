using SmurfGen.Core.Circuits;
using SmurfGen.Core.Measuring;
using SmurfGen.Core.Sampling;

namespace SmurfGen.Core;

/// <summary>A point as shares of the domains, and the raw result that each output must give there.</summary>
internal sealed record ExactPoint(double[] Shares, int[] Results);

/// <summary>One compilation: the function's samples and ranges, and what a circuit for it must achieve.</summary>
internal sealed class Job
{
    // A mean that is measured on a sample must leave room for a user's own measurement to pass too.
    private const double SampledMeanMargin = 0.985;

    public Job(Original original, Settings settings, CancellationToken cancellation)
    {
        (Settings, Cancellation) = (settings, cancellation);
        Sampler = new Sampler(original, settings, cancellation);
        Ranges = RangeFinder.Find(Sampler, settings);
        Meter = new Meter(Sampler, settings, Ranges, cancellation);
        MeanTolerances = Arrays.Of(Ranges.Length, output => MeanMargin * (settings.TargetMeanError?.For(Ranges[output])
            ?? (settings.Searches && !settings.StatesTolerance ? settings.FormatOf(output)?.Step : null)
            ?? double.PositiveInfinity));
        MaxTolerances =
            Array.ConvertAll(Ranges, range => settings.TargetMaxError?.For(range) ?? double.PositiveInfinity);
        ExactPoints =
        [
            .. from point in settings.ExactPoints
               let shares = point.Zip(Sampler.Ports, (x, port) => port.Snap(port.Domain.ShareOf(port.Domain.Clamp(x))))
                   .ToArray()
               select new ExactPoint(
                   shares, [.. Sampler.Sample(shares).Select((y, output) => settings.FormatOf(output)!.CodeOf(y))]),
        ];
    }

    public Settings Settings { get; private set; }

    public CancellationToken Cancellation { get; }

    public Sampler Sampler { get; }

    /// <summary>The range that each output spans.</summary>
    public Interval[] Ranges { get; }

    public Meter Meter { get; }

    /// <summary>The share of a tolerance for the mean that the meter's figure may use.</summary>
    public double MeanMargin => Meter.Points.AreAll ? 1 : SampledMeanMargin;

    /// <summary>The most that the meter may find for each output; infinite where anything will do.</summary>
    public double[] MeanTolerances { get; }

    public double[] MaxTolerances { get; }

    public IReadOnlyList<ExactPoint> ExactPoints { get; }

    /// <summary>The factor on a search's budget: 1 for up to three inputs, and in proportion for more.</summary>
    public double BudgetScale => Math.Max(Sampler.Inputs / 2.0, 1.5) / 1.5;

    /// <summary>The factor by which an error exceeds its tolerance; 1 or less meets it.</summary>
    public static double Miss(double error, double tolerance) => error > 0 ? error / tolerance : 0;

    /// <summary>The same samples and tolerances, with other limits on the circuit.</summary>
    public Job With(Settings settings)
    {
        var other = (Job)MemberwiseClone();
        other.Settings = settings;
        return other;
    }

    /// <summary>The worst factor by which any output's errors exceed its tolerances.</summary>
    public double Miss(IEnumerable<(double Mean, double Max)> errors) => errors.Select((error, output) =>
        Math.Max(Miss(error.Mean, MeanTolerances[output]), Miss(error.Max, MaxTolerances[output]))).Max();

    /// <summary>The codes by which a circuit misses the exact points, all together.</summary>
    public int ExactMiss(Circuit circuit, Counter counter) => ExactPoints.Sum(point => counter
        .CountsAt([.. point.Shares.Select((share, input) => circuit.CodeOf(input, share))])
        .Select((count, output) => Math.Abs(circuit.Outputs[output].Port.RawOf(count) - point.Results[output])).Sum());
}
