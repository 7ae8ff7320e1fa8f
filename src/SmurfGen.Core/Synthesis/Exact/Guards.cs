using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>
/// What is known wherever a node's value matters. A node that only one side of a choice reads may assume the test, as
/// <c>x &gt;&gt; (n - 1)</c> may that n is not 0, and so needs no gates for the values that it rules out.
/// </summary>
internal sealed class Guards
{
    // The innermost conditions are the likeliest to be of use.
    private const int MostConditions = 16;

    private readonly Dictionary<Node, Condition[]> known = [];

    public Guards(Node[] results)
    {
        foreach (Node result in results)
        {
            known[result] = [];
        }

        foreach (Node node in Enumerable.Reverse(Node.Feeding(results)))
        {
            for (int operand = 0; operand < node.Operands.Length; operand++)
            {
                bool isSide = node.Kind == NodeKind.Select && operand > 0;
                IEnumerable<Condition> test =
                    isSide ? ConditionsOf(node.Operands[0], holds: operand == 1, MostConditions) : [];
                Reach(node.Operands[operand], [.. test.Concat(known[node]).Take(MostConditions)]);
            }
        }
    }

    /// <summary>Bounds on a value, wherever a node that reads it matters.</summary>
    public Interval LimitsOf(Node value, Node reader) => LimitsOf(value, ConditionsAt(reader));

    /// <summary>The truths that have one value wherever a node matters, the innermost first.</summary>
    public IEnumerable<(Node Truth, bool Holds)> TruthsOf(Node node) => ConditionsAt(node)
        .Where(condition => condition is { Node.IsTruth: true, Limits.Width: 0 })
        .Select(condition => (condition.Node, condition.Limits.Min != 0));

    private static Interval LimitsOf(Node value, Condition[] conditions) => conditions
        .Where(condition => condition.Node == value)
        .Aggregate(Interval.Everything, (limits, condition) => limits.Intersect(condition.Limits));

    /// <summary>That a truth holds or fails, and the comparisons with constants that follow from that.</summary>
    private static IEnumerable<Condition> ConditionsOf(Node truth, bool holds, int depth) =>
        Consequences(truth, holds, depth).Append(holds ? Condition.Holds(truth) : Condition.Fails(truth));

    private static IEnumerable<Condition> Consequences(Node truth, bool holds, int depth) => truth switch
    {
        _ when depth == 0 || truth.Slack > 0 => [],
        { IsNot: true, Operands: [{ IsTruth: true } opposite] } => ConditionsOf(opposite, !holds, depth - 1),
        { Kind: NodeKind.Min or NodeKind.Max } when holds == (truth.Kind == NodeKind.Min) =>
            truth.Operands.Where(part => part.IsTruth).SelectMany(part => ConditionsOf(part, holds, depth - 1)),
        { Kind: NodeKind.Less, Operands: [{ IsWhole: true, IsConstant: false } x, { IsConstant: true } limit] } =>
            [Split(x, Math.Ceiling(limit.Constant) - 1, isBelow: holds)],
        { Kind: NodeKind.Less, Operands: [{ IsConstant: true } limit, { IsWhole: true } x] } =>
            [Split(x, Math.Floor(limit.Constant), isBelow: !holds)],
        _ => [],
    };

    /// <summary>That a whole number is at most another, or that it is above it.</summary>
    private static Condition Split(Node x, double last, bool isBelow)
    {
        Interval limits =
            isBelow ? Interval.Everything with { Max = last } : Interval.Everything with { Min = last + 1 };
        return new Condition(x, Math.Abs(last) < Roundoff.LargestWhole ? limits : Interval.Everything);
    }

    private Condition[] ConditionsAt(Node node) => known.TryGetValue(node, out Condition[]? all) ? all : [];

    /// <summary>Notes one more way in which a node matters. Only what holds on every way stays known.</summary>
    private void Reach(Node node, Condition[] conditions) => known[node] = known.TryGetValue(node, out Condition[]? had)
        ? Array.ConvertAll(had, one => one with { Limits = one.Limits.Hull(LimitsOf(one.Node, conditions)) })
        : conditions;
}
