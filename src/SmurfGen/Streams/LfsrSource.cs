namespace SmurfGen;

/// <summary>
/// A linear-feedback shift register with the zero state inserted. It gives each of its 2^bits numbers once per period,
/// so a θ-gate's stream of that length has exactly the intended number of ones.
/// </summary>
public sealed class LfsrSource : NumberSource
{
    private const int MinBits = 2;

    // A primitive polynomial for each width from MinBits up. Bit k stands for x^(k+1); the constant term is implied.
    private static readonly int[] Polynomials =
    [
        0x3, 0x6, 0xC, 0x14, 0x30, 0x60, 0xE1, 0x110, 0x240, 0x500,
        0xE08, 0x1C80, 0x3802, 0x6000, 0xD008, 0x12000, 0x20400, 0x72000, 0x90000, 0x140000,
        0x300000, 0x420000, 0xE10000, 0x1200000, 0x3880000, 0x7200000, 0x9000000, 0x14000000, 0x38000040,
    ];

    private readonly int taps;
    private int state;

    /// <summary>Starts the register, which shifts left and feeds its lowest bit.</summary>
    /// <param name="bits">Its width, from 2 to <see cref="NumberSource.MaxBits"/>.</param>
    /// <param name="seed">Its first number, from 0 to 2^<paramref name="bits"/> - 1.</param>
    public LfsrSource(int bits, int seed = 1)
        : base(Argument.InRange(bits, MinBits, MaxBits, nameof(bits)))
    {
        taps = Polynomials[bits - MinBits];
        state = Argument.InRange(seed, 0, (1 << bits) - 1, nameof(seed));
    }

    /// <inheritdoc/>
    protected override int Advance()
    {
        int number = state;
        int kept = number & ((1 << (Bits - 1)) - 1);

        // Inverting the feedback when the kept bits are all zero splices 0 in between 10...0 and 0...01.
        int feedback = (BitStream.PopCount((ulong)(number & taps)) & 1) ^ (kept == 0 ? 1 : 0);
        state = (kept << 1) | feedback;
        return number;
    }
}
