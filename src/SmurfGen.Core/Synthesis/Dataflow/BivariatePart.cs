using SmurfGen.Core.Functions.Tracing;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>A part of a trace that depends on just two values, and is more than plain arithmetic on them.</summary>
internal sealed record BivariatePart(Node[] Sources, Region Region)
{
    /// <summary>A longer part is not looked into, so that the work stays in proportion to the trace.</summary>
    public const int MostNodes = 100;

    // The search for two values gives up once the part is seen to depend on this many.
    private const int WidestFront = 8;

    /// <summary>
    /// Whether it rounds after all that is nonlinear, which would make a fit rougher than it need be.
    /// </summary>
    public bool EndsInRounding => Enumerable.Reverse(Region.Inner).TakeWhile(node => node.Kind != NodeKind.Opaque)
        .Any(node => node.Rounds);

    /// <summary>The largest such part that ends at a node, if there is one.</summary>
    public static BivariatePart? Of(Node root)
    {
        Node[]? sources = null;
        HashSet<Node> front = [root];
        for (int opened = 0; opened < MostNodes && front.Count is > 0 and <= WidestFront; opened++)
        {
            Node latest = front.OrderBy(node => node.Id).Last();
            if (front.Count == 2 && front.All(node => node.Source == node))
            {
                sources = [.. front.OrderBy(x => x.Id)];
            }

            if (latest.Kind == NodeKind.Input)
            {
                break;
            }

            front.Remove(latest);
            front.UnionWith(latest.Operands.Where(operand => !operand.IsConstant));
        }

        if (sources is null)
        {
            return null;
        }

        var region = new Region([root], sources);
        return IsWorthFolding(region, sources) ? new BivariatePart(sources, region) : null;
    }

    /// <summary>
    /// Whether a part has a function of both values, other than a curve on their weighted sum, which is small already.
    /// </summary>
    private static bool IsWorthFolding(Region region, Node[] sources)
    {
        bool hasFunctionOfBoth =
            region.Inner.Any(node => node.Kind == NodeKind.Opaque && !sources.Contains(node.Source));
        return hasFunctionOfBoth && region.Inner.Any(CombinesNonlinearly);

        bool CombinesNonlinearly(Node node) =>
            node.Source == node && (node.Kind != NodeKind.Sum || node.Operands.Any(IsNonlinear));

        bool IsNonlinear(Node node) => !sources.Contains(node)
            && Node.Feeding([node], sources).Except(sources).Any(inner => inner.Kind != NodeKind.Sum);
    }
}
