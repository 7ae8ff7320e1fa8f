using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Fitting;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Interpolating;

/// <summary>
/// Fits one output's whole-number table to the very counts that it gives, and spends whatever error is left on fewer
/// gates. It anneals the gates' area plus a price on error, and the price rises while the tolerances are missed and
/// falls while they are met.
/// </summary>
internal sealed class Annealer
{
    // In µm²: a change may cost about one gate at first, and next to nothing at the end.
    private const double FirstHeat = 20;
    private const double LastHeat = 3;

    // The prices are Lagrange multipliers, moved by dual ascent. The mean's aims a little below its tolerance, so that
    // most rounds meet that, and moves by a whole step in a round when it is this far from its aim.
    private const double PriceStep = 1.25;
    private const double AimedMiss = 0.98;
    private const double MissForWholeStep = 0.1;

    // The price of the largest error starts at this many times the mean's, and is charged from this share of its
    // tolerance on, so that a point is pushed back before it crosses.
    private const double FirstMaxPrice = 16;
    private const double KneeShare = 0.97;

    // What counting the gates of a change costs, as so many visits to a sample.
    private const int VisitsToCount = 200;

    // No change of one entry saves more than this in µm², so a dearer one is refused without counting gates.
    private const double MostSaving = 400;

    // Without a tolerance of its own, an error counts double beyond this many times the mean's, so that no corner of
    // the domain is given up for a few gates.
    private const double SpikeBeyond = 4;

    // An exact point counts as this share of all the samples.
    private const double ExactShare = 0.25;

    // A point of the backdrop counts as this share of a typical one.
    private const double BackdropShare = 0.125;

    // A tiny table still needs this many moves in a round to find anything.
    private const int FewestMoves = 24;

    // Reweighting for the mean treats errors below this share of it alike, and for the largest error it attends to the
    // points beyond this share of the knee.
    private const double LeastWeighedError = 0.2;
    private const double NearKnee = 0.8;

    // The price of a multiplexer is bisected on a log scale, from a first step that spans every price of use.
    private const double FirstPriceFactor = 16;

    // A move never needs to be longer than this, whatever the error.
    private const int LongestStride = 1 << 12;

    // A refitted scale that differs by more than this factor comes from counts that hardly vary, and is ignored.
    private const double MostRescaling = 2;

    private readonly Layout layout;
    private readonly Influence influence;
    private readonly FitPoints samples;
    private readonly double[] values;
    private readonly WorkingTable draft;
    private readonly Order? order;
    private readonly SeededRandom random;
    private readonly Job job;
    private readonly Point[] points;
    private readonly int[] changes;
    private readonly int output, dropped;
    private readonly bool isFree;
    private readonly double lowest, highest;
    private ResultPort port;
    private int roundsDone;
    private long visits;
    private double offset, step, meanPrice = 1, maxPrice = 1, backdropPrice = BackdropShare;

    public Annealer(TableFit fitting, int output, WorkingTable draft, TableScale scale, SeededRandom random)
    {
        (layout, influence, samples, job) = (fitting.Layout, fitting.Influence, fitting.Samples, fitting.Job);
        (this.output, values, this.draft, this.random, port) =
            (output, samples.Values[output], draft, random, scale.Port);
        (offset, step) = (port.Decode(port.Origin), scale.Step);
        order = Orders.Of(job, layout, output);
        order?.Nearest(draft.Entries).CopyTo(draft.Entries, 0);
        dropped = layout.DroppedBits + Math.Max(-port.Shift, 0);
        isFree = port.Format is null;
        (lowest, highest) = job.Settings.ReachOf(output) is { } range
            ? ((range.Min - offset) / step, (range.Max - offset) / step)
            : (double.MinValue, double.MaxValue);
        changes = new int[influence.Samples.Max(own => own.Length)];
        points =
            Arrays.Of(samples.Count, sample => new Point { Total = fitting.Start + (influence.Starts?[sample] ?? 0) });
        for (int entry = 0; entry < draft.Entries.Length; entry++)
        {
            Apply(entry, 0, draft.Entries[entry]);
        }
    }

