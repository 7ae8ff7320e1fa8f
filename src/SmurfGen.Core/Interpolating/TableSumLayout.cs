using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Core.Interpolating;

/// <summary>
/// A <see cref="TableSumDatapath"/> to be fitted. Its real table follows from planes on the same cells, by averaging
/// their slopes over each group's coarser cells.
/// </summary>
internal sealed record TableSumLayout(EquatableArray<Split> Splits, EquatableArray<Group> Groups, int Dropped) : Layout(
    Splits)
{
    private readonly TableSumDatapath datapath = new(Splits, 1, Groups, Dropped);
    private readonly int cells = 1 << Splits.Sum(split => split.TopBits);

    public override int Clocks => 1;

    public override int Entries => cells + Groups.Sum(group => group.Entries);

    public override int Gain => 1;

    public override int DroppedBits => Dropped;

    public override IEnumerable<int> Sizes =>
        [.. base.Sizes, -Dropped, Groups.Count, -Groups.Count, .. Groups.Select(group => group.CoarseBits)];

    public override double Noise => 0.25 * Math.Sqrt(1 + Groups.Count);

    /// <summary>
    /// Each input's low bits in one run or in two, of which the lower is worth less and needs fewer top bits.
    /// </summary>
    public static TableSumLayout Of(EquatableArray<Split> splits, int coarseBits, bool halved, int dropped) => new(
        splits,
        [
            .. splits.SelectMany((split, input) => (halved ? split.LowBits / 2 : 0) is > 1 and var upper
                ? [new(input, 0, upper, coarseBits), new(
                    input, upper, split.LowBits - upper, Math.Max(coarseBits - upper, 0))]
                : (Group[])[new(input, 0, split.LowBits, coarseBits)]).Where(group => group.Bits > 0),
        ],
        dropped);

    public override Datapath Datapath(int bits, int start) => datapath with { ThresholdBits = bits };

    public override RealFit Adapt(Layout ideal, RealFit fit)
    {
        int[] byAddress = datapath.CellsByAddress();
        double[] entries = new double[Entries], lost = new double[cells], worst = new double[cells];
        Array.Copy(fit.Entries, entries, cells);
        foreach ((Group group, int start) in Groups.Select((group, index) => (group, datapath.StartOf(index))))
        {
            int column = cells * ideal.Splits.Take(group.Input + 1)
                .Count(split => split.LowBits > 0), span = cells >> group.CoarseBits;
            double step = 1.0 / (1 << (group.Skipped + group.Bits)), reach = step * ((1 << group.Bits) - 1);
            for (int row = 0; row < 1 << group.CoarseBits; row++)
            {
                int[] own = byAddress.AsSpan(row * span, span).ToArray();
                double slope = own.Average(cell => fit.Entries[column + cell]);
                foreach (int cell in own)
                {
                    double error = Math.Abs(fit.Entries[column + cell] - slope) * reach;
                    entries[cell] -= Math.Abs(slope) * reach / 2;
                    (lost[cell], worst[cell]) = (lost[cell] + (error * error / 16), worst[cell] + (error / 2));
                }

                for (int value = 0; value < 1 << group.Bits; value++)
                {
                    entries[start + (row << group.Bits) + value] = (slope * step * value) - Math.Min(slope * reach, 0);
                }
            }
        }

        double mean = lost.Average(Math.Sqrt);
        return new RealFit(entries, Math.Sqrt((fit.Mean * fit.Mean) + (mean * mean)), fit.Max + (worst.Max() / 2));
    }

    [MethodImpl(Hot.Loop)]
    public override Influence InfluenceOn(int[][] codes)
    {
        var influence = new Influence(Entries);
        foreach (Term term in datapath.Sum.Terms)
        {
            for (int sample = 0; sample < codes[0].Length; sample++)
            {
                int entry = term.Offset;
                foreach (Tap tap in term.Taps.Span)
                {
                    entry += ((codes[tap.Input][sample] >> tap.Bit) & 1) * tap.Stride;
                }

                influence.Add(entry, sample, 0);
            }
        }

        return influence.Close();
    }

    public override double Coefficient(int entry, int key) => 1;

    public override bool IsLevel(int entry) => entry < cells;

    public override void Changes(int entry, int from, int to, Influence influence, int[] changes) =>
        changes.AsSpan(0, influence.Keys[entry].Length).Fill(to - from);

    public override Interval Extent(double[] real) =>
        new(real.Take(cells).Min(), real.Zip(Rises(real), (least, rise) => least + rise).Max());

    public override WorkingTable Round(double[] real, double zero, double unit, int bits)
    {
        // One more bit in a table is one more adder, which a few entries are not worth.
        int top = (1 << bits) - 1;
        int[] most = new int[Entries];
        foreach ((Group group, int start) in Groups.Select((group, index) => (group, datapath.StartOf(index))))
        {
            double largest = real.Skip(start).Take(group.Entries).Max() / unit;
            most.AsSpan(start, group.Entries).Fill((1 << Binary.Width((int)Math.Min(0.85 * largest, top))) - 1);
        }

        double[] whole = Arrays.Of(Entries, entry => Math.Min(Math.Round(real[entry] / unit), most[entry]));
        double[] rises = Rises(whole), exact = Rises(real);
        for (int cell = 0; cell < cells; cell++)
        {
            most[cell] = Math.Max(top - (int)rises[cell], 0);
            double middle = (real[cell] + (exact[cell] / 2) - zero) / unit;
            whole[cell] = Math.Round(new Interval(0, most[cell]).Clamp(middle - (rises[cell] / 2)));
        }

        return new Tables(this, Array.ConvertAll(whole, entry => (int)entry), most);
    }

    /// <summary>The most that the groups add in each cell.</summary>
    private double[] Rises(double[] entries)
    {
        int[] byAddress = datapath.CellsByAddress();
        double[] rises = new double[cells];
        foreach ((Group group, int start) in Groups.Select((group, index) => (group, datapath.StartOf(index))))
        {
            for (int address = 0; address < cells; address++)
            {
                int first = start + ((address / (cells >> group.CoarseBits)) << group.Bits);
                rises[byAddress[address]] += Math.Max(entries[first], entries[first + (1 << group.Bits) - 1]);
            }
        }

        return rises;
    }

    private sealed class Tables(TableSumLayout layout, int[] entries, int[] most) : WorkingTable(entries)
    {
        // Where each table begins, the bases first, and where the last one ends.
        private readonly int[] starts =
            [0, .. Enumerable.Range(0, layout.Groups.Count + 1).Select(layout.datapath.StartOf)];

        public override bool Allows(int entry, int value) => value >= 0 && value <= most[entry];

        public override int Neighbour(int entry, SeededRandom random)
        {
            int table = TableOf(entry), size = starts[table + 1] - starts[table];
            return size == 1
                ? entry
                : starts[table] + ((entry - starts[table]) ^ (1 << random.Next(Binary.Log2(size))));
        }

        public override (int Entry, int Change)? Partner(int entry, int value, SeededRandom random) => null;

        public override Action<int, int> Track(TableLogic logic)
        {
            int[] order =
                [.. layout.datapath.CellsByAddress(), .. Enumerable.Range(layout.cells, Entries.Length - layout.cells)];
            int[] places = Arrays.Inverse(order);
            TableLogic.Tree[] trees = Arrays.Of(starts.Length - 1, table =>
            {
                int[] own = order.AsSpan(starts[table], starts[table + 1] - starts[table]).ToArray();
                return logic.Add(
                    [(table, own.Length)], Binary.Width(own.Max(e => most[e])), Array.ConvertAll(own, e => Entries[e]));
            });
            return (entry, value) => trees[TableOf(entry)].Set(places[entry] - starts[TableOf(entry)], value);
        }

        private int TableOf(int entry) => Array.BinarySearch(starts, entry) is var at && at >= 0 ? at : ~at - 1;
    }
}
