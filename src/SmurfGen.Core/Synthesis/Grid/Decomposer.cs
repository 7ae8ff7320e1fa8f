using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// Proposes sums of tables for a mesh of planes: how each input's low bits are cut into runs, and which top bits choose
/// each run's row. The runs' areas add up, and so do the variances of their errors. So for a price on variance, dynamic
/// programming over the bits finds the best cuts, and a sweep of that Lagrange multiplier finds every good trade.
/// </summary>
/// <remarks>Errors are in units of the mean error that an output can afford.</remarks>
internal sealed class Decomposer
{
    // A normal error of this variance has a mean size of 1. Proposals lie between these shares of it, since a fit can
    // do better than predicted, or worse.
    private const double AffordableVariance = Math.PI / 2;
    private const double LeastShare = 0.55;
    private const double MostShare = 1.6;

    // A longer run is never the smallest.
    private const int MostRunBits = 5;

    // A run whose slopes leave less than this variance gains nothing from more rows.
    private const double NegligibleVariance = 0.01;

    // The prices in gates of a unit of variance, from one that hardly counts to one that outweighs any table.
    private const double LeastPrice = 3.7;
    private const double MostPrice = 37_000;
    private const double PriceStep = 1.4;

    // What a gate count costs for each bit of each entry, as so many visits to a sample.
    private const int VisitsToCountBit = 30;

    // Rounding to a step above this takes up all of the error.
    private const double LargestStep = 3.6;

    // A smaller table saves less by its mirror than that costs.
    private const int FewestMirrored = 32;

    private readonly Specification spec;
    private readonly WorkCounter work;
    private readonly Mesh mesh;
    private readonly TableSumDatapath cells;
    private readonly EquatableArray<Split> finest;

    // By input, output and cell.
    private readonly double[][][] slopes;
    private readonly List<Rowing>[] rowings;

    public Decomposer(Specification spec, WorkCounter work, Mesh mesh)
    {
        this.spec = spec;
        this.work = work;
        this.mesh = mesh;
        finest = mesh.Splits.Last();
        cells = new TableSumDatapath(finest, 1, [], 0);
        slopes = Arrays.Of(finest.Count, input => finest[input].LowBits == 0
            ? []
            : Arrays.Of(mesh.Real.Length, output => Array.ConvertAll(
                PlaneLayout.SlopesOf(mesh.Ideal, mesh.Real[output], input).ToArray(),
                slope => Math.Sign(slope) * Figures.Ratio(Math.Abs(slope), spec.TypicalError(output)))));
        rowings = Arrays.Of(finest.Count, input => finest[input].LowBits == 0 ? [] : Rowings(input));
    }

    /// <summary>The layouts worth predicting, the most accurate last.</summary>
    public IEnumerable<Layout> Layouts()
    {
        double floor = AffordableVariance * mesh.LeastErrorRatio * mesh.LeastErrorRatio;
        var proposals = new List<Cut>();
        double[] steps = mesh.LeastErrorRatio > MostShare ? [] : Steps();
        foreach (double step in steps)
        {
            Run[][] runs = Arrays.Of(finest.Count, input => Runs(input, step).ToArray());
            var sweep = new List<Cut>();
            for (double price = LeastPrice; price < MostPrice; price *= PriceStep)
            {
                double area = price * spec.Target.GateArea;
                sweep.Add(runs.Select((ofInput, input) => BestCut(input, ofInput, area)).Aggregate((a, b) => a + b));
            }

            double rest = floor + (step * step / 12);
            proposals.AddRange(
                sweep.Where(cut => (rest + cut.Variance) / AffordableVariance is > LeastShare and < MostShare));
            if (step == steps[steps.Length - 1])
            {
                proposals.Add(sweep[sweep.Count - 1]);
            }
        }

        return proposals.Where(cut => cut.Groups.Length > 0).Select(LayoutOf).SelectMany(exact =>
            (Layout[])[new TableSumLayout(exact.Splits, exact.Groups, Dropped: 1), exact]);

        TableSumLayout LayoutOf(Cut cut) => new(
            new(Arrays.Of(finest.Count, input =>
                new Split(mesh.TopBits[input], cut.Groups.Sum(group => group.Input == input ? group.Bits : 0)))),
            new(cut.Groups),
            Dropped: 0);
    }

    /// <summary>
    /// The variance of a slope times a uniform value, given the mean square of the slope and the value's span.
    /// </summary>
    private static double Variance(double squaredSlope, double span) => squaredSlope * span * span / 12;

    /// <summary>The two coarsest steps that the most demanding output's entries can have.</summary>
    private double[] Steps()
    {
        double step =
            spec.Ranges.Select((range, output) => Figures.Ratio(range.Width, spec.TypicalError(output))).Max();
        while (step > LargestStep)
        {
            step /= 2;
        }

        return step > 0 ? [step, step / 2] : [1];
    }

