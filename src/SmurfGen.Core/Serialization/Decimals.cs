using System.Globalization;
using System.Numerics;

namespace SmurfGen.Core.Serialization;

/// <summary>
/// Reads decimals exactly. .NET Framework, on which Visual Studio's compiler runs, sometimes parses to the double next
/// to the nearest, which would change a circuit's scale and fail its checksum.
/// </summary>
internal static class Decimals
{
    // A double needs 17 digits and powers of ten to 324. These bounds keep the arithmetic short.
    private const int MostDigits = 60;
    private const int LargestPower = 400;

    private const int FractionBits = 52;
    private const int LeastExponent = -1074;
    private const int GreatestExponent = 971;

    /// <summary>The double nearest to digits × 10^power, ties to even; null if there is none.</summary>
    public static double? Nearest(string digits, int power)
    {
        if (digits.Length > MostDigits || Math.Abs(power) > LargestPower)
        {
            return null;
        }

        BigInteger top = BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        BigInteger bottom = 1;
        if (top.IsZero || (power == 0 && top <= int.MaxValue))
        {
            return (int)top;
        }

        BigInteger scale = BigInteger.Pow(10, Math.Abs(power));
        (top, bottom) = power < 0 ? (top, scale) : (top * scale, bottom);
        int estimate = (int)Math.Floor(BigInteger.Log(top, 2) - BigInteger.Log(bottom, 2)) - FractionBits - 1;
        for (int exponent = Math.Max(estimate, LeastExponent); exponent <= GreatestExponent; exponent++)
        {
            BigInteger divisor = bottom << Math.Max(exponent, 0);
            long mantissa = (long)BigInteger.DivRem(top << Math.Max(-exponent, 0), divisor, out BigInteger rest);
            if (mantissa < 2L << FractionBits)
            {
                // The mantissa's leading one, and any carry from rounding, add themselves to the exponent's field.
                mantissa += (2 * rest) + (mantissa & 1) > divisor ? 1 : 0;
                double value =
                    BitConverter.Int64BitsToDouble(((long)(exponent - LeastExponent) << FractionBits) + mantissa);
                return double.IsInfinity(value) ? null : value;
            }
        }

        return null;
    }
}
