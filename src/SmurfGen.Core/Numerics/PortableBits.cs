using System.Numerics;

namespace SmurfGen.Core.Numerics;

/// <summary>
/// The members that .NET Framework lacks and that depend on a number's bits, found by name. All are exact.
/// </summary>
internal static class PortableBits
{
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const float SmallestNormalFloat = 1.17549435e-38f;

    public static int SingleToInt32Bits(float x) => BitConverter.ToInt32(BitConverter.GetBytes(x), 0);

    public static float Int32BitsToSingle(int bits) => BitConverter.ToSingle(BitConverter.GetBytes(bits), 0);

    public static uint SingleToUInt32Bits(float x) => (uint)SingleToInt32Bits(x);

    public static float UInt32BitsToSingle(uint bits) => Int32BitsToSingle((int)bits);

    public static ulong DoubleToUInt64Bits(double x) => (ulong)BitConverter.DoubleToInt64Bits(x);

    public static double UInt64BitsToDouble(ulong bits) => BitConverter.Int64BitsToDouble((long)bits);

    public static bool IsNormal(double x) => Math.Abs(x) is >= SmallestNormal and <= double.MaxValue;

    public static bool IsNormal(float x) => Math.Abs(x) is >= SmallestNormalFloat and <= float.MaxValue;

    public static bool IsSubnormal(double x) => Math.Abs(x) is > 0 and < SmallestNormal;

    public static bool IsSubnormal(float x) => Math.Abs(x) is > 0 and < SmallestNormalFloat;

    public static bool IsPow2(double x) => x is > 0 and <= double.MaxValue && Split(x).Digits.IsPowerOfTwo;

    public static double BitIncrement(double x) =>
        x == 0 ? double.Epsilon
        : x <= double.MaxValue ? BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) + Math.Sign(x))
        : x;

    public static float BitIncrement(float x) =>
        x == 0 ? float.Epsilon : x <= float.MaxValue ? Int32BitsToSingle(SingleToInt32Bits(x) + Math.Sign(x)) : x;

    public static double BitDecrement(double x) => -BitIncrement(-x);

    public static float BitDecrement(float x) => -BitIncrement(-x);

    public static int ILogB(double x) =>
        x == 0 ? int.MinValue
        : !PortableMath.IsFinite(x) ? int.MaxValue
        : IsSubnormal(x) ? ILogB(x * (1L << 60)) - 60
        : Split(x).Exponent + 52;

    public static double ScaleB(double x, int n)
    {
        (BigInteger digits, int exponent) = Split(x);
        return x == 0 || !PortableMath.IsFinite(x) ? x : Join(digits, exponent + Clamp(n, -2200, 2200));
    }

    public static double FusedMultiplyAdd(double x, double y, double z)
    {
        if (x == 0 || y == 0 || !PortableMath.IsFinite(x) || !PortableMath.IsFinite(y))
        {
            return (x * y) + z;
        }

        var (a, b, c) = (Split(x), Split(y), Split(z));
        int product = a.Exponent + b.Exponent;
        int low = Math.Min(product, c.Exponent);
        BigInteger sum = ((a.Digits * b.Digits) << (product - low)) + (c.Digits << (c.Exponent - low));
        return PortableMath.IsFinite(z) ? Join(sum, low) : z;
    }

    public static int Clamp(int x, int min, int max) => (int)Clamp((long)x, min, max);

    public static uint Clamp(uint x, uint min, uint max) => (uint)Clamp((long)x, min, max);

    public static long Clamp(long x, long min, long max) =>
        min <= max ? Math.Min(Math.Max(x, min), max) : throw new ArgumentException("The bounds are reversed.");

    public static bool IsEvenInteger(int x) => x % 2 == 0;

    public static bool IsOddInteger(int x) => x % 2 != 0;

    /// <summary>x = Digits × 2^Exponent.</summary>
    private static (BigInteger Digits, int Exponent) Split(double x)
    {
        long bits = BitConverter.DoubleToInt64Bits(x);
        int field = (int)(bits >> 52) & 0x7FF;
        long digits = (bits & ((1L << 52) - 1)) | (field == 0 ? 0 : 1L << 52);
        return (bits < 0 ? -digits : digits, Math.Max(field, 1) - 1075);
    }

    /// <summary>The double nearest to digits × 2^exponent, ties to even.</summary>
    private static double Join(BigInteger digits, int exponent)
    {
        BigInteger size = BigInteger.Abs(digits);
        byte[] bytes = size.ToByteArray();
        int length = (8 * (bytes.Length - 1)) + Binary.Width(2 * bytes[bytes.Length - 1]) - 1;
        int unit = Math.Max(exponent + length - 53, -1074);
        int dropped = unit - exponent;
        BigInteger kept = size >> dropped;
        int half = dropped > 0 ? (size - (kept << dropped)).CompareTo(BigInteger.One << (dropped - 1)) : -1;
        kept += half > 0 || (half == 0 && !kept.IsEven) ? 1 : 0;

        // The leading one adds itself to the exponent field, as does a carry out of the rounding.
        double result = size.IsZero ? 0
            : unit > 971 ? double.PositiveInfinity
            : BitConverter.Int64BitsToDouble(((unit + 1074L) << 52) + (long)kept);
        return digits.Sign < 0 ? -result : result;
    }
}
