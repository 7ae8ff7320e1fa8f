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
        int thresholdBits,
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

        Shift = gateNumber is null ? thresholdBits : 0;
        Strides = new int[chains.Length];
        Codewords = 1;
        for (int chain = 0; chain < chains.Length; chain++)
        {
            Strides[chain] = Codewords;
            Codewords *= chains[chain].States;
        }
    }

    public int InputBits { get; }

    public int Inputs { get; }

    public int[] Sources { get; }

    public KernelChain[] Chains { get; }

    /// <summary>What one state of each chain is worth in the codeword.</summary>
    public int[] Strides { get; }

    public int Codewords { get; }

    /// <summary>The θ-gate's number on each clock; null for a sigma-delta gate.</summary>
    public int[]? GateNumbers { get; }

    public int Clocks => Sources.Length;

    public int Outputs => thresholds.Length / Codewords;

    /// <summary>A count is a sum of shares, plus <see cref="Half"/>, shifted right by this.</summary>
    public int Shift { get; }

    /// <summary>An accumulator starts half full.</summary>
    public int Half => (1 << Shift) >> 1;

    public int Threshold(int output, int codeword) => thresholds[(output * Codewords) + codeword];

    /// <summary>
    /// What one clock adds to the sum: a θ-gate's bit, or the threshold that a sigma-delta gate accumulates.
    /// </summary>
    public int Share(int output, int codeword, int clock) =>
        GateNumbers is null ? Threshold(output, codeword) : GateNumbers[clock] < Threshold(output, codeword) ? 1 : 0;

    public int CountOf(int sum) => (sum + Half) >> Shift;
}
