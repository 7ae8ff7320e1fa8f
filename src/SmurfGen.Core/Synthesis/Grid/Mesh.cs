using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// A sized layout with its predicted ratio to the tolerances, and the least that it is likely to cost.
/// </summary>
internal sealed record SizeEstimate(Mesh Mesh, SizedLayout Size, double ErrorRatio, double Cost);

/// <summary>
/// One scheme with one choice of segments. A fit in real numbers shows the error that the segments leave. The errors of
/// rounding the inputs, the table and the count add to that in squares, which predicts every size without fitting it.
/// </summary>
internal sealed class Mesh
{
    // A size is tried after a wider one has passed if its predicted error is at most this far above the tolerances.
    private const double MostHopefulRatio = 1.05;

    /// <summary>Annealing a table is seldom seen to leave less than this share of its gates.</summary>
    public const double AnnealedShare = 0.55;

    // What a prediction costs, as so many visits to a sample.
    private const int VisitsToPredict = 500;

    // The same for adapting the real table to a layout: once, and for each entry.
    private const int VisitsToAdapt = 1000;
    private const int VisitsToAdaptEntry = 30;

    // The same for counting the gates of one bit of one entry.
    private const int VisitsToCountBit = 60;

    // Entries are ample if the widest would still leave this share of their error.
    private const double AmpleShare = 0.95;

    // The shares of the tolerances that the inputs' rounding may take up, all together.
    private static readonly double[] InputShares = [0.95, 0.7, 0.5, 0.35, 0.2, 0.1];

    private readonly Specification spec;
    private readonly SearchState search;
    private readonly CandidateEvaluator evaluator;
    private readonly Sensitivity sensitivity;
    private readonly LayoutSpace space;
    private readonly Lazy<Layout[]> layouts;
    private readonly HashSet<SizedLayout> tried = [];
    private readonly Dictionary<Layout, (RealFit[] Fits, Interval[] Extents)> adapted = [];
    private readonly Dictionary<SizedLayout, double> costs = [];
    private readonly Dictionary<SizedLayout, double> errorRatios = [];
    private (double ErrorFactor, SizeEstimate? Estimate)? cheapest;

    public Mesh(
        Specification spec,
        SearchState search,
        CandidateEvaluator evaluator,
        Sensitivity sensitivity,
        Scheme scheme,
        EquatableArray<int> topBits)
    {
        this.spec = spec;
        this.search = search;
        this.evaluator = evaluator;
        this.sensitivity = sensitivity;
        Scheme = scheme;
        space = new LayoutSpace(spec.Settings, spec.Space);
        TopBits = topBits;
        Ideal = scheme.Ideal(space.Splits(topBits, _ => scheme.MostLowBits == 0 ? 0 : int.MaxValue));
        Real = search.Cache.Get(Ideal, SolveIdeal);
        LeastErrorRatio = spec.ErrorRatio(Real.Select(fit => new Errors(fit.Mean, fit.Max)));
        layouts = new(() => [.. scheme.Variants(this).Distinct()]);
    }

    public Scheme Scheme { get; }

    public EquatableArray<int> TopBits { get; }

    /// <summary>The scheme's layout that only these segments limit.</summary>
    public Layout Ideal { get; }

    /// <summary>Each output's real table for that.</summary>
    public RealFit[] Real { get; }

    /// <summary>Ways to read the inputs, from the fewest low bits that could do to ample.</summary>
    public IEnumerable<EquatableArray<Split>> Splits =>
        InputShares.Select(share => space.Splits(TopBits, input => LowBitsFor(input, share))).Distinct();

    public int Entries => Ideal.Entries;

    /// <summary>The ratio to the tolerances of the error that the segments alone leave.</summary>
    public double LeastErrorRatio { get; }

    /// <summary>
    /// How many times the predicted error its sizes have turned out to have; 0 before one has failed.
    /// </summary>
    public double ErrorFactor { get; set; }

