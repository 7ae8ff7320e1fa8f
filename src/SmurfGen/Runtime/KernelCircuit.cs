namespace SmurfGen.Runtime;

/// <summary>A circuit as the counters need it: with its number sources written out, clock by clock.</summary>
internal sealed class KernelCircuit
{
    private readonly int[] thresholds;

    public KernelCircuit(CircuitDescriptor circuit)
    {
        thresholds = circuit.Entries;
        InputBits = circuit.CodeBits;
        ComparedBits = circuit.ComparedBits;
        Shift = circuit.DroppedBits;
        Sources = new int[circuit.Clocks];
        for (int clock = 0; clock < Sources.Length; clock++)
        {
            Sources[clock] = clock == 0 ? circuit.FirstSource : circuit.NextSource!(Sources[clock - 1]);
        }

        GateNumbers = circuit.GateNumber is { } number ? Array.ConvertAll(Sources, number.Invoke) : null;
        Chains = new KernelChain[circuit.Digits.Length];
        Strides = new int[Chains.Length];
        Codewords = 1;
        for (int chain = 0; chain < Chains.Length; chain++)
        {
            Chains[chain] = new KernelChain(circuit, chain);
            Strides[chain] = Codewords;
            Codewords *= Chains[chain].Radix;
        }

        Inputs = Chains[Chains.Length - 1].Input + 1;
    }

    public int InputBits { get; }

    public int Inputs { get; }

    public int[] Sources { get; }

    public KernelChain[] Chains { get; }

    /// <summary>What one state of each chain is worth in the codeword.</summary>
    public int[] Strides { get; }

    public int Codewords { get; }

    /// <summary>The θ-gate's number on each clock; null for a gate that adds the thresholds.</summary>
    public int[]? GateNumbers { get; }

    public int Clocks => Sources.Length;

    public int Outputs => thresholds.Length / Codewords;

    /// <summary>A count is a sum of addends, plus <see cref="Half"/>, shifted right by this.</summary>
    public int Shift { get; }

    /// <summary>An accumulator starts half full.</summary>
    public int Half => (1 << Shift) >> 1;

    public int LargestThreshold => thresholds.Max();

    /// <summary>The low bits of a threshold that the gate compares with its number: all of them for a θ-gate.</summary>
    public int ComparedBits { get; }

    /// <summary>The fastest counter for a circuit of this size.</summary>
    public Counter NewCounter() => Inputs * InputBits <= TableCounter.MostBits ? CountTable.Build(this)
        : RowCounter.Suits(this) ? RowCounter.For(this, int.MaxValue)
        : new ClockCounter(this);

    /// <summary>The staircase of those of an input's digits that have a stride other than 0.</summary>
    public Staircase StaircaseOf(int input, int[] strides) => new(
        InputBits,
        Clocks,
        [
            .. Chains.Select((chain, index) => chain.Input != input || strides[index] == 0 ? null : new Staircase.Digit(
                chain.TopBits,
                InputBits - chain.TopBits - chain.UnreadBits,
                chain.States,
                chain.InitialState,
                Array.ConvertAll(Sources, chain.Number.Invoke),
                strides[index])).OfType<Staircase.Digit>(),
        ]);

    public int Threshold(int output, int codeword) => thresholds[(output * Codewords) + codeword];

    /// <summary>
    /// What one clock adds to the sum: the threshold's high bits, and a θ-gate's bit for the rest.
    /// </summary>
    public int Addend(int output, int codeword, int clock) =>
        (Threshold(output, codeword) + (1 << ComparedBits) - 1 - (GateNumbers?[clock] ?? 0)) >> ComparedBits;

    public int CountOf(int sum) => (sum + Half) >> Shift;
}
