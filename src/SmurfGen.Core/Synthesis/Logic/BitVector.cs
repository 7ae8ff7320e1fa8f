using System.Numerics;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>
/// A whole number of any width as its bits in two's complement, with bounds on it. Shifting, masking and inverting only
/// rearrange the bits, and so need no node.
/// </summary>
internal sealed record BitVector
{
    private BitVector(EquatableArray<Bit> bits, BigInteger min, BigInteger max)
    {
        Bits = bits;
        Min = min;
        Max = max;
    }

    /// <summary>The lowest first. The last is the sign, which stands for all above it.</summary>
    public EquatableArray<Bit> Bits { get; }

    public BigInteger Min { get; }

    public BigInteger Max { get; }

    public Bit Sign => Bits[Bits.Count - 1];

    public bool IsSigned => Sign != Bit.Zero;

    public bool IsConstant => Min == Max;

    /// <summary>The bits of the narrowest format that holds it.</summary>
    public int Width => IsSigned ? Bits.Count : Math.Max(Bits.Count - 1, 1);

    /// <summary>How many of its lowest bits are always 0.</summary>
    public int Zeros => IsConstant && Min.IsZero ? 0 : Bits.TakeWhile(bit => bit == Bit.Zero).Count();

    /// <summary>The distinct bits that it depends on.</summary>
    public IEnumerable<Bit> Variables => Bits.Where(bit => !bit.IsConstant).Select(bit => bit.Plain).Distinct();

    public Bit this[int place] => place < 0 ? Bit.Zero : Bits[Math.Min(place, Bits.Count - 1)];

    public static BitVector operator ~(BitVector x) => new([.. x.Bits.Select(bit => ~bit)], ~x.Max, ~x.Min);

    public static BitVector operator <<(BitVector x, int places) =>
        places == 0 ? x : Signed(x.Take(-places, x.Bits.Count + places)).Within(x.Min << places, x.Max << places);

    /// <summary>Shifts right, which rounds down.</summary>
    public static BitVector operator >>(BitVector x, int places) =>
        places == 0 ? x : Signed(x.Take(places, x.Bits.Count)).Within(x.Min >> places, x.Max >> places);

    public static BitVector Of(BigInteger number) =>
        new([.. Enumerable.Range(0, number.Length() + 1).Select(place => ConstantBit(number, place))], number, number);

    /// <summary>The number 0 or 1.</summary>
    public static BitVector Of(Bit bit) => Unsigned([bit]);

    public static BitVector Unsigned(IEnumerable<Bit> bits) => Signed(bits.Append(Bit.Zero));

    public static BitVector Signed(IEnumerable<Bit> bits)
    {
        List<Bit> all = [.. bits];
        Bit sign = all[all.Count - 1];
        while (all.Count > 1 && all[all.Count - 2] == sign)
        {
            all.RemoveAt(all.Count - 1);
        }

        BigInteger min = sign == Bit.Zero ? 0 : -1;
        BigInteger max = sign == Bit.One ? -1 : 0;
        for (int place = all.Count - 2; place >= 0; place--)
        {
            min = (min << 1) + (all[place] == Bit.One ? 1 : 0);
            max = (max << 1) + (all[place] == Bit.Zero ? 0 : 1);
        }

        return new BitVector([.. all], min, max);
    }

    /// <summary>Some bits, with zeros below the lowest and the sign above the highest.</summary>
    public Bit[] Take(int low, int count) => Arrays.Of(count, index => this[low + index]);

    /// <summary>The same number, given that it is within some bounds. The bits that those decide are dropped.</summary>
    public BitVector Within(BigInteger min, BigInteger max)
    {
        min = BigInteger.Max(min, Min);
        max = BigInteger.Min(max, Max);
        if (min > max || (min == Min && max == Max))
        {
            return this;
        }

        int length = Math.Max(min.Length(), max.Length());
        int varying = min.Sign < 0 && max.Sign >= 0 ? length + 1 : (min ^ max).Length();
        BitVector narrow = Signed(
            Enumerable.Range(0, length + 1).Select(place => place < varying ? this[place] : ConstantBit(min, place)));
        return narrow.IsConstant ? narrow : new BitVector(narrow.Bits, min, max);
    }

    /// <summary>What so many of its low bits stand for, as a cast gives.</summary>
    public BitVector Wrapped(int bits, bool signed)
    {
        BitVector low = signed ? Signed(Take(0, bits)) : Unsigned(Take(0, bits));
        BigInteger half = signed ? BigIntegers.Power(bits - 1) : 0;
        BigInteger turns = (Min + half) >> bits;
        return turns == (Max + half) >> bits ? low.Within(Min - (turns << bits), Max - (turns << bits)) : low;
    }

    private static Bit ConstantBit(BigInteger number, int place) => number.HasBit(place) ? Bit.One : Bit.Zero;
}
