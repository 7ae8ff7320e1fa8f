namespace SmurfGen.Core.Circuits;

/// <summary>
/// A register that takes each of its 2^Bits values once per evaluation: a counter when <paramref name="Taps"/> is 0,
/// otherwise a left-shifting LFSR with the zero state inserted.
/// </summary>
public sealed record SourceRegister(int Bits, int Taps, int Start)
{
    public bool IsCounter => Taps == 0;

    /// <summary>The bits that an LFSR feeds back, highest first.</summary>
    public IEnumerable<int> TapBits => Enumerable.Range(0, Bits).Reverse().Where(bit => ((Taps >> bit) & 1) == 1);

    /// <summary>The value on the last clock.</summary>
    public int Last => Sequence()[(1 << Bits) - 1];

    /// <summary>The tap sets of two or four bits that give an LFSR of this width its full period.</summary>
    public static int[] MaximalTaps(int bits) =>
    [
        .. Enumerable.Range(1 << (bits - 1), 1 << (bits - 1))
            .Where(taps => Binary.PopCount((ulong)taps) is 2 or 4 && new SourceRegister(bits, taps, 0).HasFullPeriod()),
    ];

    public int Next(int value)
    {
        int mask = (1 << Bits) - 1;
        if (IsCounter)
        {
            return (value + 1) & mask;
        }

        int feedback = (Binary.PopCount((ulong)(value & Taps)) & 1) ^ ((value & (mask >> 1)) == 0 ? 1 : 0);
        return ((value << 1) & mask) | feedback;
    }

    /// <summary>The value on each clock.</summary>
    public int[] Sequence()
    {
        int[] values = new int[1 << Bits];
        values[0] = Start;
        for (int clock = 1; clock < values.Length; clock++)
        {
            values[clock] = Next(values[clock - 1]);
        }

        return values;
    }

    // With the top bit tapped, Next is a bijection, so the first value to repeat is the start.
    private bool HasFullPeriod() => Array.LastIndexOf(Sequence(), Start) == 0;
}
