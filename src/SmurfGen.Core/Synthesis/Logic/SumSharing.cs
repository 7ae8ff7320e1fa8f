using System.Numerics;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>Ways for sums to share their adders.</summary>
internal static class SumSharing
{
    /// <summary>
    /// A choice between two sums that differ in one addend, as one sum with a choice of addends. So a + b or a − b
    /// takes one adder. Null for any other choice.
    /// </summary>
    public static BitVector? MergedSum(this LogicGraph logic, Bit test, BitVector then, BitVector otherwise)
    {
        Addend[] first = logic.AddendsOf(then, otherwise);
        Addend[] second = logic.AddendsOf(otherwise, then);
        Addend[] common = [.. first.Intersect(second).Where(addend => !addend.Value.IsConstant)];
        if (common.Length == 0
            || test.IsConstant
            || common.Any(addend => Compares(test, addend.Value))
            || AsWires([.. first.Except(common)]) is not var (ifSet, constantIfSet)
            || AsWires([.. second.Except(common)]) is not var (ifClear, constantIfClear)
            || !logic.Takes(Option.Merged, logic.Origin))
        {
            return null;
        }

        BitVector addend = logic.Select(test, ifSet, ifClear);
        BitVector constant = logic.Select(test, BitVector.Of(constantIfSet), BitVector.Of(constantIfClear));
        return logic.Sum([.. common, new(1, addend), new(1, constant)])
            .Within(BigInteger.Min(then.Min, otherwise.Min), BigInteger.Max(then.Max, otherwise.Max));
    }

    /// <summary>A multiple of a number. If that is a sum, its constant comes out of it, to join another.</summary>
    public static Addend[] Times(this LogicGraph logic, BigInteger factor, BitVector x) =>
        logic.Addends.TryGetValue(x.Bits, out Addend[]? addends)
        && addends.Last() is { Value.Min.IsZero: false } constant
        && !logic.Takes(Option.Reused, logic.Origin)
            ? [new(factor, logic.Sum([.. addends.Take(addends.Length - 1)])), constant with { Weight = factor }]
            : [new(factor, x)];

    /// <summary>
    /// The same sum with fewer addends, some of which are sums that the graph has already: a + b − 2c from a − c and
    /// b − c. Null if there is none such.
    /// </summary>
    public static Addend[]? FromOtherSums(this LogicGraph logic, Addend[] addends)
    {
        Dictionary<BitVector, BigInteger> left = addends.ToDictionary(addend => addend.Value, addend => addend.Weight);
        var reused = new List<(int Sign, Addend[] Addends)>();
        foreach (LogicNode sum in logic.Nodes.Where(node => node.Kind == LogicKind.Sum && node.Numbers.Last().IsZero))
        {
            Addend[] inner = [.. sum.Numbers.Zip(sum.Operands, (weight, value) => new Addend(weight, value))];
            int sign = Array.Find([1, -1], sign => inner.All(addend => Holds(sign * addend.Weight, addend.Value)));
            if (sign != 0 && inner.Length > 1 && inner.Length < addends.Length)
            {
                reused.Add((sign, inner));
                Array.ForEach(inner, addend => left[addend.Value] -= sign * addend.Weight);
            }
        }

        Addend[] rest = [.. left.Where(term => !term.Value.IsZero).Select(term => new Addend(term.Value, term.Key))];
        return reused.Count + rest.Length < addends.Length
            ? [.. reused.Select(sum => new Addend(sum.Sign, logic.Sum(sum.Addends))), .. rest]
            : null;

        bool Holds(BigInteger weight, BitVector value) => left.TryGetValue(value, out BigInteger whole)
            && whole.Sign == weight.Sign
            && BigInteger.Abs(whole) >= BigInteger.Abs(weight);
    }

    /// <summary>
    /// A step that subtracts only what fits is left alone, since its test shares the subtraction's carries.
    /// </summary>
    private static bool Compares(Bit test, BitVector x) => test.Source is { Kind: LogicKind.Less } less
        && less.Operands.Any(operand => operand.Variables.Intersect(x.Variables).Any());

    /// <summary>A number's addends, or the number whole if another one adds just that.</summary>
    private static Addend[] AddendsOf(this LogicGraph logic, BitVector x, BitVector other)
    {
        bool isAdded = logic.Addends.TryGetValue(other.Bits, out Addend[]? ofOther) && ofOther.Contains(new(1, x));
        return !isAdded && logic.Addends.TryGetValue(x.Bits, out Addend[]? addends) ? addends : [new(1, x)];
    }

    /// <summary>Some addends as a number that takes no adder, and a constant. Null if there is none such.</summary>
    private static (BitVector Value, BigInteger Constant)? AsWires(Addend[] addends)
    {
        BigInteger constant = Addend.ConstantOf(addends);
        return Array.FindAll(addends, addend => !addend.Value.IsConstant) switch
        {
            [] => (BitVector.Of(constant), 0),
            [var (weight, x)] when weight.IsPowerOfTwo => (x << weight.TrailingZeros(), constant),
            // −x is the inverse of x, plus 1.
            [var (weight, x)] when (-weight).IsPowerOfTwo => (~x << weight.TrailingZeros(), constant - weight),
            _ => null,
        };
    }
}
