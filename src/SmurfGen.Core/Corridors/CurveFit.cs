using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Corridors;

/// <summary>
/// One of each segment's choices, and so a table that stays in the corridor whichever they are. Annealing picks those
/// that make the fewest gates, leave no reversal between segments, and centre the errors.
/// </summary>
internal sealed class CurveFit
{
    // In µm²: a change may cost about one gate at first, and next to nothing at the end.
    private const double FirstHeat = 25, LastHeat = 2;

    // In µm², a reversal outweighs any one change. A whole count of bias is worth a gate or two, so it only breaks
    // ties.
    private const double ReversalPrice = 2000, BiasPrice = 60;

    // A table is smallest where whole runs of it are alike, so one move in so many changes a run, of up to 2^4
    // segments.
    private const int RunPart = 6, LongestRunBits = 4;

    // What a change to a segment costs, as so many visits to a sample for each level of the table's tree.
    private const int VisitsPerLevel = 130;

    private readonly Job job;
    private readonly Segments segments;
    private readonly CurveDatapath datapath;
    private readonly Choice[][] choices;
    private readonly Corrections[] corrections;
    private readonly Pick[] picks;
    private readonly int rests;

    // The segment whose entries each address holds: an unreached one copies its twin, which takes no gates.
    private readonly int[] sources;
    private readonly long[] bases = new long[64];
    private readonly SeededRandom random = new(300);

    private CurveFit(
        Job job, Segments segments, CurveDatapath datapath, Choice[][] choices, Corrections[] corrections, Pick[] picks)
    {
        (this.job, this.segments, this.choices, this.corrections, this.picks) =
            (job, segments, choices, corrections, picks);
        this.datapath =
            datapath with { Rests = [.. corrections.Select(own => Wrap(Math.Max(-own.Least, 0), datapath))] };
        rests = this.datapath.Rests.Sum();
        sources =
            Arrays.Of(picks.Length, address => choices[address] is not null ? address : Twin(segments.Used, address));
    }

    public CurveDatapath Datapath => datapath;

    /// <summary>The steps between segments that went against the function when it was last annealed.</summary>
    public int Reversals { get; private set; }

    public double VisitsPerRound => 2.0 * segments.Used.Length * VisitsPerLevel * Binary.Width(picks.Length);

    public FittedBlock Block => new(
        job.Sampler.Ports,
        datapath,
        [new Output([.. Enumerable.Range(0, Columns).SelectMany(ColumnOf)], segments.Frame.Port)]);

    private int Columns => datapath.Degree + 1 + corrections.Length;

    /// <summary>
    /// A first table from up to so many choices for each segment; null if the datapath cannot stay in the corridor.
    /// </summary>
    public static CurveFit? Of(Job job, Segments segments, CurveDatapath datapath, int mostChoices)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        if (segments.Solve(datapath, mostChoices) is not { } choices)
        {
            return null;
        }

        // A wider coefficient, or one of another sign, widens the arithmetic for every segment.
        foreach (Func<Choice, int> need in (Func<Choice, int>[])
        [
            choice => Binary.Width(Math.Abs(choice.Slope)),
            choice => choice.Slope < 0 ? 1 : 0,
            choice => choice.Slope > 0 ? 1 : 0,
            choice => Binary.Width(Math.Abs(choice.Curvature)),
        ])
        {
            int most = segments.Used.Max(segment => choices[segment].Min(need));
            Array.ForEach(
                segments.Used,
                segment => choices[segment] = [.. choices[segment].Where(choice => need(choice) <= most)]);
        }

        IEnumerable<Corrections[]> sets = [[]];
        foreach (int column in Enumerable.Range(0, datapath.Rests.Count))
        {
            Corrections[] own =
                [.. Corrections.For(segments.Used.Select(segment => choices[segment]), column, datapath.GuardBits)];
            sets = sets.SelectMany(_ => own, Corrections[] (set, more) => [.. set, more]);
        }