    /// <summary>The errors that the samples may show, in the function's units.</summary>
    public Errors Allowed { get; set; }

    /// <summary>The errors that they show now.</summary>
    public Errors Errors { get; private set; }

    public bool IsExact { get; private set; }

    /// <summary>The visits to a sample that a round of annealing has taken.</summary>
    public double VisitsPerRound => (double)visits / Math.Max(roundsDone, 1);

    public double Miss => Math.Max(Figures.Ratio(Errors.Mean, Allowed.Mean), Figures.Ratio(Errors.Max, Allowed.Max));

    public bool Meets => Miss <= 1 && IsExact;

    public Output Output => new([.. draft.Entries], port);

    /// <summary>Lowers the error, whatever the gates, until the tolerances are met or the rounds are over.</summary>
    public void Descend(int rounds)
    {
        Review();
        for (int round = 0; round < rounds && !Meets; round++)
        {
            Round(null, 0);
            Rescale();
            maxPrice *= Errors.Max > Allowed.Max || !IsExact ? 2 : 1;
        }
    }

    /// <summary>Ends in the state with the fewest gates that met the tolerances or, if none did, the closest.</summary>
    public void Anneal(int rounds)
    {
        Review();
        if (Meets && order is null && double.IsInfinity(Allowed.Max)
            && draft.ByAddress is { Length: > FewestMoves } all)
        {
            // A tree from other points than the samples is truly tested by them, which annealing would spoil.
            double[][]? cells = samples.InCells(job, layout)?[output];
            Prune(all, cells);
            rounds = cells is null ? rounds : 0;
        }

        var logic = new TableLogic();
        Action<int, int> track = draft.Track(logic);
        (Output Output, double Area, double Miss) best = (Output, logic.Area, Rank());

        // At first, a tenth more error is worth about a tenth of the gates.
        double worth = (logic.Area + MostSaving) * step / (samples.Typical * Math.Max(Errors.Mean, 1e-3 * step));
        meanPrice = double.IsInfinity(Allowed.Mean) ? 0 : worth;
        backdropPrice = BackdropShare * worth;
        maxPrice = double.IsInfinity(Allowed.Max) ? worth : FirstMaxPrice * worth;
        for (int round = 0; round < rounds; round++)
        {
            Review();
            Round((logic, track), FirstHeat + ((LastHeat - FirstHeat) * round / rounds));
            Rescale();
            best = (Rank(), logic.Area).CompareTo((best.Miss, best.Area)) < 0 ? (Output, logic.Area, Rank()) : best;

            double excess =
                new Interval(-1, 1).Clamp((Figures.Ratio(Errors.Mean, Allowed.Mean) - AimedMiss) / MissForWholeStep);
            double factor = 1 + ((PriceStep - 1) * Math.Abs(excess));
            meanPrice *= excess > 0 ? factor : 1 / factor;

            // The largest error jumps about, so its price rises fast and falls slowly.
            maxPrice = double.IsInfinity(Allowed.Max) && IsExact ? Math.Max(meanPrice, maxPrice / PriceStep)
                : Errors.Max > Allowed.Max || !IsExact ? maxPrice * PriceStep * PriceStep
                : maxPrice / Math.Sqrt(PriceStep);
        }

        Restore(best.Output);

        double Rank() => Math.Max(Miss, 1) + (IsExact ? 0 : 1);
    }

