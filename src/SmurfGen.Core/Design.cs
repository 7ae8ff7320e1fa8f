using SmurfGen.Core.Circuits;

namespace SmurfGen.Core;

/// <summary>One output's mean error once the chains have settled, in the function's units.</summary>
/// <param name="Weights">With the weights as they were solved.</param>
/// <param name="Thresholds">With the stream core's rounding of them.</param>
public readonly record struct CoreError(double Weights, double Thresholds)
{
    public double Worse => Math.Max(Weights, Thresholds);
}

/// <summary>The paper's fit, right for any long, independent streams, and the stream core that holds it.</summary>
/// <param name="States">The states of each chain, by input.</param>
/// <param name="Range">What weights 0 and 1 stand for, in every output.</param>
/// <param name="Weights">Each output's QP solution, in codeword order.</param>
/// <param name="RandomBits">The width of the stream core's random number.</param>
/// <param name="Thresholds">The weights as the stream core holds them, from 0 to 2^RandomBits.</param>
/// <param name="Errors">Each output's measured errors.</param>
public sealed record SteadyState(
    EquatableArray<EquatableArray<int>> States,
    Interval Range,
    EquatableArray<EquatableArray<double>> Weights,
    int RandomBits,
    EquatableArray<EquatableArray<int>> Thresholds,
    EquatableArray<CoreError> Errors)
{
    /// <summary>The input and the states of every chain, least significant first.</summary>
    public IReadOnlyList<(int Input, int States)> Chains =>
        [.. States.SelectMany((chains, input) => chains.Select(states => (input, states)))];

    /// <summary>The worst output's mean error with the weights as they were solved.</summary>
    public double MeanError => Errors.Max(error => error.Weights);
}

/// <summary>What stands behind the largest error.</summary>
public enum Coverage
{
    /// <summary>Random inputs, corners, both sides of every comparison, and climbs from the worst of those.</summary>
    Sampled,

    /// <summary>
    /// Every combination of the circuit's codes, and all the values that give each. The mean is sampled.
    /// </summary>
    Codes,

    /// <summary>Every combination of the inputs' fixed-point values, for the mean too.</summary>
    Values,

    /// <summary>Rows of a table. The means are on those that the fit did not see.</summary>
    HeldOut,

    /// <summary>The rows of a small table. For the means, each is left out of a fit in turn.</summary>
    CrossValidated,

    /// <summary>Every input, by interval arithmetic. No input need reach the figure.</summary>
    Bounded,
}

/// <summary>One output's measured error, in the function's units.</summary>
/// <param name="Mean">The mean absolute error.</param>
/// <param name="Max">The largest.</param>
/// <param name="WorstInput">Where that was found.</param>
/// <param name="FunctionRange">The range that the function really spans, or that the rows of data do.</param>
public sealed record OutputError(double Mean, double Max, EquatableArray<double> WorstInput, Interval FunctionRange)
{
    /// <summary>The mean of the result less the function. Null if the design was saved without it.</summary>
    public double? Bias { get; init; }

    /// <summary>Where the largest error is a bound: the largest that was found, which is at the worst input.</summary>
    public double? Found { get; init; }

    /// <summary>Null if the design was saved without them.</summary>
    public Reversals? Reversals { get; init; }
}

/// <summary>The steps from one input code to the next on which a result moves against the function.</summary>
/// <param name="Count">How many do.</param>
/// <param name="Steps">How many were tried.</param>
/// <param name="AreAll">Whether those are all the steps that there are.</param>
public sealed record Reversals(int Count, int Steps, bool AreAll);

/// <summary>The circuit's measured error.</summary>
/// <param name="Outputs">The figures of each output.</param>
/// <param name="Coverage">What was tried for the maximum.</param>
/// <param name="Saturates">Whether the function leaves the results' range, and so was clamped to it.</param>
public sealed record Accuracy(EquatableArray<OutputError> Outputs, Coverage Coverage, bool Saturates)
{
    /// <summary>The mean error, as a share of the function's range, above which a fit is plainly poor.</summary>
    public const double PoorShare = 0.05;

    /// <summary>
    /// The share of the error that each block's rounding or fit adds. Empty unless the circuit was planned.
    /// </summary>
    public EquatableArray<double> Shares { get; init; }

    /// <summary>
    /// Whether the largest error is on every row of a table. Designs from release 0.2 have it on fewer.
    /// </summary>
    public bool MaxIsOnEveryRow { get; init; }

    /// <summary>Of a bound: the fingerprint of the function that it was proved for.</summary>
    public string? ProvedFor { get; init; }

    /// <summary>
    /// Whether the figures were saved by a release that had no verifier. Its samples could miss a rare branch, even
    /// where it spoke of a bound or of every code.
    /// </summary>
    public bool IsUnverified { get; init; }

    public double MeanError => Outputs.Max(output => output.Mean);

    public double MaxError => Outputs.Max(output => output.Max);

    public double RelativeMeanError => Relative(output => Outputs[output].Mean);

    /// <summary>The worst of some error of each output, as a share of its range; constant outputs count as 0.</summary>
    public double Relative(Func<int, double> error) => Outputs
        .Select((own, output) => own.FunctionRange.Width > 0 ? error(output) / own.FunctionRange.Width : 0).Max();
}

/// <summary>Everything that the back ends write out. They read it and decide nothing.</summary>
/// <param name="Circuit">The circuit.</param>
/// <param name="SteadyState">Null for a design without a stream core, such as one of too many inputs for that.</param>
/// <param name="Accuracy">The circuit's errors.</param>
public sealed record Design(Circuit Circuit, SteadyState? SteadyState, Accuracy Accuracy)
{
    /// <summary>The rounding of the results with a format, on the inputs that the largest error covers.</summary>
    public Rounding? Rounding { get; init; }

    /// <summary>Whether it was held to have no reversals.</summary>
    public bool IsMonotonic { get; init; }

    /// <summary>The user's output range; null if there was none, or the design was saved without it.</summary>
    public Interval? AskedRange { get; init; }

    /// <summary>What stands behind the largest error, whatever an earlier release said of it.</summary>
    public Coverage Evidence => Accuracy.IsUnverified
        && (Accuracy.Coverage == Coverage.Bounded
            || (Accuracy.Coverage == Coverage.Codes && Circuit.Inputs.Any(input => input.Format is not null)))
            ? Coverage.Sampled
            : Accuracy.Coverage;

    public bool MaxIsExhaustive => Evidence is Coverage.Codes or Coverage.Values;

    /// <summary>The user's output range if there was one, as far as the results came to its ends.</summary>
    public Interval OutputRange => AskedRange ?? SteadyState?.Range ?? new Interval(
        Accuracy.Outputs.Min(output => output.FunctionRange.Min),
        Accuracy.Outputs.Max(output => output.FunctionRange.Max));

    /// <summary>A design whose circuit keeps to some settings.</summary>
    public static Design Of(Circuit circuit, SteadyState? core, Accuracy accuracy, Settings settings) =>
        new(circuit, core, accuracy)
        {
            Rounding = settings.OneCodeOff.Count > 0 ? null : settings.Rounding,
            IsMonotonic = settings.Monotonic,
            AskedRange = settings.OutputRange,
        };

    /// <summary>The stream core, for a caller that knows that there is one.</summary>
    public SteadyState RequireCore() => SteadyState ?? throw new InvalidOperationException("It has no stream core.");
}