    /// <summary>The most accurate layout, if it has any: with just ample entries, and then with the widest.</summary>
    public IEnumerable<SizedLayout> Finest
    {
        get
        {
            if (layouts.Value.LastOrDefault() is not { } layout)
            {
                return [];
            }

            SizedLayout widest = Widest(layout);
            SizedLayout? ample = Narrowest(layout, AmpleShare / Predict(widest));
            return ample is null || ample == widest ? [widest] : [ample, widest];
        }
    }

    /// <summary>The layouts that sum tables on this mesh, the most accurate last.</summary>
    public IEnumerable<Layout> TableSums() => new Decomposer(spec, search.Work, this).Layouts();

    /// <summary>
    /// The cheapest untried size that meets the tolerances if its error is this many times the predicted.
    /// </summary>
    public SizeEstimate? Cheapest(double errorFactor)
    {
        if (cheapest?.ErrorFactor != errorFactor)
        {
            cheapest = (errorFactor, errorFactor * LeastErrorRatio > 1 ? null : FindCheapest(errorFactor));
        }

        return cheapest.Value.Estimate;
    }

    /// <summary>A size with one bit fewer in its entries; null if that has been tried, or cannot do.</summary>
    public SizeEstimate? Narrower(SizedLayout size)
    {
        SizedLayout narrower = size with { Bits = size.Bits - 1 };
        bool isOpen = narrower.Bits >= (spec.Settings.ThresholdBits ?? 1) && !tried.Contains(narrower);
        return isOpen && Predict(narrower) <= MostHopefulRatio
            ? new SizeEstimate(this, narrower, Predict(narrower), Cost(narrower))
            : null;
    }

    public void MarkTried(SizedLayout size)
    {
        tried.Add(size);
        cheapest = null;
    }

    /// <summary>The real tables for a layout of this mesh.</summary>
    public RealFit[] RealFor(Layout layout) => Adapted(layout).Fits;

    private static bool IsWithin(SizedLayout small, SizedLayout large) => small.Bits <= large.Bits
        && small.Layout.Dimensions.Count() == large.Layout.Dimensions.Count()
        && small.Layout.Dimensions.Zip(large.Layout.Dimensions, (a, b) => a <= b).All(within => within);

    /// <summary>
    /// The low bits that an input needs, if all the inputs' rounding may take a share of the tolerances.
    /// </summary>
    private int LowBitsFor(int input, double share)
    {
        int bits = sensitivity.BitsFor(input, share / Math.Sqrt(TopBits.Count), space.BitsOf(input));
        return Binary.Clamp(bits - TopBits[input], Scheme.LeastLowBits, Scheme.MostLowBits);
    }

    private SizeEstimate? FindCheapest(double errorFactor)
    {
        SizedLayout[] sizes = [.. layouts.Value.Select(layout => Narrowest(layout, errorFactor)).OfType<SizedLayout>()];
        return sizes.Where(size => !sizes.Any(other => other != size && IsWithin(other, size)))
            .Select(size => new SizeEstimate(this, size, Predict(size), Cost(size)))
            .OrderBy(estimate => estimate.Cost)
            .FirstOrDefault();
    }

    private RealFit[] SolveIdeal()
    {
        var samples = FitPoints.For(spec, search, Ideal, moreBits: -1);
        Influence influence = TableFit.InfluenceOf(search, Ideal, samples);

        // Each sweep visits every pair, and the streams are split at every corner, 64 clocks at a time.
        search.Work.SpendVisits((long)influence.Size * RealFit.Sweeps * spec.Outputs);
        search.Work.SpendVisits(((long)samples.Count * Ideal.Clocks / 64) << TopBits.Count);
        return TableFit.Solve(spec, search, Ideal, influence, samples);
    }

    private (RealFit[] Fits, Interval[] Extents) Adapted(Layout layout)
    {
        if (!adapted.TryGetValue(layout, out (RealFit[] Fits, Interval[] Extents) known))
        {
            known.Fits = Array.ConvertAll(Real, fit => layout.Adapt(Ideal, fit));
            known.Extents = Array.ConvertAll(known.Fits, fit => layout.Extent(fit.Entries));
            adapted[layout] = known;
            search.Work.SpendVisits(VisitsToAdapt + (VisitsToAdaptEntry * layout.Entries * Real.Length));
        }

        return known;
    }

