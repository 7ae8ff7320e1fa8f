using SmurfGen.Core.Circuits;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Sizing;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Interpolating;

/// <summary>
/// Sizes a circuit that interpolates. For each scheme it doubles the segments of whichever input gains most, and
/// predicts the error and area of every size on the way. It fits the sizes briefly, cheapest first, hoping for a little
/// better than predicted until a miss shows what a mesh really gives. The best few are annealed at length and measured.
/// </summary>
internal sealed class LayoutSearch(Job job, Judge judge, Budget.Allowance allowance)
{
    // Refining the meshes ends at this share of the allowance, and brief fits take this share of what is left.
    private const double MeshShare = 0.3;
    private const double BriefShare = 0.35;

    // A scheme whose turn comes late still gets this share, which is enough to reach its first useful meshes.
    private const double LeastSchemeShare = 0.08;

    // With many inputs one step of one scheme can take far more than its share. The fits still get this much.
    private const double LeastFittingShare = 0.6;

    // A fit's error is seen to be as little as this share of the predicted. With few entries, which can all round well,
    // the share falls by up to the second number over the root of the entries.
    private const double BestShareOfPrediction = 0.85;
    private const double GainOfFewEntries = 0.6;

    // Until some size meets the tolerances, each miss raises every prediction by this factor.
    private const double CautionPerMiss = 1.03;

    // A larger bias is one mesh's own, and says nothing of the others.
    private const double MostSharedBias = 1.2;

    // While nothing meets the tolerances, fits may overrun the allowance this far: a last resort is many times dearer.
    private const double MostSpentUnmet = 1.5;

    // An error below this share of the tolerances is lost among the others, since they add in squares.
    private const double NegligibleMiss = 0.15;

    // Finer segments only cost more, so a mesh that costs this many times the cheapest is not refined.
    private const double MostCostRatio = 1.35;

    // A doubling that leaves more than this share of the error says little, as for a wave that the segments are still
    // too coarse to see. The coarsest input is then doubled.
    private const double MostLeftByDoubling = 0.9;

    // A table is seldom below one gate for every four entries, however simple. That is this many µm² an entry.
    private const double LeastAreaPerEntry = 6;

    // Enough rounds of annealing to tell a size that can meet the tolerances from one that cannot.
    private const int BriefRounds = 12;

    // The finalists are narrowed by successive halving: each runs from several starts, and after each heat one in so
    // many goes on and shares what work is left.
    private const int Finalists = 6;
    private const int Starts = 4;
    private const int FirstHeatRounds = 40;
    private const int Heats = 3;
    private const int Thinning = 3;

    // Sizes of one mesh differ by about this factor in what bending gains.
    private const double SpreadOfBending = 1.04;

    // Another start, or longer annealing, seldom changes a brief fit's error or cost by more than this factor.
    private const double SpreadOfStarts = 1.15;

    // With up to this many entries the scale matters so much that a near miss gets further starts.
    private const int FewEntries = 32;

    // If all else misses, the most accurate sizes of this many meshes are tried.
    private const int LastResorts = 2;

    private readonly LayoutSpace space = new(job.Settings, job.Specification);
    private readonly List<Mesh> meshes = [];
    private double caution = 1;

    /// <summary>Whether the meshes alone took so much work that the schemes could not all be fitted well.</summary>
    public bool WasPressed { get; private set; }

    private double Spent => allowance.Spent;

    /// <summary>The circuit of settings without a target.</summary>
    public static Circuit Plain(Job job)
    {
        Layout layout = new LayoutSpace(job.Settings, job.Specification).Plain;
        FitPoints samples = FitPoints.For(job, layout, moreBits: 1);
        RealFit[] real = TableFit.Solve(job, layout, TableFit.InfluenceOf(job, layout, samples), samples);

        // Entries whose step is below the error that the segments leave add next to nothing to it.
        double levels = real.Zip(job.Ranges, (fit, range) => Figures.Ratio(range.Width, fit.Mean)).Max();
        int ample = Binary.Width((int)new Interval(2, 1 << Limits.MaxEntryBits).Clamp(levels)) + 1;
        var fit = new TableFit(
            job,
            new SizedLayout(layout, job.Settings.ThresholdBits ?? Math.Min(ample, layout.MostBits)),
            samples,
            real);
        fit.Fit(0, 0, output => new Errors(real[output].Mean, double.PositiveInfinity));
        return fit.Circuit;
    }

