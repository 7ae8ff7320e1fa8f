using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering.Operators;

/// <summary>One bit of a table's entries, at each value of the low bits of its address.</summary>
/// <param name="Selectors">What indexes the table. Tables that have the same can share a memory.</param>
/// <param name="Bits">Each is 0 or 1.</param>
internal sealed record Column(EquatableArray<Selector> Selectors, EquatableArray<int> Bits);

/// <summary>The columns that one memory holds, and the logic that they would otherwise take.</summary>
internal sealed record MemoryContents(Column[] Columns, double Saving);

/// <summary>Chooses the columns of a netlist's tables that go into memories: those that save the most logic.</summary>
internal sealed class MemoryPlan
{
    // A smaller table takes about one look-up table for each bit.
    private const int FewestAddressBits = 6;

    // An entry is held in an int.
    private const int MostWidth = 32;

    private readonly Dictionary<Column, MemoryContents> homes = [];
    private readonly Target target;

    public MemoryPlan(Netlist netlist, Target target)
    {
        this.target = target;
        IEnumerable<MemoryContents> candidates = netlist.Statements.OfType<Table>()
            .Where(table => target.MostMemories > 0 && table.Address.Bits >= FewestAddressBits)
            .GroupBy(table => table.Selectors)
            .SelectMany(Candidates)
            .Where(memory => memory.Saving > target.MemoryPrice)
            .OrderByDescending(memory => memory.Saving);
        foreach (MemoryContents memory in candidates.Take(target.MostMemories))
        {
            Array.ForEach(memory.Columns, column => homes[column] = memory);
        }
    }

    public bool IsEmpty => homes.Count == 0;

    /// <summary>The low bits of a table's address that a memory takes. Multiplexers take any others.</summary>
    public int AddressBitsOf(Table table) => Math.Min(table.Address.Bits, target.Device.Memory?.MostAddressBits ?? 0);

    public static Column ColumnOf(Table table, IEnumerable<int> entries, int bit) =>
        new(table.Selectors, [.. entries.Select(entry => (entry >> bit) & 1)]);

    public MemoryContents? HomeOf(Column column) => homes.TryGetValue(column, out MemoryContents? home) ? home : null;

    private IEnumerable<MemoryContents> Candidates(IEnumerable<Table> tables)
    {
        int addressBits = AddressBitsOf(tables.First());
        int depth = 1 << addressBits;
        IEnumerable<Column> columns =
            from table in tables
            let entries = table.ByAddress()
            from bit in Enumerable.Range(0, table.Signal.Bits).Reverse()
            from part in Enumerable.Range(0, entries.Length / depth)
            select ColumnOf(table, new ArraySegment<int>(entries, part * depth, depth), bit);
        TableLogic logic = target.NewTableLogic();
        var savings = new List<(Column Column, double Saving)>();
        foreach (Column column in columns.Distinct())
        {
            double before = target.AreaOf(logic);
            logic.Add([(0, depth)], 1, column.Bits);
            savings.Add((column, target.AreaOf(logic) - before));
        }

        int width = Math.Min(target.Device.Memory!.WidthAt(addressBits), MostWidth);
        return savings.Where(entry => entry.Column.Bits.Distinct().Count() > 1)
            .OrderByDescending(entry => entry.Saving)
            .Select((entry, rank) => (entry.Column, entry.Saving, Memory: rank / width))
            .GroupBy(entry => entry.Memory)
            .Select(memory =>
                new MemoryContents([.. memory.Select(entry => entry.Column)], memory.Sum(entry => entry.Saving)));
    }
}
