using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>Turns a sized layout's real tables into a circuit, as small as the tolerances allow.</summary>
internal sealed class TableFit
{
    // Finding that an entry acts on a sample costs this many visits, and each further number of a layout's this many.
    private const int VisitsToFind = 12;
    private const int VisitsPerDetail = 2;

    // Greedy descent has settled after this many rounds.
    private const int DescentRounds = 6;

    // A small table has given all that it will after this many rounds of annealing.
    private const int MostRounds = 1000;

    // Annealing, whose price on error rises, can bring an error within its tolerance from this ratio to it.
    private const double MostCurableRatio = 1.1;

    // A free scale may be stretched at either end by up to this share, or shrunk by a third of it. With few entries,
    // some scale puts all of them near whole numbers. So many entries are rounded in all, to find it.
    private const double Stretch = 0.15;
    private const int ScaleTries = 4096;

    // A circuit that fails on unseen inputs is fitted again this many times at most, to tolerances that are tighter by
    // its excess and a little more.
    private const int Corrections = 4;
    private const double CorrectionMargin = 0.996;

    private readonly Specification spec;
    private readonly SearchState search;
    private readonly SizedLayout size;
    private readonly IReadOnlyList<RealFit> real;
    private TableOptimiser[] optimisers = [];

    public TableFit(
        Specification spec, SearchState search, SizedLayout size, FitPoints samples, IReadOnlyList<RealFit> real)
    {
        this.spec = spec;
        this.search = search;
        this.size = size;
        this.real = real;
        Samples = samples;
        Influence = InfluenceOf(search, size.Layout, samples);
        search.Work.SpendVisits((double)VisitsPerDetail * Influence.Details.Sum(details => details?.Count ?? 0));
    }

    public Layout Layout => size.Layout;

    public FitPoints Samples { get; }

    public Influence Influence { get; }

    /// <summary>The total before any entry is added.</summary>
    public int FirstTotal => size.Start(spec);

    /// <summary>
    /// The worst ratio of the samples' errors to the tolerances; above 1 too if an exact point is off.
    /// </summary>
    public double ErrorRatio => optimisers
        .Select(optimiser => optimiser.Errors)
        .Max(errors => errors.IsExact ? errors.ErrorRatio : Math.Max(errors.ErrorRatio, MostCurableRatio));

    public Circuit Circuit => size.Circuit(spec, optimisers.Select(optimiser => optimiser.Errors.Output));

    public static Influence InfluenceOf(SearchState search, Layout layout, FitPoints samples)
    {
        search.Cancellation.ThrowIfCancellationRequested();
        int bits = layout.CodeBits;
        IEnumerable<int[]> codes = search.Sampler.Ports.Select((port, input) =>
            Array.ConvertAll(samples.Shares, point => port.CodeOf(point[input], bits)));
        Influence influence = layout.InfluenceOn([.. codes]);
        search.Work.SpendVisits((double)VisitsToFind * influence.Size);
        return influence;
    }

    /// <summary>Each output's table in real numbers.</summary>
    public static RealFit[] Solve(
        Specification spec, SearchState search, Layout layout, Influence influence, FitPoints samples)
    {
        bool forMax = spec.Settings.LimitsLargestError;
        return Arrays.Of(spec.Outputs, output =>
        {
            EntryOrder? order = EntryOrders.Of(spec, search, layout, output);
            double tolerance = forMax ? spec.MaxTolerances[output] : spec.MeanTolerances[output];
            return RealFit.Solve(layout, influence, samples, output, order, forMax, tolerance);
        });
    }

    /// <summary>An output's real table, rounded on a scale.</summary>
    public WorkingTable Rounded(int output, TableScale scale) =>
        Layout.Round(real[output].Entries, scale.Zero, scale.Unit, size.BitsOf(spec, output));