    public void Run()
    {
        var sensitivity = new Sensitivity(job, FitPoints.Glance(job));
        Scheme[] schemes = [.. space.Schemes];
        foreach ((Scheme scheme, int index) in schemes.Select((scheme, index) => (scheme, index)))
        {
            // Each but the last may take half of what is left.
            double share = (MeshShare - Spent) / Math.Min(schemes.Length - index, 2);
            Refine(scheme, sensitivity, Spent + Math.Max(share, LeastSchemeShare));
        }

        WasPressed = Spent > 1 - LeastFittingShare;
        allowance.Forgive(beyond: 1 - LeastFittingShare);
        do
        {
            Finish(FitBriefly(Spent + ((1 - Spent) * BriefShare)));
        }
        while (judge.Best is null && Spent < MostSpentUnmet && Cheapest() is not null);
        job.Budget.RanOut |= Spent >= 1;

        // The most accurate sizes may still do, and if not, they show how near the schemes come.
        foreach ((Mesh mesh, SizedLayout size) in meshes.OrderBy(mesh => mesh.Floor).TakeWhile(_ => judge.Best is null)
            .Select(mesh => mesh.Finest.Select(size => (mesh, size)).ToArray()).Where(sizes => sizes.Length > 0)
            .Take(LastResorts).SelectMany(sizes => sizes).TakeWhile(_ => judge.Best is null))
        {
            Fit(mesh, size, 0, 0, moreBits: 1).Submit(judge, BriefRounds);
        }
    }

    private void Refine(Scheme scheme, Sensitivity sensitivity, double limit)
    {
        int inputs = job.Sampler.Inputs;
        Mesh[] step = [.. Meshes([[.. Arrays.Of(inputs, input => space.TopBitsOf(input) ?? 0)]])];
        double before = double.PositiveInfinity;
        for (Mesh? last = null; step.Length > 0;)
        {
            meshes.AddRange(step);
            double best = Cheapest()?.Cost ?? judge.Ceiling;
            Mesh finest = step.OrderBy(mesh => mesh.Floor).First();
            last = last is null || finest.Floor < MostLeftByDoubling * last.Floor
                ? finest
                : step.OrderBy(mesh => mesh.TopBits.Max()).ThenBy(mesh => mesh.Floor).First();

            double least = step
                .Select(mesh => mesh.Next(BiasOf(mesh))?.Cost ?? judge.Cost(LeastAreaPerEntry * mesh.Entries, 1))
                .Min();
            job.Budget.RanOut |= Spent > limit && double.IsInfinity(best);

            // In one clock, more cells than the error needs go on while they pay, since they leave less to add.
            if ((last.Floor < NegligibleMiss && (scheme.LeastLowBits > 0 || least > before))
                || least > MostCostRatio * best
                || Spent > (double.IsInfinity(best) ? 2 * limit : limit))
            {
                return;
            }

            (EquatableArray<int> from, before) = (last.TopBits, least);
            step =
            [
                .. Meshes(Enumerable.Range(0, inputs)
                    .Where(input => space.TopBitsOf(input) is null
                        && job.Miss(sensitivity.Of(input, from[input])) > NegligibleMiss / inputs)
                    .Select(input => from.With(input, from[input] + 1))),
            ];
        }

        IEnumerable<Mesh> Meshes(IEnumerable<EquatableArray<int>> choices) =>
            from topBits in choices
            where topBits.Select((top, input) => top + scheme.LeastLowBits <= space.BitsOf(input)).All(fits => fits)
                && scheme.Ideal(space.Splits(topBits, _ => scheme.MostLowBits)).Entries <= job.Specification.MostEntries
            select new Mesh(job, judge, space, sensitivity, scheme, topBits);
    }

    private double BiasOf(Mesh mesh) =>
        Math.Max(mesh.Bias, caution * (BestShareOfPrediction - (GainOfFewEntries / Math.Sqrt(mesh.Entries + 1))));

    private Prospect? Cheapest() => meshes.Select(mesh => mesh.Next(BiasOf(mesh)))
        .OfType<Prospect>().Where(prospect => prospect.Cost < judge.Ceiling).OrderBy(Likely).FirstOrDefault();

    /// <summary>
    /// Once a mesh has shown what bending gains on it, its other sizes are expected to do little better.
    /// </summary>
    private static double Likely(Prospect prospect) =>
        prospect.Cost * Math.Max((prospect.Mesh.Markup ?? 0) / SpreadOfBending, 1);

