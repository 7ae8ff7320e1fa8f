using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Moves a result's clamps past its rounding, so that all that saturates is the last block.</summary>
internal static class Clamps
{
    /// <summary>
    /// A minimum or a maximum with a constant, as the other operand and the range that it is held to.
    /// </summary>
    public static (Node Inner, Interval Limits)? Of(Node node)
    {
        if (node.Kind is not (NodeKind.Min or NodeKind.Max)
            || Array.Find(node.Operands, operand => operand.IsConstant) is not { } limit)
        {
            return null;
        }

        Interval limits = node.Kind == NodeKind.Min
            ? Interval.Everything with { Max = limit.Constant }
            : Interval.Everything with { Min = limit.Constant };
        return (node.Operands.First(operand => operand != limit), limits);
    }

    public static Node Last(Graph graph, Node result)
    {
        (Node unclamped, Interval limits) = Without(graph, result);
        return graph.Clamp(unclamped, limits);
    }

    private static (Node Unclamped, Interval Limits) Without(Graph graph, Node node)
    {
        if (Of(node) is var (inner, bounds))
        {
            (Node unclamped, Interval limits) = Without(graph, inner);
            return (unclamped, bounds.Within(limits));
        }

        if (node is not { Kind: NodeKind.Sum or NodeKind.Round, Operands: [var only] })
        {
            return (node, Interval.Everything);
        }

        (Node bare, Interval ends) = Without(graph, only);
        if (bare == only)
        {
            return (node, Interval.Everything);
        }

        graph.Site = node.Site;
        if (node.Weights is [var weight])
        {
            return (graph.Affine(weight, bare, node.Constant), (weight * ends) + node.Constant);
        }

        return (graph.Round(bare, tiesUp: node.Function is not null, node.Margin), new Interval(
            Rounded(ends.Min, node.Range.Min), Rounded(ends.Max, node.Range.Max)));

        // A limit may lie on a tie, and then only the node's range says which way the method takes it.
        double Rounded(double limit, double end) =>
            node.Margin > 0 && !double.IsInfinity(limit) ? end : node.Apply([limit]);
    }
}
