using SmurfGen.Core.Functions;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Sampling;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Verification;

/// <summary>
/// What the verifier knows of the function beyond random samples: its trace, and the inputs at which a circuit is
/// likeliest to be wrong. A search may read both, and cannot change what the verifier makes of them.
/// </summary>
internal sealed class Reference(Original original, Sampler sampler, CancellationToken cancellation)
{
    private const int MostSuspects = 8192;

    // To show that nothing meets a condition may take this share of the work of finding all the branches.
    private const long RefutingWork = BranchInputs.UsualWork / 4;

    // A method's call takes about this many steps for each node of its trace, unless it calls a slow function.
    private const int StepsPerNode = 16;

    private readonly Dictionary<Condition, bool> refuted = [];
    private (Trace? Trace, Obstacle? Obstacle)? traced;
    private TestPoints? suspects;

    public Original Original => original;

    /// <summary>Whether the inputs are few enough for the verifier to try each.</summary>
    public bool AreInputsFew => TestPoints.CountAll(sampler.Ports) <= Enumeration.MostInputs;

    /// <summary>Null if the function is no program, or cannot be followed.</summary>
    public Trace? Trace => (traced ??= Follow()).Trace;

    /// <summary>Why a program has no trace.</summary>
    public Obstacle? Obstacle => (traced ??= Follow()).Obstacle;

    /// <summary>
    /// Inputs that have refuted a circuit, the other outcomes of ties, and inputs for every branch, the rarest first.
    /// </summary>
    public TestPoints Suspects => suspects ??= FindSuspects();

    /// <summary>Keeps some inputs at which a circuit was wrong, as its figures state them.</summary>
    public void Learn(IEnumerable<EquatableArray<double>> inputs) => suspects =
        PointsAt(inputs.Select(point => sampler.Locate(sampler.SharesOf(point)).ToArray())).Concat(Suspects);

    /// <summary>
    /// The function at some inputs in its own units. A value without a format is all but never exactly one of these,
    /// so there a failure, such as that of 0 / 0, is passed over.
    /// </summary>
    public TestPoints PointsAt(IEnumerable<double[]> inputs)
    {
        bool areDiscrete = sampler.Ports.All(port => port.Format is not null);
        (List<double[]> shares, List<double[]> values) = ([], []);
        foreach (double[] point in inputs.Take(sampler.Affordable(MostSuspects, least: 16)))
        {
            try
            {
                values.Add([.. sampler.SampleAt(point)]);
                shares.Add(sampler.SharesOf(point));
            }
            catch (ProblemException) when (!areDiscrete && !sampler.IsSpent)
            {
                continue;
            }
        }

        return new TestPoints([.. shares], [.. values]);
    }

    /// <summary>Whether it can be shown that no input meets a condition on the trace.</summary>
    public bool Refutes(Condition condition)
    {
        if (!refuted.TryGetValue(condition, out bool isRefuted))
        {
            refuted[condition] = isRefuted = RefutesAnew(condition);
        }

        return isRefuted;
    }

    private bool RefutesAnew(Condition condition)
    {
        Node node = condition.Node;
        if (node.Range.Intersect(condition.Limits).Width < 0)
        {
            return true;
        }

        if (node is { Kind: NodeKind.Max, IsTruth: true } && condition == Condition.Holds(node))
        {
            return node.Operands.All(either => Refutes(Condition.Holds(either)));
        }

        if (node.Source is { IsCountable: true } source
            && !Region.Tabulate(node, source).Any(condition.Limits.Contains))
        {
            return true;
        }

        var search = new InputSearch(Trace!.Inputs, [condition], new SeededRandom(32), cancellation);
        return search.Find(Trace.Passed is null ? Scaled(RefutingWork, Trace) : 0) is null && search.IsImpossible;
    }

    private (Trace?, Obstacle?) Follow()
    {
        try
        {
            return original is FunctionOriginal(Function function)
                ? (Tracer.Run(function, sampler.Ports, cancellation), null)
                : default;
        }
        catch (Obstacle obstacle)
        {
            return (null, obstacle);
        }
    }

    private TestPoints FindSuspects()
    {
        if (original is not FunctionOriginal(Function function))
        {
            return TestPoints.None;
        }

        // A call that the trace passed over may have branches of its own.
        Trace trace = Trace is { Passed: null } whole ? whole : Tracer.Explore(function, sampler.Ports, cancellation);
        double[][] inputs = BranchInputs.Of(trace, Scaled(BranchInputs.UsualWork, trace), cancellation);
        if (trace != Trace || AreInputsFew)
        {
            return PointsAt(inputs);
        }

        (double[] Input, double[] Results)[] ties =
            [.. new Ties(trace, new SideConditions(this, cancellation)).OtherOutcomes(inputs)];
        return new TestPoints(
            Array.ConvertAll(ties, tie => sampler.SharesOf(tie.Input)),
            Array.ConvertAll(ties, tie => sampler.Saturate(tie.Results))).Concat(PointsAt(inputs));
    }

    private long Scaled(long work, Trace trace) =>
        (long)(work * Math.Min(1, StepsPerNode * trace.Graph.Count / sampler.StepsPerCall));
}
