using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>What fixes a unary circuit's cost. The tuner chooses the rest, which is free.</summary>
/// <param name="States">The states of each chain, by input; a single 1 for an input with no chain.</param>
/// <param name="TopBits">log₂ of each input's segments.</param>
/// <param name="StreamLength">Clocks per result.</param>
/// <param name="Gate">The output stage.</param>
/// <param name="ThresholdBits">The width of the thresholds.</param>
internal sealed record ChainShape(
    EquatableArray<EquatableArray<int>> States,
    EquatableArray<int> TopBits,
    int StreamLength,
    Gate Gate,
    int ThresholdBits)
{
    // The tuner keeps a mask for every code.
    private const int MostCodeBits = 12;

    // See StreamBits. With more than a few inputs the fit's own error is larger, so a bit fewer will do.
    private const int MostStreamBits = 10;
    private const int FewInputs = 3;

    public int SourceBits => Binary.Log2(StreamLength);

    /// <summary>
    /// The bits of a code that make its stream. More than these would change the error by less than the fit's own,
    /// while comparators and the evaluator's tables would go on growing.
    /// </summary>
    public int StreamBits => Math.Min(
        Math.Min(SourceBits, States.Count <= FewInputs ? MostStreamBits : MostStreamBits - 1),
        Math.Min(MostCodeBits, Limits.MaxCodeBits(States.Count)) - TopBits.Max());

    public int CodeBits => TopBits.Max() + StreamBits;

    /// <summary>The number of combinations of input codes, or 2^30 if there are more.</summary>
    public int CodeCount => 1 << Math.Min(States.Count * CodeBits, 30);

    /// <summary>Every digit, least significant first.</summary>
    public IReadOnlyList<(int Input, int TopBits, int States)> Digits =>
        [.. States.SelectMany((chains, input) => chains.Select(states => (input, TopBits[input], states)))];

    public IEnumerable<int> Radices => Digits.Select(digit => Digit.RadixOf(digit.TopBits, digit.States));

    /// <summary>The number of codewords, or 2^30 if there are more.</summary>
    public int Codewords => (int)Math.Min(Radices.Aggregate(1.0, (product, radix) => product * radix), 1 << 30);
}
