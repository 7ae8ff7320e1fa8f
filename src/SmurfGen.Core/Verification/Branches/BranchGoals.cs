using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Branches;

/// <summary>A place in a function that some inputs should reach.</summary>
/// <param name="Target">The side of a comparison, or its tie.</param>
/// <param name="Context">What must hold for that to reach a result.</param>
internal sealed record BranchGoal(Condition Target, Condition[] Context)
{
    /// <summary>Whether it is a tie that floating point may take either way, and so needs many inputs.</summary>
    public bool IsInexactTie { get; init; }

    public Condition[] All => [.. Context, Target];
}

/// <summary>Lists both sides and the tie of every comparison in a trace, where each can change a result.</summary>
internal sealed class BranchGoals
{
    // A node is visited on this many of the ways from it to a result, each with the conditions nearest to it.
    private const int MostContexts = 3;
    private const int LongestContext = 48;

    // A tie takes in this many roundings of the values that are compared.
    private const double RoundingsInATie = 16;

    private const double Infinity = double.PositiveInfinity;

    private readonly Graph graph;
    private readonly Dictionary<Node, List<Condition[]>> contexts = [];
    private readonly List<BranchGoal> goals = [];
    private readonly HashSet<EquatableArray<Condition>> listed = [];

    private BranchGoals(Graph graph) => this.graph = graph;

    public static IReadOnlyList<BranchGoal> Of(Trace trace)
    {
        var list = new BranchGoals(trace.Graph);
        foreach (Node truth in trace.NotFinite)
        {
            list.Add(Condition.Holds(truth), []);
        }

        foreach (Node result in trace.Results)
        {
            list.Reach(result, []);
        }

        // These add the branches that only throw, and those of a trace that has no results.
        foreach (Node[] branch in trace.Branches)
        {
            Condition[] guard = [.. branch.Take(branch.Length - 1).Select(Condition.Holds)];
            list.Sides(branch[branch.Length - 1], guard);
            if (trace.Results.Length == 0)
            {
                list.Reach(branch[branch.Length - 1], guard);
            }
        }

        foreach (Node node in Enumerable.Reverse(Node.Feeding(list.contexts.Keys)))
        {
            foreach (Condition[] context in list.contexts[node])
            {
                list.Visit(node, context);
            }
        }

        return list.goals;
    }

    /// <summary>
    /// The share of its size that floating point may have rounded away from a value; 0 if it is exact.
    /// </summary>
    private static double RoundingOf(Node node) =>
        Node.Feeding([node]).Max(x => Math.Max(x.RoundingShare, x.Grain > 0 ? 0 : Roundoff.DoubleShare));

    private void Add(Condition target, Condition[] context, bool isInexactTie = false)
    {
        if (!target.Node.IsConstant && listed.Add([.. context, target]))
        {
            goals.Add(new BranchGoal(target, context) { IsInexactTie = isInexactTie });
        }
    }

    private void Reach(Node node, Condition[] context, params Condition[] more)
    {
        if (!contexts.TryGetValue(node, out List<Condition[]>? known))
        {
            known = [];
            contexts[node] = known;
        }

        Condition[] all = [.. context.Skip(context.Length + more.Length - LongestContext).Union(more)];
        if (known.Count < MostContexts && !known.Exists(other => other.SequenceEqual(all)))
        {
            known.Add(all);
        }
    }

    private void Sides(Node truth, Condition[] context)
    {
        Add(Condition.Holds(truth), context);
        Add(Condition.Fails(truth), context);
    }

    private void Visit(Node node, Condition[] context)
    {
        Node[] x = node.Operands;
        switch (node.Kind)
        {
            case NodeKind.Select:
                Reach(x[0], context);
                Reach(x[1], context, Condition.Holds(x[0]));
                Reach(x[2], context, Condition.Fails(x[0]));
                return;
            case NodeKind.Min or NodeKind.Max when x[0].IsTruth && x[1].IsTruth:
                var neutral = Interval.Only(node.Kind == NodeKind.Min ? 1 : 0);
                Reach(x[0], context, new Condition(x[1], neutral));
                Reach(x[1], context, new Condition(x[0], neutral));
                return;
            case NodeKind.Min or NodeKind.Max:
                Node firstIsLess = graph.Less(x[0], x[1]);
                Sides(firstIsLess, context);
                Reach(x[node.Kind == NodeKind.Min ? 0 : 1], context, Condition.Holds(firstIsLess));
                Reach(x[node.Kind == NodeKind.Min ? 1 : 0], context, Condition.Fails(firstIsLess));
                return;
            case NodeKind.Product when x[0] != x[1]:
                Reach(x[0], context, NotZero(x[1]));
                Reach(x[1], context, NotZero(x[0]));
                return;
            case NodeKind.Less:
                Sides(node, context);
                Tie(x[0], x[1], context);
                break;
            case NodeKind.Abs:
                Sides(graph.Less(x[0], graph.False), context);
                break;
            case NodeKind.Wrap:
                Add(new Condition(x[0], new Interval(node.Weights[0] + 1, Infinity)), context);
                Add(new Condition(x[0], new Interval(-Infinity, node.Constant - 1)), context);
                break;
            case NodeKind.Floor or NodeKind.Truncate or NodeKind.Round when x[0].Grain < Lattice.Epsilon:
                Node moved = graph.Affine(1, x[0], node.Kind == NodeKind.Round ? 0.5 : 0);
                Tie(moved, graph.Of(NodeKind.Round, moved), context);
                break;
            case NodeKind.Opaque when node.IsTruth:
                Sides(node, context);
                break;
        }

        foreach (Node operand in x)
        {
            Reach(operand, context);
        }
    }

    private static Condition[] NotZero(Node factor) =>
        factor is { IsWhole: true, Range.Min: 0 } ? [new Condition(factor, new Interval(1, Infinity))] : [];

    private void Tie(Node a, Node b, Condition[] context)
    {
        double size = Math.Min(a.IsConstant ? Infinity : a.Range.Size, b.IsConstant ? Infinity : b.Range.Size);
        bool isExact = (a.Kind == NodeKind.Input || a.IsConstant) && (b.Kind == NodeKind.Input || b.IsConstant);
        double share = isExact || double.IsInfinity(size) ? 0
            : Math.Max(RoundingOf(a), b.IsConstant ? 0 : RoundingOf(b));
        var limits = default(Interval).Widened(share > 0 ? RoundingsInATie * share * size : 0);
        Add(new Condition(graph.Plus(a, -1, b), limits), context, isInexactTie: share > 0);
    }
}