    /// <summary>
    /// Ever more rows for an input's tables. Each further bit is the one that best tells its slopes apart.
    /// </summary>
    private List<Rowing> Rowings(int input)
    {
        List<Rowing> chain = [RowingOf(input, new(new int[finest.Count]))];
        while (chain[chain.Count - 1].CoarseBits is var last && last.Sum() < mesh.TopBits.Sum())
        {
            chain.Add(Enumerable.Range(0, finest.Count).Where(other => last[other] < mesh.TopBits[other])
                .Select(other => RowingOf(input, last.With(other, last[other] + 1)))
                .OrderBy(rowing => rowing.Scatter).First());
        }

        return chain;
    }

    private Rowing RowingOf(int input, EquatableArray<int> coarseBits)
    {
        int[] rows = cells.RowsByCell(coarseBits);
        double[][] means =
            Array.ConvertAll(slopes[input], column => TableSumLayout.MeanByRow(column, rows, 1 << coarseBits.Sum()));
        work.SpendVisits(rows.Length * (coarseBits.Sum() + means.Length));
        return new Rowing(
            coarseBits, means, slopes[input].Zip(means, (column, mean) => Squares(column) - Squares(mean)).Max());
    }

    private static double Squares(double[] values) => values.Average(value => value * value);

    /// <summary>Every run of an input that could be part of a good cut, for entries of a given step.</summary>
    private IEnumerable<Run> Runs(int input, double step)
    {
        for (int skipped = 0; skipped < finest[input].LowBits; skipped++)
        {
            for (int bits = 1; bits <= Math.Min(MostRunBits, finest[input].LowBits - skipped); bits++)
            {
                foreach (Rowing rowing in rowings[input])
                {
                    var group = new Group(input, skipped, bits, rowing.CoarseBits);
                    double variance = Variance(rowing.Scatter, Span(group));
                    Run? cheaper = variance > MostShare * AffordableVariance ? null : ((bool[])[false, true])
                        .Take(group.Entries < FewestMirrored ? 1 : 2)
                        .Select(mirrored => group with { IsMirrored = mirrored })
                        .Where(
                            candidate => candidate.Entries <= Math.Min(Limits.MaxGroupEntries, spec.Space.MostEntries))
                        .Select(candidate => new Run(
                            candidate, Area(candidate, rowing, step), variance + (step * step / 12)))
                        .OrderBy(run => run.Area).FirstOrDefault();
                    if (cheaper is not null)
                    {
                        yield return cheaper;
                    }

                    if (variance < NegligibleVariance)
                    {
                        break;
                    }
                }
            }
        }

        // A run of n values varies as a uniform value over √(n² − 1) of its steps.
        static double Span(Group run) => Math.Sqrt((1 << (2 * run.Bits)) - 1) / (1 << (run.Skipped + run.Bits));
    }

    private double Area(Group group, Rowing rowing, double step)
    {
        var storable = new Interval(-(1 << Limits.MaxEntryBits), 1 << Limits.MaxEntryBits);
        TableLogic logic = spec.Target.NewTableLogic();
        int adders = 0;
        int inverters = group.IsMirrored ? group.Bits - 1 : 0;
        foreach (double[] means in rowing.Means)
        {
            int[] entries =
            [
                .. means.SelectMany(slope => TableSumLayout.Offsets(group, slope))
                    .Select(offset => TableSumLayout.Round(group, storable.Clamp(offset / step))),
            ];
            int bits = TableSumDatapath.WidthOf(group, entries);
            logic.Add([(0, entries.Length)], bits, entries);
            adders += bits;
            inverters += group.IsMirrored ? bits - 1 : 0;
            work.SpendVisits(VisitsToCountBit * entries.Length * bits);
        }

        return (Mesh.AnnealedShare * spec.Target.AreaOf(logic)) + (adders * spec.Target.PriceOf(Resource.FullAdder))
            + (inverters * spec.Target.PriceOf(Resource.Comparator));
    }

    /// <summary>The cheapest cut of an input's low bits. Those below its last run go unread.</summary>
    private Cut BestCut(int input, Run[] runs, double price)
    {
        // best[place] covers the bits from that place down.
        double squaredSlope = slopes[input].Select(Squares).DefaultIfEmpty().Max();
        Cut[] best =
            Arrays.Of(finest[input].LowBits + 1, place => new Cut([], 0, Variance(squaredSlope, 1.0 / (1 << place))));
        foreach (Run run in Enumerable.Reverse(runs))
        {
            Cut cut = new Cut([run.Group], run.Area, run.Variance) + best[run.Group.Skipped + run.Group.Bits];
            if (cut.Cost(price) < best[run.Group.Skipped].Cost(price))
            {
                best[run.Group.Skipped] = cut;
            }
        }

        return best[0];
    }

    /// <summary>
    /// One choice of rows: each output's mean slope in each, and the mean square of the slopes about those.
    /// </summary>
    private sealed record Rowing(EquatableArray<int> CoarseBits, double[][] Means, double Scatter);

    private sealed record Run(Group Group, double Area, double Variance);

    private sealed record Cut(Group[] Groups, double Area, double Variance)
    {
        public static Cut operator +(Cut a, Cut b) =>
            new([.. a.Groups, .. b.Groups], a.Area + b.Area, a.Variance + b.Variance);

        public double Cost(double price) => Area + (price * Variance);
    }
}
