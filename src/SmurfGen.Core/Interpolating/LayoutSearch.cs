using SmurfGen.Core.Circuits;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Core.Interpolating;

/// <summary>
/// Sizes a circuit that interpolates. For each family it doubles the segments of whichever input gains most, and
/// predicts the error and area of every plan on the way. It fits the plans briefly, cheapest first, hoping for a little
/// better than predicted until a miss shows what a mesh really gives. The best few are annealed at length and measured.
/// </summary>
internal sealed class LayoutSearch(Job job, Judge judge)
{
    // In visits to a sample, which take about 3 ns, for up to three inputs; and the shares at which each stage must
    // end.
    private const double Budget = 6e8;
    private const double MeshShare = 0.3;
    private const double BriefShare = 0.35;

    // A fit is seen to beat its prediction by about this much, and by more with few entries, which can all round well.
    private const double Hope = 0.85;
    private const double HopeOfFew = 0.6;

    // Until some plan meets the tolerances, each miss makes every prediction this much more cautious.
    private const double Caution = 1.03;

    // A mesh is no longer refined once its segments leave this share of the tolerances, or it costs this much more
    // than another.
    private const double FineEnough = 0.15;
    private const double TooDear = 1.35;

    // A doubling that gains less than this says little, as for a wave that the segments are still too coarse to see.
    private const double LeastGain = 0.9;

    private const int BriefRounds = 12;

    // The finalists each run from several starts. After each heat a third of them go on, and share what work is left.
    private const int Finalists = 6;
    private const int Starts = 4;
    private const int FirstHeatRounds = 40;
    private const int Heats = 3;
    private const int Thinning = 3;

    // Plans of one mesh differ by about this much in what bending gains.
    private const double Luck = 1.04;

    // With up to this many entries the scale matters so much that a near miss gets further starts.
    private const int FewEntries = 32;

    // A plan is a finalist if its brief fit is within this of the best one's cost.
    private const double Near = 1.15;

    // log₂ of the samples: about 16 an entry, within bounds, and four times as many to see the largest error.
    private const int SampleBitsPerEntry = 4;
    private const int FewestSampleBits = 11;
    private const int MostSampleBits = 16;

    private readonly LayoutSpace space = new(job.Settings);
    private readonly Dictionary<int, FitPoints> samples = [];
    private readonly List<Mesh> meshes = [];
    private readonly double budget = Budget * job.BudgetScale;
    private readonly double earlierWork = judge.Work;
    private double fitting;
    private double caution = 1;

    private double Spent => (meshes.Sum(mesh => mesh.Work) + fitting + ((judge.Work - earlierWork) / 3)) / budget;

    /// <summary>The circuit of settings without a target.</summary>
    public static Circuit Plain(Job job)
    {
        Layout layout = new LayoutSpace(job.Settings).Plain;
        FitPoints samples = new LayoutSearch(job, new Judge(job, default)).SamplesFor(layout, more: 1);
        RealFit[] real = TableFit.Solve(job, layout, TableFit.InfluenceOf(job, layout, samples), samples);

        // Thresholds whose step is below the error that the segments leave add next to nothing to it.
        double levels = real.Zip(job.Ranges, (fit, range) => Job.Miss(range.Width, fit.Mean)).Max();
        int ample = Binary.Width((int)Math.Min(Math.Max(levels, 2), 1 << 20)) + 1;
        var fit = new TableFit(
            job, new Plan(layout, job.Settings.ThresholdBits ?? Math.Min(ample, layout.MostBits)), samples, real);
        fit.Fit(0, 0, output => (real[output].Mean, double.PositiveInfinity));
        return fit.Circuit;
    }

    /// <summary>With <paramref name="untilMet"/>, it only asks whether any circuit meets the tolerances.</summary>
    public void Run(bool untilMet = false)
    {
        var sensitivity = new Sensitivity(job, SamplesOf(FewestSampleBits - 2));
        Family[] families = [.. space.Families];
        foreach ((Family family, int index) in families.Select((family, index) => (family, index)))
        {
            Refine(family, sensitivity, Spent + ((MeshShare - Spent) / Math.Min(families.Length - index, 2)));
        }

        do
        {
            Finish(FitBriefly(Spent + ((1 - Spent) * BriefShare), untilMet), untilMet);
        }
        while (judge.Best is null && Spent < 1 && Cheapest() is not null);

        judge.RanOut |= Spent >= 1;
        foreach (Mesh mesh in meshes.OrderBy(mesh => mesh.Floor).Where(m => m.Finest is not null).Take(2)
            .TakeWhile(_ => judge.Best is null))
        {
            // The most accurate plans may still do, and if not, they show how near the family comes.
            Fit(mesh, mesh.Finest!, 0, 0, more: 1).Submit(judge, BriefRounds);
        }
    }

