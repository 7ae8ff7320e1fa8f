using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>A run of one input's low bits, whose addend comes from a table of its own.</summary>
/// <param name="Input">The input.</param>
/// <param name="Skipped">Its low bits above the run.</param>
/// <param name="Bits">The length of the run.</param>
/// <param name="CoarseBits">The highest bits of the cell's address that the addend also depends on.</param>
public readonly record struct Group(int Input, int Skipped, int Bits, int CoarseBits)
{
    public int Entries => 1 << (Bits + CoarseBits);
}

/// <summary>
/// A multipartite table. A slope varies slowly, so a small table on a few top bits and a run of low bits can stand for
/// the product of the two, with fewer adders than a plane needs.
/// </summary>
/// <remarks>The thresholds are each cell's base, and then each group's table, the run varying fastest.</remarks>
public sealed record TableSumDatapath(
    EquatableArray<Split> Splits, int ThresholdBits, EquatableArray<Group> Groups, int DroppedBits)
    : OneClockDatapath(Splits, ThresholdBits, DroppedBits)
{
    public override int TableLength => StartOf(Groups.Count);

    public override TermSum Sum
    {
        get
        {
            int[] strides = Strides();
            (int Input, int Bit)[] address = [.. AddressBits];
            IEnumerable<Term> groups = Groups.Select((group, index) => new Term(
                StartOf(index),
                [
                    .. Enumerable.Range(0, group.Bits)
                        .Select(bit => new Tap(group.Input, LowestOf(group) + bit, 1 << bit)),
                    .. address.Take(group.CoarseBits).Select((at, place) => TopTap(at, group.Entries >> (place + 1))),
                ],
                0));
            var bases = new Term(0, [.. address.Select(at => TopTap(at, strides[at.Input] << at.Bit))], 0);
            EquatableArray<int> noCells = new(new int[Splits.Count]);
            return new TermSum(noCells, noCells, [bases, .. groups], 0, DroppedBits);

            Tap TopTap((int Input, int Bit) at, int stride) => new(at.Input, BitOf(at.Input, 0) + at.Bit, stride);
        }
    }

    public override string Shape =>
        $"{Segments}, 1 clock, a sum of {Groups.Count + 1} tables with {ThresholdBits}-bit thresholds";

    /// <summary>Where a group's table begins in the thresholds.</summary>
    public int StartOf(int group) => Codewords + Groups.Take(group).Sum(earlier => earlier.Entries);

    /// <summary>Where in the code a group's lowest bit is.</summary>
    public int LowestOf(Group group) => BitOf(group.Input, group.Skipped + group.Bits);

    protected override IEnumerable<Expression> Addends(
        NetlistBuilder net, IReadOnlyList<Code> codes, Expression address, Lane lane) => Groups.Select((group, index) =>
    {
        int lowest = LowestOf(group);
        net.Paragraph($"What bits {lowest + group.Bits - 1} to {lowest} of {codes[group.Input].Port}'s code add.");
        Expression own = Expression.Join(
            address.Take(address.Bits - group.CoarseBits, group.CoarseBits),
            codes[group.Input].Value.Take(lowest, group.Bits));
        int[] entries = [.. lane.Thresholds.Skip(StartOf(index)).Take(group.Entries)];
        return net.Table($"{lane.Name}_offset{index}", Binary.Width(entries.Max()), [(own, entries.Length)], entries);
    });

    protected override int LargestSum(EquatableArray<int> thresholds)
    {
        int[] cells = CellsByAddress(), sums = Array.ConvertAll(cells, cell => thresholds[cell]);
        foreach ((Group group, int start) in Groups.Select((group, index) => (group, StartOf(index))))
        {
            int[] most = Arrays.Of(
                1 << group.CoarseBits, row =>
                    thresholds.Span.Slice(start + (row << group.Bits), 1 << group.Bits).ToArray().Max());
            for (int address = 0; address < sums.Length; address++)
            {
                sums[address] += most[address / (sums.Length / most.Length)];
            }
        }

        return sums.Max();
    }
}
