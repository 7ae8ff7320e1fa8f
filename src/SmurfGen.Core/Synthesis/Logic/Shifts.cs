using System.Numerics;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>
/// Shifts by a distance that varies, and counts of bits. A distance and a counted word are never negative.
/// </summary>
internal static class Shifts
{
    // Taking more than this off a distance would widen the shifter by more than the adder costs.
    private const int MostPlacesBack = 4;

    public static BitVector ShiftLeft(this LogicGraph logic, BitVector x, BitVector distance)
    {
        if (distance.IsConstant)
        {
            return x << (int)distance.Min;
        }

        if (logic.WithoutOffset(distance) is var (rest, offset))
        {
            return ShiftedUp(logic.ShiftLeft(x, rest), offset);
        }

        int zeros = x.Zeros;
        x >>= zeros;
        BigInteger[] ends = Ends(x, distance, (end, places) => end << places);
        return logic.Add(LogicKind.ShiftLeft, [x, distance], ends.Min(), ends.Max()) << zeros;
    }

    public static BitVector ShiftRight(this LogicGraph logic, BitVector x, BitVector distance)
    {
        if (distance.IsConstant)
        {
            return x >> (int)distance.Min;
        }

        if (logic.WithoutOffset(distance) is var (rest, offset))
        {
            return logic.ShiftRight(ShiftedUp(x, -offset), rest);
        }

        BigInteger[] ends = Ends(x, distance, (end, places) => end >> places);
        return logic.Add(LogicKind.ShiftRight, [x, distance], ends.Min(), ends.Max());
    }

    /// <summary>Rotates so many low bits to the left, or for a way of −1 to the right.</summary>
    public static BitVector Rotate(this LogicGraph logic, BitVector x, int width, BitVector distance, int way)
    {
        x = x.Wrapped(width, signed: false);
        for (int stage = 0; 1 << stage < width; stage++)
        {
            int places = way << stage;
            var turned = BitVector.Unsigned(Arrays.Of(width, place => x[(place - places + width) % width]));
            x = logic.Select(distance[stage], turned, x);
        }

        return x;
    }

    /// <summary>The place of the top 1, or 0 if there is none.</summary>
    public static BitVector Highest(this LogicGraph logic, BitVector x) =>
        logic.Add(LogicKind.Highest, [x], Math.Max(x.Min.Length() - 1, 0), Math.Max(x.Max.Length() - 1, 0));

    /// <summary>The least power of two that is not below a number, or 0 for 0.</summary>
    public static BitVector PowerAtOrAbove(this LogicGraph logic, BitVector x)
    {
        BitVector doubledLessOne = logic.Sum([new(2, x)], -1).Within(1, 2 * x.Max);
        BitVector power = logic.ShiftLeft(BitVector.Of(1), logic.Highest(doubledLessOne));
        return logic.Select(logic.IsZero(x), BitVector.Of(0), power);
    }

    public static BitVector LeadingZeros(this LogicGraph logic, BitVector x, int width) =>
        logic.Select(logic.IsZero(x), BitVector.Of(width), logic.Sum([new(-1, logic.Highest(x))], width - 1));

    public static BitVector TrailingZeros(this LogicGraph logic, BitVector x, int width)
    {
        // Counting down from the top of a power of two takes only inverters. Copies of a sign are never the lowest 1.
        int span = Math.Min(1 << Binary.Width(x.Width - 1), width);
        Bit[] bits = Arrays.Of(span, place => place < x.Width ? x[place] : Bit.Zero);
        BitVector reversed = BitVector.Unsigned(Enumerable.Reverse(bits));
        return logic.Select(
            logic.IsZero(reversed), BitVector.Of(width), logic.Sum([new(-1, logic.Highest(reversed))], span - 1));
    }

    /// <summary>The ones among so many low bits.</summary>
    public static BitVector Ones(this LogicGraph logic, BitVector x, int width)
    {
        // A bit that comes several times, as a sign does, is counted once and multiplied.
        Bit[] all = x.Take(0, width);
        IEnumerable<Addend> addends =
            from bit in all
            where !bit.IsConstant
            group bit by bit into copies
            group copies.Key by copies.Count() into alike
            select new Addend(alike.Key, Count(BitVector.Unsigned(alike)));
        return logic.Sum([.. addends], all.Count(bit => bit == Bit.One));

        BitVector Count(BitVector bits) => bits.Width == 1 ? bits : logic.Add(LogicKind.Ones, [bits], 0, bits.Width);
    }

    private static BitVector ShiftedUp(BitVector x, int places) => places < 0 ? x >> -places : x << places;

    /// <summary>
    /// A distance that is a constant plus or minus some other number, as those two, since wires can shift by the
    /// constant. Null for any other.
    /// </summary>
    private static (BitVector Distance, int Offset)? WithoutOffset(this LogicGraph logic, BitVector distance)
    {
        if (distance[0].Source is not { Kind: LogicKind.Sum, Operands: [{ IsSigned: false } x] } sum
            || sum.Numbers is not [var weight, var constant]
            || BigInteger.Abs(weight) != 1
            || x.Width > distance.Width
            || logic.Sum([new(weight, x)], constant).Bits != distance.Bits)
        {
            return null;
        }

        // Minus a number is its inverted bits, less all ones.
        BigInteger offset = weight.IsOne ? constant : constant + 1 - BigIntegers.Power(x.Width);
        return offset < -MostPlacesBack ? null : (weight.IsOne ? x : (~x).Wrapped(x.Width, signed: false), (int)offset);
    }

    private static BigInteger[] Ends(BitVector x, BitVector distance, Func<BigInteger, int, BigInteger> shift) =>
    [
        .. from end in (BigInteger[])[x.Min, x.Max]
           from places in (BigInteger[])[distance.Min, distance.Max]
           select shift(end, (int)places),
    ];
}
