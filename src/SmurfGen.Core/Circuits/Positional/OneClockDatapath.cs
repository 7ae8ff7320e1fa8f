using SmurfGen.Core.Netlists;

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
        int[] strides = Arrays.Strides(Radices.Select(digit => digit.Radix)), cells = new int[Codewords];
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
                cell.LookUp(lane.Name + "_base", lane.Entries.Take(Codewords), -Bias(lane.Entries), bits),
                .. Addends(net, codes, cell, lane),
            ];

            // The narrowest come first, so that the early sums are narrow too.
            net.Paragraph("The sum.");
            addends = [.. addends.OrderBy(addend => addend.Bits).Select(addend => addend.Resize(bits))];
            Expression sum = addends[0];
            for (int index = 1; index < addends.Length; index++)
            {
                sum = net.Wire($"{lane.Name}_sum{index}", sum.RippleAdd(addends[index]));
            }

            return sum.Take(DroppedBits, bits - DroppedBits);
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
        public Expression LookUp(string name, IEnumerable<int> entries, int constant = 0, int bits = Limits.MaxSumBits)
        {
            int[] byCell = [.. entries];
            if (Net.Medium == Medium.Software)
            {
                Expression entry = AsStored(name, byCell, Binary.Width(byCell.Max()));
                return constant == 0
                    ? entry
                    : Net.Wire(name + "_less_bias", entry.Resize(bits) + new Constant(bits, 0).Literal(constant));
            }

            int[] byAddress =
                Array.ConvertAll(Datapath.CellsByAddress(), at => (byCell[at] + constant) & ((1 << bits) - 1));
            return Net.Table(name, Binary.Width(byAddress.Max()), [(Address, byAddress.Length)], byAddress);
        }

        /// <summary>A signed entry's size, and whether it is negative. A 0 may count as either.</summary>
        public (Expression Size, Expression IsNegative) LookUpSigned(string name, int[] entries)
        {
            if (Net.Medium == Medium.Gates || entries.Min() >= 0)
            {
                bool anyPositive = entries.Max() > 0;
                return (
                    LookUp(name, entries.Select(Math.Abs)),
                    LookUp(name + "_falls", entries.Select(entry => entry < 0 || !anyPositive ? 1 : 0)));
            }

            int bits = Binary.Width(entries.Max(Math.Abs));
            Expression word = AsStored(name + "_signed", entries, bits + 1), sign = word[bits];
            return (Net.Wire(name, (word.Resize(bits) ^ sign.Repeat(bits)) + sign.Resize(bits)), sign);
        }

        private Expression AsStored(string name, int[] entries, int bits) =>
            Net.Table(name, bits, Tops.Zip(Datapath.Radices, (top, digit) => (top, digit.Radix)), entries);
    }
}
