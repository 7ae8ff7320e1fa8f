using System.ComponentModel;

namespace SmurfGen.Runtime;

/// <summary>The paper's machine: steady-state weights and independent random bits. For generated code only.</summary>
/// <param name="lows">The lower end of each input's domain.</param>
/// <param name="highs">The upper end of each input's domain.</param>
/// <param name="chainInputs">The input of each chain, least significant first.</param>
/// <param name="chainStates">The states of each chain.</param>
/// <param name="weights">Each output's weights in turn.</param>
/// <param name="outputMin">What weight 0 stands for.</param>
/// <param name="outputMax">What weight 1 stands for.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[method: EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SteadyStateModel(
    double[] lows,
    double[] highs,
    int[] chainInputs,
    int[] chainStates,
    double[] weights,
    double outputMin,
    double outputMax)
{
    private const double Draws = 1L << 32;

    // Whole numbers that a 32-bit draw is below with the weights' probabilities.
    private readonly long[] limits = Array.ConvertAll(weights, weight => (long)(weight * Draws));

    /// <summary>
    /// The model of a circuit's stream core. The other constructor is for code that release 0.1 generated.
    /// </summary>
    public SteadyStateModel(CircuitDescriptor circuit)
        : this(
            Array.ConvertAll(Argument.NotNull(circuit, nameof(circuit)).Domains, domain => domain[0]),
            Array.ConvertAll(circuit.Domains, domain => domain[1]),
            Array.ConvertAll(circuit.CoreChains, chain => chain[0]),
            Array.ConvertAll(circuit.CoreChains, chain => chain[1]),
            circuit.Weights,
            circuit.WeightRange[0],
            circuit.WeightRange[1])
    {
    }

    /// <summary>Each output's mean once the chains have settled.</summary>
    public void Expected(ReadOnlySpan<double> inputs, Span<double> results)
    {
        int codewords = weights.Length / results.Length;
        Span<double> terms = stackalloc double[codewords];
        Span<double> settled = stackalloc double[16];
        for (int output = 0; output < results.Length; output++)
        {
            weights.AsSpan(output * codewords, codewords).CopyTo(terms);
            for (int chain = 0, left = codewords; chain < chainStates.Length; chain++)
            {
                Span<double> shares = settled.Slice(0, chainStates[chain]);
                Settle(Probability(inputs, chain), shares);
                left /= shares.Length;
                for (int rest = 0; rest < left; rest++)
                {
                    double sum = 0;
                    for (int state = 0; state < shares.Length; state++)
                    {
                        sum += shares[state] * terms[(rest * shares.Length) + state];
                    }

                    terms[rest] = sum;
                }
            }

            results[output] = outputMin + (terms[0] * (outputMax - outputMin));
        }
    }

    /// <summary>Runs the chains from state 0. On each clock they step, and then select the output bits.</summary>
    public void Simulate(ReadOnlySpan<double> inputs, int streamLength, ulong seed, Span<double> results)
    {
        if (streamLength < 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(streamLength), streamLength, "A stream needs at least one clock.");
        }

        Span<long> ups = stackalloc long[chainStates.Length];
        for (int chain = 0; chain < ups.Length; chain++)
        {
            double probability = Probability(inputs, chain);
            if (double.IsNaN(probability))
            {
                results.Fill(double.NaN);
                return;
            }

            ups[chain] = (long)(probability * Draws);
        }

        Span<int> states = stackalloc int[chainStates.Length], ones = stackalloc int[results.Length];
        int codewords = weights.Length / results.Length;
        var random = new SplitMix(seed);
        for (int clock = 0; clock < streamLength; clock++)
        {
            int codeword = 0;
            for (int chain = states.Length - 1; chain >= 0; chain--)
            {
                // Random bits defeat branch prediction, so the step and its two ends use sign bits.
                int radix = chainStates[chain];
                int state = states[chain] - 1 + (2 * Draw(ref random, ups[chain]));
                state += (state >>> 31) - ((radix - 1 - state) >>> 31);
                states[chain] = state;
                codeword = (codeword * radix) + state;
            }

            for (int output = 0; output < ones.Length; output++)
            {
                ones[output] += Draw(ref random, limits[(output * codewords) + codeword]);
            }
        }

        for (int output = 0; output < ones.Length; output++)
        {
            results[output] = outputMin + ((double)ones[output] / streamLength * (outputMax - outputMin));
        }
    }

    private static int Draw(ref SplitMix random, long limit) => (int)(((long)(random.Next() >> 32) - limit) >>> 63);

    /// <summary>π_i ∝ p^i (1 − p)^(N − 1 − i).</summary>
    private static void Settle(double p, Span<double> shares)
    {
        double up = 1, down = 1, total = 0;
        for (int state = 0; state < shares.Length; state++, up *= p)
        {
            shares[state] = up;
        }

        for (int state = shares.Length - 1; state >= 0; state--, down *= 1 - p)
        {
            total += shares[state] *= down;
        }

        foreach (ref double share in shares)
        {
            share /= total;
        }
    }

    private double Probability(ReadOnlySpan<double> inputs, int chain)
    {
        int input = chainInputs[chain];
        return Math.Min(Math.Max((inputs[input] - lows[input]) / (highs[input] - lows[input]), 0), 1);
    }
}
