using SmurfGen.Core.Problems;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>
/// Proposes circuits of several blocks. It traces the function, cuts the trace in each way that gives another plan,
/// sizes the plans with sketches for their fitted blocks, and fits those of the likeliest.
/// </summary>
internal sealed class Planner(Job job, Judge judge)
{
    // Allowances in seconds, for sizing all the plans and for finishing one. With few inputs, one block is a rival that
    // takes time too, and they get a share.
    private const double SizingSeconds = 4, FinishingSeconds = 3, ShareWithFewInputs = 0.75;

    // A sketch's cost is seldom off by more than this factor.
    private const double SpreadOfSketches = 1.2;

    // A largest error that is known is worth this factor in area, beside one that is only sampled.
    private const double WorthOfCertainty = 2;

    // A trace is the method's own arithmetic, so they differ by no more than these shares of a double and a float.
    private const double TraceRounding = 1e-9, FloatTraceRounding = 1e-4;

    // A bound is given up if floating point and overflow alone take this share of the tolerance.
    private const double MostDrift = 0.5;

    private readonly Fitter fitter = new(job);
    private Obstacle? obstacle;

    private bool HasRival => job.Sampler.Inputs <= Limits.MaxInputs;

    /// <summary>Returns what was in the way, if no circuit could be proposed.</summary>
    public Obstacle? Run()
    {
        try
        {
            if (HasRival && !job.Sampler.CanAfford(8 * Probes.Count))
            {
                return null;
            }

            var probes = new Probes(job);
            Size(Start(Traced(probes), probes));
            return judge.Best is null ? obstacle : null;
        }
        catch (Obstacle own)
        {
            return own;
        }
        catch (ProblemException) when (HasRival && !job.Sampler.IsSpent)
        {
            // The function fails at a probe, which one block's search may never come to.
            return null;
        }
    }

    private static bool IsOneTable(Node node, Plan plan) => node.Kind == NodeKind.Opaque
        ? node.Operands.Length == plan.Inputs.Length && node.Operands.All(operand => operand.Kind == NodeKind.Input)
        : node.IsConstant
        || (node.Operands.Where(x => !x.IsConstant).ToArray() is [var only] && IsOneTable(only, plan));

    private static double Likely(Sizer sizer) => sizer.Sketched * (sizer.IsCertain ? 1 : WorthOfCertainty);

    /// <summary>What a result has been seen to keep to, if nothing makes it. A bound needs that to be shown.</summary>
    private Interval? AssumedOf(int output) => job.Settings.SaturationOf(output) is null
        ? job.Settings.ReachOf(output)?.Hull(job.Ranges[output])
        : job.Settings.IsRoundingDefault ? job.Settings.RoomOf(output) : null;

    private Trace Traced(Probes probes)
    {
        Trace trace = job.Reference.Trace ?? throw job.Reference.Obstacle!;
        Node[] results =
        [
            .. trace.Results.Select((result, output) => trace.Graph.Clamp(
                result, job.Settings.SaturationOf(output) ?? AssumedOf(output) ?? Interval.Everything)),
        ];
        return Agrees(trace with { Results = results }, probes) ? trace with { Results = results }
            : throw trace.Unfaithful ?? trace.Passed ?? new Obstacle(
                null,
                "following it on symbols gives other results than running it does",
                "This is a fault in SmurfGen: please report it with the method");
    }

    /// <summary>
    /// Whether a trace gives the function's results. Where the method is NaN, the function is its limit.
    /// </summary>
    private bool Agrees(Trace trace, Probes probes)
    {
        var region = new Region([.. trace.Results, .. trace.NotFinite], trace.Inputs);
        double rounding = job.Settings.FloatResults ? FloatTraceRounding : TraceRounding;
        return probes.Uniform.Values.Concat(probes.Hard.Values).Zip(probes.Inputs, (values, point) =>
        {
            job.Cancellation.ThrowIfCancellationRequested();
            double[] traced = region.AllAt(point);
            return Enumerable.Range(0, values.Length).All(output =>
                traced[values.Length + output] == 1 || !IsOff(traced[output] - values[output], output));
        }).All(agrees => agrees);

        bool IsOff(double off, int output) =>
            Math.Abs(off - (job.Settings.Wraps ? job.Settings.FormatOf(output)!.Turns(off) : 0))
                > rounding * job.Ranges[output].Size;
    }

