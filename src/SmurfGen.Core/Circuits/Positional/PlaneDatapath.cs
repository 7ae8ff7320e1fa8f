using System.Runtime.CompilerServices;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>
/// All of the bits in one clock. The top bits choose a cell, which has a base and a slope for each input with low bits.
/// Each low bit adds its part of the slope: when it is set if the slope rises, and when it is clear if it falls, so
/// that nothing is ever subtracted. With no low bits this is a plain table.
/// </summary>
/// <remarks>The thresholds are every cell's base, and then every cell's signed slope for each such input.</remarks>
/// <param name="Splits">How each input is read.</param>
/// <param name="ThresholdBits">The width of a base.</param>
/// <param name="SlopeShift">A slope of 1 rises by 2^SlopeShift across its cell.</param>
/// <param name="DroppedBits">The low bits of the sum that are not in the count.</param>
public sealed record PlaneDatapath(EquatableArray<Split> Splits, int ThresholdBits, int SlopeShift, int DroppedBits)
    : PositionalDatapath(Splits, ThresholdBits)
{
    public override int Clocks => 1;

    public override IReadOnlyList<(int Input, int Radix)> Radices =>
        [.. Splits.Select((split, input) => (input, 1 << split.TopBits))];

    public override int TableLength => Codewords * (1 + Sloped.Count);

    /// <summary>The inputs that have a slope.</summary>
    public IReadOnlyList<int> Sloped =>
        [.. Enumerable.Range(0, Splits.Count).Where(input => Splits[input].LowBits > 0)];

    // The entries are the bases, and for each slope what a clear bit adds and what a set bit adds.
    public override TermSum Sum => new(
        [.. Splits.Select(split => split.TopBits)],
        new(Strides()),
        [
            new Term(0, [], 0),
            .. Sloped.SelectMany((input, slope) => Enumerable.Range(1, Splits[input].LowBits).Select(place => new Term(
                (1 + (2 * slope)) * Codewords, [new Tap(input, BitOf(input, place), Codewords)], SlopeShift - place))),
        ],
        0,
        DroppedBits);

    public override string Shape =>
        $"{Segments}, 1 clock, {(Sloped.Count > 0 ? "a plane in each cell" : "a table")} "
        + $"with {ThresholdBits}-bit thresholds";

    /// <summary>
    /// The cell at each address. Addresses take the inputs' bits in turn, from the top, since a table is smallest when
    /// near addresses are near inputs.
    /// </summary>
    public int[] CellsByAddress()
    {
        (int Input, int Bit)[] bits = [.. AddressBits().Reverse()];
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

    /// <summary>What a slope adds for an input's low bits.</summary>
    [MethodImpl(Hot.Loop)]
    public int Rise(int slope, int low, int lowBits)
    {
        int sum = 0, size = Math.Abs(slope), bits = slope < 0 ? ~low : low;
        for (int place = 1; place <= lowBits; place++)
        {
            sum += ((bits >> (lowBits - place)) & 1) * Binary.Shift(size, SlopeShift - place);
        }

        return sum;
    }

    public override int[] Entries(IReadOnlyList<int> thresholds) =>
    [
        .. Column(thresholds, 0),
        .. from slope in Enumerable.Range(1, Sloped.Count)
           from sign in (int[])[-1, 1]
           from entry in Column(thresholds, slope)
           select Math.Max(sign * entry, 0),
    ];

    public override (int Min, int Max) CountBounds(EquatableArray<int> thresholds) =>
        (Column(thresholds, 0).Min() >> DroppedBits, LargestSum(thresholds) >> DroppedBits);

    public override Expression Busy(NetlistBuilder net) => new Sequencer(Clocks).Busy(net);

    public override Elaboration Elaborate(
        NetlistBuilder net, Control control, IReadOnlyList<Code> codes, IReadOnlyList<Lane> lanes)
    {
        Expression last = new Sequencer(Clocks).Elaborate(net, control);
        Expression[] tops =
            [.. codes.Select((code, input) => code.Value.Take(BitOf(input, 0), Math.Max(Splits[input].TopBits, 1)))];
        net.Paragraph("The cell that the inputs' top bits choose.");
        Expression address = net.Wire("cell_address", Expression.Join(AddressBits().Select(a => tops[a.Input][a.Bit])));
        int[] cells = CellsByAddress();
        return new Elaboration(last, tops, [.. lanes.Select(Output)]);

        Total Output(Lane lane)
        {
            int bits = Math.Max(Binary.Width(LargestSum(lane.Thresholds)), DroppedBits + 1);
            net.Paragraph($"{(Sloped.Count > 0 ? "The least sum" : "The entry")} of each cell, for {lane.Port}.");
            Expression total = LookUp(lane.Name + "_base", Column(lane.Thresholds, 0)).Resize(bits);
            foreach ((int input, int column) in Sloped.Select((input, slope) => (input, slope + 1)))
            {
                string name = $"{lane.Name}_slope{input}";
                net.Paragraph($"Each low bit of {codes[input].Port} adds its part of the cell's slope.");
                Expression size = LookUp(name, Column(lane.Thresholds, column).Select(Math.Abs));

                // A slope of 0 may count as either, so it goes with the rest.
                bool anyRises = Column(lane.Thresholds, column).Any(slope => slope > 0);
                Expression falls =
                    LookUp(name + "_falls", Column(lane.Thresholds, column).Select(s => s < 0 || !anyRises ? 1 : 0));
                for (int place = 1; place <= Splits[input].LowBits && place < size.Bits + SlopeShift; place++)
                {
                    Expression part = size.Take(place - SlopeShift, size.Bits + SlopeShift - place);
                    Expression adds = codes[input].Value[BitOf(input, place)] ^ falls;
                    total += net.Wire($"{name}_part{place}", adds.Choose(part, part.Literal(0))).Resize(bits);
                }
            }

            net.Paragraph("The count is taken on the one clock, and then held.");
            Expression sum = net.Wire(lane.Name + "_sum", total);
            var count = new Signal(lane.Name + "_count_q", bits - DroppedBits);
            return new Total(
                net.Register(count, 0, resets: true, new Rule(control.Busy, sum.Take(DroppedBits, count.Bits))));
        }

        Expression LookUp(string name, IEnumerable<int> column)
        {
            int[] byCell = [.. column];
            return net.Table(
                name, Binary.Width(byCell.Max()), [(address, cells.Length)], Array.ConvertAll(cells, c => byCell[c]));
        }
    }

    private IEnumerable<int> Column(IEnumerable<int> thresholds, int column) =>
        thresholds.Skip(column * Codewords).Take(Codewords);

    private IEnumerable<(int Input, int Bit)> AddressBits() =>
        from bit in Enumerable.Range(0, Splits.Max(split => split.TopBits)).Reverse()
        from input in Enumerable.Range(0, Splits.Count)
        where bit < Splits[input].TopBits
        select (input, bit);

    private int LargestSum(EquatableArray<int> thresholds)
    {
        int cells = Codewords;
        int[] lowBits = [.. Sloped.Select(input => Splits[input].LowBits)];
        return Enumerable.Range(0, cells).Max(cell => thresholds[cell]
            + lowBits.Select((bits, slope) => Rise(Math.Abs(thresholds[((slope + 1) * cells) + cell]), -1, bits))
                .Sum());
    }
}
