using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Tuning;

/// <summary>What fixes a circuit's cost. The tuner chooses the rest, which is free.</summary>
/// <param name="States">The states of each chain, by input.</param>
/// <param name="StreamLength">Clocks per result.</param>
/// <param name="Gate">The kind of output gate.</param>
/// <param name="ThresholdBits">The width of the thresholds.</param>
internal sealed record Shape(EquatableArray<EquatableArray<int>> States, int StreamLength, Gate Gate, int ThresholdBits)
{
    public static Shape Of(Circuit circuit) => new(
        [.. circuit.Domains.Select((_, input) => circuit.StatesOf(input))],
        circuit.StreamLength,
        circuit.Gate,
        circuit.ThresholdBits);

    public int SourceBits => Binary.Log2(StreamLength);

    /// <summary>
    /// Finer codes than these would change the error by less than the fit's own, while comparators and the
    /// evaluator's tables would go on growing.
    /// </summary>
    public int InputBits => Math.Min(SourceBits, States.Count <= 3 ? 10 : 9);

    /// <summary>The number of combinations of input codes, or 2^30 if there are more.</summary>
    public int CodeCount => 1 << Math.Min(States.Count * InputBits, 30);

    /// <summary>The states of every chain, least significant first.</summary>
    public IEnumerable<int> Chains => States.SelectMany(chains => chains);

    public int Codewords => Chains.Aggregate(1, (product, states) => product * states);
}
