using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// Fits one output's whole-number table to the very counts that it gives, and spends whatever error is left on fewer
/// gates. It anneals the gates plus a price on error. That price is a Lagrange multiplier, which rises while the
/// tolerances are exceeded and falls while they are met.
/// </summary>
internal sealed class TableOptimiser : IAnnealingProblem
{
    // Costs are in gates. At first a change may add one on average.
    private const double FirstTemperature = 2;

    // No change of one entry saves more gates than this, so a dearer one is refused without counting them.
    private const double MostSaving = 15;

    // The mean's price aims a little below its tolerance, so that most rounds meet that. It moves by a whole step in a
    // round when the mean is this far from its aim.
    private const double PriceStep = 1.25;
    private const double AimedRatio = 0.98;
    private const double DistanceForWholeStep = 0.1;

    // The price of the largest error starts at this many times the mean's.
    private const double FirstMaxPrice = 16;

    // What counting the gates of a change costs, as so many visits to a sample.
    private const int VisitsToCount = 200;

    // A tiny table still needs this many moves in a round to find anything.
    private const int FewestMoves = 24;

    // A move never needs to be longer than this, whatever the error.
    private const int LongestStride = 1 << 12;

    // A plain table of up to this width is pruned. The price of a multiplexer is bisected so many times on a log
    // scale, from a first step that spans every price of use.
    private const int WidestPruned = 12;
    private const int Bisections = 8;
    private const double FirstPriceFactor = 16;

    private readonly Specification spec;
    private readonly SearchState search;
    private readonly TableFit fit;
    private readonly int output;
    private readonly WorkingTable table;
    private readonly EntryOrder? order;
    private readonly SeededRandom random;

    // The table's gates while it is annealed, and the way to tell them of a changed entry.
    private (TableLogic Logic, Action<int, int> Track)? gates;
    private (int Entry, int Value) proposed;
    private (Output Output, double Excess, double Gates) best;
    private int roundsDone;

    public TableOptimiser(
        Specification spec, SearchState search, TableFit fit, int output, TableScale scale, SeededRandom random)
    {
        this.spec = spec;
        this.search = search;
        this.fit = fit;
        this.output = output;
        this.random = random;
        table = fit.Rounded(output, scale);
        order = EntryOrders.Of(spec, search, fit.Layout, output);
        order?.Nearest(table.Entries).CopyTo(table.Entries, 0);
        Errors = new TableErrors(fit, output, table.Entries, scale, spec.Settings.ReachOf(output), search.Work);
    }

    public TableErrors Errors { get; }

    /// <summary>The visits to a sample that a round has taken.</summary>
    public double VisitsPerRound => (double)Errors.Visits / Math.Max(roundsDone, 1);

    /// <summary>About two changes to each entry.</summary>
    public int MovesPerRound => Math.Max(2 * table.Entries.Length, FewestMoves);

    private double GateCount => spec.Target.AreaOf(gates!.Value.Logic) / spec.Target.GateArea;

    /// <summary>0 if the tolerances and the exact points are met, and the more the further off they are.</summary>
    private double Excess => Math.Max(Errors.ErrorRatio - 1, 0) + (Errors.IsExact ? 0 : 1);

    private bool NeedsLowerMax => Errors.Errors.Max > Errors.Allowed.Max || !Errors.IsExact;

    /// <summary>Lowers the error, whatever the gates, until the tolerances are met or the rounds are over.</summary>
    public void Descend(int rounds)
    {
        Errors.Measure();
        for (int round = 0; round < rounds && !Errors.Meets; round++)
        {
            search.Cancellation.ThrowIfCancellationRequested();
            for (int move = 0; move < MovesPerRound; move++)
            {
                // Each entry goes up and then down. A tiny table has moves left for random changes.
                int entry = move / 2 % table.Entries.Length;
                int value = move < 2 * table.Entries.Length
                    ? table.Entries[entry] + ((move % 2 == 0 ? 1 : -1) * Stride())
                    : ValueFor(entry);
                if (Propose(entry, value))
                {
                    Decide(threshold: 0);
                }
            }

            roundsDone++;
            Errors.Rescale();
            if (NeedsLowerMax)
            {
                Errors.MaxPrice *= 2;
            }
        }
    }

