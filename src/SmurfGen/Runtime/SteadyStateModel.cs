using System.ComponentModel;

namespace SmurfGen.Runtime;

/// <summary>The paper's machine: steady-state weights and independent random bits. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SteadyStateModel
{
    private const double Draws = 1L << 32;

    private readonly double[][] domains;
    private readonly int[] chainInputs;
    private readonly int[] chainStates;
    private readonly double[] weights;
    private readonly double outputMin;
    private readonly double outputMax;

    // Whole numbers that a 32-bit draw is below with the weights' probabilities.
    private readonly long[] limits;

    /// <summary>The model of a circuit's stream core.</summary>
    public SteadyStateModel(CircuitDescriptor circuit)
    {
        domains = Argument.NotNull(circuit, nameof(circuit)).Domains;
        chainInputs = Array.ConvertAll(circuit.CoreChains, chain => chain[0]);
        chainStates = Array.ConvertAll(circuit.CoreChains, chain => chain[1]);
        weights = circuit.Weights;
        outputMin = circuit.WeightRange[0];
        outputMax = circuit.WeightRange[1];
        limits = Array.ConvertAll(weights, weight => (long)(weight * Draws));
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

        Span<int> states = stackalloc int[chainStates.Length];
        Span<int> ones = stackalloc int[results.Length];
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
        double up = 1;
        double down = 1;
        double total = 0;
        for (int state = 0; state < shares.Length; state++, up *= p)
        {
            shares[state] = up;
        }

        for (int state = shares.Length - 1; state >= 0; state--, down *= 1 - p)
        {
            shares[state] *= down;
            total += shares[state];
        }

        foreach (ref double share in shares)
        {
            share /= total;
        }
    }

    private double Probability(ReadOnlySpan<double> inputs, int chain)
    {
        int input = chainInputs[chain];
        double[] domain = domains[input];
        return Math.Min(Math.Max((inputs[input] - domain[0]) / (domain[1] - domain[0]), 0), 1);
    }
}
