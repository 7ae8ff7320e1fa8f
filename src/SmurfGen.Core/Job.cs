using SmurfGen.Core.Circuits;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Sampling;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core;

/// <summary>
/// One compilation: the function's samples and ranges, what a circuit must achieve, and the work so far.
/// </summary>
internal sealed class Job
{
    // A mean that is measured on a sample must leave room for a user's own measurement to pass too.
    private const double SampledMeanMargin = 0.985;

    // A faithful result is strictly within a code. Fits aim a little lower, so that the stated error is under one too,
    // though it is rounded up.
    private const double JustUnderOne = 1 - 1e-9, AimOfFaithful = 0.999;

    // The code bits, of all inputs without a format together, at which a first look tells whether the function turns.
    private const int TrendBits = 12;

    // A range is not widened for values that only a float's rounding puts outside it.
    private const double RangeNoise = 4e-7;

    private Dictionary<object, object> shared = [];

    public Job(Original original, Settings settings, CancellationToken cancellation)
    {
        (Original, Settings, Specification, Cancellation) =
            (original, settings, Specification.Of(settings), cancellation);
        Sampler = new Sampler(original, settings, cancellation);
        Budget = new Budget(Sampler.Inputs);
        Ranges = RangeFinder.Find(Sampler, settings);
        Meter = new Meter(Sampler, settings, Ranges, cancellation);
        Reference = new Reference(original, Sampler, cancellation);
        if (settings.LimitsLargestError && Sampler.IsExact)
        {
            CoverRareValues();
        }

        MeanTolerances = Arrays.Of(Ranges.Length, MeanToleranceOf);
        double[] targets =
            Array.ConvertAll(Spans, span => settings.TargetMaxError?.For(span) ?? double.PositiveInfinity);
        MaxTolerances = [.. targets.Zip(Rounded(AimOfFaithful), Math.Min)];
        Verifier = new Verifier(Reference, Meter, [.. targets.Zip(Rounded(JustUnderOne), Math.Min)], cancellation);
        ExactPoints = [.. settings.ExactPoints.Select(Locate)];
        Constraint?[] constraints =
        [
            settings.TargetMeanError is not null || !MeanTolerances.All(double.IsInfinity)
                ? new ErrorLimit(Setting.TargetMeanError, settings.TargetMeanError ?? default, MeanTolerances)
                : null,
            settings.TargetMaxError is { } max
                ? new ErrorLimit(Setting.TargetMaxError, max, targets) { NeedsWorstCase = true }
                : null,
            settings.Rounding is null ? null : new ErrorLimit(Setting.Rounding, default, Rounded(JustUnderOne))
            {
                NeedsWorstCase = !Meter.Points.AreAll,
            },
            ExactPoints.Count > 0 ? new Exactness(ExactPoints, settings.ShapeSettings.Count > 0) : null,
            settings.Monotonic ? new Monotonicity(Meter, Budget) : null,
        ];
        Constraints = [.. constraints.OfType<Constraint>()];
    }

    public Original Original { get; }

    public Settings Settings { get; }

    public Specification Specification { get; private set; }

    public IReadOnlyList<Constraint> Constraints { get; }

    public CancellationToken Cancellation { get; }

    public Sampler Sampler { get; }

    public Budget Budget { get; }

    /// <summary>The range that each output spans.</summary>
    public Interval[] Ranges { get; private set; }

    /// <summary>What a percentage is a share of: the range, or for data the span of the rows.</summary>
    public Interval[] Spans => Original.Spans ?? Ranges;

    public Meter Meter { get; }

    public Reference Reference { get; }

    public Verifier Verifier { get; }

    /// <summary>The share of a tolerance for the mean that the meter's figure may use.</summary>
    public double MeanMargin => Meter.Points.AreAll ? 1 : SampledMeanMargin;

    /// <summary>Whether there is a search, and the user gave it no target.</summary>
    public bool HasDefaultTarget => Specification.Searches
        && Settings is { TargetMeanError: null, TargetMaxError: null }
        && (Settings.Rounding is null || Settings.IsRoundingDefault);

    /// <summary>The most that the meter may find for each output; infinite where anything will do.</summary>
    public double[] MeanTolerances { get; }

    public double[] MaxTolerances { get; }

    public IReadOnlyList<ExactPoint> ExactPoints { get; }

    /// <summary>The function's ways, before there is a circuit whose codes to follow.</summary>
    public Trend Trend => Meter.TrendFor(_ => Math.Max(TrendBits / Sampler.Inputs, 4));

    /// <summary>An input along which some result both rises and falls, if there is one.</summary>
    public int? TurningInput => Enumerable.Range(0, Sampler.Inputs).Cast<int?>().FirstOrDefault(input =>
        Enumerable.Range(0, Ranges.Length).Any(output => Trend.WayOf(output, input!.Value) == Way.Either));

