namespace SmurfGen.Runtime;

/// <summary>
/// One input's part of the codeword, for all its codes at once. A larger code only turns zeros of the input stream
/// into ones, or moves up a segment, so on each clock that part is a rising staircase in the code.
/// </summary>
internal sealed class Staircase
{
    /// <summary>Takes the input's chains that have a stride other than 0.</summary>
    public Staircase(KernelCircuit circuit, int input, int[] strides)
    {
        for (int chain = 0; chain < strides.Length; chain++)
        {
            StepsPerClock += Takes(chain) ? circuit.Chains[chain].Radix - 1 : 0;
        }

        Codes = new int[circuit.Clocks * StepsPerClock];
        Rises = new ushort[Codes.Length];
        for (int chain = 0, filled = 0; chain < strides.Length; chain++)
        {
            if (Takes(chain))
            {
                Add(circuit, circuit.Chains[chain], strides[chain], filled);
                filled += circuit.Chains[chain].Radix - 1;
            }
        }

        bool Takes(int chain) => circuit.Chains[chain].Input == input && strides[chain] != 0;
    }

    public int StepsPerClock { get; }

    /// <summary>
    /// For each clock, the codes at which it rises, in order; 2^InputBits for a step that no code reaches.
    /// </summary>
    public int[] Codes { get; }

    public ushort[] Rises { get; }

    private void Add(KernelCircuit circuit, KernelChain chain, int stride, int filled)
    {
        // least[k] is the least value of the stream's bits that has the digit at k or above within its segment.
        int streamBits = circuit.InputBits - chain.TopBits - chain.UnreadBits, rungs = chain.Rungs;
        int[] least = new int[rungs + 2];
        for (int k = chain.InitialState + 1; k < least.Length; k++)
        {
            least[k] = 1 << streamBits;
        }

        for (int clock = 0, steps = chain.Radix - 1; clock < circuit.Clocks; clock++)
        {
            int first = clock * StepsPerClock;
            int leastOne = chain.Number(circuit.Sources[clock]) + 1;
            least[1] = chain.States == 1 ? leastOne : least[1];
            for (int step = 0; step < steps; step++)
            {
                int code = ((step / rungs << streamBits) + least[1 + (step % rungs)]) << chain.UnreadBits;
                int at = first + filled + step;
                for (; at > first && Codes[at - 1] > code; at--)
                {
                    Codes[at] = Codes[at - 1];
                    Rises[at] = Rises[at - 1];
                }

                Codes[at] = code;
                Rises[at] = (ushort)stride;
            }

            for (int k = 1, below = 0; k <= rungs; k++)
            {
                (below, least[k]) = (least[k], Math.Min(Math.Max(leastOne, below), least[k + 1]));
            }
        }
    }
}