    /// <summary>Starts afresh from the real tables.</summary>
    /// <param name="seed">
    /// Tells one start from another. The greater it is, the more the scale is left to chance.
    /// </param>
    /// <param name="rounds">The rounds of annealing.</param>
    /// <param name="allowed">By output, the errors that the samples may show.</param>
    public void Start(int seed, int rounds, Func<int, Errors> allowed)
    {
        var random = new SeededRandom(200UL + (ulong)seed);
        optimisers = Arrays.Of(spec.Outputs, output =>
        {
            var optimiser = new TableOptimiser(spec, search, this, output, ChooseScale(output, seed, random), random);
            optimiser.Errors.Allowed = allowed(output);
            optimiser.Descend(DescentRounds);
            return optimiser;
        });
        if (rounds > 0 && ErrorRatio <= MostCurableRatio)
        {
            Anneal(rounds);
        }
    }

    /// <summary>Anneals again from the present tables, for about this many visits.</summary>
    public void Continue(double visits)
    {
        int rounds = (int)Math.Min(visits / optimisers.Sum(optimiser => optimiser.VisitsPerRound), MostRounds);
        if (rounds > 0)
        {
            Anneal(rounds);
        }
    }

    /// <summary>Has the circuit evaluated, and fits it again for whatever error the samples hid.</summary>
    public Evaluation Submit(CandidateEvaluator evaluator, int rounds)
    {
        Evaluation evaluation = evaluator.Evaluate(Circuit);
        for (int correction = 0; correction < Corrections && !evaluation.Met && ErrorRatio <= 1; correction++)
        {
            for (int output = 0; output < optimisers.Length; output++)
            {
                Tighten(output, evaluation.Errors[output]);
                optimisers[output].Descend(DescentRounds);
                optimisers[output].Anneal(rounds);
            }

            if (ErrorRatio <= 1)
            {
                evaluation = evaluator.Evaluate(Circuit);
            }
        }

        return evaluation;
    }

    private void Anneal(int rounds)
    {
        foreach (TableOptimiser optimiser in optimisers)
        {
            optimiser.Anneal(rounds);
        }
    }

    private void Tighten(int output, Errors evaluated)
    {
        TableErrors errors = optimisers[output].Errors;
        errors.Allowed = new Errors(
            Tighter(errors.Allowed.Mean, errors.Errors.Mean, evaluated.Mean, spec.MeanTolerances[output]),
            Tighter(errors.Allowed.Max, errors.Errors.Max, evaluated.Max, spec.MaxTolerances[output]));

        static double Tighter(double allowed, double onSamples, double error, double tolerance) =>
            error > tolerance ? CorrectionMargin * onSamples * tolerance / error : allowed;
    }

    /// <summary>Of some scales, the one on which rounding moves the table least.</summary>
    private TableScale ChooseScale(int output, int seed, SeededRandom random)
    {
        Interval extent = Layout.Extent(real[output].Entries);
        TableScale tight = size.ScaleOf(spec, output, extent);
        int tries = Math.Max(ScaleTries / Layout.Entries / (1 + seed), 1);
        if (tight.Port.Format is not null || (tries == 1 && seed == 0))
        {
            return tight;
        }

        List<TableScale> scales =
            [.. Arrays.Of(tries, _ => size.ScaleOf(spec, output, new(extent.Min - Margin(), extent.Max + Margin())))];
        if (seed == 0)
        {
            scales.Add(tight);
        }

        return scales.OrderBy(scale => SquaredRounding(output, scale)).First();

        double Margin() => extent.Width * Stretch * random.NextShare() * ((4 * random.NextShare()) - 1) / 3;
    }

    /// <summary>The sum over the samples of the squared error that rounding on a scale adds.</summary>
    private double SquaredRounding(int output, TableScale scale)
    {
        double[] entries = real[output].Entries;
        var storable = new Interval(0, (1 << size.BitsOf(spec, output)) - 1);

        // The count's rounding grows with the step, as if it were another entry for every sample.
        double sum = Layout.DroppedBits > 0 ? Samples.Count * scale.Step * scale.Step / 12 : 0;
        for (int entry = 0; entry < entries.Length && Layout.IsLevel(entry); entry++)
        {
            double exact = (entries[entry] - scale.Zero) / scale.Unit;
            double error = (Math.Round(storable.Clamp(exact)) - exact) * scale.Unit;
            sum += error * error * Influence.Samples[entry].Length * Samples.Count / Influence.Size;
        }

        return sum;
    }
}
