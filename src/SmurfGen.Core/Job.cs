using SmurfGen.Core.Circuits;
using SmurfGen.Core.Measuring;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Sampling;
using SmurfGen.Core.Searching;

namespace SmurfGen.Core;

/// <summary>
/// One compilation: the function's samples and ranges, what a circuit must achieve, and the work so far.
/// </summary>
internal sealed class Job
{
    // A mean that is measured on a sample must leave room for a user's own measurement to pass too.
    private const double SampledMeanMargin = 0.985;

    private readonly Dictionary<object, object> shared = [];

    public Job(Original original, Settings settings, CancellationToken cancellation)
    {
        (Settings, Specification, Cancellation) = (settings, Specification.Of(settings), cancellation);
        Sampler = new Sampler(original, settings, cancellation);
        Budget = new Budget(Sampler.Inputs);
        Ranges = RangeFinder.Find(Sampler, settings);
        Meter = new Meter(Sampler, settings, Ranges, cancellation);
        bool isOneCode = Specification.Searches && settings is { TargetMeanError: null, TargetMaxError: null };
        MeanTolerances = Arrays.Of(Ranges.Length, output => MeanMargin * (settings.TargetMeanError?.For(Ranges[output])
            ?? (isOneCode ? settings.FormatOf(output)?.Step : null) ?? double.PositiveInfinity));
        MaxTolerances =
            Array.ConvertAll(Ranges, range => settings.TargetMaxError?.For(range) ?? double.PositiveInfinity);
        ExactPoints = [.. settings.ExactPoints.Select(Locate)];
        Constraint?[] constraints =
        [
            isOneCode || settings.TargetMeanError is not null
                ? new ErrorLimit(Setting.TargetMeanError, settings.TargetMeanError ?? default, MeanTolerances)
                : null,
            settings.TargetMaxError is { } max ? new ErrorLimit(Setting.TargetMaxError, max, MaxTolerances) : null,
            ExactPoints.Count > 0 ? new Exactness(ExactPoints, settings.ShapeSettings.Count > 0) : null,
        ];
        Constraints = [.. constraints.OfType<Constraint>()];
    }

    public Settings Settings { get; private set; }

    public Specification Specification { get; private set; }

    public IReadOnlyList<Constraint> Constraints { get; }

    public CancellationToken Cancellation { get; }

    public Sampler Sampler { get; }

    public Budget Budget { get; }

    /// <summary>The range that each output spans.</summary>
    public Interval[] Ranges { get; }

    public Meter Meter { get; }

    /// <summary>The share of a tolerance for the mean that the meter's figure may use.</summary>
    public double MeanMargin => Meter.Points.AreAll ? 1 : SampledMeanMargin;

    /// <summary>The most that the meter may find for each output; infinite where anything will do.</summary>
    public double[] MeanTolerances { get; }

    public double[] MaxTolerances { get; }

    public IReadOnlyList<ExactPoint> ExactPoints { get; }

    /// <summary>The factor by which an error exceeds its tolerance; 1 or less meets it.</summary>
    public static double Miss(double error, double tolerance) => error > 0 ? error / tolerance : 0;

    /// <summary>
    /// The mean error that an output can afford. A good fit's largest error is about three times that.
    /// </summary>
    public double TypicalError(int output) => Math.Min(MeanTolerances[output], MaxTolerances[output] / 3);

    /// <summary>The worst factor by which some errors of each output exceed a constraint.</summary>
    public double Miss(IEnumerable<Errors> errors) =>
        Constraints.Aggregate(0.0, (worst, constraint) => Math.Max(worst, constraint.Miss(errors)));

    /// <summary>Why a circuit breaks a constraint that is no matter of degree; null if it keeps them all.</summary>
    public Problem? Breach(Circuit circuit) =>
        Constraints.Select(constraint => constraint.Breach(circuit)).FirstOrDefault(problem => problem is not null);

    /// <summary>Samples, or a fit to them, that are made once for each key and then serve every search.</summary>
    public T Shared<T>(object key, Func<T> make)
        where T : class => (T)(Has<T>(key) ? shared[(typeof(T), key)] : shared[(typeof(T), key)] = make());

    public bool Has<T>(object key) => shared.ContainsKey((typeof(T), key));

    /// <summary>The same samples, constraints and budget, with other limits on the circuit.</summary>
    public Job With(Specification specification, Settings? settings = null)
    {
        var other = (Job)MemberwiseClone();
        (other.Specification, other.Settings) = (specification, settings ?? Settings);
        return other;
    }

    private ExactPoint Locate(EquatableArray<double> point)
    {
        double[] shares =
            [.. point.Zip(Sampler.Ports, (x, port) => port.Snap(port.Domain.ShareOf(port.Domain.Clamp(x))))];
        return new ExactPoint(
            shares, [.. Sampler.Sample(shares).Select((y, output) => Settings.FormatOf(output)!.CodeOf(y))]);
    }
}
