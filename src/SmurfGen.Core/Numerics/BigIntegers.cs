using System.Numerics;

namespace SmurfGen.Core.Numerics;

/// <summary>Bit operations on whole numbers of any size, which netstandard2.0 lacks.</summary>
internal static class BigIntegers
{
    /// <summary>The bits below the sign in two's complement. There are none for 0 and −1.</summary>
    public static int Length(this BigInteger number)
    {
        int length = 0;
        for (BigInteger rest = number.Sign < 0 ? ~number : number; !rest.IsZero; rest >>= 1)
        {
            length++;
        }

        return length;
    }

    /// <summary>The zeros below the lowest 1, of a number other than 0.</summary>
    public static int TrailingZeros(this BigInteger number) => (number & -number).Length() - 1;

    public static bool HasBit(this BigInteger number, int place) => !(number >> place).IsEven;

    /// <summary>The number of least size that has the same low bits.</summary>
    public static BigInteger LowBits(this BigInteger number, int bits)
    {
        BigInteger low = number & (Power(bits) - 1);
        return low > Power(bits - 1) ? low - Power(bits) : low;
    }

    public static BigInteger Power(int exponent) => BigInteger.One << exponent;

    /// <summary>The square root, rounded down.</summary>
    public static BigInteger Root(this BigInteger number)
    {
        BigInteger root = 0;
        for (int place = number.Length() / 2; place >= 0; place--)
        {
            BigInteger trial = root + Power(place);
            root = trial * trial <= number ? trial : root;
        }

        return root;
    }
}
