using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// Anneals a curve's table among its segments' choices, for the fewest gates, no reversal between segments, and errors
/// that are centred on 0.
/// </summary>
internal sealed class CurveOptimiser : IAnnealingProblem
{
    // Costs are in gates. At first a change may add about one.
    private const double FirstTemperature = 1.4;

    // A reversal outweighs any one change. A whole count of bias only breaks ties.
    private const double ReversalPrice = 75;
    private const double BiasPrice = 2;

    // A table is smallest where whole runs of it are alike, so one move in so many changes a run, of up to 2^4
    // segments. A move then changes two segments on average.
    private const int MovesPerRun = 6;
    private const int LongestRunBits = 4;

    // What a move costs, as so many visits to a sample for each level of the table's tree.
    private const int VisitsPerLevel = 260;

    private readonly Target target;
    private readonly Segmentation segments;
    private readonly SegmentEntries[] entries;
    private readonly SeededRandom random = new(300);
    private readonly TableLogic logic;
    private readonly TableLogic.Tree[] columns;

    // By segment: the addresses that hold its entries, and the points whose steps cross its boundaries.
    private readonly int[][] addresses;
    private readonly int[][] crossings;

    private readonly long[] bases = new long[Bases.Most];
    private double bias;
    private (double Cost, SegmentEntries[] Entries) best;

    // The run that the last move changed, what it held, and the cost before.
    private readonly SegmentEntries[] replaced = new SegmentEntries[1 << LongestRunBits];
    private (int First, int End) run;
    private double costBefore;

    public CurveOptimiser(CurveTable table, Target target)
    {
        this.target = target;
        logic = target.NewTableLogic();
        Table = table;
        segments = table.Segments;
        entries = table.Entries;
        columns = Arrays.Of(table.Columns, column => logic.Add(
            [(0, entries.Length)],
            table.WidthOf(column),
            [.. table.ColumnOf(column).Select(entry => table.Word(entry, column))]));
        addresses = Arrays.Grouped(entries.Length, table.Sources.Select((segment, address) => (segment, address)));
        FoldedEnvelope.Point[] points = segments.Envelope.Points;
        int[] boundaries =
            segments.Envelope.IsMonotonic ? [.. Enumerable.Range(0, points.Length).Where(segments.IsBoundary)] : [];
        crossings = Arrays.Grouped(
            entries.Length,
            from point in boundaries
            from segment in ((int[])[point, points[point].Next]).Select(segments.SegmentOf).Distinct()
            select (segment, point));
        bias = segments.Used.Sum(segment => BiasOf(entries[segment]));
        Reversals = ReversalsAt(boundaries);
    }

    public CurveTable Table { get; }

    /// <summary>The steps between segments that go against the function.</summary>
    public int Reversals { get; private set; }

    public int MovesPerRound => segments.Used.Length;

    public double VisitsPerRound => (double)MovesPerRound * VisitsPerLevel * Binary.Width(entries.Length);

    private double Cost =>
        (target.AreaOf(logic) / target.GateArea) + (ReversalPrice * Reversals) + (BiasPrice * Math.Abs(bias));

    /// <summary>Leaves the table in the best state that it saw.</summary>
    public void Anneal(int rounds, CancellationToken cancellation)
    {
        best = (Cost, [.. entries]);
        Annealer.Run(this, rounds, FirstTemperature, random, cancellation);
        foreach (int segment in segments.Used)
        {
            Set(segment, best.Entries[segment]);
        }
    }

    /// <summary>
    /// Changes an aligned run of segments towards those whose addresses differ from theirs in one bit.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public bool Propose()
    {
        int length = random.Next(MovesPerRun) == 0 ? 2 << random.Next(LongestRunBits) : 1;
        int first = segments.Used[random.Next(segments.Used.Length)] & -length;
        int bit = 1 << random.Next(Binary.Width(entries.Length - 1));
        run = (first, Math.Min(first + length, entries.Length));
        costBefore = Cost;
        Array.Copy(entries, first, replaced, 0, run.End - first);
        for (int segment = first; segment < run.End; segment++)
        {
            int address = Math.Min(bit < length ? segment & ~bit : segment ^ bit, entries.Length - 1);
            if (Table.Sources[segment] == segment
                && Vary(segment, entries[Table.Sources[address]], inRun: length > 1) is { } varied)
            {
                Set(segment, varied);
            }
        }

        return true;
    }

