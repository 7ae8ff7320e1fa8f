namespace SmurfGen.Core.Numerics;

/// <summary>
/// The members of Math and double that .NET Framework lacks or defines differently, found by name. Transcendental ones
/// are right to a few units in the last place; the rest are exact.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    public static double Max(double x, double y) => x > y || double.IsNaN(x) || (x == y && IsNegative(y)) ? x : y;

    public static double Min(double x, double y) => x < y || double.IsNaN(x) || (x == y && IsNegative(x)) ? x : y;

    public static double MaxNumber(double x, double y) => double.IsNaN(x) ? y : double.IsNaN(y) ? x : Max(x, y);

    public static double MinNumber(double x, double y) => double.IsNaN(x) ? y : double.IsNaN(y) ? x : Min(x, y);

    public static double MaxNative(double x, double y) => Max(x, y);

    public static double MinNative(double x, double y) => Min(x, y);

    public static double MaxMagnitude(double x, double y) =>
        Math.Abs(x) > Math.Abs(y) ? x : Math.Abs(x) < Math.Abs(y) ? y : Max(x, y);

    public static double MinMagnitude(double x, double y) =>
        Math.Abs(x) < Math.Abs(y) ? x : Math.Abs(x) > Math.Abs(y) ? y : Min(x, y);

    public static double MaxMagnitudeNumber(double x, double y) =>
        double.IsNaN(x) ? y : double.IsNaN(y) ? x : MaxMagnitude(x, y);

    public static double MinMagnitudeNumber(double x, double y) =>
        double.IsNaN(x) ? y : double.IsNaN(y) ? x : MinMagnitude(x, y);

    public static double Clamp(double x, double min, double max) => x switch
    {
        _ when min > max => throw new ArgumentException("The bounds are reversed."),
        _ when x < min => min,
        _ when x > max => max,
        _ => x,
    };

    public static double ClampNative(double x, double min, double max) => Clamp(x, min, max);

    public static double CopySign(double x, double sign) => IsNegative(sign) ? -Math.Abs(x) : Math.Abs(x);

    public static bool IsNegative(double x) => BitConverter.DoubleToInt64Bits(x) < 0;

    public static bool IsPositive(double x) => !IsNegative(x);

    public static bool IsFinite(double x) => Math.Abs(x) <= double.MaxValue;

    public static bool IsRealNumber(double x) => !double.IsNaN(x);

    public static bool IsInteger(double x) => x % 1 == 0;

    public static bool IsEvenInteger(double x) => x % 2 == 0;

    public static bool IsOddInteger(double x) => Math.Abs(x % 2) == 1;

    public static double Ieee754Remainder(double x, double y) => Math.IEEERemainder(x, y);

    public static double Round(double x, MidpointRounding mode) => (int)mode switch
    {
        2 => Math.Truncate(x),
        3 => Math.Floor(x),
        4 => Math.Ceiling(x),
        _ => Math.Round(x, mode),
    };

    public static double Round(double x, int digits, MidpointRounding mode) =>
        (int)mode < 2 || digits is < 0 or > 15 ? Math.Round(x, digits, mode)
        : Math.Abs(x) < 1e16 ? Round(x * Exp10(digits), mode) / Exp10(digits)
        : x;

    // Rounding a float to decimals scales it in float arithmetic, which widening would not reproduce.
    public static float Round(float x, int digits) => Round(x, digits, MidpointRounding.ToEven);

    public static float Round(float x, int digits, MidpointRounding mode)
    {
        float scale = digits is >= 0 and <= 6
            ? (float)Exp10(digits)
            : throw new ArgumentOutOfRangeException(nameof(digits));
        return Math.Abs(x) < 1e8f ? (float)Round((float)(x * scale), mode) / scale : x;
    }

    public static double ReciprocalEstimate(double x) => 1 / x;

    public static double ReciprocalSqrtEstimate(double x) => 1 / Math.Sqrt(x);

    public static double MultiplyAddEstimate(double x, double y, double z) => PortableBits.FusedMultiplyAdd(x, y, z);

    public static double Lerp(double from, double to, double share) =>
        PortableBits.FusedMultiplyAdd(from, 1 - share, to * share);

    public static float Lerp(float from, float to, float share) =>
        (float)PortableBits.FusedMultiplyAdd(from, (float)(1 - share), (float)(to * share));

    public static double DegreesToRadians(double x) => x * Math.PI / 180;

    public static double RadiansToDegrees(double x) => x * 180 / Math.PI;

    public static double Hypot(double x, double y)
    {
        double large = Max(Math.Abs(x), Math.Abs(y));
        double ratio = Min(Math.Abs(x), Math.Abs(y)) / large;
        return double.IsInfinity(x) || double.IsInfinity(y) ? double.PositiveInfinity
            : large == 0 ? 0
            : large * Math.Sqrt(1 + (ratio * ratio));
    }

    public static double Cbrt(double x)
    {
        // One Newton step removes the error that comes from rounding the exponent.
        double root = CopySign(Math.Pow(Math.Abs(x), 1.0 / 3), x);
        return root == 0 || !IsFinite(root) ? root : root + (((x / (root * root)) - root) / 3);
    }

    public static double RootN(double x, int n) =>
        n == 0 || (x < 0 && n % 2 == 0) ? double.NaN : CopySign(Math.Pow(Math.Abs(x), 1.0 / n), n % 2 == 0 ? 1 : x);

    public static double Exp2(double x) => Math.Pow(2, x);

    public static double Exp10(double x) => Math.Pow(10, x);

    // .NET defines these six by the plain formulas, cancellation included.
    public static double ExpM1(double x) => Math.Exp(x) - 1;

    public static double Exp2M1(double x) => Exp2(x) - 1;

    public static double Exp10M1(double x) => Exp10(x) - 1;

    public static double LogP1(double x) => Math.Log(x + 1);

    public static double Log2P1(double x) => Log2(x + 1);

    public static double Log10P1(double x) => Math.Log(x + 1) / Ln10;

    public static double Log2(double x) => PortableBits.IsPow2(x) ? PortableBits.ILogB(x) : Math.Log(x) / Ln2;

    public static double Asinh(double x)
    {
        double size = Math.Abs(x);
        return CopySign(size > 1e9 ? Math.Log(size) + Ln2 : LogOnePlus(size + (x * x / (1 + Hypot(x, 1)))), x);
    }

    public static double Acosh(double x) =>
        x < 1 ? double.NaN : x > 1e9 ? Math.Log(x) + Ln2 : LogOnePlus(x - 1 + Math.Sqrt((x - 1) * (x + 1)));

    public static double Atanh(double x) => CopySign(LogOnePlus(2 * Math.Abs(x) / (1 - Math.Abs(x))) / 2, x);

    public static double SinPi(double x)
    {
        double turn = Math.Abs(x) % 2;
        double half = turn % 1;
        double size = Math.Sin(Math.PI * Math.Min(half, 1 - half));
        return size == 0 ? CopySign(0, x) : (turn > 1) == (x < 0) ? size : -size;
    }

    public static double CosPi(double x)
    {
        double turn = Math.Abs(x) % 2;
        return Math.Sin(Math.PI * (0.5 - Math.Min(turn, 2 - turn)));
    }

    public static double TanPi(double x) => SinPi(x) / CosPi(x);

    public static double AsinPi(double x) => Math.Asin(x) / Math.PI;

    public static double AcosPi(double x) => Math.Acos(x) / Math.PI;

    public static double AtanPi(double x) => Math.Atan(x) / Math.PI;

    public static double Atan2Pi(double y, double x) => Math.Atan2(y, x) / Math.PI;

    // ln(u) / (u - 1) varies slowly, so the rounding of u = 1 + x cancels.
    private static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }
}
