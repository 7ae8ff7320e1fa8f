using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Branches;

/// <summary>A function's trace, which is made when it is first needed, and what can be shown of it.</summary>
internal sealed class TracedFunction(ReferenceFunction reference, Sampler sampler, CancellationToken cancellation)
{
    // To show that nothing meets a condition may take this share of the work of finding all the branches.
    private const long RefutingWork = BranchInputs.UsualWork / 4;

    // A method's call takes about this many steps for each node of its trace, unless it calls a slow function.
    private const int StepsPerNode = 16;

    private readonly Dictionary<Condition, bool> refuted = [];
    private (Trace? Trace, Obstacle? Obstacle)? traced;
    private bool? neverFails;

    /// <summary>Null if the function is no program, or cannot be followed.</summary>
    public Trace? Trace => (traced ??= Follow()).Trace;

    /// <summary>Why a program has no trace.</summary>
    public Obstacle? Obstacle => (traced ??= Follow()).Obstacle;

    /// <summary>Whether the trace has no step that rounds, and so is whole-number code or as good as that.</summary>
    public bool IsExact => Trace is { Doubt: null } trace
        && Node.Feeding(trace.Results, node => node.Arguments).All(node => node.IsExact);

    /// <summary>Whether the function is known to throw at no input, so that none need be looked for.</summary>
    public bool NeverFails => neverFails ??= Trace is { MayFail: false } trace
        && trace.Failures.All(failure =>
            trace.Unfaithful is null && IsImpossible(failure, RefutingWork / trace.Failures.Count));

    /// <summary>Whether it can be shown that no input meets a condition on the trace.</summary>
    public bool Refutes(Condition condition)
    {
        if (!refuted.TryGetValue(condition, out bool isRefuted))
        {
            isRefuted = RefutesAnew(condition);
            refuted[condition] = isRefuted;
        }

        return isRefuted;
    }

    /// <summary>Some work on a trace, reduced if the function calls something slow.</summary>
    public long Scaled(long work, Trace trace) =>
        (long)(work * Math.Min(1, StepsPerNode * trace.Graph.Count / sampler.StepsPerCall));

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

        return IsImpossible([condition], RefutingWork);
    }

    private bool IsImpossible(Condition[] conditions, long work)
    {
        var search = new InputSearch(Trace!.Inputs, conditions, new SeededRandom(32), cancellation);
        return search.Find(Trace.Passed is null ? Scaled(work, Trace) : 0) is null && search.IsImpossible;
    }

    private (Trace?, Obstacle?) Follow()
    {
        try
        {
            return reference is ProgramFunction(Function function)
                ? (Tracer.Run(function, sampler.Ports, cancellation), null)
                : default;
        }
        catch (Obstacle obstacle)
        {
            return (null, obstacle);
        }
    }
}
