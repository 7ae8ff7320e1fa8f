namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>What a cast to an integer type does with a value that does not fit.</summary>
public enum Overflow
{
    /// <summary>An integer wraps. A real number is an error, since runtimes disagree about it.</summary>
    Wrap,
    Throw,
    Saturate,
}

/// <summary>C#'s numeric conversions, giving the same result on whatever runtime hosts the compiler.</summary>
public static class Casts
{
    public static bool IsReal(TypeCode type) => type is TypeCode.Double or TypeCode.Single;

    /// <summary>Packs a conversion's two types into one operand.</summary>
    public static int Pair(TypeCode from, TypeCode to) => (int)from | ((int)to << 8);

    public static (TypeCode From, TypeCode To) Unpack(int pair) => ((TypeCode)(pair & 255), (TypeCode)(pair >> 8));

    public static long Apply(Slot value, int pair, Overflow overflow)
    {
        (TypeCode from, TypeCode to) = Unpack(pair);
        if (IsReal(from))
        {
            return Truncate(value.Real, to, overflow);
        }

        bool negative = value.Bits < 0 && from != TypeCode.UInt64;
        if (IsReal(to))
        {
            double size = ToReal((ulong)(negative ? -value.Bits : value.Bits), to);
            return BitConverter.DoubleToInt64Bits(negative ? -size : size);
        }

        bool fits = negative ? value.Bits >= Integers.Min(to) : (ulong)value.Bits <= (ulong)Integers.Max(to);
        return fits || overflow == Overflow.Wrap ? Integers.Wrap(value.Bits, to) : Misfit(negative, to, overflow);
    }

    // Low bits are folded into one sticky bit, so that the value is rounded once only.
    private static double ToReal(ulong size, TypeCode to)
    {
        if (to == TypeCode.Double)
        {
            return (long)size >= 0 ? (long)size : 2.0 * (long)((size >> 1) | (size & 1));
        }

        return (float)(size >> 53 == 0 ? (long)size : 2048.0 * (long)((size >> 11) | ((size & 2047) == 0 ? 0UL : 1)));
    }

    private static long Truncate(double value, TypeCode to, Overflow overflow)
    {
        double whole = value < 0 ? Math.Ceiling(value) : Math.Floor(value);
        double end = 2.0 * ((Integers.Max(to) >>> 1) + 1.0);
        if (whole >= Integers.Min(to) && whole < end)
        {
            return to == TypeCode.UInt64 ? (long)(ulong)whole : (long)whole;
        }

        return double.IsNaN(value) && overflow == Overflow.Saturate ? 0 : Misfit(value < 0, to, overflow);
    }

    private static long Misfit(bool negative, TypeCode to, Overflow overflow) => overflow switch
    {
        Overflow.Saturate => negative ? Integers.Min(to) : Integers.Max(to),
        Overflow.Throw => throw new OverflowException(),
        _ => throw new EvaluationException(Failures.UnspecifiedCast),
    };
}