    public void Decide(double threshold)
    {
        if (Cost - costBefore >= threshold)
        {
            for (int segment = run.First; segment < run.End; segment++)
            {
                Set(segment, replaced[segment - run.First]);
            }
        }
    }

    public void EndRound()
    {
        if (Cost < best.Cost)
        {
            best = (Cost, [.. entries]);
        }
    }

    /// <summary>How unlike two bases are. The lowest bits matter most, since they take the most gates.</summary>
    private static long Unlikeness(long candidate, long other)
    {
        long difference = candidate - other;
        return difference == 0 ? long.MinValue : -(difference & -difference);
    }

    [MethodImpl(Hot.Loop)]
    private void Set(int segment, SegmentEntries now)
    {
        SegmentEntries was = entries[segment];
        if (now == was)
        {
            return;
        }

        Reversals -= ReversalsAt(crossings[segment]);
        entries[segment] = now;
        Reversals += ReversalsAt(crossings[segment]);
        bias += BiasOf(now) - BiasOf(was);
        for (int column = 0; column < columns.Length; column++)
        {
            int entry = Table.Entry(now, column);
            if (entry == Table.Entry(was, column))
            {
                continue;
            }

            foreach (int address in addresses[segment])
            {
                columns[column].Set(address, Table.Word(entry, column));
            }
        }
    }

    /// <summary>
    /// Other entries for a segment; null if those that were drawn leave it no base. In a run it keeps its coefficients,
    /// and its base is as like the neighbour's as it can be. Alone, it does each of those half of the time.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private SegmentEntries? Vary(int segment, SegmentEntries neighbour, bool inRun)
    {
        SegmentChoice[] choices = Table.Choices[segment];
        SegmentChoice choice =
            inRun || random.Next(2) == 0 ? entries[segment].Choice : choices[random.Next(choices.Length)];
        if (WithCorrections(choice, entries[segment], neighbour) is not { } varied)
        {
            return null;
        }

        int count = varied.ListBases(bases);
        if (count == 0)
        {
            return null;
        }

        long chosen = bases[random.Next(count)];
        if (inRun || random.Next(2) == 0)
        {
            foreach (long candidate in bases.AsSpan(0, count))
            {
                if (Unlikeness(candidate, neighbour.Base) < Unlikeness(chosen, neighbour.Base))
                {
                    chosen = candidate;
                }
            }
        }

        return varied with { Base = chosen };
    }

    /// <summary>
    /// A choice with corrections near the neighbour's, a step from the present ones, or the present ones.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private SegmentEntries? WithCorrections(SegmentChoice choice, SegmentEntries present, SegmentEntries neighbour)
    {
        Corrections[] sets = Table.Corrections;
        if (sets.Length == 0)
        {
            return new SegmentEntries(choice, 0, 0, 0);
        }

        SegmentEntries wanted = random.Next(4) switch
        {
            0 => neighbour,
            1 => present with { First = present.First + ((random.Next(3) - 1) << sets[0].Shift) },
            _ => present,
        };
        long? first = sets[0].Nearest(wanted.First, choice, 0);
        long? second = sets.Length > 1 ? sets[1].Nearest(wanted.Second, choice, 1) : 0;
        return first is null || second is null ? null : new SegmentEntries(choice, 0, first.Value, second.Value);
    }

    /// <summary>A segment's part of the mean error, in counts.</summary>
    private double BiasOf(SegmentEntries ofSegment) =>
        ofSegment.TotalError() / ((long)segments.Envelope.Points.Length << Table.Datapath.GuardBits);

    /// <summary>How many of the steps from some points go against the function.</summary>
    [MethodImpl(Hot.Loop)]
    private int ReversalsAt(int[] points)
    {
        int count = 0;
        foreach (int index in points)
        {
            ref FoldedEnvelope.Point point = ref segments.Envelope.Points[index];
            if (!Trend.Allows(point.Way, (int)(Table.CountAt(point.Next) - Table.CountAt(index))))
            {
                count++;
            }
        }

        return count;
    }
}
