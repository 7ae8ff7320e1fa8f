using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Numerics;

/// <summary>Bit operations that netstandard2.0 lacks.</summary>
public static class Binary
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PopCount(ulong bits) => (int)((OnesPerByte(bits) * 0x0101010101010101) >> 56);

    /// <summary>Replaces each byte by its number of ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OnesPerByte(ulong bits)
    {
        bits -= (bits >> 1) & 0x5555555555555555;
        bits = (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333);
        return (bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F;
    }

    /// <summary>The bits needed to hold 0 to <paramref name="max"/>; at least one.</summary>
    public static int Width(long max)
    {
        int bits = 1;
        while (max >> bits != 0)
        {
            bits++;
        }

        return bits;
    }

    /// <summary>The number that so many bits stand for in two's complement.</summary>
    public static long Signed(long word, int bits) => word << (64 - bits) >> (64 - bits);

    public static int Log2(int powerOfTwo) => Width(powerOfTwo) - 1;

    /// <summary>Shifts left, or right by a negative amount.</summary>
    public static int Shift(int value, int left) => left >= 0 ? value << left : value >> -left;

    /// <summary>2 to a power of either sign, exactly.</summary>
    public static double Power(int exponent) => exponent < 0 ? 1.0 / (1L << -exponent) : 1L << exponent;

    /// <summary>The power of two that is nearest to a positive number.</summary>
    public static double PowerNearest(double value) => PowerBelow(value / 0.75);

    /// <summary>The greatest power of two that is not above a positive number.</summary>
    public static double PowerBelow(double value) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & 0x7FF0000000000000);

    /// <summary>The greatest power of two that divides a number: infinite for 0, and 0 if it is not finite.</summary>
    public static double LowestBit(double value)
    {
        if (value == 0 || double.IsInfinity(value) || double.IsNaN(value))
        {
            return value == 0 ? double.PositiveInfinity : 0;
        }

        const long Hidden = 1L << 52;
        long digits = (BitConverter.DoubleToInt64Bits(value) & (Hidden - 1)) | Hidden;
        return PowerBelow(Math.Abs(value)) * ((double)(digits & -digits) / Hidden);
    }

    /// <summary>Whether a number is plus or minus a power of two, so that multiplying by it only shifts.</summary>
    public static bool IsShift(double factor) => LowestBit(factor) == Math.Abs(factor);

    /// <summary>The exponent of the greatest power of two that is not above a positive number.</summary>
    public static int Exponent(double value) => (int)((BitConverter.DoubleToInt64Bits(value) >> 52) & 0x7FF) - 1023;

    /// <summary>0, −1, 1, −2 and so on.</summary>
    public static int ZigZag(int index) => index % 2 == 0 ? index / 2 : ~(index / 2);

    public static int Clamp(int value, int min, int max) => value < min ? min : value > max ? max : value;

    /// <summary>The nearest power of two in a range, the greater of two that are as near.</summary>
    public static int NearestPowerOfTwo(int value, int min, int max) =>
        Enumerable.Range(Log2(min), Log2(max / min) + 1).Reverse().Select(bits => 1 << bits)
            .OrderBy(power => Math.Abs((long)power - value)).First();

    /// <summary>The number in a range that ends in the most zeros, and so is cheapest to add.</summary>
    public static int Roundest(int min, int max) => (int)Roundest((long)min, max);

    public static long Roundest(long min, long max) =>
        Enumerable.Range(0, 63).Select(zeros => max >> zeros << zeros).Last(number => number >= min);
}
