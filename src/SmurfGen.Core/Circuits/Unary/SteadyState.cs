using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Unary;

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