    private void Refine(Family family, Sensitivity sensitivity, double limit)
    {
        int inputs = job.Sampler.Inputs;
        Mesh[] step = [.. Meshes([[.. Arrays.Of(inputs, input => space.TopBitsOf(input) ?? 0)]])];
        for (Mesh? last = null; step.Length > 0;)
        {
            meshes.AddRange(step);
            double best = Cheapest()?.Cost ?? double.PositiveInfinity;
            Mesh finest = step.OrderBy(mesh => mesh.Floor).First();
            last = last is null || finest.Floor < LeastGain * last.Floor
                ? finest
                : step.OrderBy(mesh => mesh.TopBits.Max()).ThenBy(mesh => mesh.Floor).First();

            // A table is seldom below one gate for every four entries, however simple.
            double least = step.Select(mesh => mesh.Next(BiasOf(mesh))?.Cost ?? judge.Cost(6 * mesh.Entries, 1)).Min();
            judge.RanOut |= Spent > limit && double.IsInfinity(best);

            // In one clock, more cells than the error needs can still pay, since they leave less to add.
            if ((last.Floor < FineEnough && family.LeastLowBits > 0) || least > TooDear * best
                || Spent > (double.IsInfinity(best) ? 2 * limit : limit))
            {
                return;
            }

            EquatableArray<int> from = last.TopBits;
            step =
            [
                .. Meshes(Enumerable.Range(0, inputs)
                    .Where(input => space.TopBitsOf(input) is null
                        && job.Miss(sensitivity.Of(input, from[input])) > FineEnough / inputs)
                    .Select(input => from.With(input, from[input] + 1))),
            ];
        }

        IEnumerable<Mesh> Meshes(IEnumerable<EquatableArray<int>> choices) =>
            from topBits in choices
            where topBits.Select((top, input) => top + family.LeastLowBits <= space.BitsOf(input)).All(fits => fits)
                && family.Ideal(space.Splits(topBits, _ => family.MostLowBits)).Entries <= Limits.MaxEntries
            select new Mesh(job, judge, space, sensitivity, family, topBits, layout => SamplesFor(layout, more: -1));
    }

    private double BiasOf(Mesh mesh) =>
        Math.Max(mesh.Bias, caution * (Hope - (HopeOfFew / Math.Sqrt(mesh.Entries + 1))));

    private Prospect? Cheapest() => meshes.Select(mesh => mesh.Next(BiasOf(mesh)))
        .OfType<Prospect>().OrderBy(Likely).FirstOrDefault();

    /// <summary>
    /// Once a mesh has shown what bending gains on it, its other plans are expected to do little better.
    /// </summary>
    private static double Likely(Prospect prospect) => prospect.Cost * Math.Max((prospect.Mesh.Markup ?? 0) / Luck, 1);

