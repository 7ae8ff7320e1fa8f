namespace SmurfGen;

/// <summary>
/// One coordinate of the Sobol sequence, in Gray-code order from 0. Streams from different dimensions multiply with an
/// error near 1 / length, against 1 / √length for random ones. They suit gates without memory: a chain of states
/// needs runs of equal bits, which Sobol streams avoid.
/// </summary>
public sealed class SobolSource : NumberSource
{
    /// <summary>How many dimensions there are to choose from.</summary>
    public const int Dimensions = 8;

    // Joe and Kuo's choice for each dimension after the first: a primitive polynomial, where bit k stands for x^k,
    // and the first direction numbers, as many as its degree.
    private static readonly (int Polynomial, int[] First)[] Recurrences =
    [
        (0b11, [1]),
        (0b111, [1, 3]),
        (0b1011, [1, 3, 1]),
        (0b1101, [1, 1, 1]),
        (0b10011, [1, 1, 3, 3]),
        (0b11001, [1, 3, 5, 13]),
        (0b100101, [1, 1, 5, 5, 17]),
    ];

    private readonly int[] directions;
    private int index;
    private int point;

    /// <summary>Starts one coordinate. Give each gate whose streams will meet a dimension of its own.</summary>
    /// <param name="dimension">From 0, the van der Corput sequence, to <see cref="Dimensions"/> - 1.</param>
    public SobolSource(int dimension = 0)
        : base(MaxBits)
    {
        directions = Argument.InRange(dimension, 0, Dimensions - 1, nameof(dimension)) == 0
            ? [.. Enumerable.Range(1, MaxBits).Select(static place => 1 << (MaxBits - place))]
            : Directions(Recurrences[dimension - 1].Polynomial, Recurrences[dimension - 1].First);
    }

    /// <inheritdoc/>
    protected override int Advance()
    {
        // The Gray code flips the bit at the index's lowest zero, and its top bit to close the cycle.
        int flipped = Math.Min(BitStream.PopCount((ulong)(index & ~(index + 1))), MaxBits - 1);
        int number = point;
        point ^= directions[flipped];
        index = (index + 1) & ((1 << MaxBits) - 1);
        return number;
    }

    // v[i] = (v[i - s] >> s) ^ Σ a[k] v[i - k] for k = 1..s, where a[k] is the coefficient of x^(s - k).
    private static int[] Directions(int polynomial, int[] first)
    {
        int degree = first.Length;
        int[] v = new int[MaxBits];
        for (int i = 0; i < degree; i++)
        {
            v[i] = first[i] << (MaxBits - 1 - i);
        }

        for (int i = degree; i < MaxBits; i++)
        {
            v[i] = v[i - degree] >> degree;
            for (int k = 1; k <= degree; k++)
            {
                v[i] ^= ((polynomial >> (degree - k)) & 1) * v[i - k];
            }
        }

        return v;
    }
}
