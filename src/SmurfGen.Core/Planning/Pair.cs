using SmurfGen.Core.Tracing;

namespace SmurfGen.Core.Planning;

/// <summary>A part of a trace that depends on just two values, and is more than plain arithmetic on them.</summary>
internal sealed record Pair(Node[] Sources, Region Region)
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
    public static Pair? Of(Node root)
    {
        Node[]? sources = null;
        HashSet<Node> front = [root];
        for (int opened = 0; opened < MostNodes && front.Count is > 0 and <= WidestFront; opened++)
        {
            Node latest = front.OrderBy(node => node.Id).Last();
            sources =
                front.Count == 2 && front.All(node => node.Source == node) ? [.. front.OrderBy(x => x.Id)] : sources;
            if (latest.Kind == NodeKind.Input)
            {
                break;
            }

            front.Remove(latest);
            front.UnionWith(latest.Operands.Where(operand => !operand.IsConstant));
        }

        // A curve on a weighted sum is small already.
        Region? region = sources is null ? null : new Region([root], sources);
        return region is not null
            && region.Inner.Any(node => node.Kind == NodeKind.Opaque && !sources!.Contains(node.Source))
            && region.Inner.Any(node => node.Source == node && (node.Kind != NodeKind.Sum || node.Operands.Any(IsBent)))
                ? new Pair(sources!, region)
                : null;

        bool IsBent(Node node) => !sources!.Contains(node)
            && Node.Feeding([node], sources!).Except(sources).Any(own => own.Kind != NodeKind.Sum);
    }
}
