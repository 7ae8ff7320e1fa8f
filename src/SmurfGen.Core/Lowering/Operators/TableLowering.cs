using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>Spells tables as memories, or as smaller tables under a tree of multiplexers.</summary>
internal sealed class TableLowering(WordBuilder builder, MemoryPlan memories, Grain grain)
{
    private readonly Dictionary<MemoryContents, Signal> words = [];
    private readonly Dictionary<(Expression Address, EquatableArray<int> Entries), Expression> leaves = [];

    public Expression[] Lower(Table table, Expression[] address) => Part(table, table.ByAddress(), address, true);

    /// <summary>The part of a table that has some entries, at as many low bits of the address as those need.</summary>
    private Expression[] Part(Table table, int[] entries, Expression[] address, bool mayBeStored)
    {
        int bits = table.Signal.Bits;
        if (Array.TrueForAll(entries, entry => entry == entries[0]))
        {
            return new Constant(bits, 0).Literal(entries[0]).ToBits();
        }

        mayBeStored &= !memories.IsEmpty;
        if (mayBeStored && address.Length == memories.AddressBitsOf(table))
        {
            Expression?[] stored = Arrays.Of(bits, bit => Stored(MemoryPlan.ColumnOf(table, entries, bit), address));
            int rest = stored.Select((word, bit) => word is null ? 1 << bit : 0).Aggregate((a, b) => a | b);
            Expression[] logic = Part(table, Array.ConvertAll(entries, entry => entry & rest), address, false);
            return [.. stored.Zip(logic, (word, gates) => word ?? gates)];
        }

        if (address.Length <= grain.TableBits)
        {
            return Leaf(entries, address).Resize(bits).ToBits();
        }

        int half = entries.Length / 2;
        Expression[] lower = [.. address.Take(address.Length - 1)];
        Expression[] ifClear = Part(table, [.. entries.Take(half)], lower, mayBeStored);
        Expression[] ifSet = Part(table, [.. entries.Skip(half)], lower, mayBeStored);
        return builder.Choose(address[lower.Length], ifSet, ifClear);
    }

    /// <summary>Bits that are the same in every entry are constants.</summary>
    private Expression Leaf(int[] entries, Expression[] address)
    {
        int varying = entries.Aggregate(0, (any, entry) => any | (entry ^ entries[0]));
        int bits = Binary.Width((uint)varying);
        Expression index = Expression.FromBits(address);
        EquatableArray<int> low = [.. entries.Select(entry => (int)(entry & ((1L << bits) - 1)))];
        if (!leaves.TryGetValue((index, low), out Expression? word))
        {
            word = Add(TableForm.Logic, index, bits, low);
            leaves[(index, low)] = word;
        }

        return Expression.FromBits(
            Arrays.Of(32, bit => ((varying >> bit) & 1) == 1 ? word[bit] : new Constant(1, (entries[0] >> bit) & 1)));
    }

    private Expression? Stored(Column column, Expression[] address)
    {
        if (memories.HomeOf(column) is not { } memory)
        {
            return null;
        }

        if (!words.TryGetValue(memory, out Signal? word))
        {
            int[] entries = Arrays.Of(
                column.Bits.Count,
                entry => Enumerable.Reverse(memory.Columns).Aggregate(0, (high, one) => (high << 1) | one.Bits[entry]));
            word = Add(TableForm.Memory, Expression.FromBits(address), memory.Columns.Length, [.. entries]);
            words[memory] = word;
        }

        return word[Array.IndexOf(memory.Columns, column)];
    }

    private Signal Add(TableForm form, Expression index, int bits, EquatableArray<int> entries)
    {
        Signal word = builder.Part(form == TableForm.Memory ? "memory" : "table", bits);
        Signal digit = index as Signal ?? builder.Add(new Wire(new Signal(word.Name + "_at", index.Bits), index));
        return builder.Add(new Table(word, [new Selector(digit, entries.Count)], entries) { Form = form });
    }
}
