using SmurfGen.Core;
using SmurfGen.Runtime;

namespace SmurfGen.Tests.Evaluating;

/// <summary>
/// Every counter, at every vector width that this processor has, against a plain clock loop on arbitrary circuits.
/// </summary>
public class KernelTests
{
    public static TheoryData<int> Seeds => RandomExample.Seeds(60);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void CountersMatchAClockLoop(int seed)
    {
        var random = new Random(seed);
        int inputs = 1 + (seed % 6), sourceBits = random.Next(4, 13), bits = Math.Min(sourceBits, inputs > 3 ? 9 : 10);
        bool theta = seed / 6 % 2 == 0;
        int thresholdBits = random.Next(2, 1 + (theta ? sourceBits : 12));
        int room = 4 << (inputs + random.Next(9 - inputs));
        var chains = new List<KernelChain>();
        for (int input = 0; input < inputs; input += room >> (inputs - 1 - input) >= 2 && random.Next(3) == 0 ? 0 : 1)
        {
            int states = random.Next(2, Math.Min(16, room >> (inputs - 1 - input)) + 1);
            chains.Add(new KernelChain(input, states, random.Next(states), Numbers(bits)));
            room /= states;
        }

        int codewords = chains.Aggregate(1, (product, chain) => product * chain.States);
        int[] thresholds =
            Arrays.Of(2 * codewords, _ => random.Next(4) == 0 ? 1 << thresholdBits : random.Next(1 << thresholdBits));
        Func<int, int>? gate = theta ? Numbers(thresholdBits) : null;
        var circuit = new KernelCircuit(
            bits, Arrays.Of(1 << sourceBits, clock => clock), [.. chains], gate, thresholdBits, thresholds);
        var kernel = new CircuitKernel(
            bits, 1 << sourceBits, 0, clock => clock + 1, [.. chains], gate, thresholdBits, thresholds);
        RowCounter[] counters = [.. ((int[])[0, 16, 32, 64]).Select(lanes => RowCounter.For(circuit, lanes))];
        for (int trial = 0; trial < 30; trial++)
        {
            int[] codes = Arrays.Of(inputs, _ => trial < 2 ? trial * ((1 << bits) - 1) : random.Next(1 << bits));
            long packed = codes.Select((code, input) => (long)code << (input * bits)).Sum();
            int output = trial / 2 % 2, expected = Step(codes, output);
            Assert.Equal(expected, kernel.Count(output, packed));
            Assert.All(counters, counter => Assert.Equal(expected, counter.Count(output, packed)));
        }

        Func<int, int> Numbers(int width)
        {
            int[] numbers = Arrays.Of(1 << sourceBits, _ => random.Next(1 << width));
            return clock => numbers[clock];
        }

        int Step(int[] codes, int output)
        {
            int[] states = [.. chains.Select(chain => chain.InitialState)];
            int ones = 0, accumulator = 1 << (thresholdBits - 1);
            for (int clock = 0; clock < 1 << sourceBits; clock++)
            {
                int codeword = 0;
                for (int i = states.Length - 1; i >= 0; i--)
                {
                    codeword = (codeword * chains[i].States) + states[i];
                    states[i] = Math.Clamp(
                        states[i] + (chains[i].Number(clock) < codes[chains[i].Input] ? 1 : -1),
                        0,
                        chains[i].States - 1);
                }

                int threshold = thresholds[(output * codewords) + codeword];
                ones += gate is null
                    ? Math.DivRem(accumulator + threshold, 1 << thresholdBits, out accumulator)
                    : gate(clock) < threshold ? 1 : 0;
            }

            return ones;
        }
    }
}
