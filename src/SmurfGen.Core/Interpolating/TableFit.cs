using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Core.Interpolating;

/// <summary>A layout, and the width of its thresholds.</summary>
internal sealed record Plan(Layout Layout, int Bits)
{
    public int Start(Job job) => Layout.Start(Bits, job.Settings.OutputFormats.Count > 0);

    /// <summary>An output whose range is small beside its tolerance needs fewer bits than the others.</summary>
    public int BitsOf(Job job, int output)
    {
        double[] needs = Arrays.Of(job.Ranges.Length, o =>
            Job.Miss(job.Ranges[o].Width, Math.Min(job.MeanTolerances[o], job.MaxTolerances[o] / 3)));
        int spare = needs[output] > 0 ? Binary.Log2((int)Math.Min(needs.Max() / needs[output], 1 << 20)) : 0;
        return job.Settings.ThresholdBits ?? Math.Max(Bits - spare, 1);
    }

    public TableScale ScaleOf(Job job, int output, Interval extent) => TableScale.Covering(
        Layout, job.Ranges[output].Width > 0
            ? extent
            : job.Ranges[output], BitsOf(job, output), Start(job), job.Settings.FormatOf(output));

    public Circuit Circuit(Job job, IEnumerable<Output> outputs) =>
        new(job.Sampler.Ports, Layout.Datapath(Bits, Start(job)), [.. outputs]);
}

/// <summary>Turns a plan's real tables into circuits, as small as the tolerances allow.</summary>
internal sealed class TableFit
{
    private const int DescentRounds = 6;

    // A small table has given all that it will by then.
    private const int MostRounds = 2000;

    // Annealing, whose price on error rises, closes a miss up to this.
    private const double Closable = 1.1;

    // A free scale may be stretched at either end by up to this share, or shrunk by a third of it. With few entries,
    // some scale puts all of them near whole numbers.
    private const double Stretch = 0.15;
    private const int ScaleTries = 4096;

    // A circuit that fails on unseen inputs is fitted again to tighter tolerances, this many times at most.
    private const int Corrections = 4;
    private const double CorrectionMargin = 0.996;

    private readonly Job job;
    private readonly Plan plan;
    private readonly IReadOnlyList<RealFit> real;
    private Annealer[] annealers = [];
    private long earlierWork;

    public TableFit(Job job, Plan plan, FitPoints samples, IReadOnlyList<RealFit>? real = null)
    {
        (this.job, this.plan, Samples) = (job, plan, samples);
        Influence = InfluenceOf(job, plan.Layout, samples);
        this.real = real ?? Solve(job, plan.Layout, Influence, samples);
        earlierWork = (12L * Influence.Size) + (2L * Influence.Details.Sum(details => details?.Count ?? 0));
    }

    public Layout Layout => plan.Layout;

    public FitPoints Samples { get; }

    public Influence Influence { get; }

    public int Start => plan.Start(job);

    public CancellationToken Cancellation => job.Cancellation;

    /// <summary>The pairs of an entry and a sample that have been visited.</summary>
    public long Work => earlierWork + annealers.Sum(annealer => annealer.Work);

    /// <summary>The factor by which the samples miss the tolerances; above 1 too if an exact point is missed.</summary>
    public double Miss =>
        annealers.Max(annealer => annealer.IsExact ? annealer.Miss : Math.Max(annealer.Miss, Closable));

    public Circuit Circuit => plan.Circuit(job, annealers.Select(annealer => annealer.Output));

    public static Influence InfluenceOf(Job job, Layout layout, FitPoints samples)
    {
        job.Cancellation.ThrowIfCancellationRequested();
        int bits = layout.CodeBits;
        return layout.InfluenceOn(
            [.. job.Sampler.Ports.Select((port, input) =>
                Array.ConvertAll(samples.Shares, point => port.CodeOf(point[input], bits)))]);
    }

    public static RealFit[] Solve(Job job, Layout layout, Influence influence, FitPoints samples) =>
        Arrays.Of(job.Ranges.Length, output => RealFit.Solve(
            layout,
            influence,
            samples,
            output,
            forMax: job.Settings.TargetMaxError is not null,
            job.Settings.TargetMaxError is not null ? job.MaxTolerances[output] : job.MeanTolerances[output]));

    /// <summary>Starts afresh from the real tables. A seed other than 0 takes the scale more by chance.</summary>
    /// <param name="seed">Tells one start from another.</param>
    /// <param name="rounds">The rounds of annealing.</param>
    /// <param name="allowed">By output, the errors that the samples may show.</param>
    public void Fit(int seed, int rounds, Func<int, (double Mean, double Max)> allowed)
    {
        earlierWork = Work;
        var random = new SeededRandom(200UL + (ulong)seed);
        annealers = Arrays.Of(job.Ranges.Length, output =>
        {
            TableScale scale =
                ChooseScale(output, Math.Max(ScaleTries / Layout.Entries / (1 + seed), 1), seed > 0, random);
            WorkingTable draft = Layout.Round(real[output].Entries, scale.Zero, scale.Unit, plan.BitsOf(job, output));
            var annealer = new Annealer(this, output, draft, scale, random) { Allowed = allowed(output) };
            annealer.Descend(DescentRounds);
            return annealer;
        });
        if (rounds > 0 && Miss <= Closable)
        {
            Array.ForEach(annealers, annealer => annealer.Anneal(rounds));
        }
    }

    /// <summary>Anneals again from the present tables, for about this much work, and returns the rounds.</summary>
    public int Continue(double work)
    {
        int rounds = (int)Math.Min(work / annealers.Sum(annealer => annealer.WorkPerRound), MostRounds);
        Array.ForEach(annealers, annealer => annealer.Anneal(rounds));
        return rounds;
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
                annealer.Allowed = (
                    Tighter(annealer.Allowed.Mean, annealer.Errors.Mean, Job.Miss(mean, job.MeanTolerances[output])),
                    Tighter(annealer.Allowed.Max, annealer.Errors.Max, Job.Miss(max, job.MaxTolerances[output])));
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
        TableScale tight = plan.ScaleOf(job, output, extent);
        if (tight.Port.Format is not null || (tries == 1 && !byChance))
        {
            return tight;
        }

        double top = (1 << plan.BitsOf(job, output)) - 1;
        return Arrays.Of(tries, _ => plan.ScaleOf(job, output, new Interval(extent.Min - More(), extent.Max + More())))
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
