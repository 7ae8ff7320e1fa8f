using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>A run of one input's low bits, whose addend comes from a table of its own.</summary>
/// <param name="Input">The input.</param>
/// <param name="Skipped">Its low bits above the run.</param>
/// <param name="Bits">The length of the run.</param>
/// <param name="CoarseBits">How many of each input's highest bits choose the table's row.</param>
public sealed record Group(int Input, int Skipped, int Bits, EquatableArray<int> CoarseBits)
{
    /// <summary>
    /// Whether a row holds signed offsets for the run's upper half alone. In the lower half, the run and the entry are
    /// both inverted, which mirrors a line about its middle.
    /// </summary>
    public bool IsMirrored { get; init; }

    public int Rows => 1 << CoarseBits.Sum();

    public int RowLength => 1 << (IsMirrored ? Bits - 1 : Bits);

    public int Entries => Rows * RowLength;
}

/// <summary>
/// De Dinechin and Tisserand's multipartite table. A slope varies slowly, so a small table on a few top bits and a run
/// of low bits can stand for the product of the two, with fewer adders than a plane needs.
/// </summary>
/// <remarks>The table has each cell's base, and then each group's rows.</remarks>
public sealed record TableSumDatapath(
    EquatableArray<Split> Splits, int EntryBits, EquatableArray<Group> Groups, int DroppedBits)
    : OneClockDatapath(Splits, EntryBits, DroppedBits)
{
    public override IReadOnlyList<TablePart> Parts =>
    [
        CellPart("base"),
        .. Groups.Select(group => new TablePart("offset", [group.RowLength, group.Rows])
        {
            Input = group.Input,
            IsSigned = group.IsMirrored,
            IsByCodeword = false,
        }),
    ];

    public override string Summary =>
        $"{Segments}, 1 clock, a sum of {Groups.Count + 1} tables with {EntryBits}-bit thresholds";

    public override string Legend => "The inputs' top bits choose a cell, with a base. The low bits add the entries of "
        + $"{Words.Count(Groups.Count, "small table")}, which follow the bases in the JSON's thresholds.";

    /// <summary>Where a group's rows begin in the table.</summary>
    public int StartOf(int group) => Codewords + Groups.Take(group).Sum(earlier => earlier.Entries);

    /// <summary>Where in the code a group's lowest bit is.</summary>
    public int LowestOf(Group group) => BitOf(group.Input, group.Skipped + group.Bits);

    /// <summary>How many of the highest bits of a cell's address each input has.</summary>
    public EquatableArray<int> LeadingBits(int count) =>
        [.. Splits.Select((_, input) => AddressBits.Take(count).Count(at => at.Input == input))];

    /// <summary>The row that each cell takes, given each input's bits that choose it.</summary>
    public int[] RowsByCell(EquatableArray<int> coarseBits)
    {
        (int Input, int Bit)[] bits = [.. RowBits(coarseBits)];
        int[] strides = Arrays.Strides(Radices.Select(digit => digit.Radix));
        int[] rows = new int[Codewords];
        foreach ((int input, int bit) in bits)
        {
            for (int cell = 0, place = strides[input] << bit; cell < rows.Length; cell++)
            {
                rows[cell] = (rows[cell] << 1) | ((cell & place) == 0 ? 0 : 1);
            }
        }

        return rows;
    }

    protected override IEnumerable<Expression> Addends(
        NetlistBuilder net, IReadOnlyList<Code> codes, Cell cell, Lane lane) => Groups.Select((group, index) =>
    {
        int lowest = LowestOf(group);
        string name = $"{lane.Name}_offset{index}";
        net.Paragraph($"What bits {lowest + group.Bits - 1} to {lowest} of {codes[group.Input].Port}'s code add."
            + (group.IsMirrored ? " Their lower half mirrors the upper." : ""));
        Expression run = codes[group.Input].Value.Take(lowest, group.Bits);
        Expression mirrors = group.IsMirrored ? ~run[group.Bits - 1] : Expression.Zero;
        int stored = Binary.Log2(group.RowLength);
        Expression address = Expression.Join(
        [
            .. RowBits(group.CoarseBits).Select(at => cell.Tops[at.Input][at.Bit]),
            run.Resize(stored) ^ mirrors.Repeat(stored),
        ]);
        int[] entries = EntriesOf(index, lane.Entries);
        int bits = WidthOf(group, entries);
        Expression entry = net.Table(name, bits, [(address, entries.Length)], entries);

        // Inverting a sign adds a bias, and spares the adders from extending it.
        return !group.IsMirrored ? entry : net.Wire(
            name + "_biased",
            Expression.Join(entry[bits - 1] ^ ~mirrors, entry.Resize(bits - 1) ^ mirrors.Repeat(bits - 1)));
    });

    public override int Bias(EquatableArray<int> entries) => Groups
        .Select((group, index) => group.IsMirrored ? 1 << (WidthOf(group, EntriesOf(index, entries)) - 1) : 0).Sum();

    protected override (int Min, int Max) SumBounds(EquatableArray<int> entries)
    {
        int[] least = [.. entries.Take(Codewords)];
        int[] most = [.. least];
        foreach ((Group group, int[] groupEntries) in Groups.Select((group, i) => (group, EntriesOf(i, entries))))
        {
            int[] rows = RowsByCell(group.CoarseBits);
            int[] reach = Arrays.Of(
                group.Rows, row => groupEntries.AsSpan(row * group.RowLength, group.RowLength).ToArray().Max(Size));
            for (int cell = 0; cell < rows.Length; cell++)
            {
                if (group.IsMirrored)
                {
                    least[cell] += ~reach[rows[cell]];
                }

                most[cell] += reach[rows[cell]];
            }
        }

        return (least.Min(), most.Max());
    }

    private static int Size(int entry) => Math.Max(entry, ~entry);

    public static int WidthOf(Group group, int[] entries) =>
        Binary.Width(group.IsMirrored ? (2 * entries.Max(Size)) + 1 : entries.Max());

    private int[] EntriesOf(int group, EquatableArray<int> entries) =>
        entries.Span.Slice(StartOf(group), Groups[group].Entries).ToArray();

    private IEnumerable<(int Input, int Bit)> RowBits(EquatableArray<int> coarseBits) =>
        AddressBits.Where(at => at.Bit >= Splits[at.Input].TopBits - coarseBits[at.Input]);
}
