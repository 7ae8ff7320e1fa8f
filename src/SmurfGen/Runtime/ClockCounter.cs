namespace SmurfGen.Runtime;

/// <summary>
/// Goes clock by clock, for a stochastic circuit with too many codes for a table and too many segments for rows.
/// </summary>
internal sealed class ClockCounter(KernelCircuit circuit) : Counter
{
    private readonly int[][] numbers =
        Array.ConvertAll(circuit.Chains, chain => Array.ConvertAll(circuit.Sources, chain.Number.Invoke));

    public override int Count(int output, long codes)
    {
        Span<int> codewords = stackalloc int[circuit.Clocks];
        int cell = 0;
        int total = 0;
        for (int digit = 0; digit < numbers.Length; digit++)
        {
            KernelChain chain = circuit.Chains[digit];
            int code = (int)(codes >> (chain.Input * circuit.InputBits)) & ((1 << circuit.InputBits) - 1);
            int low = (code >> chain.UnreadBits) & ((1 << (circuit.InputBits - chain.TopBits - chain.UnreadBits)) - 1);
            int stride = circuit.Strides[digit];
            int state = chain.InitialState;
            int last = chain.States - 1;
            cell += (code >> (circuit.InputBits - chain.TopBits)) * chain.Rungs * stride;
            for (int clock = 0; clock < codewords.Length; clock++)
            {
                int one = (numbers[digit][clock] - low) >>> 31;
                codewords[clock] += (last == 0 ? one : state) * stride;
                state = Math.Min(Math.Max(state + (2 * one) - 1, 0), last);
            }
        }

        for (int clock = 0; clock < codewords.Length; clock++)
        {
            total += circuit.Addend(output, cell + codewords[clock], clock);
        }

        return circuit.CountOf(total);
    }
}
