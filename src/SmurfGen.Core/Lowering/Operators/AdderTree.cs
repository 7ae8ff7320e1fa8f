using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>
/// Adds up several words in a tree, the earliest and narrowest first. Single bits go in as carries where they can.
/// </summary>
internal sealed class AdderTree
{
    // In choosing the next two, each adder that a word has been through counts as this many more bits.
    private const int BitsPerLevel = 8;

    // So many rows of a product are chained before the tree takes them. More would need registers for the factors.
    private const int RowsPerChain = 2;

    private readonly WordBuilder builder;
    private readonly Adders adders;
    private readonly int bits;
    private readonly List<Addend> addends = [];
    private readonly Queue<Addend> carries = [];

    private AdderTree(WordBuilder builder, Adders adders, int bits)
    {
        this.builder = builder;
        this.adders = adders;
        this.bits = bits;
    }

    private long Mask => (1L << bits) - 1;

    /// <summary>The sum of words of one width, without its carry.</summary>
    public static Expression[] Sum(WordBuilder builder, Adders adders, Device device, IReadOnlyList<Expression[]> words)
    {
        var tree = new AdderTree(builder, adders, words[0].Length);
        long constant = 0;
        foreach (Expression[] word in words)
        {
            constant = (constant + ValueOf(word, bit => bit == Expression.One)) & tree.Mask;
            tree.Include(Array.ConvertAll(word, bit => bit is Constant ? Expression.Zero : bit));
        }

        if (device.IsFpga)
        {
            constant = (constant + tree.GatherInverses()) & tree.Mask;
        }

        if (device.HasSpareSumInput)
        {
            tree.ChainRows();
        }

        tree.Include(constant);
        tree.SetCarriesAside();
        return tree.Reduce().Bits;
    }

    private static long ValueOf(Expression[] word, Func<Expression, bool> isSet) =>
        word.Select((bit, place) => isSet(bit) ? 1L << place : 0).Sum();

    private void Include(Expression[] word)
    {
        if (ValueOf(word, bit => bit != Expression.Zero) is > 0 and var largest)
        {
            addends.Add(new Addend(word, largest, builder.DepthOf(word)));
        }
    }

    /// <summary>
    /// A constant needs no adder of its own if one word has gaps for its bits, or for all but a few carries' worth.
    /// </summary>
    private void Include(long constant)
    {
        long unit = addends.Count == 0 ? 1 : 1L << addends.Min(addend => addend.Low);
        for (int ones = 0; ones < addends.Count && ones * unit <= constant; ones++)
        {
            long rest = constant - (ones * unit);
            Addend? host = addends.OrderBy(addend => addend.Largest).LastOrDefault(addend => (addend.Used & rest) == 0);
            if (host is not null)
            {
                addends[addends.IndexOf(host)] = host with
                {
                    Bits = [.. host.Bits.Select((bit, place) => ((rest >> place) & 1) == 1 ? Expression.One : bit)],
                    Largest = Math.Min(host.Largest + rest, Mask),
                };
                for (int one = 0; one < ones; one++)
                {
                    Include(new Constant(bits, unit).ToBits());
                }

                return;
            }
        }

        Include(new Constant(bits, constant).ToBits());
    }

    /// <summary>
    /// A carry chain cannot invert its operands, but can invert its sum. So inverted words are added up as they were,
    /// and their sum is inverted once. Returns the constant that this leaves out.
    /// </summary>
    private long GatherInverses()
    {
        Addend[] inverses = [.. addends.Where(addend => builder.Uninverted(addend.Bits) is not null)];
        if (inverses.Length < 2)
        {
            return 0;
        }

        var plain = new AdderTree(builder, adders, bits);
        foreach (Addend inverse in inverses)
        {
            addends.Remove(inverse);
            plain.Include(builder.Uninverted(inverse.Bits)!);
        }

        plain.SetCarriesAside();
        Addend sum = plain.Reduce();
        Expression[] inverted = builder.Gates(sum.Bits.Select(bit => bit == Expression.Zero ? bit : ~bit));
        addends.Add(new Addend(inverted, sum.Used, sum.Level));
        return inverses.Aggregate(-sum.Used, (constant, inverse) => (constant + inverse.Used) & Mask);
    }

    /// <summary>Where a sum's look-up table has a spare input, that can choose whether a row is added at all.</summary>
    private void ChainRows()
    {
        Addend[] rows = [.. addends.Where(row => builder.Unmasked(row.Bits) is not null).OrderBy(row => row.Largest)];
        for (int first = 0; first + 1 < rows.Length; first += RowsPerChain)
        {
            Addend total = rows[first];
            addends.Remove(total);
            foreach (Addend row in rows.Skip(first + 1).Take(RowsPerChain - 1))
            {
                (Expression when, Expression[] word) = builder.Unmasked(row.Bits)!.Value;
                Addend sum = Add(total, row with { Bits = word }, carry: null);
                total = sum with { Bits = builder.Choose(when, sum.Bits, total.Bits) };
                addends.Remove(row);
            }

            addends.Add(total);
        }
    }

    /// <summary>Every adder can take a carry into a column that is no higher than the first in which it adds.</summary>
    private void SetCarriesAside()
    {
        foreach (Addend single in addends.Where(addend => addend.Used == 1L << addend.Low).Reverse().ToArray())
        {
            int[] lows = [.. addends.Where(other => !ReferenceEquals(other, single)).Select(other => other.Low)];
            if (carries.Count + 1 < lows.Length && single.Low <= lows.OrderBy(low => low).ElementAt(1))
            {
                addends.Remove(single);
                carries.Enqueue(single);
            }
        }
    }

    private Addend Reduce()
    {
        while (addends.Count > 1)
        {
            Addend[] pair = [.. addends.OrderBy(one => Binary.Width(one.Largest) + (BitsPerLevel * one.Level)).Take(2)];
            Array.ForEach(pair, one => addends.Remove(one));
            addends.Add(Add(pair[0], pair[1], carries.Count > 0 ? carries.Dequeue() : null));
        }

        return addends is [var total] ? total : new Addend(new Constant(bits, 0).ToBits(), 0, 0);
    }

    private Addend Add(Addend left, Addend right, Addend? carry)
    {
        long largest = Math.Min(Math.Min(left.Largest + right.Largest, Mask) + (carry?.Largest ?? 0), Mask);
        int width = Binary.Width(largest);
        (Expression, int)? carryIn = carry is null ? null : (carry.Bits[carry.Low], carry.Low);
        Expression[] sum = adders.Add([.. left.Bits.Take(width)], [.. right.Bits.Take(width)], carryIn);
        return new Addend(
            [.. sum, .. Enumerable.Repeat(Expression.Zero, bits - width)],
            largest,
            Math.Max(left.Level, right.Level) + 1);
    }

    /// <summary>A word that is not always 0, a bound on it, and the adders that it has been through.</summary>
    private sealed record Addend(Expression[] Bits, long Largest, int Level)
    {
        /// <summary>The bits that can be 1.</summary>
        public long Used => ValueOf(Bits, bit => bit != Expression.Zero);

        public int Low => Math.Max(Array.FindIndex(Bits, bit => bit != Expression.Zero), 0);
    }
}
