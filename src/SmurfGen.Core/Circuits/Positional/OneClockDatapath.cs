using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// All of the bits at once, with no registers. The top bits choose a cell, whose base is first in the table, and the
/// low bits add to it.
/// </summary>
/// <param name="Splits">How each input is read.</param>
/// <param name="EntryBits">The width of a base.</param>
/// <param name="DroppedBits">The low bits of the sum that are not in the count.</param>
public abstract record OneClockDatapath(EquatableArray<Split> Splits, int EntryBits, int DroppedBits)
    : PositionalDatapath(Splits, EntryBits)
{
    public override Timebase? Timebase => null;

    public override IReadOnlyList<(int Input, int Radix)> Radices =>
        [.. Splits.Select((split, input) => (input, 1 << split.TopBits))];

    /// <summary>
    /// The bits of a cell's address, the highest first. They are taken from each input in turn, since a table is
    /// smallest when near addresses are near inputs.
    /// </summary>
    public IEnumerable<(int Input, int Bit)> AddressBits =>
        from bit in Enumerable.Range(0, Splits.Max(split => split.TopBits)).Reverse()
        from input in Enumerable.Range(0, Splits.Count)
        where bit < Splits[input].TopBits
        select (input, bit);

    /// <summary>A part of the table that has an entry for each cell.</summary>
    protected TablePart CellPart(string name) => new(name, [.. Radices.Select(digit => digit.Radix)]);

    /// <summary>The cell at each address.</summary>
    public int[] CellsByAddress()
    {
        (int Input, int Bit)[] bits = [.. AddressBits.Reverse()];
        int[] strides = Arrays.Strides(Radices.Select(digit => digit.Radix));
        int[] cells = new int[Codewords];
        for (int place = 0; place < bits.Length; place++)
        {
            for (int below = 0; below < 1 << place; below++)
            {
                cells[(1 << place) + below] = cells[below] + (strides[bits[place].Input] << bits[place].Bit);
            }
        }

        return cells;
    }

    public override (int Min, int Max) CountBounds(EquatableArray<int> entries)
    {
        (int least, int most) = SumBounds(entries);
        return (least >> DroppedBits, most >> DroppedBits);
    }

    public override Elaboration Elaborate(
        NetlistBuilder net, Clocking clocking, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes)
    {
        net.Paragraph("The cell that the inputs' top bits choose.");
        Expression[] tops =
        [
            .. codes.Select((code, input) =>
                net.Wire($"segment{input}", code.Value.Take(BitOf(input, 0), Math.Max(Splits[input].TopBits, 1)))),
        ];
        Expression address = net.Wire("cell_address", Expression.Join(AddressBits.Select(a => tops[a.Input][a.Bit])));
        var cell = new Cell(this, net, tops, address);
        return new Elaboration([.. lanes.Select(Output)]) { Digits = tops };

        Expression Output(Lane lane)
        {
            int bits = Math.Max(Binary.Width(SumBounds(lane.Entries).Max), DroppedBits + 1);
            net.Paragraph($"{(TableLength > Codewords ? "The base" : "The entry")} of each cell, for {lane.Port}.");
            Expression[] addends =
            [
                cell.Base(lane.Name + "_base", lane.Entries.Take(Codewords), -Bias(lane.Entries), bits),
                .. Addends(net, codes, cell, lane),
            ];
            return TruncatedProduct.Sum(net, lane.Name, addends, bits).Take(DroppedBits, bits - DroppedBits);
        }
    }

    /// <summary>What the low bits add to a base, as unsigned words that are too large by <see cref="Bias"/>.</summary>
    protected abstract IEnumerable<Expression> Addends(
        NetlistBuilder net, IReadOnlyList<Code> codes, Cell cell, Lane lane);

    public virtual int Bias(EquatableArray<int> entries) => 0;

    protected abstract (int Min, int Max) SumBounds(EquatableArray<int> entries);

    /// <summary>The chosen cell while it is elaborated.</summary>
    protected sealed record Cell(OneClockDatapath Datapath, NetlistBuilder Net, Expression[] Tops, Expression Address)
    {
        /// <summary>An unsigned entry, plus a constant, to within a width. Gates hold the two in one table.</summary>
        public Expression Base(string name, IEnumerable<int> entries, int constant, int bits)
        {
            bool isApart = Net.Medium == Medium.Software;
            int[] stored = [.. isApart ? entries : entries.Select(entry => (entry + constant) & ((1 << bits) - 1))];
            Expression entry = LookUp(name, stored, Binary.Width(stored.Max()));
            return isApart && constant != 0
                ? Net.Wire(name + "_less_bias", entry.Resize(bits) + new Constant(bits, 0).Literal(constant))
                : entry;
        }

        /// <summary>The cell's entry: by its address in gates, and as the table is stored in software.</summary>
        public Expression LookUp(string name, int[] byCell, int bits) => Net.Medium == Medium.Software
            ? Net.Table(name, bits, Tops.Zip(Datapath.Radices, (top, digit) => (top, digit.Radix)), byCell)
            : Net.Table(
                name, bits, [(Address, byCell.Length)], Array.ConvertAll(Datapath.CellsByAddress(), at => byCell[at]));
    }
}