    /// <summary>The best sizes that met the tolerances on the samples, with their costs.</summary>
    private List<Prospect> FitBriefly(double limit)
    {
        var passed = new List<Prospect>();
        while (Cheapest() is { } next
            && (passed.Count == 0
                ? Spent < (judge.Best is null ? MostSpentUnmet : 1)
                : Spent < limit && Likely(next) < passed.Min(p => p.Cost)))
        {
            next.Mesh.MarkTried(next.Size);
            TableFit fit = Fit(next.Mesh, next.Size, 0, BriefRounds, moreBits: 0);
            for (int seed = 1;
                seed < Starts && fit.Miss is > 1 and < SpreadOfStarts && fit.Layout.Entries <= FewEntries;
                seed++)
            {
                fit = Fit(next.Mesh, next.Size, seed, BriefRounds, moreBits: 0);
            }

            if (fit.Miss <= 1)
            {
                passed.Add(next with { Cost = Cost(fit), Fit = fit });
                next.Mesh.Markup =
                    Math.Min(next.Mesh.Markup ?? double.MaxValue, passed[passed.Count - 1].Cost / next.Cost);
            }
            else
            {
                // Another size of the mesh may round more luckily, so the bias stays a little below what was seen.
                double seen = fit.Miss / Math.Max(next.Miss, NegligibleMiss);
                next.Mesh.Bias = Math.Max(BiasOf(next.Mesh) * CautionPerMiss, seen / SpreadOfStarts);
                caution *= passed.Count == 0 && Spent > limit / 2 ? CautionPerMiss : 1;

                // Where work is short, a scheme's other meshes take the lesson without each paying for it.
                foreach (Mesh other in meshes.Where(m => WasPressed && m.Scheme == next.Mesh.Scheme))
                {
                    other.Bias = Math.Max(other.Bias, Math.Min(next.Mesh.Bias, MostSharedBias));
                }
            }
        }

        // No mesh may crowd the others out, since longer annealing favours some more than others.
        return
        [
            .. passed.OrderBy(prospect => prospect.Cost)
                .TakeWhile(p => p.Cost < SpreadOfStarts * passed.Min(q => q.Cost))
                .GroupBy(prospect => prospect.Mesh).SelectMany(own => own.Take(Finalists / 2))
                .OrderBy(prospect => prospect.Cost).Take(Finalists),
        ];
    }

    /// <summary>Anneals from several starts of each finalist, and then the better ones for ever longer.</summary>
    private void Finish(List<Prospect> finalists)
    {
        double limit = Spent + ((1 - Spent) / Heats);
        List<(Prospect Prospect, TableFit Fit)> field = [.. finalists.Select(finalist => (finalist, finalist.Fit!))];
        foreach ((int seed, Prospect finalist) in Enumerable.Range(0, Starts)
            .SelectMany(s => finalists.Select(f => (s, f))))
        {
            if (Spent < limit)
            {
                field.Add((finalist, Fit(finalist.Mesh, finalist.Size, Starts + seed, FirstHeatRounds, moreBits: 0)));
            }
        }

        for (int heat = 1; field.Count > 0; heat++)
        {
            field = [.. field.Where(entry => entry.Fit.Miss <= 1).OrderBy(entry => Cost(entry.Fit))];
            foreach ((Prospect finalist, TableFit fit) in field.TakeWhile(entry => Cost(entry.Fit) < judge.Ceiling))
            {
                if (fit.Submit(judge, BriefRounds) is { Met: false } verdict)
                {
                    finalist.Mesh.Bias =
                        Math.Max(finalist.Mesh.Bias, verdict.Miss / Math.Max(finalist.Miss, NegligibleMiss));
                    caution *= judge.Best is null ? CautionPerMiss : 1;
                }

                if (Spent > 1 && judge.Best is not null)
                {
                    break;
                }
            }

            field = heat == Heats ? [] : [.. field.Take((field.Count + Thinning - 1) / Thinning)];
            double each = allowance.VisitsIn(1 - Spent) / (Heats - heat) / field.Count;
            field.ForEach(entry => entry.Fit.Continue(each));
        }
    }

    private double Cost(TableFit fit) => judge.Cost(AreaModel.Estimate(fit.Circuit), fit.Layout.Clocks);

    private TableFit Fit(Mesh mesh, SizedLayout size, int seed, int rounds, int moreBits)
    {
        var fit = new TableFit(job, size, FitPoints.For(job, size.Layout, moreBits), mesh.RealFor(size.Layout));
        fit.Fit(seed, rounds, output => new Errors(job.MeanTolerances[output], job.MaxTolerances[output]));
        job.Budget.SpendVisits(TableFit.VisitsToEstimate);
        return fit;
    }
}