    /// <summary>
    /// The mean error that an output can afford. A good fit's largest error is about three times that.
    /// </summary>
    public double TypicalError(int output) => Math.Min(MeanTolerances[output], MaxTolerances[output] / 3);

    /// <summary>The largest error that still meets the targets once it is stated, which rounds it up.</summary>
    public double LargestAllowed(int output) => Math.Min(
        MaxTolerances[output],
        Settings.TargetMaxError is { } target
            ? Figures.RoundDown(target.For(Spans[output]))
            : double.PositiveInfinity);

    /// <summary>The worst factor by which some errors of each output exceed a constraint.</summary>
    public double Miss(IEnumerable<Errors> errors) =>
        Constraints.Aggregate(0.0, (worst, constraint) => Math.Max(worst, constraint.Miss(errors)));

    /// <summary>The same for what the verifier found. A mean over every input needs no margin.</summary>
    public double Miss(Finding finding)
    {
        double share = finding.Accuracy.Coverage == Coverage.Values ? MeanMargin : 1;
        return Constraints.Aggregate(0.0, (worst, constraint) => Math.Max(worst, constraint.Miss(
            finding.Accuracy.Outputs.Select((error, output) => new Errors(
                share * error.Mean, constraint.Setting == Setting.Rounding ? finding.Largest[output] : error.Max)))));
    }

    /// <summary>How near the nearest codes and a constant come to an output; null if it has no format.</summary>
    public DefaultTarget? DefaultTargetOf(int output) => Settings.FormatOf(output) is { } format
        ? DefaultTarget.Of(format, Settings.ReachOf(output), Meter.Points, output)
        : null;

    /// <summary>Why a circuit breaks a constraint that is no matter of degree; null if it keeps them all.</summary>
    public Problem? Breach(Circuit circuit, Model model, bool isAccurate = true) => Constraints
        .Where(constraint => isAccurate || !constraint.IsDear).Select(constraint => constraint.Breach(circuit, model))
        .FirstOrDefault(problem => problem is not null);

    /// <summary>Samples, or a fit to them, that are made once for each key and then serve every search.</summary>
    public T Shared<T>(object key, Func<T> make)
        where T : class => (T)(Has<T>(key) ? shared[(typeof(T), key)] : shared[(typeof(T), key)] = make());

    public bool Has<T>(object key) => shared.ContainsKey((typeof(T), key));

    /// <summary>The same samples, constraints and budget, with other limits on the circuit.</summary>
    public Job With(Specification specification)
    {
        var other = (Job)MemberwiseClone();
        other.Specification = specification;
        return other;
    }

    /// <summary>
    /// The same, with results that need reach only as far as the rows do, and not the guess beyond them.
    /// </summary>
    public Job WithinRows()
    {
        var other = (Job)MemberwiseClone();
        (other.Ranges, other.shared) = (Spans, []);
        return other;
    }

    private double MeanToleranceOf(int output)
    {
        if (!HasDefaultTarget)
        {
            return MeanMargin * Settings.TargetMeanError?.For(Spans[output]) ?? double.PositiveInfinity;
        }

        return Settings.FormatOf(output) is null ? DefaultTarget.WithoutFormat(Spans[output])
            : Settings.IsRoundingDefault ? double.PositiveInfinity
            : DefaultTargetOf(output)!.For(MeanMargin);
    }

    /// <summary>A limit on the largest error holds in rare branches too, so a result must reach their values.</summary>
    private void CoverRareValues()
    {
        double[][] values = (Meter.Points.AreAll ? Meter.Points : Reference.Suspects).Values;
        for (int output = 0; output < Ranges.Length && values.Length > 0; output++)
        {
            Interval all = Ranges[output].Hull(Interval.Spanning(values.Select(results => results[output])));
            Ranges[output] = all.Width > Ranges[output].Width + (RangeNoise * all.Size) ? all : Ranges[output];
        }
    }

    private ExactPoint Locate(EquatableArray<double> point)
    {
        double[] shares =
            [.. point.Zip(Sampler.Ports, (x, port) => port.Snap(port.Domain.ShareOf(port.Domain.Clamp(x))))];
        return new ExactPoint(
            shares,
            [
                .. Sampler.Sample(shares).Select((y, output) =>
                    (int)Math.Round((Settings.ReachOf(output)?.Clamp(y) ?? y) / Settings.FormatOf(output)!.Step)),
            ]);
    }

    /// <summary>
    /// The largest error that the rounding leaves each output, given that of a faithful one in codes.
    /// </summary>
    private double[] Rounded(double faithful) => Arrays.Of(Ranges.Length, output =>
    {
        double codes = Settings.Rounding is null ? double.PositiveInfinity
            : Settings.OneCodeOff.ElementAtOrDefault(output) ? 1
            : Settings.Rounding == Rounding.Nearest ? 0.5
            : faithful;
        return codes * Settings.FormatOf(output)?.Step ?? double.PositiveInfinity;
    });
}
