using static System.Math;

public static class C
{
    private enum Mode : byte { Off, Low, High = 200 }

    [Flags]
    private enum Bits { A = 1, B = 2, C = 4 }

    private const double Half = 1 / 2.0;

    public static double Cas(double x, double y) => Sin(x) * (Sin(y) + Cos(y));

    public static double Reals(double x, double y) => -x % y + x / y - +y * Half + 1 / 2;

    public static float Floats(float x, float y) => (x * y + 0.1f) / (x - y) % 3f + 16777216f - 16777216f;

    public static double Mixed(float x, in double y) => x * 0.1 + x * 0.1f + (float)y;

    public static double NegativeZero(double x) => 1 / (x * -0.0);

    public static double Ints(double x, double y)
    {
        int a = (int)(x * 1000), b = (int)(y * 10);
        return a * a * a + a / b - a % b + (a << b) + (a >> b) + (a >>> b) + (~a ^ (a & b | 5)) + -a;
    }

    public static double Unsigned(double x, double y)
    {
        uint a = (uint)(int)(x * 1e8);
        ulong b = (ulong)(long)(y * 1e18);
        return a * a + (a - 7) / 3 + (a >> 3) + ~a + -a * 1.0 + b / 7 + b % 11 + (b >> 60) + (b > a ? 1 : 0) + (b <= 9 ? 1 : 0);
    }

    public static (double, float, float) WideToReal(double x)
    {
        ulong u = (ulong)BitConverter.DoubleToInt64Bits(x) * 0x9E3779B97F4A7C15;
        return (u, u, (long)u);
    }

    public static double Narrow(double x)
    {
        int n = (int)(x * 100);
        byte b = (byte)n;
        sbyte s = (sbyte)n;
        short h = (short)(n * 300);
        char c = (char)n;
        b += 200;
        b <<= 1;
        s >>>= 1;
        s--;
        h *= 77;
        h /= 3;
        c++;
        c += 'a';
        return b + s * 1e3 + h * 1e6 + c * 1e11 + (ushort)h;
    }

    public static double Saturating(double x) => (int)x + 0.5 * (long)x + 0.25 * (uint)x + 0.125 * (ulong)x + (int)(float)x;

    public static double CheckedInts(double x) => checked((int)x * 1_000_000_000 + -(int)x);

    public static double CheckedCasts(double x) => checked((byte)(x * 100) + (ulong)(int)x * 1.0 + (short)(uint)(x * 2e4));

    public static double CheckedCompound(double x)
    {
        byte b = (byte)(int)(x * 60);
        long n = (long)x;
        checked
        {
            b += 50;
            b <<= 1;
            b++;
            n *= 1L << 62;
        }

        return b + n;
    }

    public static double SmallestByMinusOne(double x) => int.MinValue % (int)x + long.MinValue / (long)(x * 2);

    public static double Enums(double x)
    {
        Mode mode = x < 0 ? Mode.Low : Mode.High;
        mode += 100;
        mode++;
        Bits bits = (Bits)(int)x & ~Bits.B;
        bits |= Bits.C;
        return (int)mode + (Mode.High - mode) + (mode > Mode.Low ? 1 : 0) + (bits.HasFlag(Bits.A) ? 0.5 : 0) + (double)bits;
    }

    public static double Bools(double x, double y)
    {
        bool a = x > 0, b = y <= 0;
        a ^= x >= y;
        b |= !(x < y);
        return (a & b ? 1 : 0) + (a | b ? 2 : 0) + (a == b ? 4 : 0) + (a && !b || x != y ? 8 : 0);
    }

    public static double Order(double x)
    {
        int i = 1;
        double y = x + (x = 3) * x;
        y += y++ + --y;
        i = i++ + i++ * i--;
        x -= x *= 2;
        return x + y + i + Max(x, x = 9);
    }

    public static float InverseRoot(float x)
    {
        float y = BitConverter.Int32BitsToSingle(0x5F3759DF - (BitConverter.SingleToInt32Bits(MathF.Abs(x) % 100 + 1) >> 1));
        return y * (1.5f - 0.5f * x * y * y);
    }

    public static double Library(double x, double y)
    {
        (double sin, double cos) = SinCos(x);
        int quotient = DivRem((int)(x * 10), 3, out int remainder);
        return sin + cos + quotient + remainder + int.DivRem((int)y, 2).Remainder + Round(x, 1, MidpointRounding.AwayFromZero)
            + Clamp(value: x, max: 2, min: y) + Sign(y) + double.Lerp(x, y, 0.25) + MathF.Tanh((float)x) + Convert.ToInt32(y);
    }

    public static double Comparisons(double x, double y) =>
        x.CompareTo(y) + (x.Equals(y) ? 4 : 0) + ((int)x).CompareTo(2) * 8 + ((byte)(int)x).CompareTo((byte)9) * 32;

    public static double Gelu(double x) => 0.5 * x * (1 + SpecialFunctions.Erf(x / Constants.Sqrt2));

    public static (double, double, double, double, double, double, double, float) Eight(double a, double b, double c, double d, double e, float f) =>
        (a, b, c, d, e, f, 7, 8);
}
