using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis;

/// <summary>What a circuit must achieve, and which circuits may be tried. No search changes it.</summary>
internal sealed record Specification
{
    /// <summary>
    /// A search takes another way to another tolerance, so one that we suggest is looser by this factor than the error
    /// that was reached.
    /// </summary>
    public const double AdviceMargin = 1.03;

    // A mean that is measured on a sample must leave room for a user's own measurement to pass too.
    private const double SampledMeanMargin = 0.985;

    // Fits aim a little under one code, so that a faithful circuit's stated error is under one though it is rounded up.
    private const double AimOfFaithful = 0.999;

    /// <summary>Works out the tolerances from the settings and the first samples of a search.</summary>
    public Specification(SearchState search)
    {
        Meter meter = search.Meter;
        Settings = meter.Settings;
        Space = SearchSpace.Of(Settings);
        Module = Settings.ModuleSpec;
        Ports = search.Sampler.Ports;
        Ranges = [.. meter.Ranges];
        Spans = [.. search.Function.Spans ?? meter.Ranges];
        MeanMargin = meter.Points.AreAll ? 1 : SampledMeanMargin;
        MeanTolerances = [.. Enumerable.Range(0, Outputs).Select(output => MeanToleranceOf(output, meter))];
        MaxTolerances = [.. ErrorLimits.Of(Settings, Spans, AimOfFaithful)];
        ExactPoints = [.. Settings.ExactPoints.Select(point => Locate(point, search.Sampler))];
        Constraints = [.. ConstraintsFor(meter)];
    }

    public Settings Settings { get; }

    /// <summary>The kinds of circuit to try, and what to make least.</summary>
    public SearchSpace Space { get; init; }

    /// <summary>How a circuit becomes a module, which is what is priced.</summary>
    public ModuleSpec Module { get; init; }

    public Target Target => Module.Target;

    public EquatableArray<InputPort> Ports { get; }

    public int Inputs => Ports.Count;

    public int Outputs => Ranges.Count;

    /// <summary>The range that each result must cover.</summary>
    public EquatableArray<Interval> Ranges { get; init; }

    /// <summary>What a percentage is a share of: the range, or for data the span of the rows.</summary>
    public EquatableArray<Interval> Spans { get; }

    /// <summary>The share of a tolerance for the mean that the meter's figure may use.</summary>
    public double MeanMargin { get; }

    /// <summary>The most that the meter may find for each output's mean; infinite where anything will do.</summary>
    public EquatableArray<double> MeanTolerances { get; }

    /// <summary>The same for each output's largest error.</summary>
    public EquatableArray<double> MaxTolerances { get; }

    public IReadOnlyList<ExactPoint> ExactPoints { get; }

    public IReadOnlyList<Constraint> Constraints { get; }

    /// <summary>Whether there is a search, and the user gave it no target.</summary>
    public bool HasDefaultTarget => Space.Searches
        && Settings is { TargetMeanError: null, TargetMaxError: null }
        && (Settings.Rounding is null || Settings.IsRoundingDefault);

    /// <summary>The same, with only some kinds of circuit to try.</summary>
    public Specification Only(CircuitKinds kinds) => this with { Space = Space with { Kinds = kinds } };

    /// <summary>
    /// The mean error that an output can afford. A good fit's largest error is about three times that.
    /// </summary>
    public double TypicalError(int output) => Math.Min(MeanTolerances[output], MaxTolerances[output] / 3);

    /// <summary>The largest error that still meets the targets once it is stated, which rounds it up.</summary>
    public double LargestAllowed(int output) => Settings.TargetMaxError is { } target
        ? Math.Min(MaxTolerances[output], Figures.RoundDown(target.For(Spans[output])))
        : MaxTolerances[output];

    /// <summary>
    /// The worst ratio of an error to its limit, given each output's errors. 1 or less meets them all.
    /// </summary>
    public double ErrorRatio(IEnumerable<Errors> errors) =>
        Constraints.Aggregate(0.0, (worst, constraint) => Math.Max(worst, constraint.ErrorRatio(errors)));

    /// <summary>The same for what the verifier found.</summary>
    public double ErrorRatio(Finding finding)
    {
        // A mean over every input needs no margin.
        double share = finding.Accuracy.Coverage == Coverage.Values ? MeanMargin : 1;
        double worst = 0;
        foreach (Constraint constraint in Constraints)
        {
            // A rounding is judged by the largest error as it was found, and a target by the figure that is stated.
            bool isRounding = constraint.Setting == Setting.Rounding;
            IEnumerable<Errors> errors = finding.Accuracy.Outputs.Zip(
                finding.Largest, (error, largest) => new Errors(share * error.Mean, isRounding ? largest : error.Max));
            worst = Math.Max(worst, constraint.ErrorRatio(errors));
        }

        return worst;
    }

    /// <summary>Each output's error in the units of a target, without those that are 0 or infinite.</summary>
    public IEnumerable<double> InUnitsOf(Tolerance target, IEnumerable<double> errors) => errors
        .Zip(Spans, (error, span) => Figures.Ratio(error, (target with { Value = 1 }).For(span)))
        .Where(value => value is > 0 and < double.PositiveInfinity);

    private double MeanToleranceOf(int output, Meter meter)
    {
        if (!HasDefaultTarget)
        {
            return MeanMargin * Settings.TargetMeanError?.For(Spans[output]) ?? double.PositiveInfinity;
        }

        if (Settings.FormatOf(output) is null)
        {
            return DefaultTarget.WithoutFormat(Spans[output]);
        }

        return Settings.IsRoundingDefault ? double.PositiveInfinity : DefaultTarget.Of(meter, output)!.For(MeanMargin);
    }

    private ExactPoint Locate(EquatableArray<double> point, Sampler sampler)
    {
        double[] shares = sampler.SharesOf(point);
        IEnumerable<int> codes = sampler.Sample(shares).Select((value, output) =>
            (int)Math.Round((Settings.ReachOf(output)?.Clamp(value) ?? value) / Settings.FormatOf(output)!.Step));
        return new ExactPoint(shares, sampler.Locate(shares), [.. codes]);
    }

    private IEnumerable<Constraint> ConstraintsFor(Meter meter)
    {
        if (Settings.TargetMeanError is not null || !MeanTolerances.All(double.IsInfinity))
        {
            Tolerance asked = Settings.TargetMeanError ?? default;
            yield return new ErrorLimit(Setting.TargetMeanError, asked, [.. MeanTolerances]);
        }

        if (Settings.TargetMaxError is { } target)
        {
            double[] limits = ErrorLimits.OfTarget(Settings, Spans);
            yield return new ErrorLimit(Setting.TargetMaxError, target, limits) { NeedsWorstCase = true };
        }

        if (Settings.Rounding is not null)
        {
            double[] limits = ErrorLimits.OfRounding(Settings, Outputs, ErrorLimits.Faithful);
            yield return new ErrorLimit(Setting.Rounding, default, limits) { NeedsWorstCase = !meter.Points.AreAll };
        }

        if (ExactPoints.Count > 0)
        {
            yield return new Exactness(ExactPoints, Settings.ShapeSettings.Count > 0);
        }

        if (Settings.Monotonic)
        {
            yield return new Monotonicity();
        }
    }
}
