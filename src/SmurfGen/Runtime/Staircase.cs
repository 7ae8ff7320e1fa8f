namespace SmurfGen.Runtime;

/// <summary>
/// One input's part of the codeword, for all its codes at once. A larger code only turns zeros of the input stream
/// into ones, so on each clock that part is a rising staircase in the code.
/// </summary>
internal sealed class Staircase
{
    /// <summary>Takes the input's chains that have a stride other than 0.</summary>
    public Staircase(KernelCircuit circuit, int input, int[] strides)
    {
        for (int chain = 0; chain < strides.Length; chain++)
        {
            StepsPerClock += Takes(chain) ? circuit.Chains[chain].States - 1 : 0;
        }

        Codes = new ushort[circuit.Clocks * StepsPerClock];
        Rises = new ushort[Codes.Length];
        for (int chain = 0, filled = 0; chain < strides.Length; chain++)
        {
            if (Takes(chain))
            {
                Add(circuit, circuit.Chains[chain], strides[chain], filled);
                filled += circuit.Chains[chain].States - 1;
            }
        }

        bool Takes(int chain) => circuit.Chains[chain].Input == input && strides[chain] != 0;
    }

    public int StepsPerClock { get; }

    /// <summary>
    /// For each clock, the codes at which it rises, in order; 2^InputBits for a step that no code reaches.
    /// </summary>
    public ushort[] Codes { get; }

    public ushort[] Rises { get; }

    private void Add(KernelCircuit circuit, KernelChain chain, int stride, int filled)
    {
        // least[k] is the least code that has the chain in state k or above.
        int[] least = new int[chain.States + 1];
        for (int k = chain.InitialState + 1; k < least.Length; k++)
        {
            least[k] = 1 << circuit.InputBits;
        }

        for (int clock = 0; clock < circuit.Clocks; clock++)
        {
            int first = clock * StepsPerClock;
            int leastOne = chain.Number(circuit.Sources[clock]) + 1;
            for (int k = 1, below = 0; k < chain.States; k++)
            {
                int code = least[k], at = first + filled + k - 1;
                for (; at > first && Codes[at - 1] > code; at--)
                {
                    Codes[at] = Codes[at - 1];
                    Rises[at] = Rises[at - 1];
                }

                Codes[at] = (ushort)code;
                Rises[at] = (ushort)stride;
                least[k] = Math.Min(Math.Max(leastOne, below), least[k + 1]);
                below = code;
            }
        }
    }
}
