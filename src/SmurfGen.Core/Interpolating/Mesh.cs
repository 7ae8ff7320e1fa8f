using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Interpolating;

/// <summary>A sized layout with its predicted miss, and the least that it is likely to cost.</summary>
internal sealed record Prospect(Mesh Mesh, SizedLayout Size, double Miss, double Cost)
{
    /// <summary>Its brief fit, once that has met the tolerances.</summary>
    public TableFit? Fit { get; init; }
}

/// <summary>
/// One scheme with one choice of segments. A real fit shows the error that the segments leave; the errors of rounding
/// the inputs, the table and the count add to it in squares, which predicts every size without fitting it.
/// </summary>
internal sealed class Mesh
{
    /// <summary>Bending a table is seldom seen to leave less than this share of its gates.</summary>
    public const double BentShare = 0.55;

    // What each estimate costs, as so many visits to a sample: once, and for each entry or each bit of one.
    private const int VisitsToPredict = 500;
    private const int VisitsToAdapt = 1000, VisitsToAdaptEntry = 30, VisitsToCountBit = 60;

    // Entries are ample if the widest would still leave this share of their error.
    private const double AmpleShare = 0.95;

    // The shares of the tolerances that the inputs' rounding may take up, all together.
    private static readonly double[] InputShares = [0.95, 0.7, 0.5, 0.35, 0.2, 0.1];

    private readonly Job job;
    private readonly Judge judge;
    private readonly LayoutSpace space;
    private readonly Sensitivity sensitivity;
    private readonly Lazy<Layout[]> layouts;
    private readonly HashSet<SizedLayout> tried = [];
    private readonly Dictionary<Layout, (RealFit[] Fits, Interval[] Extents)> adapted = [];
    private readonly Dictionary<SizedLayout, double> costs = [];
    private readonly Dictionary<SizedLayout, double> misses = [];
    private (double Bias, Prospect? Prospect)? next;

    public Mesh(
        Job job, Judge judge, LayoutSpace space, Sensitivity sensitivity, Scheme scheme, EquatableArray<int> topBits)
    {
        (this.job, this.judge, this.space, this.sensitivity, Scheme) = (job, judge, space, sensitivity, scheme);
        TopBits = topBits;
        Ideal = scheme.Ideal(space.Splits(topBits, _ => scheme.MostLowBits == 0 ? 0 : int.MaxValue));
        Real = job.Shared(Ideal, SolveIdeal);
        Floor = job.Miss(Real.Select(fit => new Errors(fit.Mean, fit.Max)));
        layouts = new(() => [.. scheme.Variants(this).Distinct()]);
    }

    public Job Job => job;

    public Scheme Scheme { get; }

    public EquatableArray<int> TopBits { get; }

    /// <summary>The scheme's layout that only these segments limit.</summary>
    public Layout Ideal { get; }

    /// <summary>Each output's real table for that.</summary>
    public RealFit[] Real { get; }

    /// <summary>Ways to read the inputs, from the fewest low bits that could do to ample.</summary>
    public IEnumerable<EquatableArray<Split>> Splits => InputShares
        .Select(share => space.Splits(TopBits, input => Binary.Clamp(
            sensitivity.BitsFor(input, share / Math.Sqrt(TopBits.Count), space.BitsOf(input)) - TopBits[input],
            Scheme.LeastLowBits,
            Scheme.MostLowBits)))
        .Distinct();

    public int Entries => Ideal.Entries;

    /// <summary>The miss that the segments alone leave.</summary>
    public double Floor { get; }

    /// <summary>How much worse than predicted its sizes have turned out; 0 before any has.</summary>
    public double Bias { get; set; }

    /// <summary>
    /// How much dearer than hoped its cheapest fit has turned out; null before one met the tolerances.
    /// </summary>
    public double? Markup { get; set; }

    /// <summary>The most accurate layout, if it has any: with just ample entries, and then with the widest.</summary>
    public IEnumerable<SizedLayout> Finest => layouts.Value.LastOrDefault() is { } layout
        ? ((SizedLayout?[])[Narrowest(layout, AmpleShare / Predict(Widest(layout))), Widest(layout)])
            .OfType<SizedLayout>().Distinct()
        : [];

    /// <summary>The cheapest untried size that meets the tolerances if its error is this many times the predicted.
    /// </summary>
    public Prospect? Next(double bias)
    {
        if (next?.Bias != bias)
        {
            SizedLayout[] sizes =
                bias * Floor > 1
                    ? []
                    : [.. layouts.Value.Select(layout => Narrowest(layout, bias)).OfType<SizedLayout>()];
            next = (bias, sizes.Where(size => !sizes.Any(other => other != size && IsWithin(other, size)))
                .Select(size => new Prospect(this, size, Predict(size), Cost(size))).OrderBy(p => p.Cost)
                .FirstOrDefault());
        }

        return next.Value.Prospect;
    }

