using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// All of the bits in one clock. The top bits choose a cell, whose base is first in the thresholds, and the low bits
/// add to it. Nothing is ever subtracted.
/// </summary>
/// <param name="Splits">How each input is read.</param>
/// <param name="ThresholdBits">The width of a base.</param>
/// <param name="DroppedBits">The low bits of the sum that are not in the count.</param>
public abstract record OneClockDatapath(EquatableArray<Split> Splits, int ThresholdBits, int DroppedBits)
    : PositionalDatapath(Splits, ThresholdBits)
{
    public override int Clocks => 1;

    public override IReadOnlyList<(int Input, int Radix)> Radices =>
        [.. Splits.Select((split, input) => (input, 1 << split.TopBits))];

    /// <summary>
    /// The bits of a cell's address, the highest first. They are taken from each input in turn, since a table is
    /// smallest when near addresses are near inputs.
    /// </summary>
    protected IEnumerable<(int Input, int Bit)> AddressBits =>
        from bit in Enumerable.Range(0, Splits.Max(split => split.TopBits)).Reverse()
        from input in Enumerable.Range(0, Splits.Count)
        where bit < Splits[input].TopBits
        select (input, bit);

    /// <summary>The cell at each address.</summary>
    public int[] CellsByAddress()
    {
        (int Input, int Bit)[] bits = [.. AddressBits.Reverse()];
        int[] strides = Strides(), cells = new int[Codewords];
        for (int place = 0; place < bits.Length; place++)
        {
            for (int below = 0; below < 1 << place; below++)
            {
                cells[(1 << place) + below] = cells[below] + (strides[bits[place].Input] << bits[place].Bit);
            }
        }

        return cells;
    }

    public override (int Min, int Max) CountBounds(EquatableArray<int> thresholds) =>
        (thresholds.Take(Codewords).Min() >> DroppedBits, LargestSum(thresholds) >> DroppedBits);

    public override Expression Busy(NetlistBuilder net) => new Sequencer(Clocks).Busy(net);

    public override Elaboration Elaborate(
        NetlistBuilder net, Control control, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes)
    {
        Expression last = new Sequencer(Clocks).Elaborate(net, control);
        Expression[] tops =
            [.. codes.Select((code, input) => code.Value.Take(BitOf(input, 0), Math.Max(Splits[input].TopBits, 1)))];
        net.Paragraph("The cell that the inputs' top bits choose.");
        Expression address = net.Wire("cell_address", Expression.Join(AddressBits.Select(a => tops[a.Input][a.Bit])));
        return new Elaboration(last, tops, [.. lanes.Select(Output)]);

        Total Output(Lane lane)
        {
            int bits = Math.Max(Binary.Width(LargestSum(lane.Thresholds)), DroppedBits + 1);
            net.Paragraph($"{(TableLength > Codewords ? "The base" : "The entry")} of each cell, for {lane.Port}.");
            Expression[] addends =
                [ByCell(net, lane.Name + "_base", address, lane.Thresholds.Take(Codewords)), .. Addends(
                    net, codes, address, lane)];

            // The narrowest come first, so that the early sums are narrow too.
            net.Paragraph("The count is taken on the one clock, and then held.");
            addends = [.. addends.OrderBy(addend => addend.Bits).Select(addend => addend.Resize(bits))];
            Expression sum = addends[0];
            for (int index = 1; index < addends.Length; index++)
            {
                sum = net.Wire($"{lane.Name}_sum{index}", sum.RippleAdd(addends[index]));
            }

            var count = new Signal(lane.Name + "_count_q", bits - DroppedBits);
            return new Total(
                net.Register(count, 0, resets: true, new Rule(control.Busy, sum.Take(DroppedBits, count.Bits))));
        }
    }

    /// <summary>What the low bits add to a base.</summary>
    protected abstract IEnumerable<Expression> Addends(
        NetlistBuilder net, IReadOnlyList<Code> codes, Expression address, Lane lane);

    protected abstract int LargestSum(EquatableArray<int> thresholds);

    /// <summary>A table with an entry for each cell.</summary>
    protected Expression ByCell(NetlistBuilder net, string name, Expression address, IEnumerable<int> entries)
    {
        int[] byCell = [.. entries];
        return net.Table(
            name,
            Binary.Width(byCell.Max()),
            [(address, byCell.Length)],
            Array.ConvertAll(CellsByAddress(), cell => byCell[cell]));
    }
}
