using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// A <see cref="TableSumDatapath"/> to be fitted. Its real table follows from planes on the same cells, by averaging
/// their slopes over each of a group's rows.
/// </summary>
internal sealed record TableSumLayout(EquatableArray<Split> Splits, EquatableArray<Group> Groups, int Dropped)
    : Layout(Splits)
{
    // One more bit in a table is one more adder, so the largest offsets are cut by up to this much to save it.
    private const double KeptOfLargest = 0.85;

    private readonly TableSumDatapath datapath = new(Splits, 1, Groups, Dropped);
    private readonly int cells = 1 << Splits.Sum(split => split.TopBits);

    public override int Clocks => 1;

    public override int Entries => cells + Groups.Sum(group => group.Entries);

    public override int Gain => 1;

    public override int DroppedBits => Dropped;

    public override IEnumerable<int> Dimensions =>
        [.. base.Dimensions, -Dropped,
            .. Groups.SelectMany(group => (int[])[group.Input, -group.Input, group.Entries])];

    public override double Noise => MeanRounding * Math.Sqrt(1 + Groups.Count);

    private IEnumerable<(Group Group, int Start, int[] Rows)> Tables =>
        Groups.Select((group, index) => (group, datapath.StartOf(index), datapath.RowsByCell(group.CoarseBits)));

    /// <summary>The share of a cell's side from a run's least value to its greatest.</summary>
    public static double Reach(Group group) => ((1 << group.Bits) - 1.0) / (1 << (group.Skipped + group.Bits));

    /// <summary>
    /// A row's real offsets for a slope: from the run's middle if it is mirrored, or else from the least.
    /// </summary>
    public static IEnumerable<double> Offsets(Group group, double slope) => Enumerable.Range(0, group.RowLength)
        .Select(value => group.IsMirrored
            ? slope * (value + 0.5) / (1 << (group.Skipped + group.Bits))
            : (slope * value / (1 << (group.Skipped + group.Bits))) - Math.Min(slope * Reach(group), 0));

    /// <summary>
    /// The nearest entry to an offset in steps. A mirrored entry stands for half a step more than it is.
    /// </summary>
    public static int Round(Group group, double offset) => (int)Math.Floor(offset + (group.IsMirrored ? 0 : 0.5));

    /// <summary>The mean of each row's slopes.</summary>
    public static double[] MeanByRow(ReadOnlySpan<double> slopes, int[] rows, int count)
    {
        double[] means = new double[count];
        for (int cell = 0; cell < rows.Length; cell++)
        {
            means[rows[cell]] += slopes[cell] * count / rows.Length;
        }

        return means;
    }

    public override Datapath Datapath(int bits, int start) => datapath with { EntryBits = bits };

    public override RealFit Adapt(Layout ideal, RealFit fit)
    {
        double[] entries = [.. fit.Entries.Take(cells), .. new double[Entries - cells]];
        double[] squares = new double[cells];
        double[] worst = new double[cells];
        foreach ((Group group, int start, int[] rows) in Tables)
        {
            ReadOnlySpan<double> slopes = PlaneLayout.SlopesOf(ideal, fit, group.Input);
            double[] means = MeanByRow(slopes, rows, group.Rows);
            double reach = Reach(group);
            means.SelectMany(slope => Offsets(group, slope)).ToArray().CopyTo(entries, start);
            for (int cell = 0; cell < cells; cell++)
            {
                // The wrong slope is off by half of this at the run's ends, and by a quarter on average.
                double error = Math.Abs(slopes[cell] - means[rows[cell]]) * reach;
                if (!group.IsMirrored)
                {
                    entries[cell] -= Math.Abs(means[rows[cell]]) * reach / 2;
                }

                squares[cell] += error * error / 16;
                worst[cell] += error / 2;
            }
        }

        double mean = squares.Average(Math.Sqrt);
        return new RealFit(entries, Math.Sqrt((fit.Mean * fit.Mean) + (mean * mean)), fit.Max + (worst.Max() / 2));
    }

    // A key is 1 where an entry is added, and −1 where its inverse is, which is −1 less the entry.
    [MethodImpl(Hot.Loop)]
    public override Influence InfluenceOn(int[][] codes)
    {
        int[] cellOf = PlaneLayout.CellsOf(Splits, codes);
        int[] starts = new int[cellOf.Length];
        var influence = new Influence(Entries) { Starts = starts };
        for (int sample = 0; sample < cellOf.Length; sample++)
        {
            influence.Add(cellOf[sample], sample, 1);
        }

        foreach ((Group group, int start, int[] rows) in Tables)
        {
            int[] inputCodes = codes[group.Input];
            int lowest = datapath.LowestOf(group);
            int length = group.RowLength;
            for (int sample = 0; sample < inputCodes.Length; sample++)
            {
                int run = inputCodes[sample] >> lowest;
                int inverts = group.IsMirrored && (run & length) == 0 ? -1 : 0;
                influence.Add(
                    start + (rows[cellOf[sample]] * length) + ((run ^ inverts) & (length - 1)), sample, inverts | 1);
                starts[sample] += inverts;
            }
        }

        return influence.Close();
    }

    public override double Coefficient(int entry, int key) => key;

    public override bool IsLevel(int entry) => entry < cells;

    public override Interval Extent(double[] real)
    {
        (double[] least, double[] most) = Reaches(real, whole: false);
        return new Interval(real.Zip(least, (a, b) => a + b).Min(), real.Zip(most, (a, b) => a + b).Max());
    }

    public override WorkingTable Round(double[] real, double zero, double unit, int bits)
    {
        int top = (1 << bits) - 1;
        double[] whole = new double[Entries];
        (int Least, int Most)[] bounds = new (int, int)[Entries];
        foreach ((Group group, int start, _) in Tables)
        {
            double largest = real.Skip(start).Take(group.Entries).Max(Math.Abs) / unit;
            int widest = (1 << Binary.Width((int)Math.Min(KeptOfLargest * largest, top))) - 1;
            widest = Math.Min(widest, group.IsMirrored ? top / 2 : top);
            for (int first = start; first < start + group.Entries; first += group.RowLength)
            {
                // A mirrored row may not reach further than it does now, or a sum could fall below 0.
                int end = first + group.RowLength;
                int farthest = Round(group, Math.Abs(real[end - 1]) / unit);
                int most = group.IsMirrored ? Math.Min(farthest, widest) : widest;
                int least = group.IsMirrored ? ~most : 0;
                for (int entry = first; entry < end; entry++)
                {
                    whole[entry] = Binary.Clamp(Round(group, real[entry] / unit), least, most);
                    bounds[entry] = (least, most);
                }
            }
        }

        ((double[] low, double[] high), (double[] realLow, double[] realHigh)) =
            (Reaches(whole, whole: true), Reaches(real, whole: false));
        for (int cell = 0; cell < cells; cell++)
        {
            bounds[cell] = ((int)-low[cell], (int)Math.Max(top - high[cell], -low[cell]));
            double middle = (real[cell] + ((realLow[cell] + realHigh[cell]) / 2) - zero) / unit;
            whole[cell] = Math.Round(
                new Interval(bounds[cell].Least, bounds[cell].Most).Clamp(middle - ((low[cell] + high[cell]) / 2)));
        }

        return new BoundedEntries(this, Array.ConvertAll(whole, entry => (int)entry), bounds);
    }

    /// <summary>The least and the most that the groups add in each cell.</summary>
    private (double[] Least, double[] Most) Reaches(double[] entries, bool whole)
    {
        double[] least = new double[cells];
        double[] most = new double[cells];
        double half = whole ? 0.5 : 0;
        foreach ((Group group, int start, int[] rows) in Tables)
        {
            for (int cell = 0; cell < cells; cell++)
            {
                int first = start + (rows[cell] * group.RowLength);
                double last = entries[first + group.RowLength - 1];
                if (group.IsMirrored)
                {
                    least[cell] -= Math.Abs(last + half) + half;
                }

                most[cell] += group.IsMirrored ? Math.Abs(last + half) - half : Math.Max(entries[first], last);
            }
        }

        return (least, most);
    }

    private sealed class BoundedEntries(TableSumLayout layout, int[] entries, (int Least, int Most)[] bounds)
        : WorkingTable(entries)
    {
        // Where each table begins, the bases first, and where the last one ends.
        private readonly int[] starts =
            [0, .. Enumerable.Range(0, layout.Groups.Count + 1).Select(layout.datapath.StartOf)];

        public override bool Allows(int entry, int value) =>
            value >= bounds[entry].Least && value <= bounds[entry].Most;

        public override int Neighbour(int entry, SeededRandom random)
        {
            int table = TableOf(entry);
            int size = starts[table + 1] - starts[table];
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
            int bias = layout.datapath.Bias(new(Entries));
            TableLogic.Tree[] trees = Arrays.Of(starts.Length - 1, table =>
            {
                int[] members = order.AsSpan(starts[table], starts[table + 1] - starts[table]).ToArray();
                return logic.Add(
                    [(table, members.Length)],
                    Binary.Width(members.Max(entry => bounds[entry].Most - Math.Min(bounds[entry].Least, 0))),
                    Array.ConvertAll(members, entry => Stored(entry, Entries[entry])));
            });
            return (entry, value) =>
                trees[TableOf(entry)].Set(places[entry] - starts[TableOf(entry)], Stored(entry, value));

            int Stored(int entry, int value) => entry < layout.cells ? value - bias : value;
        }

        private int TableOf(int entry) => Array.BinarySearch(starts, entry) is var at && at >= 0 ? at : ~at - 1;
    }
}
