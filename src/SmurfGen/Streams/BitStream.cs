using System.Diagnostics.CodeAnalysis;

namespace SmurfGen;

/// <summary>An immutable stochastic number: one bit per clock, whose share of ones is the value.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "Bit stream is the term of stochastic computing.")]
public sealed class BitStream : IEquatable<BitStream>
{
    private const int WordBits = 64;

    private readonly ulong[] words;

    private BitStream(int length, ulong[] words)
    {
        // Counting and equality rely on the bits past the end being zero.
        words[words.Length - 1] &= ulong.MaxValue >> (WordBits - 1 - ((length - 1) % WordBits));
        this.words = words;
        Length = length;
        Ones = words.Sum(PopCount);
    }

    /// <summary>The number of clocks, at least 1.</summary>
    public int Length { get; }

    /// <summary>The number of clocks whose bit is one.</summary>
    public int Ones { get; }

    /// <summary>The value from 0 to 1: the share of ones.</summary>
    public double Unipolar => (double)Ones / Length;

    /// <summary>The value from -1 to 1: the share of ones less the share of zeros.</summary>
    public double Bipolar => (2 * Unipolar) - 1;

    /// <summary>The packed bits: clock t is bit t % 64 of word t / 64. Spare bits are zero.</summary>
    public ReadOnlySpan<ulong> Words => words;

    /// <summary>The bit on one clock.</summary>
    /// <param name="clock">From 0 to <see cref="Length"/> - 1.</param>
    public bool this[int clock] =>
        ((words[Argument.InRange(clock, 0, Length - 1, nameof(clock)) / WordBits] >> (clock % WordBits)) & 1) != 0;

    /// <summary>One where both streams are one. The streams must be equally long.</summary>
    public static BitStream operator &(BitStream left, BitStream right) => Combine(left, right, static (a, b) => a & b);

    /// <summary>One where either stream is one. The streams must be equally long.</summary>
    public static BitStream operator |(BitStream left, BitStream right) => Combine(left, right, static (a, b) => a | b);

    /// <summary>One where the streams differ. The streams must be equally long.</summary>
    public static BitStream operator ^(BitStream left, BitStream right) => Combine(left, right, static (a, b) => a ^ b);

    /// <summary>Every bit inverted: 1 - x for a unipolar value, -x for a bipolar one.</summary>
    public static BitStream operator ~(BitStream stream) =>
        new(Argument.NotNull(stream, nameof(stream)).Length, Array.ConvertAll(stream.words, static word => ~word));

    /// <summary>Records a stream.</summary>
    /// <param name="length">The number of clocks, at least 1.</param>
    /// <param name="bitAt">Gives the bit on a clock. It is called once per clock, in order.</param>
    public static BitStream Create(int length, Func<int, bool> bitAt)
    {
        Argument.InRange(length, 1, int.MaxValue, nameof(length));
        Argument.NotNull(bitAt, nameof(bitAt));
        ulong[] words = new ulong[((length - 1) / WordBits) + 1];
        for (int clock = 0; clock < length; clock++)
        {
            words[clock / WordBits] |= (bitAt(clock) ? 1UL : 0UL) << (clock % WordBits);
        }

        return new BitStream(length, words);
    }

    /// <summary>Reads what <see cref="ToString"/> writes.</summary>
    /// <param name="bits">The characters 0 and 1, first clock first.</param>
    /// <exception cref="FormatException">The text is empty or holds another character.</exception>
    public static BitStream Parse(string bits)
    {
        if (Argument.NotNull(bits, nameof(bits)).Length == 0)
        {
            throw new FormatException("The text is empty. Write at least one 0 or 1.");
        }

        return Create(bits.Length, clock => bits[clock] switch
        {
            '0' => false,
            '1' => true,
            char other => throw new FormatException($"Found '{other}' at position {clock}. Write only 0 and 1."),
        });
    }

    /// <summary>Whether the other stream has the same bits on the same clocks.</summary>
    public bool Equals(BitStream? other) => other?.Length == Length && Words.SequenceEqual(other.Words);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as BitStream);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        words.Aggregate(Length, static (hash, word) => unchecked((hash * 31) + word.GetHashCode()));

    /// <summary>The bits as the characters 0 and 1, first clock first.</summary>
    public override string ToString() => new([.. Enumerable.Range(0, Length).Select(clock => this[clock] ? '1' : '0')]);

    /// <summary>Sums bits in ever wider fields, as netstandard2.0 has no population count.</summary>
    internal static int PopCount(ulong word)
    {
        word -= (word >> 1) & 0x5555555555555555;
        word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
        return (int)(unchecked(((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
    }

    /// <summary>Throws unless the other stream can enter one gate with this one.</summary>
    internal void RequireSameLength(BitStream other, string name)
    {
        if (Argument.NotNull(other, name).Length != Length)
        {
            throw new ArgumentException(
                $"One stream has {Length} clocks and another has {other.Length}. Make them equally long.", name);
        }
    }

    private static BitStream Combine(BitStream left, BitStream right, Func<ulong, ulong, ulong> gate)
    {
        Argument.NotNull(left, nameof(left)).RequireSameLength(right, nameof(right));
        return new BitStream(left.Length, [.. left.words.Zip(right.words, gate)]);
    }
}
