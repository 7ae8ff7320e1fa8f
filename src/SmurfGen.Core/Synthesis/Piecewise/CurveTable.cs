using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// A curve's table: one of each segment's choices. It stays in the envelope whichever they are. Its columns are the
/// base, the coefficients and the fold's corrections, in that order.
/// </summary>
internal sealed class CurveTable
{
    // What a choice asks of the arithmetic. A wider coefficient, or one of another sign, widens that for every segment.
    private static readonly Func<SegmentChoice, int>[] Demands =
    [
        choice => Binary.Width(Math.Abs(choice.Slope)),
        choice => choice.Slope < 0 ? 1 : 0,
        choice => choice.Slope > 0 ? 1 : 0,
        choice => Binary.Width(Math.Abs(choice.Curvature)),
    ];

    private readonly int rests;

    private CurveTable(
        Segmentation segments,
        CurveDatapath datapath,
        SegmentChoice[][] choices,
        Corrections[] corrections,
        SegmentEntries[] entries)
    {
        Segments = segments;
        Choices = choices;
        Corrections = corrections;
        Entries = entries;
        Datapath = datapath with { Rests = [.. corrections.Select(set => Wrap(Math.Max(-set.Least, 0), datapath))] };
        rests = Datapath.Rests.Sum();
        Sources = Arrays.Of(entries.Length, address => choices[address] is null ? Twin(address) : address);
    }

    public Segmentation Segments { get; }

    public CurveDatapath Datapath { get; }

    /// <summary>Each segment's choices; null for one that no input reaches.</summary>
    public SegmentChoice[][] Choices { get; }

    /// <summary>The values that each of the fold's corrections may take.</summary>
    public Corrections[] Corrections { get; }

    /// <summary>What each segment has now.</summary>
    public SegmentEntries[] Entries { get; }

    /// <summary>
    /// The segment whose entries each address holds. An unreached one copies another, which takes no gates.
    /// </summary>
    public int[] Sources { get; }

    public int Columns => Datapath.Degree + 1 + Corrections.Length;

    /// <summary>
    /// A first table from up to so many choices for each segment; null if the datapath cannot stay in the envelope.
    /// </summary>
    public static CurveTable? Of(Segmentation segments, CurveDatapath datapath, int mostChoices)
    {
        if (segments.Solve(datapath, mostChoices) is not { } choices)
        {
            return null;
        }

        foreach (Func<SegmentChoice, int> demand in Demands)
        {
            int unavoidable = segments.Used.Max(segment => choices[segment].Min(demand));
            foreach (int segment in segments.Used)
            {
                choices[segment] = [.. choices[segment].Where(choice => demand(choice) <= unavoidable)];
            }
        }

        IEnumerable<SegmentChoice[]> used = segments.Used.Select(segment => choices[segment]);
        IEnumerable<Corrections[]> combinations = [[]];
        for (int column = 0; column < datapath.Rests.Count; column++)
        {
            Corrections[] sets = [.. Piecewise.Corrections.For(used, column, datapath.GuardBits)];
            combinations = combinations.SelectMany(_ => sets, Corrections[] (earlier, set) => [.. earlier, set]);
        }

        foreach (Corrections[] corrections in combinations)
        {
            if (FirstEntries(segments, choices, corrections) is { } entries)
            {
                return new CurveTable(segments, datapath, choices, corrections, entries);
            }
        }

        return null;
    }

    public FittedBlock BlockOn(EquatableArray<InputPort> ports) =>
        new(
            ports,
            Datapath,
            [new Output([.. Enumerable.Range(0, Columns).SelectMany(ColumnOf)], Segments.Envelope.Port)]);

    /// <summary>A column's entry at each address.</summary>
    public IEnumerable<int> ColumnOf(int column) => Sources.Select(segment => Entry(Entries[segment], column));

    /// <summary>The most bits that gates could need for a column, whatever is chosen.</summary>
    public int WidthOf(int column)
    {
        if (!IsCoefficient(column))
        {
            return Datapath.EntryBits;
        }

        IEnumerable<SegmentChoice> all = Segments.Used.SelectMany(segment => Choices[segment]);
        return Binary.Width(all.Max(choice => Word(Coefficient(choice, column), column)));
    }

    public int Entry(SegmentEntries entries, int column)
    {
        if (IsCoefficient(column))
        {
            return Coefficient(entries.Choice, column);
        }

        int side = column - Datapath.Degree - 1;
        return column == 0
            ? Wrap(entries.Base - rests, Datapath)
            : Wrap((side == 0 ? entries.First : entries.Second) + Datapath.Rests[side], Datapath);
    }

    /// <summary>
    /// An entry as gates hold it. A coefficient is a size and a sign, but for the slope of Horner's rule.
    /// </summary>
    public int Word(int entry, int column)
    {
        if (!IsCoefficient(column))
        {
            return entry;
        }

        return column == 1 && Datapath is PolynomialDatapath
            ? entry & ((2 << Datapath.EntryBits) - 1)
            : (Math.Abs(entry) << 1) | (entry < 0 ? 1 : 0);
    }

    /// <summary>The count that a point of the envelope gets.</summary>
    public long CountAt(int point)
    {
        SegmentEntries entries = Entries[Segments.SegmentOf(point)];
        long sum = entries.Base
            + entries.Added(Segments.Envelope.Points[point].Sides)
            + Segments.Rise(Datapath, entries.Choice.Slope, entries.Choice.Curvature, point);
        return Segments.Envelope.CountAt(point, sum >> Datapath.GuardBits);
    }

    private static int Coefficient(SegmentChoice choice, int column) => column == 1 ? choice.Slope : choice.Curvature;

    private static int Wrap(long sum, CurveDatapath datapath) => (int)(sum & ((1 << datapath.EntryBits) - 1));

    /// <summary>
    /// Each segment's first choice that suits the corrections, keeping those of the segment before if it can.
    /// </summary>
    private static SegmentEntries[]? FirstEntries(
        Segmentation segments, SegmentChoice[][] choices, Corrections[] corrections)
    {
        var all = new SegmentEntries[choices.Length];
        long[] bases = new long[Bases.Most];
        SegmentEntries last = default;
        foreach (int segment in segments.Used)
        {
            SegmentEntries? first = (
                from choice in choices[segment]
                from one in corrections.Length > 0 ? corrections[0].Near(last.First, choice, 0) : [0]
                from two in corrections.Length > 1 ? corrections[1].Near(last.Second, choice, 1) : [0]
                let entries = new SegmentEntries(choice, 0, one, two)
                let count = entries.ListBases(bases)
                where count > 0
                select (SegmentEntries?)(entries with { Base = bases[count / 2] })).FirstOrDefault();
            if (first is null)
            {
                return null;
            }

            last = first.Value;
            all[segment] = last;
        }

        return all;
    }

    private bool IsCoefficient(int column) => column > 0 && column <= Datapath.Degree;

    /// <summary>The segment in use whose address shares the most top bits with this one.</summary>
    private int Twin(int address)
    {
        int[] used = Segments.Used;
        int twin = 0;
        for (int bit = 1 << Binary.Width(Math.Max(address, used[used.Length - 1])); bit > 0; bit /= 2)
        {
            int half = twin | (address & bit);
            int at = Array.BinarySearch(used, half);
            bool isUsed = at >= 0 || (~at < used.Length && used[~at] < half + bit);
            twin = isUsed ? half : half ^ bit;
        }

        return twin;
    }
}
