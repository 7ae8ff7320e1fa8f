using SmurfGen.Core.Problems;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tracing;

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

    // A trace is the method's own arithmetic, so they differ by no more than this share of a result.
    private const double TraceRounding = 1e-9;

    // A plan is rearranged, and in doubles where the method may be in floats. Beyond this share they differ at a jump.
    private const double PlanRounding = 1e-4;

    private readonly Fitter fitter = new(job);
    private Obstacle? obstacle;

    private bool HasRival => job.Sampler.Inputs <= Limits.MaxInputs;

    /// <summary>Returns what was in the way, if no circuit could be proposed.</summary>
    public Obstacle? Run(FunctionOriginal original)
    {
        try
        {
            if (HasRival && !job.Sampler.CanAfford(8 * Probes.Count))
            {
                return null;
            }

            var probes = new Probes(job.Sampler);
            Size(Start(Traced(original, probes), probes));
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

    /// <summary>
    /// Where a result saturates. One that does not has been seen to keep to its format, though bounds on it may not.
    /// </summary>
    private Interval LimitsOf(int output) =>
        job.Settings.SaturationOf(output) ?? job.Settings.ReachOf(output)?.Hull(job.Ranges[output])
        ?? Interval.Everything;

    private static double Likely(Sizer sizer) => sizer.Sketched * (sizer.IsCertain ? 1 : WorthOfCertainty);

    private Trace Traced(FunctionOriginal original, Probes probes)
    {
        Trace trace = Tracer.Run(original.Function, job.Sampler.Ports, job.Cancellation);
        Node[] results = [.. trace.Results.Select((result, output) => trace.Graph.Clamp(result, LimitsOf(output)))];

        // Where the method is NaN, the function is its limit, which no graph has.
        double rounding = job.Settings.FloatResults ? PlanRounding : TraceRounding;
        return Differences(results, trace.Inputs, probes)
            .Zip(job.Ranges, (own, range) => own.Any(off => off > rounding * range.Size) || own.All(double.IsNaN))
            .Any(differs => differs)
                ? throw trace.Passed ?? new Obstacle(null, "its whole numbers pass 2^53", Obstacle.Simplify)
                : trace with { Results = results };
    }

    /// <summary>By output and probe, how far a graph's results are from the function's.</summary>
    private double[][] Differences(Node[] results, Node[] inputs, Probes probes)
    {
        var region = new Region(results, inputs);
        IEnumerable<double[]> truths = probes.Uniform.Values.Concat(probes.Hard.Values);
        return Arrays.Transpose([.. probes.Inputs.Zip(truths, (point, truth) =>
        {
            job.Cancellation.ThrowIfCancellationRequested();
            return region.AllAt(point).Select((own, output) => Size(own - truth[output], output)).ToArray();
        })]);

        double Size(double off, int output) =>
            Math.Abs(off - (job.Settings.Wraps ? job.Settings.FormatOf(output)!.Turns(off) : 0));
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

            plan.Mismatch = MismatchOf(plan, probes);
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
            return new Cutter(trace, probes, approach, job.Cancellation).Run();
        }
        catch (Obstacle own)
        {
            obstacle ??= own;
            return null;
        }
    }

    /// <summary>
    /// The search for one block does better with a plan that is no more than that. And someone who asks for unary
    /// coding wants a stream somewhere, if that can be had.
    /// </summary>
    private bool IsWorthSizing(Plan plan) => !HasRival || (!plan.Results.All(result => IsOneTable(result, plan))
        && (!fitter.IsStochastic || plan.Nodes.Any(node => node.Kind == NodeKind.Opaque)));

    /// <summary>Twice the most that was seen, apart from jumps, which the analysis of a draft covers.</summary>
    private double[] MismatchOf(Plan plan, Probes probes) =>
    [
        .. Differences(plan.Results, plan.Inputs, probes).Zip(job.Ranges, (own, range) =>
            2 * own.Where(off => off > TraceRounding * range.Size && off <= PlanRounding * range.Size).DefaultIfEmpty()
                .Max()),
    ];
}