    /// <summary>
    /// A plain table is smallest when whole blocks of it are alike, which no change of one entry leads to. So it starts
    /// from the best tree at the highest price on gates that keeps the tolerances.
    /// </summary>
    private void Prune(int[] byAddress, double[][]? cells)
    {
        const int Halvings = 8, WidestEntries = 12;
        int bits = Binary.Width(draft.Entries.Max());
        if (bits > WidestEntries || dropped > 0)
        {
            return;
        }

        var tree = new EntryTree(
            Array.ConvertAll(byAddress, entry =>
                cells?[entry].Select(value => (value - offset) / step).ToArray()
                ?? [.. influence.Samples[entry].Select(s => points[s].Goal).DefaultIfEmpty(draft.Entries[entry])]),
            bits);
        Output best = Output;
        for (double price = 1, factor = FirstPriceFactor, halving = 0;
            halving < Halvings;
            halving++, factor = Math.Sqrt(factor))
        {
            int[] entries = tree.Choose(price);
            Array.Sort([.. byAddress], entries);
            Restore(best with { Entries = new(entries) });
            (best, price) = Meets ? (Output, price * factor) : (best, price / factor);
            Visit(8 * (samples.Count + ((long)byAddress.Length * bits)));
        }

        Restore(best);
    }

    private void Visit(long count)
    {
        visits += count;
        job.Budget.SpendVisits(count);
    }

    private void Restore(Output kept)
    {
        for (int entry = 0; entry < draft.Entries.Length; entry++)
        {
            Set(entry, kept.Entries[entry]);
        }

        port = kept.Port;
        (offset, step) = isFree ? (port.Offset, port.Step) : (offset, step);
        Review();
    }

