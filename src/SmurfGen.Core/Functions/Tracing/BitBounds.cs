using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>Bounds on the instructions that have no kind of node.</summary>
internal static class BitBounds
{
    /// <summary>The values of a type as its slot holds them, where the top half of a ulong reads as negative.</summary>
    public static Interval SlotsOf(TypeCode type) =>
        Integers.RangeOf(type == TypeCode.UInt64 ? TypeCode.Int64 : type);

    public static Interval OfRealRemainder(Interval a, Interval b) =>
        a.Min >= 0 && b.Width == 0 && a.Width < b.Size && a.Min % b.Min <= a.Max % b.Min
            ? new Interval(a.Min % b.Min, a.Max % b.Min)
            : a.Hull(default).Intersect(new Interval(-b.Size, b.Size));

    /// <summary>Bounds on an instruction on whole numbers, which wraps to its type.</summary>
    public static Interval Of(Op op, TypeCode type, Interval a, Interval b)
    {
        if (op is Op.LessUnsigned or Op.LessOrEqualUnsigned)
        {
            return Interval.Unit;
        }

        Interval all = SlotsOf(type);
        Interval exact = Unwrapped(op, type, all.Within(a), all.Within(b));
        if (exact.Size > Roundoff.LargestWhole)
        {
            exact = new Interval(Outward(exact.Min, -1), Outward(exact.Max, 1));
        }

        return all.Contains(exact) ? exact : all;

        static double Outward(double end, int way) => end + (way * Math.Ceiling(Roundoff.DoubleShare * Math.Abs(end)));
    }

    /// <summary>The same before it wraps.</summary>
    public static Interval Unwrapped(Op op, TypeCode type, Interval a, Interval b)
    {
        var counts = new Interval(0, Integers.Width(type) - 1);
        counts = counts.Contains(b) ? b : counts;
        bool isUnsigned = type == TypeCode.UInt64 || op == Op.ShiftRightUnsigned;
        return op switch
        {
            Op.Add or Op.AddChecked => a + b,
            Op.Subtract or Op.SubtractChecked => a - b,
            Op.Multiply or Op.MultiplyChecked => a * b,
            Op.ShiftLeft => a * Powers(counts),
            Op.ShiftRight or Op.ShiftRightUnsigned when isUnsigned && a.Min < 0 =>
                new Interval(0, Math.Pow(2, Integers.Width(type) - counts.Min) - 1),
            Op.ShiftRight or Op.ShiftRightUnsigned => Floor(a * Powers(-1 * counts)),
            Op.Divide or Op.Remainder when isUnsigned && a.Hull(b).Min < 0 => Interval.Everything,
            Op.Divide => WithSigns(a.Size / Math.Max(b.Sizes.Min, 1), a.Hull(b)),
            Op.Remainder => WithSigns(Math.Min(a.Size, b.Size), a),
            _ when a.Hull(b).Size <= Roundoff.LargestWhole => Bitwise(op, a, b),
            Op.And when a.Min >= 0 || b.Min >= 0 => new Interval(0, Math.Min(AsMask(a), AsMask(b))),
            _ => Interval.Everything,
        };

        static double AsMask(Interval x) => x.Min >= 0 ? x.Max : double.PositiveInfinity;
    }

    /// <summary>
    /// Bounds on a library's method on whole numbers; null if it is not one that works on their bits.
    /// </summary>
    public static Interval? Of(LibraryCall call, Interval first)
    {
        int width = Integers.Width(call.Types[0]);
        bool isKnown = first.Min >= 0 && first.Max <= Roundoff.LargestWhole;
        Interval lengths = isKnown ? new Interval(Length(first.Min), Length(first.Max)) : new Interval(0, width);
        return call.Method switch
        {
            "PopCount" => lengths with { Min = 0 },
            "TrailingZeroCount" => new Interval(0, lengths.Min > 0 ? lengths.Max - 1 : width),
            "LeadingZeroCount" => Interval.Only(width) - lengths,
            "Log2" => new Interval(Math.Max(lengths.Min - 1, 0), Math.Max(lengths.Max - 1, 0)),
            "IsPow2" or "IsEvenInteger" or "IsOddInteger" => Interval.Unit,
            "RotateLeft" or "RotateRight" or "ReverseEndianness" or "RoundUpToPowerOf2" => SlotsOf(call.Types[0]),
            "BigMul" when width == 32 => SlotsOf(TypeCode.Int64),
            _ => null,
        };

        static int Length(double value) => value < 1 ? 0 : Binary.Exponent(value) + 1;
    }

    private static Interval WithSigns(double size, Interval signs) =>
        new(signs.Min < 0 ? -Math.Ceiling(size) : 0, Math.Ceiling(size));

    private static Interval Powers(Interval exponents) =>
        new(Math.Pow(2, Math.Floor(exponents.Min)), Math.Pow(2, Math.Ceiling(exponents.Max)));

    private static Interval Floor(Interval x) => new(Math.Floor(x.Min), Math.Floor(x.Max));

    /// <summary>
    /// The numbers of one sign in an interval share the bits above the highest in which its ends differ.
    /// </summary>
    private static Interval Bitwise(Op op, Interval a, Interval b)
    {
        if (a.Min < 0 && a.Max >= 0)
        {
            return Bitwise(op, a with { Max = -1 }, b).Hull(Bitwise(op, a with { Min = 0 }, b));
        }

        if (b.Min < 0 && b.Max >= 0)
        {
            return Bitwise(op, b, a);
        }

        (long leastA, long mostA) = Bits(a);
        (long leastB, long mostB) = Bits(b);
        long unknown = (leastA ^ mostA) | (leastB ^ mostB);
        return op switch
        {
            Op.And => new Interval(leastA & leastB, mostA & mostB),
            Op.Or => new Interval(leastA | leastB, mostA | mostB),
            _ => new Interval((leastA ^ leastB) & ~unknown, (leastA ^ leastB) | unknown),
        };
    }

    /// <summary>The shared bits with zeros below them, and with ones.</summary>
    private static (long Least, long Most) Bits(Interval x)
    {
        long min = (long)Math.Floor(x.Min);
        long max = (long)Math.Floor(x.Max);
        long unknown = min == max ? 0 : (1L << Binary.Width(min ^ max)) - 1;
        return (min & ~unknown, min | unknown);
    }
}