    /// <summary>Ends in the state with the fewest gates that met the tolerances or, if none did, the closest.</summary>
    public void Anneal(int rounds)
    {
        Errors.Measure();
        bool limitsOnlyMean = order is null && double.IsInfinity(Errors.Allowed.Max);
        if (Errors.Meets && limitsOnlyMean && table.ByAddress is { Length: > FewestMoves } byAddress)
        {
            double[][]? cells = fit.Samples.InCells(spec, search, fit.Layout)?[output];
            Prune(byAddress, cells);
            if (cells is not null)
            {
                // The tree was chosen on other points, so the samples truly test it. Annealing would spoil that.
                return;
            }
        }

        TableLogic logic = spec.Target.NewTableLogic();
        gates = (logic, table.Track(logic));
        best = (Errors.Output, Excess, GateCount);
        SetFirstPrices();
        Annealer.Run(this, rounds, FirstTemperature, random, search.Cancellation);
        gates = null;
        Errors.Restore(best.Output);
    }

    public bool Propose()
    {
        int entry = random.Next(table.Entries.Length);
        return Propose(entry, ValueFor(entry));
    }

    public void Decide(double threshold)
    {
        (int entry, int value) = proposed;
        int was = table.Entries[entry];
        (int partner, int partnerValue) = PartnerOf(entry, value);
        int partnerWas = table.Entries[partner];

        // The two entries share samples, so the second change is priced after the first is made.
        double cost = partnerValue == partnerWas ? 0 : Errors.CostOf(partner, partnerValue);
        Errors.Set(partner, partnerValue);
        cost += Errors.CostOf(entry, value);
        if (gates is var (_, track) && cost < threshold + MostSaving)
        {
            double before = GateCount;
            track(partner, partnerValue);
            track(entry, value);
            cost += GateCount - before;
            if (cost >= threshold)
            {
                track(entry, was);
                track(partner, partnerWas);
            }

            Errors.Spend(VisitsToCount);
        }

        if (cost < threshold)
        {
            Errors.Set(entry, value);
        }
        else
        {
            Errors.Set(partner, partnerWas);
        }
    }

    public void EndRound()
    {
        roundsDone++;
        Errors.Rescale();
        if (Excess < best.Excess || (Excess == best.Excess && GateCount < best.Gates))
        {
            best = (Errors.Output, Excess, GateCount);
        }

        MovePrices();
        Errors.Measure();
    }

    /// <summary>At first, a tenth more error is worth about a tenth of the gates.</summary>
    private void SetFirstPrices()
    {
        double meanInCounts = Math.Max(Errors.Errors.Mean / Errors.Step, 1e-3);
        double price = (GateCount + MostSaving) / (fit.Samples.Typical * meanInCounts);
        Errors.BasePrice = price;
        Errors.MeanPrice = double.IsInfinity(Errors.Allowed.Mean) ? 0 : price;
        Errors.MaxPrice = double.IsInfinity(Errors.Allowed.Max) ? price : FirstMaxPrice * price;
        Errors.Measure();
    }

    /// <summary>One step of dual ascent.</summary>
    private void MovePrices()
    {
        double distance = Figures.Ratio(Errors.Errors.Mean, Errors.Allowed.Mean) - AimedRatio;
        double factor = 1 + ((PriceStep - 1) * Math.Min(Math.Abs(distance) / DistanceForWholeStep, 1));
        Errors.MeanPrice *= distance > 0 ? factor : 1 / factor;

        // The largest error jumps about, so its price rises fast and falls slowly.
        if (NeedsLowerMax)
        {
            Errors.MaxPrice *= PriceStep * PriceStep;
        }
        else if (double.IsInfinity(Errors.Allowed.Max))
        {
            Errors.MaxPrice = Math.Max(Errors.MeanPrice, Errors.MaxPrice / PriceStep);
        }
        else
        {
            Errors.MaxPrice /= Math.Sqrt(PriceStep);
        }
    }

