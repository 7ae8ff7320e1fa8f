namespace SmurfGen.Core.Circuits;

/// <summary>A saturating up/down counter, driven by <c>number &lt; code</c> for one input's code.</summary>
public sealed record Chain(int Input, int States, int InitialState, Wiring Number);

/// <summary>
/// One result: its thresholds in codeword order, and the values that counts 0 and StreamLength stand for.
/// </summary>
public sealed record Output(EquatableArray<int> Thresholds, Interval Scale);

/// <summary>
/// The whole tuned circuit. On each clock the chains' present states select a threshold for each output, the gate
/// turns it into a bit that is counted, and then the chains and the source step.
/// </summary>
/// <param name="Domains">What each input's codes 0 and <see cref="MaxCode"/> stand for.</param>
/// <param name="InputBits">The width of an input code.</param>
/// <param name="Source">The only number source, which also counts the clocks.</param>
/// <param name="Chains">The digits of the codeword, least significant first.</param>
/// <param name="Gate">The kind of output gate.</param>
/// <param name="ThresholdBits">A threshold of 2^ThresholdBits gives a one on every clock.</param>
/// <param name="GateNumber">What a θ-gate compares thresholds with; a sigma-delta gate ignores it.</param>
/// <param name="Outputs">The results, which share everything above.</param>
public sealed record Circuit(
    EquatableArray<Interval> Domains,
    int InputBits,
    SourceRegister Source,
    EquatableArray<Chain> Chains,
    Gate Gate,
    int ThresholdBits,
    Wiring GateNumber,
    EquatableArray<Output> Outputs)
{
    public int StreamLength => 1 << Source.Bits;

    public int OutputBits => Source.Bits + 1;

    public int MaxCode => (1 << InputBits) - 1;

    public int Codewords => Chains.Aggregate(1, (product, chain) => product * chain.States);

    /// <summary>A sigma-delta accumulator starts half full, so that the count is rounded and not truncated.</summary>
    public int AccumulatorStart => 1 << (ThresholdBits - 1);

    /// <summary>The states of one input's chains.</summary>
    public EquatableArray<int> StatesOf(int input) => [.. Chains.Where(c => c.Input == input).Select(c => c.States)];

    /// <summary>Which of its input's chains a chain is, from 0.</summary>
    public int PlaceInInput(int chain) => Chains.Take(chain).Count(other => other.Input == Chains[chain].Input);

    /// <summary>The count if the largest threshold were selected on every clock.</summary>
    public int MaxCount(int output) =>
        ((Outputs[output].Thresholds.Max() * StreamLength)
            + (Gate == Gate.SigmaDelta ? AccumulatorStart : 0)) >> ThresholdBits;

    /// <summary>The flip-flops that a count really needs, which can be fewer than <see cref="OutputBits"/>.</summary>
    public int CountBits(int output) => Binary.Width(MaxCount(output));

    /// <summary>The code nearest to a share of a domain.</summary>
    public int CodeOf(double share) => (int)Math.Round(share * MaxCode);

    /// <summary>What one count is worth in the function's units.</summary>
    public double StepOf(int output) => Outputs[output].Scale.Width / StreamLength;

    public double Decode(int output, int count) => Outputs[output].Scale.Min + (count * StepOf(output));
}