    /// <summary>The best plans that met the tolerances on the samples, with their costs.</summary>
    private List<Prospect> FitBriefly(double limit, bool untilMet)
    {
        var passed = new List<Prospect>();
        while (Cheapest() is { } next
            && (passed.Count == 0 ? Spent < 1 : Spent < limit && !untilMet && Likely(next) < passed.Min(p => p.Cost)))
        {
            next.Mesh.MarkTried(next.Plan);
            TableFit fit = Fit(next.Mesh, next.Plan, 0, BriefRounds, more: 0);
            for (int seed = 1; seed < Starts && fit.Miss is > 1 and < Near && fit.Layout.Entries <= FewEntries; seed++)
            {
                fit = Fit(next.Mesh, next.Plan, seed, BriefRounds, more: 0);
            }

            if (fit.Miss <= 1)
            {
                passed.Add(next with { Cost = Cost(fit), Fit = fit });
                next.Mesh.Markup =
                    Math.Min(next.Mesh.Markup ?? double.MaxValue, passed[passed.Count - 1].Cost / next.Cost);
            }
            else
            {
                // Another plan of the mesh may round more luckily, so the bias stays a little below what was seen.
                double seen = fit.Miss / Math.Max(next.Miss, FineEnough);
                next.Mesh.Bias = Math.Max(BiasOf(next.Mesh) * Caution, seen / Near);
                caution *= passed.Count == 0 && Spent > limit / 2 ? Caution : 1;
            }
        }

        // No mesh may crowd the others out, since longer annealing favours some more than others.
        return
        [
            .. passed.OrderBy(prospect => prospect.Cost).TakeWhile(p => p.Cost < Near * passed.Min(q => q.Cost))
                .GroupBy(prospect => prospect.Mesh).SelectMany(own => own.Take(Finalists / 2))
                .OrderBy(prospect => prospect.Cost).Take(Finalists),
        ];
    }

    /// <summary>Anneals from several starts of each finalist, and then the better ones for ever longer.</summary>
    private void Finish(List<Prospect> finalists, bool untilMet)
    {
        double limit = Spent + ((1 - Spent) / Heats);
        List<(Prospect Prospect, TableFit Fit)> field = [.. finalists.Select(finalist => (finalist, finalist.Fit!))];
        foreach ((int seed, Prospect finalist) in Enumerable.Range(0, Starts)
            .SelectMany(s => finalists.Select(f => (s, f))))
        {
            if (Spent < limit && !untilMet)
            {
                field.Add((finalist, Fit(finalist.Mesh, finalist.Plan, Starts + seed, FirstHeatRounds, more: 0)));
            }
        }

        for (int heat = 1; field.Count > 0; heat++)
        {
            field = [.. field.Where(entry => entry.Fit.Miss <= 1).OrderBy(entry => Cost(entry.Fit))];
            foreach ((Prospect finalist, TableFit fit) in field.TakeWhile(entry => Cost(entry.Fit) < judge.Ceiling))
            {
                if (Spend(fit, () => fit.Submit(judge, BriefRounds)) is { Met: false } verdict)
                {
                    finalist.Mesh.Bias =
                        Math.Max(finalist.Mesh.Bias, verdict.Miss / Math.Max(finalist.Miss, FineEnough));
                    caution *= judge.Best is null ? Caution : 1;
                }

                if (Spent > 1 && judge.Best is not null)
                {
                    break;
                }
            }

            field = heat == Heats || untilMet ? [] : [.. field.Take((field.Count + Thinning - 1) / Thinning)];
            double each = (1 - Spent) * budget / (Heats - heat) / field.Count;
            field.ForEach(entry => Spend(entry.Fit, () => entry.Fit.Continue(each)));
        }
    }

    private T Spend<T>(TableFit fit, Func<T> work)
    {
        long before = fit.Work;
        T result = work();
        fitting += fit.Work - before;
        return result;
    }

    private double Cost(TableFit fit) => judge.Cost(AreaModel.Estimate(fit.Circuit), fit.Layout.Clocks);

    private TableFit Fit(Mesh mesh, Plan plan, int seed, int rounds, int more)
    {
        var fit = new TableFit(job, plan, SamplesFor(plan.Layout, more), mesh.RealFor(plan.Layout));
        fit.Fit(seed, rounds, output => (job.MeanTolerances[output], job.MaxTolerances[output]));
        fitting += fit.Work + 40_000;
        return fit;
    }

    private FitPoints SamplesFor(Layout layout, int more) => SamplesOf(Binary.Clamp(
        Math.Max(
            Binary.Width(layout.Entries) + SampleBitsPerEntry, FewestSampleBits + Math.Min(job.Sampler.Inputs - 1, 1))
            + more + (job.Settings.TargetMaxError is null ? 0 : 2),
        FewestSampleBits,
        MostSampleBits));

    private FitPoints SamplesOf(int bits)
    {
        while (bits > FewestSampleBits && !samples.ContainsKey(bits) && !job.Sampler.CanAfford(4 << bits))
        {
            bits--;
        }

        return samples.TryGetValue(bits, out FitPoints? known) ? known : samples[bits] = FitPoints.Draw(job, bits);
    }
}