    private SizedLayout Widest(Layout layout) =>
        new(layout, Math.Min(spec.Settings.ThresholdBits ?? int.MaxValue, layout.MostBits));

    /// <summary>The untried size of a layout with the narrowest entries that are expected to do.</summary>
    private SizedLayout? Narrowest(Layout layout, double errorFactor)
    {
        SizedLayout? narrowest = null;
        for (int bits = Widest(layout).Bits; bits >= (spec.Settings.ThresholdBits ?? 1); bits--)
        {
            var size = new SizedLayout(layout, bits);
            if (!(errorFactor * Predict(size) <= 1))
            {
                break;
            }

            if (!tried.Contains(size))
            {
                narrowest = size;
            }
        }

        return narrowest;
    }

    private double Predict(SizedLayout size)
    {
        if (!errorRatios.TryGetValue(size, out double ratio))
        {
            Errors[][] ofInputs = [.. InputRoundings(size.Layout)];
            ratio = spec.ErrorRatio(Arrays.Of(spec.Outputs, output =>
                Predict(size, output, ofInputs.Select(errors => errors[output]))));
            errorRatios[size] = ratio;
            search.Work.SpendVisits(VisitsToPredict);
        }

        return ratio;
    }

    /// <summary>Each error, by output, that a layout's reading of the inputs adds to the ideal one's.</summary>
    private IEnumerable<Errors[]> InputRoundings(Layout layout)
    {
        for (int input = 0; input < spec.Inputs; input++)
        {
            if (layout.Splits[input] != Ideal.Splits[input])
            {
                yield return sensitivity.Of(input, layout.Splits[input].Bits);
            }

            if (layout.RampBits(input) is { } bits)
            {
                yield return sensitivity.Beyond(input, bits);
            }
        }
    }

    private Errors Predict(SizedLayout size, int output, IEnumerable<Errors> ofInputs)
    {
        Layout layout = size.Layout;
        TableScale scale = ScaleOf(size, output);
        bool varies = spec.Ranges[output].Width > 0;
        bool dropsBits = layout.DroppedBits > 0 || scale.Port.Shift < 0;
        double ofTable = varies ? layout.Noise * scale.Unit : 0;
        double ofCount = varies && dropsBits ? Layout.MeanRounding * scale.Step : 0;
        Errors[] roundings = [new(ofTable, 2 * ofTable), new(ofCount, 2 * ofCount), .. ofInputs];

        // The roundings' means are independent, but their largest errors can all come together.
        RealFit fit = RealFor(layout)[output];
        double largest = roundings.Sum(rounding => rounding.Max);
        return new Errors(
            Math.Sqrt((fit.Mean * fit.Mean) + roundings.Sum(rounding => rounding.Mean * rounding.Mean)),
            Math.Sqrt((fit.Max * fit.Max) + (largest * largest)));
    }

    private TableScale ScaleOf(SizedLayout size, int output) =>
        size.ScaleOf(spec, output, Adapted(size.Layout).Extents[output]);

    /// <summary>The cost of the real tables as they round, if annealing then gains all that it can.</summary>
    private double Cost(SizedLayout size)
    {
        if (!costs.TryGetValue(size, out double cost))
        {
            Circuit rounded = size.Circuit(spec, RealFor(size.Layout).Select(Round));
            Price price = spec.Module.PriceOf(rounded, AnnealedShare);
            search.Work.Spend(price.Work);
            cost = evaluator.Cost(price.Area, size.Layout.Clocks);
            costs[size] = cost;
            search.Work.SpendVisits(
                WorkCounter.VisitsToEstimateArea + (VisitsToCountBit * Entries * size.Bits * Real.Length));
        }

        return cost;

        Output Round(RealFit fit, int output)
        {
            TableScale scale = ScaleOf(size, output);
            WorkingTable table = size.Layout.Round(fit.Entries, scale.Zero, scale.Unit, size.BitsOf(spec, output));
            return new Output(new(table.Entries), scale.Port);
        }
    }
}