    /// <summary>A sizer for each distinct plan that can meet the tolerances.</summary>
    private List<Sizer> Start(Trace trace, Probes probes)
    {
        (var sizers, var seen, bool hasRatios) = (new List<Sizer>(), new HashSet<string>(), false);
        foreach (Approach approach in (Approach[])Enum.GetValues(typeof(Approach)))
        {
            // A curve on a ratio is smaller than a surface, and ties matter only if nothing else will do.
            bool isNeedless =
                approach == Approach.EvenTies ? sizers.Count > 0 : approach == Approach.Surfaces && hasRatios;
            if (isNeedless || Cut(trace, probes, approach) is not { } plan || !seen.Add(plan.Kinds)
                || !IsWorthSizing(plan) || (sizers.Count > 0 && plan.Surfaces > plan.Results.Length))
            {
                continue;
            }

            judge.HasPlans = true;
            var sizer = new Sizer(plan, fitter, new Examiner(plan, fitter, probes), judge);
            sizers.AddRange(sizer.Start() ? [sizer] : []);
            hasRatios |= approach == Approach.Ratios && sizer.Best is not null;
            obstacle ??= sizer.Obstacle;
        }

        return sizers;
    }

    /// <summary>Every plan gets a first descent, and the likely ones get the rest of the work.</summary>
    private void Size(List<Sizer> sizers)
    {
        double share = job.Specification.Effort * (HasRival ? ShareWithFewInputs : 1), half = share * SizingSeconds / 2;
        sizers.ForEach(sizer => sizer.Shrink(fitter.Budget.Allow(half / sizers.Count), trades: false));
        List<Sizer> likely = sizers.FindAll(sizer => Likely(sizer) <= SpreadOfSketches * sizers.Min(Likely));
        likely.ForEach(sizer => sizer.Shrink(fitter.Budget.Allow(half / likely.Count)));

        Sizer[] ranked = [.. sizers.OrderBy(Likely)];
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            double next = rank + 1 < ranked.Length ? Likely(ranked[rank + 1]) : double.PositiveInfinity;
            Finish(ranked[rank], Math.Min(next, judge.Ceiling / (ranked[rank].IsCertain ? 1 : WorthOfCertainty)));
        }

        // A plan that was given up for the next one may be all that there is.
        foreach (Sizer sizer in ranked.Take(ranked.Length - 1).TakeWhile(_ => judge.Best is null))
        {
            Finish(sizer, double.PositiveInfinity);
        }

        foreach (Sizer sizer in ranked.TakeWhile(_ => judge.Best is null))
        {
            sizer.FinishAmply();
        }

        void Finish(Sizer sizer, double rival)
        {
            sizer.Finish(share * FinishingSeconds, SpreadOfSketches * rival);
            obstacle = sizer.Obstacle;
        }
    }

    private Plan? Cut(Trace trace, Probes probes, Approach approach)
    {
        try
        {
            var opaques = new Opaques(probes, fitter, prefersSeen: approach == Approach.SeenRanges);
            var conditions = new SideConditions(job.Reference, job.Cancellation);
            Plan plan = new Cutter(trace, opaques, conditions, approach, job.Cancellation)
                .Run(Arrays.Of(job.Ranges.Length, AssumedOf));
            if (plan.Drifts is { } drifts && drifts.Where(IsTooMuch).Any())
            {
                plan.Drifts = null;
            }

            return plan;
        }
        catch (Obstacle own)
        {
            obstacle ??= own;
            return null;
        }

        bool IsTooMuch(double drift, int output) => drift > MostDrift * job.LargestAllowed(output);
    }

    /// <summary>
    /// The search for one block does better with a plan that is only a table. And someone who asks for unary coding
    /// wants a stream somewhere, if that can be had.
    /// </summary>
    private bool IsWorthSizing(Plan plan)
    {
        bool hasFits = plan.Nodes.Any(node => node.Kind == NodeKind.Opaque);
        return !HasRival || (hasFits ? !plan.Results.All(result => IsOneTable(result, plan)) : !fitter.IsStochastic);
    }
}
