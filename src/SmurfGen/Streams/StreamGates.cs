namespace SmurfGen;

/// <summary>
/// Arithmetic on streams. The streams that enter one gate must be equally long, and the formulas hold only when they
/// are uncorrelated: give each its own source, Sobol dimension or delay.
/// </summary>
public static class StreamGates
{
    /// <summary>The product of two unipolar values: an AND gate.</summary>
    public static BitStream MultiplyUnipolar(BitStream left, BitStream right) => left & right;

    /// <summary>The product of two bipolar values: an XNOR gate.</summary>
    public static BitStream MultiplyBipolar(BitStream left, BitStream right) => ~(left ^ right);

    /// <summary>s · left + (1 - s) · right, for unipolar and bipolar values alike: a multiplexer.</summary>
    /// <param name="left">Passed where <paramref name="select"/> is one.</param>
    /// <param name="right">Passed where <paramref name="select"/> is zero.</param>
    /// <param name="select">A stream of unipolar value s. One half gives the mean of the inputs.</param>
    public static BitStream ScaledAdd(BitStream left, BitStream right, BitStream select)
    {
        Argument.NotNull(left, nameof(left)).RequireSameLength(right, nameof(right));
        left.RequireSameLength(select, nameof(select));
        return (left & select) | (right & ~select);
    }

    /// <summary>A conditional-probability-table gate: each clock's codeword selects a θ-gate's probability.</summary>
    /// <param name="codewords">An index into <paramref name="probabilities"/> for each clock.</param>
    /// <param name="probabilities">The table, each entry from 0 to 1.</param>
    /// <param name="source">Read once per clock, since only the selected gate needs a number.</param>
    public static BitStream Cpt(IReadOnlyList<int> codewords, IReadOnlyList<double> probabilities, NumberSource source)
    {
        Argument.NotNull(source, nameof(source));
        int[] thresholds =
        [
            .. Argument.NotNull(probabilities, nameof(probabilities))
                .Select(probability => ThetaGate.Threshold(probability, source, nameof(probabilities))),
        ];
        if (thresholds.Length == 0)
        {
            throw new ArgumentException("It is empty. Pass one probability per codeword.", nameof(probabilities));
        }

        if (Argument.NotNull(codewords, nameof(codewords)).Count == 0)
        {
            throw new ArgumentException("It is empty. Pass one codeword per clock.", nameof(codewords));
        }

        int last = thresholds.Length - 1;
        int[] selected = [.. codewords.Select(word => thresholds[Argument.InRange(word, 0, last, nameof(codewords))])];
        return BitStream.Create(selected.Length, clock => source.Next(source.Bits) < selected[clock]);
    }

    /// <summary>The path of a saturating counter that steps up on a one and down on a zero.</summary>
    /// <param name="input">The stream that drives it.</param>
    /// <param name="states">How many states it has, at least 2.</param>
    /// <param name="initialState">Where it starts, from 0 to <paramref name="states"/> - 1.</param>
    /// <returns>The state on each clock, before that clock's bit moves it.</returns>
    public static int[] Chain(BitStream input, int states, int initialState = 0)
    {
        Argument.InRange(states, 2, int.MaxValue, nameof(states));
        int state = Argument.InRange(initialState, 0, states - 1, nameof(initialState));
        int[] path = new int[Argument.NotNull(input, nameof(input)).Length];
        for (int clock = 0; clock < path.Length; clock++)
        {
            path[clock] = state;
            state = input[clock] ? Math.Min(state + 1, states - 1) : Math.Max(state - 1, 0);
        }

        return path;
    }

    /// <summary>
    /// Brown and Card's machine: a chain that starts in its middle and emits a one from its upper half. Independent
    /// bits of bipolar value x give tanh(N/2 · artanh x), which is close to tanh(N/2 · x).
    /// </summary>
    /// <param name="input">A bipolar stream.</param>
    /// <param name="states">N, an even number of at least 2.</param>
    public static BitStream Tanh(BitStream input, int states)
    {
        if (states < 2 || states % 2 != 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(states), states, "The chain is split in half. Pass an even number of at least 2.");
        }

        int[] path = Chain(input, states, states / 2);
        return BitStream.Create(path.Length, clock => path[clock] >= states / 2);
    }
}
