using SmurfGen.Core.Circuits;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Interpolating;

/// <summary>Turns a sized layout's real tables into circuits, as small as the tolerances allow.</summary>
internal sealed class TableFit
{
    /// <summary>What an estimate of area costs, as so many visits to a sample.</summary>
    public const int VisitsToEstimate = 40_000;

    // Finding that an entry acts on a sample costs this many visits, and each further number of a layout's this many.
    private const int VisitsToFind = 12, VisitsPerDetail = 2;

    // Greedy descent has settled after this many rounds.
    private const int DescentRounds = 6;

    // A small table has given all that it will by then.
    private const int MostRounds = 2000;

    // Annealing, whose price on error rises, closes a miss up to this.
    private const double MostClosableMiss = 1.1;

    // A free scale may be stretched at either end by up to this share, or shrunk by a third of it. With few entries,
    // some scale puts all of them near whole numbers.
    private const double Stretch = 0.15;
    private const int ScaleTries = 4096;

    // A large plain table is smallest at some step between those of two widths, so its starts range over an octave.
    private static readonly Interval SparseStretch = new(-0.07, 0.36);

    // A circuit that fails on unseen inputs is fitted again this many times at most, to tolerances that are tighter by
    // its miss and a little more.
    private const int Corrections = 4;
    private const double CorrectionMargin = 0.996;

    private readonly Job job;
    private readonly SizedLayout size;
    private readonly IReadOnlyList<RealFit> real;
    private Annealer[] annealers = [];

    public TableFit(Job job, SizedLayout size, FitPoints samples, IReadOnlyList<RealFit>? real = null)
    {
        (this.job, this.size, Samples) = (job, size, samples);
        Influence = InfluenceOf(job, size.Layout, samples);
        this.real = real ?? Solve(job, size.Layout, Influence, samples);
        job.Budget.SpendVisits((double)VisitsPerDetail * Influence.Details.Sum(details => details?.Count ?? 0));
    }

    public Layout Layout => size.Layout;

    public FitPoints Samples { get; }

    public Influence Influence { get; }

    public int Start => size.Start(job);

    public Job Job => job;

    /// <summary>The factor by which the samples miss the tolerances; above 1 too if an exact point is missed.</summary>
    public double Miss =>
        annealers.Max(annealer => annealer.IsExact ? annealer.Miss : Math.Max(annealer.Miss, MostClosableMiss));

    public Circuit Circuit => size.Circuit(job, annealers.Select(annealer => annealer.Output));

    public static Influence InfluenceOf(Job job, Layout layout, FitPoints samples)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        int bits = layout.CodeBits;
        Influence influence = layout.InfluenceOn(
            [.. job.Sampler.Ports.Select((port, input) =>
                Array.ConvertAll(samples.Shares, point => port.CodeOf(point[input], bits)))]);
        job.Budget.SpendVisits((double)VisitsToFind * influence.Size);
        return influence;
    }

    public static RealFit[] Solve(Job job, Layout layout, Influence influence, FitPoints samples) =>
        Arrays.Of(job.Ranges.Length, output => RealFit.Solve(
            layout,
            influence,
            samples,
            output,
            Orders.Of(job, layout, output),
            forMax: job.Settings.LimitsLargestError,
            job.Settings.LimitsLargestError ? job.MaxTolerances[output] : job.MeanTolerances[output]));

    /// <summary>Starts afresh from the real tables. A seed other than 0 takes the scale more by chance.</summary>
    /// <param name="seed">Tells one start from another.</param>
    /// <param name="rounds">The rounds of annealing.</param>
    /// <param name="allowed">By output, the errors that the samples may show.</param>
    public void Fit(int seed, int rounds, Func<int, Errors> allowed)
    {
        var random = new SeededRandom(200UL + (ulong)seed);
        annealers = Arrays.Of(job.Ranges.Length, output =>
        {
            TableScale scale =
                ChooseScale(output, Math.Max(ScaleTries / Layout.Entries / (1 + seed), 1), seed > 0, random);
            WorkingTable draft = Layout.Round(real[output].Entries, scale.Zero, scale.Unit, size.BitsOf(job, output));
            var annealer = new Annealer(this, output, draft, scale, random) { Allowed = allowed(output) };
            annealer.Descend(DescentRounds);
            return annealer;
        });
        if (rounds > 0 && Miss <= MostClosableMiss)
        {
            Array.ForEach(annealers, annealer => annealer.Anneal(rounds));
        }
    }

    /// <summary>Anneals again from the present tables, for about this many visits.</summary>
    public void Continue(double visits)
    {
        int rounds = (int)Math.Min(visits / annealers.Sum(annealer => annealer.VisitsPerRound), MostRounds);
        Array.ForEach(annealers, annealer => annealer.Anneal(rounds));
    }

    /// <summary>Has the circuit judged, and makes up for whatever the samples hid.</summary>
    public Verdict Submit(Judge judge, int rounds)
    {
        Verdict verdict = judge.Hear(Circuit);
        for (int correction = 0; correction < Corrections && !verdict.Met && Miss <= 1; correction++)
        {
            foreach ((Annealer annealer, int output) in annealers.Select((annealer, output) => (annealer, output)))
            {
                (double mean, double max) = verdict.Errors[output];
                double meanRatio = Figures.Ratio(mean, job.MeanTolerances[output]);
                double maxRatio = Figures.Ratio(max, job.MaxTolerances[output]);
                annealer.Allowed = new Errors(
                    Tighter(annealer.Allowed.Mean, annealer.Errors.Mean, meanRatio),
                    Tighter(annealer.Allowed.Max, annealer.Errors.Max, maxRatio));
                annealer.Descend(DescentRounds);
                annealer.Anneal(rounds);
            }

            verdict = Miss <= 1 ? judge.Hear(Circuit) : verdict;
        }

        return verdict;

        static double Tighter(double allowed, double seen, double miss) =>
            miss > 1 ? CorrectionMargin * seen / miss : allowed;
    }

    /// <summary>Of some scales, the one on which rounding moves the table least.</summary>
    private TableScale ChooseScale(int output, int tries, bool byChance, SeededRandom random)
    {
        double[] entries = real[output].Entries;
        Interval extent = Layout.Extent(entries);
        TableScale tight = size.ScaleOf(job, output, extent);
        if (tight.Port.Format is not null || (tries == 1 && !byChance))
        {
            return tight;
        }

        if (Samples.IsSparse(job, Layout))
        {
            double more = byChance ? extent.Width * SparseStretch.At(random.NextShare()) : 0;
            return size.ScaleOf(job, output, new Interval(extent.Min - more, extent.Max + more));
        }

        double top = (1 << size.BitsOf(job, output)) - 1;
        return Arrays.Of(tries, _ => size.ScaleOf(job, output, new Interval(extent.Min - More(), extent.Max + More())))
            .Concat(byChance ? [] : [tight]).OrderBy(Rounding).First();

        double More() => extent.Width * Stretch * random.NextShare() * ((4 * random.NextShare()) - 1) / 3;

        double Rounding(TableScale scale)
        {
            // The count's own rounding grows with the step, as if it were another entry for every sample.
            double sum = Layout.DroppedBits > 0 ? Samples.Count * scale.Step * scale.Step / 12 : 0;
            for (int entry = 0; entry < entries.Length && Layout.IsLevel(entry); entry++)
            {
                double exact = (entries[entry] - scale.Zero) / scale.Unit;
                double error = (Math.Round(new Interval(0, top).Clamp(exact)) - exact) * scale.Unit;
                sum += error * error * Influence.Samples[entry].Length * Samples.Count / Influence.Size;
            }

            return sum;
        }
    }
}
