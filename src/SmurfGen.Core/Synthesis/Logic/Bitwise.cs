using System.Numerics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>The operations that work on each place apart.</summary>
internal static class Bitwise
{
    public static BitVector And(this LogicGraph logic, BitVector a, BitVector b)
    {
        BitVector result = logic.ByPlace(LogicKind.And, [], a, b, AndWithoutGate);
        return new[] { a, b }.Where(x => !x.IsSigned).Aggregate(result, (narrow, x) => narrow.Within(0, x.Max));
    }

    public static BitVector Or(this LogicGraph logic, BitVector a, BitVector b)
    {
        BitVector result = logic.ByPlace(LogicKind.Or, [], a, b, (x, y) => ~AndWithoutGate(~x, ~y));
        return result.IsSigned ? result : result.Within(BigInteger.Max(a.Min, b.Min), a.Max + b.Max);
    }

    public static BitVector Xor(this LogicGraph logic, BitVector a, BitVector b) =>
        logic.ByPlace(LogicKind.Xor, [], a, b, XorWithoutGate);

    public static BitVector Select(this LogicGraph logic, Bit test, BitVector then, BitVector otherwise)
    {
        if (test.IsInverted)
        {
            return logic.Select(~test, otherwise, then);
        }

        if (test.IsConstant)
        {
            return otherwise;
        }

        return logic.ByPlace(LogicKind.Select, [BitVector.Of(test)], then, otherwise, WithoutGate)
            .Within(BigInteger.Min(then.Min, otherwise.Min), BigInteger.Max(then.Max, otherwise.Max));

        Bit? WithoutGate(Bit ifSet, Bit ifClear)
        {
            if (ifSet == ifClear)
            {
                return ifSet;
            }

            return ifSet.IsConstant && ifClear.IsConstant ? test.Choose(ifSet.IsInverted, ifClear.IsInverted) : null;
        }
    }

    /// <summary>
    /// A table on some bits, given its value for each pattern of them; null if it would be too wide. A result bit needs
    /// no column if it is constant, or is a copy of an index bit or of another column.
    /// </summary>
    public static BitVector? LookUp(this LogicGraph logic, Bit[] index, long[] values)
    {
        BigInteger min = values.Min();
        BigInteger max = values.Max();
        int width = Math.Max(min.Length(), max.Length()) + 1;
        var columns = new List<int>();
        var plain = new Bit?[width];
        int[] columnOf = new int[width];
        for (int place = 0; place < width; place++)
        {
            plain[place] = WithoutColumn(index, values, place);
            columnOf[place] = columns.FindIndex(other => values.All(v => ((v >> place) & 1) == ((v >> other) & 1)));
            if (plain[place] is null && columnOf[place] < 0)
            {
                columnOf[place] = columns.Count;
                columns.Add(place);
            }
        }

        if (columns.Count > Limits.MaxResultBits)
        {
            return null;
        }

        BigInteger[] entries = Array.ConvertAll(
            values, value => (BigInteger)columns.Select((place, column) => ((value >> place) & 1) << column).Sum());
        LogicNode node = logic.Add(LogicKind.LookUp, [BitVector.Unsigned(index)], entries, columns.Count);
        return BitVector.Signed(plain.Select((bit, place) => bit ?? new Bit(node, columnOf[place]))).Within(min, max);
    }

    private static Bit? WithoutColumn(Bit[] index, long[] values, int place)
    {
        // Beyond the top of the index, every pattern has a 0.
        long first = (values[0] >> place) & 1;
        for (int source = 0; source <= index.Length; source++)
        {
            if (Enumerable.Range(0, values.Length).All(at => (((values[at] >> place) ^ (at >> source)) & 1) == first))
            {
                Bit bit = source < index.Length ? index[source] : Bit.Zero;
                return first == 0 ? bit : ~bit;
            }
        }

        return null;
    }

    private static Bit? AndWithoutGate(Bit a, Bit b)
    {
        if (a == Bit.Zero || b == Bit.Zero || a == ~b)
        {
            return Bit.Zero;
        }

        if (a == Bit.One)
        {
            return b;
        }

        return b == Bit.One || a == b ? a : null;
    }

    private static Bit? XorWithoutGate(Bit a, Bit b)
    {
        if (a.Plain == b.Plain)
        {
            return a == b ? Bit.Zero : Bit.One;
        }

        if (a.IsConstant)
        {
            return a.IsInverted ? ~b : b;
        }

        return b.IsConstant ? XorWithoutGate(b, a) : null;
    }

    /// <summary>
    /// One node for the distinct pairs of bits that need a gate, after any operands that all of them share.
    /// </summary>
    private static BitVector ByPlace(
        this LogicGraph logic,
        LogicKind kind,
        BitVector[] shared,
        BitVector a,
        BitVector b,
        Func<Bit, Bit, Bit?> withoutGate)
    {
        (Bit A, Bit B)[] pairs = Arrays.Of(Math.Max(a.Bits.Count, b.Bits.Count), place => (a[place], b[place]));
        (Bit A, Bit B)[] gates = [.. pairs.Where(pair => withoutGate(pair.A, pair.B) is null).Distinct()];
        BitVector[] operands =
        [
            .. shared,
            BitVector.Unsigned(gates.Select(pair => pair.A)),
            BitVector.Unsigned(gates.Select(pair => pair.B)),
        ];
        LogicNode node = logic.Add(kind, operands, [], gates.Length);
        return BitVector.Signed(
            pairs.Select(pair => withoutGate(pair.A, pair.B) ?? new Bit(node, Array.IndexOf(gates, pair))));
    }
}
