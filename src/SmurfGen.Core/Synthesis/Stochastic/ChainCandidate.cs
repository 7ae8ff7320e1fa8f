using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>The choices that cost no area, from which the thresholds follow by regression.</summary>
/// <param name="Source">The source register.</param>
/// <param name="Digits">Each digit's wiring and initial state.</param>
/// <param name="GateNumber">The θ-gate's wiring.</param>
/// <param name="Spans">
/// By output, the levels that the weights may span. Going beyond the function's range (headroom) allows steeper
/// slopes, at the price of a coarser count.
/// </param>
internal sealed record ChainCandidate(
    SourceRegister Source, EquatableArray<Digit> Digits, Wiring GateNumber, EquatableArray<Interval> Spans);

/// <summary>One output's thresholds, the levels that counts 0 and StreamLength stand for, and its loss.</summary>
internal sealed record OutputFit(EquatableArray<int> Thresholds, Interval Scale, double Loss);

/// <summary>A candidate with its outputs fitted.</summary>
internal sealed record ScoredCandidate(ChainCandidate Candidate, OutputFit[] Outputs)
{
    public double Loss { get; } = Outputs.Sum(output => output.Loss);
}
