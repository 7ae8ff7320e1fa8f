using SmurfGen.Core.Circuits;

namespace SmurfGen.Core;

/// <summary>The paper's fit, right for any long, independent streams.</summary>
/// <param name="Range">What weights 0 and 1 stand for, in every output.</param>
/// <param name="Weights">Each output's QP solution, in codeword order.</param>
/// <param name="RandomBits">The width of the stream core's random number.</param>
/// <param name="Thresholds">The weights as the stream core holds them, from 0 to 2^RandomBits.</param>
public sealed record SteadyState(
    Interval Range,
    EquatableArray<EquatableArray<double>> Weights,
    int RandomBits,
    EquatableArray<EquatableArray<int>> Thresholds);

/// <summary>
/// One output's measured error in the function's units, and the range that the function really spans.
/// </summary>
public sealed record OutputError(double Mean, double Max, Interval FunctionRange);

/// <summary>The tuned circuit's measured error.</summary>
/// <param name="Outputs">The figures of each output.</param>
/// <param name="MaxIsExhaustive">Whether every combination of input codes was tried for the maximum.</param>
/// <param name="Saturates">Whether the function leaves the user's output range, and so was clamped to it.</param>
public sealed record Accuracy(EquatableArray<OutputError> Outputs, bool MaxIsExhaustive, bool Saturates)
{
    /// <summary>The mean error, as a share of the function's range, above which a fit is plainly poor.</summary>
    public const double PoorShare = 0.05;

    public double MeanError => Outputs.Max(output => output.Mean);

    public double MaxError => Outputs.Max(output => output.Max);

    /// <summary>The worst output's mean error as a share of its range; constant outputs count as 0.</summary>
    public double RelativeMeanError =>
        Outputs.Max(output => output.FunctionRange.Width > 0 ? output.Mean / output.FunctionRange.Width : 0);

    public bool IsPoor => RelativeMeanError > PoorShare;
}

/// <summary>Everything that the back ends write out. They read it and decide nothing.</summary>
public sealed record Design(Circuit Circuit, SteadyState SteadyState, Accuracy Accuracy);
