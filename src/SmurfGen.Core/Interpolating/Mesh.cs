using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Core.Interpolating;

/// <summary>A plan with its predicted miss, and the least that it is likely to cost.</summary>
internal sealed record Prospect(Mesh Mesh, Plan Plan, double Miss, double Cost)
{
    /// <summary>Its brief fit, once that has met the tolerances.</summary>
    public TableFit? Fit { get; init; }
}

/// <summary>
/// One family with one choice of segments. A real fit shows the error that the segments leave; the errors of rounding
/// the inputs, the table and the count add to it in squares, which predicts every plan without fitting it.
/// </summary>
internal sealed class Mesh
{
    // Bending a table is seldom seen to leave less than this share of its gates.
    private const double BentShare = 0.55;

    // The shares of the tolerances that the inputs' rounding may take up, all together.
    private static readonly double[] InputShares = [0.95, 0.7, 0.5, 0.35, 0.2, 0.1];

    private readonly Job job;
    private readonly Judge judge;
    private readonly Sensitivity sensitivity;
    private readonly Layout ideal;
    private readonly Lazy<Layout[]> layouts;
    private readonly HashSet<Plan> tried = [];
    private readonly Dictionary<Layout, (RealFit[] Fits, Interval[] Extents)> adapted = [];
    private readonly Dictionary<Plan, double> costs = [];
    private readonly Dictionary<Plan, double> misses = [];
    private (double Bias, Prospect? Prospect)? next;

    public Mesh(
        Job job,
        Judge judge,
        LayoutSpace space,
        Sensitivity sensitivity,
        Family family,
        EquatableArray<int> topBits,
        Func<Layout, FitPoints> samplesFor)
    {
        (this.job, this.judge, this.sensitivity, TopBits) = (job, judge, sensitivity, topBits);
        ideal = family.Ideal(space.Splits(topBits, _ => family.MostLowBits == 0 ? 0 : int.MaxValue));
        FitPoints samples = samplesFor(ideal);
        Influence influence = TableFit.InfluenceOf(job, ideal, samples);
        Real = TableFit.Solve(job, ideal, influence, samples);
        Floor = job.Miss(Real.Select(fit => (fit.Mean, fit.Max)));
        Work = (long)influence.Size * (12 + (RealFit.Sweeps * Real.Length))
            + (((long)samples.Count * ideal.Clocks / 64) << topBits.Count);

        double perInput = 1 / Math.Sqrt(topBits.Count);
        layouts = new(() =>
        [
            .. InputShares.Select(share => space.Splits(topBits, input => Binary.Clamp(
                    sensitivity.BitsFor(input, share * perInput, space.BitsOf(input)) - topBits[input],
                    family.LeastLowBits,
                    family.MostLowBits)))
                .Distinct().SelectMany(family.Variants).Distinct(),
        ]);
    }

    public EquatableArray<int> TopBits { get; }

    public int Entries => ideal.Entries;

    /// <summary>The miss that the segments alone leave.</summary>
    public double Floor { get; }

    /// <summary>The pairs of an entry and a sample that were visited, and the like for what was estimated.</summary>
    public long Work { get; private set; }

    /// <summary>How much worse than predicted its plans have turned out; 0 before any has.</summary>
    public double Bias { get; set; }

    /// <summary>
    /// How much dearer than hoped its cheapest fit has turned out; null before one met the tolerances.
    /// </summary>
    public double? Markup { get; set; }

    /// <summary>The most accurate plan, if it has any.</summary>
    public Plan? Finest => layouts.Value.LastOrDefault() is { } layout ? Widest(layout) : null;

    private RealFit[] Real { get; }

    /// <summary>
    /// The cheapest untried plan that meets the tolerances if its error is this many times the predicted.
    /// </summary>
    public Prospect? Next(double bias)
    {
        if (next?.Bias != bias)
        {
            Plan[] plans =
                bias * Floor > 1 ? [] : [.. layouts.Value.Select(layout => Narrowest(layout, bias)).OfType<Plan>()];
            next = (bias, plans.Where(plan => !plans.Any(other => other != plan && IsWithin(other, plan)))
                .Select(plan => new Prospect(this, plan, Predict(plan), Cost(plan))).OrderBy(p => p.Cost)
                .FirstOrDefault());
        }

        return next.Value.Prospect;
    }

