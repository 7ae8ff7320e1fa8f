using System.Runtime.CompilerServices;

namespace SmurfGen.Core;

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
    public static int Width(int max)
    {
        int bits = 1;
        while (max >> bits != 0)
        {
            bits++;
        }

        return bits;
    }

    public static int Log2(int powerOfTwo) => Width(powerOfTwo) - 1;
}
