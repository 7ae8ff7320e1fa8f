namespace SmurfGen.Runtime;

/// <summary>A circuit as the counters need it: with its number sources written out, clock by clock.</summary>
internal sealed class KernelCircuit
{
    private readonly int[] thresholds;

    public KernelCircuit(
        int inputBits,
        int[] sources,
        KernelChain[] chains,
        Func<int, int>? gateNumber,
        int comparedBits,
        int droppedBits,
        int[] thresholds)
    {
        this.thresholds = thresholds;
        InputBits = inputBits;
        Sources = sources;
        Chains = chains;
        Inputs = chains[chains.Length - 1].Input + 1;
        GateNumbers = gateNumber is null ? null : new int[sources.Length];
        for (int clock = 0; gateNumber is not null && clock < sources.Length; clock++)
        {
            GateNumbers![clock] = gateNumber(sources[clock]);
        }

        (ComparedBits, Shift) = (comparedBits, droppedBits);
        Strides = new int[chains.Length];
        Codewords = 1;
        for (int chain = 0; chain < chains.Length; chain++)
        {
            Strides[chain] = Codewords;
            Codewords *= chains[chain].Radix;
        }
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

    /// <summary>The source register on each clock.</summary>
    public static int[] Sequence(int clocks, int first, Func<int, int> next)
    {
        int[] sources = new int[clocks];
        for (int clock = 0; clock < clocks; clock++)
        {
            sources[clock] = clock == 0 ? first : next(sources[clock - 1]);
        }

        return sources;
    }

    public static KernelCircuit Of(CircuitDescriptor circuit)
    {
        var chains = new KernelChain[circuit.Digits.Length];
        for (int index = 0; index < chains.Length; index++)
        {
            int[] digit = circuit.Digits[index];
            chains[index] = new KernelChain(digit[0], digit[3], digit[4], circuit.Numbers[index])
            {
                TopBits = digit[1],
                UnreadBits = circuit.CodeBits - digit[1] - digit[2],
            };
        }

        int[] sources = Sequence(circuit.Clocks, circuit.FirstSource, circuit.NextSource!);
        return new KernelCircuit(
            circuit.CodeBits,
            sources,
            chains,
            circuit.GateNumber,
            circuit.ComparedBits,
            circuit.DroppedBits,
            circuit.Entries);
    }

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