    public void MarkTried(Plan plan)
    {
        tried.Add(plan);
        next = null;
    }

    /// <summary>The real tables for a layout of this mesh.</summary>
    public RealFit[] RealFor(Layout layout) => Adapted(layout).Fits;

    private static bool IsWithin(Plan small, Plan large) =>
        small.Bits <= large.Bits && small.Layout.Sizes.Zip(large.Layout.Sizes, (a, b) => a <= b).All(within => within);

    private (RealFit[] Fits, Interval[] Extents) Adapted(Layout layout)
    {
        if (!adapted.TryGetValue(layout, out (RealFit[] Fits, Interval[] Extents) known))
        {
            RealFit[] fits = Array.ConvertAll(Real, fit => layout.Adapt(ideal, fit));
            known = adapted[layout] = (fits, Array.ConvertAll(fits, fit => layout.Extent(fit.Entries)));
            Work += 1000 + (30L * layout.Entries * Real.Length);
        }

        return known;
    }

    private Plan Widest(Layout layout) =>
        new(layout, Math.Min(job.Settings.ThresholdBits ?? int.MaxValue, layout.MostBits));

    private Plan? Narrowest(Layout layout, double bias)
    {
        int widest = Widest(layout).Bits;
        Plan? narrowest = null;
        for (int bits = widest; bits >= (job.Settings.ThresholdBits ?? 1)
            && bias * Predict(new Plan(layout, bits)) <= 1; bits--)
        {
            narrowest = tried.Contains(new Plan(layout, bits)) ? narrowest : new Plan(layout, bits);
        }

        return narrowest;
    }

    private double Predict(Plan plan)
    {
        if (misses.TryGetValue(plan, out double known))
        {
            return known;
        }

        Layout layout = plan.Layout;
        (double Mean, double Max)[][] rounding =
        [
            .. layout.Splits.Select((split, input) =>
                split == ideal.Splits[input] ? null : sensitivity.Of(input, split.Bits))
                .Concat(layout.Splits.Select((_, input) =>
                    layout.RampBits(input) is { } bits ? sensitivity.Beyond(input, bits) : null))
                .OfType<(double, double)[]>(),
        ];
        Work += 500;
        return misses[plan] = job.Miss(RealFor(layout).Select((fit, output) =>
        {
            TableScale scale = plan.ScaleOf(job, output, Adapted(plan.Layout).Extents[output]);
            double table = job.Ranges[output].Width > 0 ? layout.Noise * scale.Unit : 0;
            double count = job.Ranges[output].Width > 0 && layout.DroppedBits + Math.Max(-scale.Port.Shift, 0) > 0
                ? scale.Step / 4
                : 0;
            (double Mean, double Max)[] parts =
                [(table, 2 * table), (count, 2 * count), .. rounding.Select(r => r[output])];
            return (
                Math.Sqrt((fit.Mean * fit.Mean) + parts.Sum(part => part.Mean * part.Mean)),
                Math.Sqrt((fit.Max * fit.Max) + (parts.Sum(part => part.Max) * parts.Sum(part => part.Max))));
        }));
    }

    private double Cost(Plan plan)
    {
        if (!costs.TryGetValue(plan, out double cost))
        {
            Circuit rounded = plan.Circuit(job, RealFor(plan.Layout).Select((fit, output) =>
            {
                TableScale scale = plan.ScaleOf(job, output, Adapted(plan.Layout).Extents[output]);
                return new Output(
                    new(plan.Layout.Round(fit.Entries, scale.Zero, scale.Unit, plan.BitsOf(job, output)).Entries),
                    scale.Port);
            }));
            cost = costs[plan] = judge.Cost(AreaModel.Estimate(rounded, BentShare), plan.Layout.Clocks);
            Work += 40_000 + (60L * Entries * plan.Bits * Real.Length);
        }

        return cost;
    }
}