    /// <summary>
    /// A plain table is smallest when whole blocks of it are alike, which no change of one entry leads to. So it starts
    /// from the best tree of multiplexers, at the highest price on those that keeps the tolerances.
    /// </summary>
    /// <param name="byAddress">The entries in the order of their addresses.</param>
    /// <param name="cells">The function at points of each entry's cell; null to use the samples.</param>
    private void Prune(int[] byAddress, double[][]? cells)
    {
        int bits = Binary.Width(table.Entries.Max());
        if (bits > WidestPruned || Errors.DroppedBits > 0)
        {
            return;
        }

        var tree = new EntryTree(Array.ConvertAll(byAddress, GoalsOf), bits);
        Output kept = Errors.Output;
        double price = 1;
        double factor = FirstPriceFactor;
        for (int bisection = 0; bisection < Bisections; bisection++)
        {
            int[] entries = tree.Choose(price);
            Array.Sort([.. byAddress], entries);
            Errors.Restore(kept with { Entries = new(entries) });
            if (Errors.Meets)
            {
                kept = Errors.Output;
            }

            price = Errors.Meets ? price * factor : price / factor;
            factor = Math.Sqrt(factor);
            Errors.Spend(8 * (fit.Samples.Count + ((long)byAddress.Length * bits)));
        }

        Errors.Restore(kept);

        double[] GoalsOf(int entry) => cells is null
            ? [.. Errors.GoalsOf(entry).DefaultIfEmpty(table.Entries[entry])]
            : Array.ConvertAll(cells[entry], Errors.InCounts);
    }

    private bool Propose(int entry, int value)
    {
        proposed = (entry, value);
        return value != table.Entries[entry] && Allows(entry, value);
    }

    /// <summary>A second change that makes up for part of one. If there is none, it leaves an entry as it is.</summary>
    private (int Entry, int Value) PartnerOf(int entry, int value)
    {
        int[] entries = table.Entries;
        if (table.Partner(entry, value, random) is not var (partner, change))
        {
            return (entry, entries[entry]);
        }

        // An order must hold once both changes are made.
        int was = entries[entry];
        if (order is not null)
        {
            entries[entry] = value;
        }

        bool isAllowed = Allows(partner, entries[partner] + change);
        entries[entry] = was;
        return isAllowed ? (partner, entries[partner] + change) : (entry, was);
    }

    private bool Allows(int entry, int value) =>
        table.Allows(entry, value) && (order?.Allows(table.Entries, entry, value) ?? true);

    /// <summary>Mostly 1, and now and then up to about the present error.</summary>
    private int Stride()
    {
        if (random.Next(3) > 0)
        {
            return 1;
        }

        double errorInEntries = Errors.Errors.Mean / Errors.Step * (1 << Errors.DroppedBits) / fit.Layout.Gain;
        return 1 + random.Next(1 + (int)Math.Min(2 * errorInEntries, LongestStride));
    }

    /// <summary>
    /// A neighbour's value if that is near, the nearest value with a neighbour's low bits, or a step.
    /// </summary>
    private int ValueFor(int entry)
    {
        int value = table.Entries[entry];
        int neighbour = table.Entries[table.Neighbour(entry, random)];
        int lowMask = (2 << random.Next(3)) - 1;
        switch (random.Next(4))
        {
            case 0 when Math.Abs(neighbour - value) <= 2 * lowMask:
                return neighbour;
            case 1:
                int up = (neighbour - value) & lowMask;
                return up <= (lowMask / 2) + random.Next(2) ? value + up : value + up - lowMask - 1;
            default:
                return random.Next(2) == 0 ? value - Stride() : value + Stride();
        }
    }
}