        return (
            from set in sets
            let picks = FirstPicks(segments, choices, set)
            where picks is not null
            select new CurveFit(job, segments, datapath, choices, set, picks)).FirstOrDefault();
    }

    /// <summary>Makes about two changes to each segment in each round, and keeps the best table that it saw.</summary>
    [MethodImpl(Hot.Loop)]
    public void Anneal(int rounds)
    {
        var logic = new TableLogic();
        TableLogic.Tree[] trees = Arrays.Of(Columns, column =>
            logic.Add(
                [(0, picks.Length)], WidthOf(column), [.. ColumnOf(column).Select(entry => Word(entry, column))]));
        int[][] addresses = Arrays.Grouped(
            picks.Length, Enumerable.Range(0, sources.Length).Select(address => (sources[address], address)));
        int[] boundaries = segments.Frame.IsMonotonic
            ? [.. Enumerable.Range(0, segments.Frame.Points.Length).Where(segments.IsBoundary)]
            : [];
        int[][] steps = Arrays.Grouped(
            picks.Length,
            from point in boundaries
            from segment in ((int[])[point, segments.Frame.Points[point].Next]).Select(segments.SegmentOf).Distinct()
            select (segment, point));
        (double bias, Reversals) = (segments.Used.Sum(segment => BiasOf(picks[segment])), ReversalsAt(boundaries));
        (double Cost, int Reversals, Pick[] Picks) best = (Cost(), Reversals, [.. picks]);
        var undone = new Pick[1 << LongestRunBits];
        for (int round = 0; round < rounds; round++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            double heat = FirstHeat + ((LastHeat - FirstHeat) * (round + 1) / rounds);
            for (int moved = 0; moved < 2 * segments.Used.Length;)
            {
                // A product of two uniform numbers falls off much as in Boltzmann's rule, and needs no logarithm.
                moved += Move(3 * heat * random.NextShare() * random.NextShare());
            }

            best = Cost() < best.Cost ? (Cost(), Reversals, [.. picks]) : best;
        }

        best.Picks.CopyTo(picks, 0);
        Reversals = best.Reversals;
        job.Budget.SpendVisits((rounds + 1) * VisitsPerRound);

        double Cost() => logic.Area + (ReversalPrice * Reversals) + (BiasPrice * Math.Abs(bias));

        // Changes an aligned run of segments towards those whose addresses differ in one bit, and returns its length.
        [MethodImpl(Hot.Loop)]
        int Move(double mostCost)
        {
            int length = random.Next(RunPart) == 0 ? 2 << random.Next(LongestRunBits) : 1;
            int first = segments.Used[random.Next(segments.Used.Length)] & -length;
            int end = Math.Min(first + length, picks.Length), bit = 1 << random.Next(Binary.Width(picks.Length - 1));
            double before = Cost();
            Array.Copy(picks, first, undone, 0, end - first);
            for (int segment = first; segment < end; segment++)
            {
                int other = Math.Min(bit < length ? segment & ~bit : segment ^ bit, picks.Length - 1);
                Set(
                    segment,
                    (sources[segment] == segment ? Propose(segment, other, length > 1) : null) ?? picks[segment]);
            }

            for (int segment = Cost() - before < mostCost ? end : first; segment < end; segment++)
            {
                Set(segment, undone[segment - first]);
            }

            return length;
        }

        [MethodImpl(Hot.Loop)]
        void Set(int segment, Pick pick)
        {
            Pick was = picks[segment];
            if (pick == was)
            {
                return;
            }

            Reversals -= ReversalsAt(steps[segment]);
            (picks[segment], bias) = (pick, bias + BiasOf(pick) - BiasOf(was));
            Reversals += ReversalsAt(steps[segment]);
            for (int column = 0; column < trees.Length; column++)
            {
                foreach (int address in Entry(pick, column) == Entry(was, column) ? [] : addresses[segment])
                {
                    trees[column].Set(address, Word(Entry(pick, column), column));
                }
            }
        }
    }

    private static int Wrap(long sum, CurveDatapath datapath) => (int)(sum & ((1 << datapath.EntryBits) - 1));

    /// <summary>Of some addresses in order, the one that differs from this in the lowest bits.</summary>
    private static int Twin(int[] used, int address)
    {
        int twin = 0;
        for (int bit = 1 << Binary.Width(Math.Max(address, used[used.Length - 1])); bit > 0; bit /= 2)
        {
            int half = twin | (address & bit), at = Array.BinarySearch(used, half);
            twin = at >= 0 || (~at < used.Length && used[~at] < half + bit) ? half : half ^ bit;
        }

        return twin;
    }

    /// <summary>
    /// Each segment's first choice that suits the corrections, keeping those of the segment before if it can.
    /// </summary>
    private static Pick[]? FirstPicks(Segments segments, Choice[][] choices, Corrections[] corrections)
    {
        (var picks, Pick last, long[] bases) = (new Pick[choices.Length], default(Pick), new long[64]);
        foreach (int segment in segments.Used)
        {
            Pick? first = (
                from choice in choices[segment]
                from one in corrections.Length > 0 ? corrections[0].Near(last.First, choice, 0) : [0]
                from two in corrections.Length > 1 ? corrections[1].Near(last.Second, choice, 1) : [0]
                let pick = new Pick(choice, 0, one, two)
                let count = pick.ListBases(bases)
                where count > 0
                select (Pick?)(pick with { Base = bases[count / 2] })).FirstOrDefault();
            if (first is not { } found)
            {
                return null;
            }

            last = picks[segment] = found;
        }

        return picks;
    }

    /// <summary>
    /// Another pick for a segment. In a run it keeps its choice, and its base is as like a neighbour's as it can be.
    /// Alone, it does each of those half of the time.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private Pick? Propose(int segment, int address, bool inRun)
    {
        (Pick pick, Pick neighbour, Choice[] own) = (picks[segment], picks[sources[address]], choices[segment]);
        Choice choice = inRun || random.Next(2) == 0 ? pick.Choice : own[random.Next(own.Length)];
        Pick model = corrections.Length == 0 ? pick : random.Next(4) switch
        {
            0 => neighbour,
            1 => pick with { First = pick.First + ((random.Next(3) - 1) << corrections[0].Shift) },
            _ => pick,
        };
        if ((corrections.Length > 0 ? corrections[0].Nearest(model.First, choice, 0) : 0) is not { } one
            || (corrections.Length > 1 ? corrections[1].Nearest(model.Second, choice, 1) : 0) is not { } two)
        {
            return null;
        }

        pick = new Pick(choice, 0, one, two);
        int count = pick.ListBases(bases), best = random.Next(count);
        for (int index = inRun || random.Next(2) == 0 ? 0 : count; index < count; index++)
        {
            best = Unlike(bases[index]) < Unlike(bases[best]) ? index : best;
        }

        return count == 0 ? null : pick with { Base = bases[best] };

        // The lowest bits that agree matter most, since they take the most gates.
        long Unlike(long candidate) => candidate - neighbour.Base is not 0 and var difference
            ? -(difference & -difference)
            : long.MinValue;
    }

    private IEnumerable<int> ColumnOf(int column) => sources.Select(segment => Entry(picks[segment], column));

    /// <summary>The most bits that gates could need for a column, whatever is picked.</summary>
    private int WidthOf(int column) => column == 0 || column > datapath.Degree
        ? datapath.EntryBits
        : Binary.Width(segments.Used.SelectMany(segment => choices[segment])
            .Max(choice => Word(column == 1 ? choice.Slope : choice.Curvature, column)));

    private int Entry(Pick pick, int column)
    {
        int side = column - datapath.Degree - 1;
        return column == 0 ? Wrap(pick.Base - rests, datapath)
            : side >= 0 ? Wrap((side == 0 ? pick.First : pick.Second) + datapath.Rests[side], datapath)
            : column == 1 ? pick.Choice.Slope
            : pick.Choice.Curvature;
    }

    /// <summary>An entry as gates hold it. Only the slope of Horner's rule is in two's complement.</summary>
    private int Word(int entry, int column) =>
        column is 0 || column > datapath.Degree ? entry
        : column == 1 && datapath is HornerDatapath ? entry & ((2 << datapath.EntryBits) - 1)
        : (Math.Abs(entry) << 1) | (entry < 0 ? 1 : 0);

    /// <summary>A segment's part of the mean error, in counts.</summary>
    private double BiasOf(Pick pick) => pick.TotalError() / ((long)segments.Frame.Points.Length << datapath.GuardBits);

    /// <summary>How many of the steps from some points go against the function.</summary>
    [MethodImpl(Hot.Loop)]
    private int ReversalsAt(int[] points)
    {
        int count = 0;
        foreach (int point in points)
        {
            ref Frame.Point own = ref segments.Frame.Points[point];
            count += Trend.Allows(own.Way, (int)(CountAt(own.Next) - CountAt(point))) ? 0 : 1;
        }

        return count;
    }

    private long CountAt(int point)
    {
        Pick pick = picks[segments.SegmentOf(point)];
        long sum = pick.Base + pick.Added(segments.Frame.Points[point].Sides)
            + segments.Rise(datapath, pick.Choice.Slope, pick.Choice.Curvature, point);
        return segments.Frame.CountAt(point, sum >> datapath.GuardBits);
    }
}
