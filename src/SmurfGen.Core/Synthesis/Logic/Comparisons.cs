using System.Numerics;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>Comparisons, and the choices that follow from one.</summary>
internal static class Comparisons
{
    public static Bit Less(this LogicGraph logic, BitVector a, BitVector b)
    {
        if (a.Max < b.Min || a.Min >= b.Max)
        {
            return a.Max < b.Min ? Bit.One : Bit.Zero;
        }

        if (a.IsConstant)
        {
            return ~logic.Below(b, a.Min + 1);
        }

        if (b.IsConstant)
        {
            return logic.Below(a, b.Min);
        }

        int shared = a.Bits.Zip(b.Bits, (x, y) => x == y).TakeWhile(isSame => isSame).Count();
        return logic.Add(LogicKind.Less, [a >> shared, b >> shared], 0, 1)[0];
    }

    public static Bit Equal(this LogicGraph logic, BitVector a, BitVector b)
    {
        (Bit A, Bit B)[] pairs =
        [
            .. Arrays.Of(Math.Max(a.Bits.Count, b.Bits.Count), place => (A: a[place], B: b[place]))
                .Where(pair => pair.A != pair.B)
                .Distinct(),
        ];
        if (a.Max < b.Min || b.Max < a.Min || pairs.Any(pair => pair.A == ~pair.B))
        {
            return Bit.Zero;
        }

        BitVector left = BitVector.Unsigned(pairs.Select(pair => pair.A));
        BitVector right = BitVector.Unsigned(pairs.Select(pair => pair.B));
        return pairs.Length <= 1 ? ~logic.Xor(left, right)[0] : logic.Add(LogicKind.Equal, [left, right], 0, 1)[0];
    }

    public static Bit IsZero(this LogicGraph logic, BitVector x) => logic.Equal(x, BitVector.Of(0));

    public static BitVector Min(this LogicGraph logic, BitVector a, BitVector b)
    {
        if (a.IsConstant && !b.IsConstant)
        {
            return logic.Min(b, a);
        }

        BitVector least = logic.SaturatedQuotient(a, b) ?? logic.Select(logic.Less(b, a), b, a);
        return least.Within(least.Min, BigInteger.Min(a.Max, b.Max));
    }

    public static BitVector Max(this LogicGraph logic, BitVector a, BitVector b)
    {
        if (a.IsConstant && !b.IsConstant)
        {
            return logic.Max(b, a);
        }

        // This asks whether b is below a, as a minimum of the same two does, unless a constant makes the other plainer.
        BitVector greatest = b.IsConstant ? logic.Select(logic.Less(a, b), b, a) : logic.Select(logic.Less(b, a), a, b);
        return greatest.Within(BigInteger.Max(a.Min, b.Min), greatest.Max);
    }

    public static BitVector Clamp(this LogicGraph logic, BitVector x, BigInteger min, BigInteger max) =>
        logic.Min(logic.Max(x, BitVector.Of(min)), BitVector.Of(max));

    /// <summary>
    /// Whether a value is below a limit that lies within its range. Low bits that cannot matter are dropped.
    /// </summary>
    private static Bit Below(this LogicGraph logic, BitVector x, BigInteger limit)
    {
        if (limit.IsZero)
        {
            return x.Sign;
        }

        if (x[0].IsConstant || limit.IsEven)
        {
            BigInteger half = (limit + (x[0] == Bit.One ? 0 : 1)) >> 1;
            return logic.Less(x >> 1, BitVector.Of(half));
        }

        if (limit == x.Max)
        {
            return ~logic.Equal(x, BitVector.Of(limit));
        }

        return limit == x.Min + 1
            ? logic.Equal(x, BitVector.Of(x.Min))
            : logic.Add(LogicKind.Less, [x, BitVector.Of(limit)], 0, 1)[0];
    }
}
