using System.Numerics;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>Quotients, remainders and square roots. Over 0 they give any number, since the method gives none.</summary>
internal static class Divisions
{
    /// <summary>As C# has them: the quotient rounds towards 0, and the remainder has the dividend's sign.</summary>
    public static (BitVector Quotient, BitVector Remainder) Divide(this LogicGraph logic, BitVector a, BitVector b)
    {
        BitVector size = logic.Abs(b);
        if (size.IsConstant && size.Min.IsPowerOfTwo)
        {
            (BitVector quotient, BitVector remainder) = logic.ByPowerOfTwo(a, size.Min.TrailingZeros());
            return (logic.NegatedIf(b.Sign, quotient), remainder);
        }

        (BitVector times, BitVector rest) = logic.OfSizes(logic.Abs(a), size);
        Bit signsDiffer = logic.Xor(BitVector.Of(a.Sign), BitVector.Of(b.Sign))[0];
        return (logic.NegatedIf(signsDiffer, times), logic.NegatedIf(a.Sign, rest));
    }

    /// <summary>
    /// The lesser of a divider's quotient and a limit that is all ones, from a shorter divider. Null for other values.
    /// </summary>
    public static BitVector? SaturatedQuotient(this LogicGraph logic, BitVector x, BitVector limit)
    {
        if (x[0].Source is not { Kind: LogicKind.Division, Numbers: [var bits] } node
            || !x.Bits.SequenceEqual(node.Bits.Take((int)bits).Append(Bit.Zero))
            || !limit.IsConstant || !(limit.Min + 1).IsPowerOfTwo || limit.Min >= x.Max)
        {
            return null;
        }

        return logic.Add(LogicKind.Quotient, node.Operands, 0, limit.Min, [limit.Width]);
    }

    /// <summary>The square root, rounded down. It gives any number for a negative one.</summary>
    public static BitVector Root(this LogicGraph logic, BitVector x)
    {
        x = x.Within(0, x.Max);
        return x.IsSigned ? BitVector.Of(0) : logic.Add(LogicKind.Root, [x], x.Min.Root(), x.Max.Root());
    }

    /// <summary>A shift rounds down, so a negative dividend is first raised by one less than the divisor.</summary>
    private static (BitVector Quotient, BitVector Remainder) ByPowerOfTwo(this LogicGraph logic, BitVector a, int shift)
    {
        BitVector quotient = logic.Plus(a, 1, BitVector.Unsigned(Enumerable.Repeat(a.Sign, shift))) >> shift;
        Bit isNegative = logic.And(BitVector.Of(a.Sign), BitVector.Of(~logic.IsZero(a.Wrapped(shift, false))))[0];
        BigInteger divisor = BigIntegers.Power(shift);
        return (quotient.Within(a.Min / divisor, a.Max / divisor), BitVector.Signed([.. a.Take(0, shift), isNegative]));
    }

    private static (BitVector Quotient, BitVector Remainder) OfSizes(this LogicGraph logic, BitVector a, BitVector b)
    {
        if (a.Max < b.Min || b.Max.IsZero)
        {
            return (BitVector.Of(0), a);
        }

        // The divisor's trailing zeros pass the dividend's low bits on to the remainder.
        int zeros = b.Zeros;
        if (zeros > 0)
        {
            (BitVector quotient, BitVector upper) = logic.OfSizes(a >> zeros, b >> zeros);
            return (quotient, BitVector.Signed([.. a.Take(0, zeros), .. upper.Bits]).Within(0, b.Max - 1));
        }

        BigInteger most = a.Max / BigInteger.Max(b.Min, 1);
        (BitVector times, BitVector rest) = b.IsConstant && !logic.Takes(Option.Divider, logic.Origin)
            ? logic.ByReciprocal(a, b.Min)
            : logic.ByDivider(a, b, most.Length());
        return (times.Within(a.Min / b.Max, most), rest.Within(0, BigInteger.Min(a.Max, b.Max - 1)));
    }

    private static (BitVector Quotient, BitVector Remainder) ByDivider(
        this LogicGraph logic, BitVector a, BitVector b, int bits)
    {
        LogicNode node = logic.Add(LogicKind.Division, [a, b], [bits], bits + b.Width);
        return (BitVector.Unsigned(node.Bits.Take(bits)), BitVector.Unsigned(node.Bits.Skip(bits)));
    }

    /// <summary>
    /// x / d is (m x + c) / 2^k, rounded down, for the least k that has an m and a c which are right for every x. The
    /// error is linear in the quotient and in the remainder, so only the ends of those need to be tried.
    /// </summary>
    private static (BitVector Quotient, BitVector Remainder) ByReciprocal(
        this LogicGraph logic, BitVector x, BigInteger divisor)
    {
        BigInteger lastMultiple = x.Max / divisor * divisor;
        BigInteger[] ends = [0, divisor - 1, lastMultiple - 1, lastMultiple, x.Max];
        for (int shift = 0; ; shift++)
        {
            BigInteger below = BigIntegers.Power(shift) / divisor;
            foreach (BigInteger factor in (BigInteger[])[below, below + 1])
            {
                BigInteger[] lacking = Array.ConvertAll(ends, end => ((end / divisor) << shift) - (factor * end));
                BigInteger most = lacking.Min() + BigIntegers.Power(shift) - 1;
                if (lacking.Max() <= most)
                {
                    BigInteger constant = Roundest(lacking.Max(), most);
                    BitVector quotient = logic.Sum(logic.Times(factor, x), constant)
                        .Within((factor * x.Min) + constant, (factor * x.Max) + constant) >> shift;
                    return (quotient, logic.Plus(x, -divisor, quotient));
                }
            }
        }
    }

    /// <summary>The number in a range that ends in the most zeros. The range has no negative number.</summary>
    private static BigInteger Roundest(BigInteger min, BigInteger max) =>
        Enumerable.Range(0, max.Length() + 1).Select(zeros => max >> zeros << zeros).Last(number => number >= min);
}
