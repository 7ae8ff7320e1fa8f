using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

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
        .Select((result, output) => result.FunctionRange.Width > 0 ? error(output) / result.FunctionRange.Width : 0)
        .Max();
}