    /// <summary>About two changes to each entry.</summary>
    private void Round((TableLogic Logic, Action<int, int> Track)? gates, double heat)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        roundsDone++;
        int[] table = draft.Entries;
        for (int move = 0; move < Math.Max(2 * table.Length, FewestMoves); move++)
        {
            int entry = gates is null ? move / 2 % table.Length : random.Next(table.Length), was = table[entry];
            int value =
                gates is null && move < 2 * table.Length ? was + (move % 2 == 0 ? 1 : -1) * Stride() : Propose(entry);
            if (value == was || !Allows(entry, value))
            {
                continue;
            }

            (int other, int change) = draft.Partner(entry, value, random) ?? (entry, 0);
            table[entry] = order is null ? was : value;
            change = Allows(other, table[other] + change) ? change : 0;
            table[entry] = was;
            double cost = change == 0 ? 0 : Cost(other, table[other] + change);
            Set(other, table[other] + change);
            cost += Cost(entry, value);

            // A product of two uniform numbers falls off much as in Boltzmann's rule, and needs no logarithm.
            double budget = 3 * heat * random.NextShare() * random.NextShare();
            if (gates is var (logic, track) && cost < budget + MostSaving)
            {
                double before = logic.Area;
                track(other, table[other]);
                track(entry, value);
                cost += logic.Area - before;
                if (cost >= budget)
                {
                    track(entry, was);
                    track(other, table[other] - change);
                }

                Visit(VisitsToCount);
            }

            (entry, value) = cost < budget ? (entry, value) : (other, table[other] - change);
            Set(entry, value);
        }
    }

    private bool Allows(int entry, int value) =>
        draft.Allows(entry, value) && (order?.Allows(draft.Entries, entry, value) ?? true);

    /// <summary>Mostly 1, and now and then up to about the present error.</summary>
    private int Stride() => 1 + (random.Next(3) > 0 ? 0 : random.Next(1 + (int)Math.Min(
        2 * Errors.Mean / step * (1 << dropped) / layout.Gain, LongestStride)));

    /// <summary>A step up or down, a neighbour's value, or a neighbour's low bits.</summary>
    private int Propose(int entry)
    {
        int value = draft.Entries[entry], neighbour = draft.Entries[draft.Neighbour(entry, random)];
        int low = (2 << random.Next(3)) - 1, up = (neighbour - value) & low;
        return random.Next(4) switch
        {
            0 when Math.Abs(neighbour - value) <= 2 * low => neighbour,
            1 => value + (up <= low / 2 + random.Next(2) ? up : up - low - 1),
            _ => value + (((2 * random.Next(2)) - 1) * Stride()),
        };
    }

    /// <summary>What a change to one entry would add to the price of the errors.</summary>
    [MethodImpl(Hot.Loop)]
    private double Cost(int entry, int value)
    {
        int[] own = influence.Samples[entry];
        layout.Changes(entry, draft.Entries[entry], value, influence, changes);
        double cost = 0;
        for (int index = 0; index < own.Length; index++)
        {
            ref Point point = ref points[own[index]];
            cost += point.Price(Math.Abs(Count(point.Total + changes[index]) - point.Goal)) - point.Paid;
        }

        Visit(own.Length);
        return cost;
    }

    private void Set(int entry, int value)
    {
        if (value != draft.Entries[entry])
        {
            Apply(entry, draft.Entries[entry], value);
            draft.Entries[entry] = value;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Apply(int entry, int from, int to)
    {
        int[] own = influence.Samples[entry];
        layout.Changes(entry, from, to, influence, changes);
        for (int index = 0; index < own.Length; index++)
        {
            ref Point point = ref points[own[index]];
            point.Total += changes[index];
            point.Paid = point.Price(Math.Abs(Count(point.Total) - point.Goal));
        }

        Visit(own.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Count(int total) =>
        total >> dropped is var count && count > highest ? highest : count < lowest ? lowest : count;

    /// <summary>Measures the errors, and brings every point up to date with the scale and the prices.</summary>
    [MethodImpl(Hot.Loop)]
    private double Review()
    {
        double knee = (double.IsInfinity(Allowed.Max) ? SpikeBeyond * Allowed.Mean : KneeShare * Allowed.Max) / step;
        (double sum, double max, double paid, double perStep, IsExact) = (0, 0, 0, 1 / step, true);
        (int typical, int backdrop, int firstExact) = (samples.Typical, samples.FirstBackdrop, samples.FirstExact);
        for (int sample = 0; sample < points.Length; sample++)
        {
            ref Point point = ref points[sample];
            point.Goal = (values[sample] - offset) * perStep;
            (point.MeanPrice, point.Knee, point.MaxPrice) = sample < typical ? (meanPrice, knee, maxPrice)
                : sample < backdrop ? (0, knee, maxPrice)
                : sample < firstExact ? (backdropPrice, 0, 0)
                : (0, 0, maxPrice * ExactShare * typical);
            double error = Math.Abs(Count(point.Total) - point.Goal);
            paid += point.Paid = point.Price(error);
            sum += sample < typical ? error : 0;
            max = error > max && (sample < backdrop || sample >= firstExact) ? error : max;
            IsExact &= sample < firstExact || error < 1e-6;
        }

        Errors = new(sum / samples.Typical * step, max * step);
        Visit(points.Length);
        return paid * step;
    }

    /// <summary>
    /// Moves a free scale by one step of reweighted least squares, if that lowers the price of the errors.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Rescale()
    {
        double before = Review(), least = LeastWeighedError * Errors.Mean / step;
        if (!isFree || least == 0)
        {
            return;
        }

        (double n, double x, double y, double xx, double xy) = (0, 0, 0, 0, 0);
        foreach (ref Point point in points.AsSpan())
        {
            double count = point.Total >> dropped, error = Math.Abs(count - point.Goal);
            double weight =
                (point.MeanPrice + (error > NearKnee * point.Knee ? point.MaxPrice : 0))
                / (error > least ? error : least);
            (n, x, y) = (n + weight, x + (weight * count), y + (weight * point.Goal));
            (xx, xy) = (xx + (weight * count * count), xy + (weight * count * point.Goal));
        }

        double slope = ((n * xy) - (x * y)) / ((n * xx) - (x * x));
        (double oldOffset, double oldStep) = (offset, step);
        if (slope is > 1 / MostRescaling and < MostRescaling)
        {
            (offset, step) = (offset + (step * (y - (slope * x)) / n), step * slope);
            if (Review() >= before)
            {
                (offset, step) = (oldOffset, oldStep);
                Review();
            }

            port = new ScaledResult(offset, step);
        }
    }

    /// <summary>One sample. Errors and goals are in counts.</summary>
    private struct Point
    {
        public int Total;
        public double Goal, Knee, MeanPrice, MaxPrice, Paid;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Price(double error) =>
            (MeanPrice * error) + (error > Knee ? MaxPrice * (error - Knee) : 0);
    }
}