    public void MarkTried(SizedLayout size)
    {
        tried.Add(size);
        next = null;
    }

    /// <summary>The real tables for a layout of this mesh.</summary>
    public RealFit[] RealFor(Layout layout) => Adapted(layout).Fits;

    private static bool IsWithin(SizedLayout small, SizedLayout large) =>
        small.Bits <= large.Bits
        && small.Layout.Dimensions.Count() == large.Layout.Dimensions.Count()
        && small.Layout.Dimensions.Zip(large.Layout.Dimensions, (a, b) => a <= b).All(within => within);

    private RealFit[] SolveIdeal()
    {
        var samples = FitPoints.For(job, Ideal, moreBits: -1);
        Influence influence = TableFit.InfluenceOf(job, Ideal, samples);

        // Each sweep visits every pair, and the streams are split at every corner, 64 clocks at a time.
        job.Budget.SpendVisits(((long)influence.Size * RealFit.Sweeps * job.Ranges.Length)
            + (((long)samples.Count * Ideal.Clocks / 64) << TopBits.Count));
        return TableFit.Solve(job, Ideal, influence, samples);
    }

    private (RealFit[] Fits, Interval[] Extents) Adapted(Layout layout)
    {
        if (!adapted.TryGetValue(layout, out (RealFit[] Fits, Interval[] Extents) known))
        {
            RealFit[] fits = Array.ConvertAll(Real, fit => layout.Adapt(Ideal, fit));
            known = adapted[layout] = (fits, Array.ConvertAll(fits, fit => layout.Extent(fit.Entries)));
            job.Budget.SpendVisits(VisitsToAdapt + (VisitsToAdaptEntry * layout.Entries * Real.Length));
        }

        return known;
    }

    private SizedLayout Widest(Layout layout) =>
        new(layout, Math.Min(job.Settings.ThresholdBits ?? int.MaxValue, layout.MostBits));

    private SizedLayout? Narrowest(Layout layout, double bias)
    {
        int widest = Widest(layout).Bits;
        SizedLayout? narrowest = null;
        for (int bits = widest; bits >= (job.Settings.ThresholdBits ?? 1)
            && bias * Predict(new SizedLayout(layout, bits)) <= 1; bits--)
        {
            narrowest = tried.Contains(new SizedLayout(layout, bits)) ? narrowest : new SizedLayout(layout, bits);
        }

        return narrowest;
    }

    private double Predict(SizedLayout size)
    {
        if (misses.TryGetValue(size, out double known))
        {
            return known;
        }

        Layout layout = size.Layout;
        Errors[][] rounding =
        [
            .. layout.Splits.Select((split, input) =>
                split == Ideal.Splits[input] ? null : sensitivity.Of(input, split.Bits))
                .Concat(layout.Splits.Select((_, input) =>
                    layout.RampBits(input) is { } bits ? sensitivity.Beyond(input, bits) : null))
                .OfType<Errors[]>(),
        ];
        job.Budget.SpendVisits(VisitsToPredict);
        return misses[size] = job.Miss(RealFor(layout).Select((fit, output) =>
        {
            TableScale scale = size.ScaleOf(job, output, Adapted(size.Layout).Extents[output]);
            double table = job.Ranges[output].Width > 0 ? layout.Noise * scale.Unit : 0;
            double count = job.Ranges[output].Width > 0 && layout.DroppedBits + Math.Max(-scale.Port.Shift, 0) > 0
                ? Layout.MeanRounding * scale.Step
                : 0;
            Errors[] parts =
                [new(table, 2 * table), new(count, 2 * count), .. rounding.Select(r => r[output])];
            return new Errors(
                Math.Sqrt((fit.Mean * fit.Mean) + parts.Sum(part => part.Mean * part.Mean)),
                Math.Sqrt((fit.Max * fit.Max) + (parts.Sum(part => part.Max) * parts.Sum(part => part.Max))));
        }));
    }

    private double Cost(SizedLayout size)
    {
        if (!costs.TryGetValue(size, out double cost))
        {
            Circuit rounded = size.Circuit(job, RealFor(size.Layout).Select((fit, output) =>
            {
                TableScale scale = size.ScaleOf(job, output, Adapted(size.Layout).Extents[output]);
                return new Output(
                    new(size.Layout.Round(fit.Entries, scale.Zero, scale.Unit, size.BitsOf(job, output)).Entries),
                    scale.Port);
            }));
            cost = costs[size] = judge.Cost(AreaModel.Estimate(rounded, BentShare), size.Layout.Clocks);
            job.Budget.SpendVisits(TableFit.VisitsToEstimate + (VisitsToCountBit * Entries * size.Bits * Real.Length));
        }

        return cost;
    }
}
