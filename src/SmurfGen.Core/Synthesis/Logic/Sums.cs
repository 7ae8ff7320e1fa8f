using System.Numerics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>A weight times a number.</summary>
internal readonly record struct Addend(BigInteger Weight, BitVector Value)
{
    /// <summary>The total of those that are constant.</summary>
    public static BigInteger ConstantOf(IEnumerable<Addend> addends) => addends
        .Where(addend => addend.Value.IsConstant)
        .Aggregate(BigInteger.Zero, (sum, addend) => sum + (addend.Weight * addend.Value.Min));
}

/// <summary>Sums and products.</summary>
internal static class Sums
{
    // A longer sum is made in parts. A wide weight takes two of a block's arguments, and a wide constant one.
    private const int MostAddends = (Limits.MaxArguments - 1) / 2;

    public static BitVector Plus(this LogicGraph logic, BitVector a, BigInteger weight, BitVector b) =>
        logic.Sum([new(1, a), new(weight, b)]);

    public static BitVector Sum(this LogicGraph logic, IReadOnlyList<Addend> all, BigInteger constant = default)
    {
        constant += Addend.ConstantOf(all);
        Addend[] addends =
        [
            .. from addend in all
               where !addend.Value.IsConstant
               let zeros = addend.Value.Zeros
               group addend.Weight << zeros by addend.Value >> zeros into same
               let weight = same.Aggregate(BigInteger.Add)
               where !weight.IsZero
               select new Addend(weight, same.Key),
        ];
        if (addends.Length > MostAddends)
        {
            BitVector part = logic.Sum([.. addends.Take(MostAddends)]);
            return logic.Sum([new(1, part), .. addends.Skip(MostAddends)], constant);
        }

        BigInteger min = constant;
        BigInteger max = constant;
        foreach ((BigInteger weight, BitVector value) in addends)
        {
            min += weight * (weight.Sign < 0 ? value.Max : value.Min);
            max += weight * (weight.Sign < 0 ? value.Min : value.Max);
        }

        if (WithoutGates(addends, constant) is { } wires)
        {
            return wires.Within(min, max);
        }

        if (addends.Length > 2 && logic.FromOtherSums(addends) is { } fewer && logic.Takes(Option.Reused, logic.Origin))
        {
            return logic.Sum(fewer, constant).Within(min, max);
        }

        BigInteger[] numbers = [.. addends.Select(addend => addend.Weight), constant];
        int shift = numbers.Where(number => !number.IsZero).Min(BigIntegers.TrailingZeros);
        BitVector[] operands = Array.ConvertAll(addends, addend => addend.Value);
        numbers = Array.ConvertAll(numbers, number => number >> shift);
        BitVector total = logic.Add(LogicKind.Sum, operands, min >> shift, max >> shift, numbers) << shift;
        logic.Addends[total.Bits] = [.. addends, new(1, BitVector.Of(constant))];
        return total;
    }

    public static BitVector Product(this LogicGraph logic, BitVector a, BitVector b)
    {
        if (!b.IsConstant && (a.IsConstant || a.Width < b.Width))
        {
            return logic.Product(b, a);
        }

        if (b.IsConstant)
        {
            return logic.Sum([new(b.Min, a)]);
        }

        if (a.Zeros + b.Zeros > 0)
        {
            return logic.Product(a >> a.Zeros, b >> b.Zeros) << (a.Zeros + b.Zeros);
        }

        if (b.Min.IsZero && b.Max.IsOne)
        {
            return logic.Select(b[0], a, BitVector.Of(0));
        }

        BigInteger[] ends = [a.Min * b.Min, a.Min * b.Max, a.Max * b.Min, a.Max * b.Max];
        BigInteger min = a == b ? BigInteger.Max(ends.Min(), 0) : ends.Min();
        if (a.Width + b.Width < Limits.MaxLinkBits)
        {
            return logic.Add(LogicKind.Product, [a, b], min, ends.Max());
        }

        // The whole product is too wide for a block, but its low bits may be all that is needed.
        int half = a.Width / 2;
        BitVector low = logic.Product(a.Wrapped(half, signed: false), b);
        return logic.Plus(low, BigIntegers.Power(half), logic.Product(a >> half, b)).Within(min, ends.Max());
    }

    /// <summary>Minus a number where a bit is set. A choice is smaller than inverting it and adding the bit.</summary>
    public static BitVector NegatedIf(this LogicGraph logic, Bit negates, BitVector x) =>
        logic.Select(negates, logic.Sum([new(-1, x)]), x);

    public static BitVector Abs(this LogicGraph logic, BitVector x) => logic
        .Select(x.Sign, logic.Sum([new(-1, x.Within(x.Min, -1))]), x.Within(0, x.Max))
        .Within(0, BigInteger.Max(x.Max, -x.Min));

    /// <summary>The sum, if no column of it ever has to add two different bits; otherwise null.</summary>
    private static BitVector? WithoutGates(Addend[] addends, BigInteger constant)
    {
        // −x is the inverse of x, plus 1.
        BitVector? sum = BitVector.Of(addends.Aggregate(constant, (all, one) => all - BigInteger.Min(one.Weight, 0)));
        foreach ((BigInteger weight, BitVector value) in addends)
        {
            BigInteger size = BigInteger.Abs(weight);
            for (int place = size.Length() - 1; place >= 0 && sum is not null; place--)
            {
                sum = size.HasBit(place) ? WithoutGates(sum, (weight.Sign < 0 ? ~value : value) << place) : sum;
            }
        }

        return sum;
    }

    private static BitVector? WithoutGates(BitVector a, BitVector b)
    {
        var bits = new Bit[Math.Max(a.Bits.Count, b.Bits.Count) + 1];
        Bit carry = Bit.Zero;
        for (int place = 0; place < bits.Length; place++)
        {
            Bit[] column = [a[place], b[place], carry];
            Bit variable = Array.Find(column, bit => !bit.IsConstant).Plain;
            if (column.Any(bit => !bit.IsConstant && bit.Plain != variable))
            {
                return null;
            }

            int ifClear = column.Count(bit => bit.IsInverted);
            int ifSet = column.Count(bit => bit.IsInverted == bit.IsConstant);
            bits[place] = variable.Choose(ifSet % 2 == 1, ifClear % 2 == 1);
            carry = variable.Choose(ifSet > 1, ifClear > 1);
        }

        return BitVector.Signed(bits);
    }
}
