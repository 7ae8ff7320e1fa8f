using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>Bounds on the instructions that have no kind of node.</summary>
internal static class BitBounds
{
    /// <summary>Null if there are none.</summary>
    public static Interval? Of(Op op, Interval a, Interval b)
    {
        if (op == Op.RemainderReal)
        {
            return a.Min >= 0 && b.Width == 0 && a.Width < b.Size && a.Min % b.Min <= a.Max % b.Min
                ? new Interval(a.Min % b.Min, a.Max % b.Min)
                : a.Hull(default).Intersect(new Interval(-b.Size, b.Size));
        }

        if (!(a.Size <= Roundoff.LargestWhole && b.Size <= Roundoff.LargestWhole))
        {
            return null;
        }

        bool isSmallCount = b.Min >= 0 && b.Max < 32;
        return op switch
        {
            Op.And or Op.Or or Op.Xor => Bitwise(op, a, b),
            Op.ShiftRight or Op.ShiftRightUnsigned when isSmallCount && (op == Op.ShiftRight || a.Min >= 0) =>
                Floor(a * Powers(-1 * b)),
            Op.ShiftRight => a.Hull(default),
            Op.ShiftLeft when isSmallCount && (a * Powers(b)) is { Min: >= 0, Max: <= int.MaxValue } exact => exact,
            _ => null,
        };
    }

    private static Interval Powers(Interval exponents) =>
        new(Binary.Power((int)exponents.Min), Binary.Power((int)exponents.Max));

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
