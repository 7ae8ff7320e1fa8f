using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>
/// Like operations of which at most one matters for any input, as a tree of the tests that part them.
/// </summary>
internal abstract record ExclusiveSet
{
    /// <summary>The operation that stands for them all.</summary>
    public abstract Node First { get; }

    public sealed record One(Node Node) : ExclusiveSet
    {
        public override Node First => Node;
    }

    public sealed record Either(Node Truth, ExclusiveSet Then, ExclusiveSet Otherwise) : ExclusiveSet
    {
        public override Node First => Then.First;
    }
}

/// <summary>
/// Finds the divisions, products, shifts and sums that lie on opposite sides of choices. One block can serve such a
/// set, with multiplexers before it.
/// </summary>
internal sealed class ExclusiveOperations
{
    // An operation is tried with this many of the latest sets of its kind.
    private const int MostSetsTried = 16;

    private readonly Guards guards;
    private readonly Dictionary<Node, ExclusiveSet> sets = [];

    public ExclusiveOperations(Node[] results, Guards guards)
    {
        this.guards = guards;
        IEnumerable<Node> costly = Node.Feeding(results, node => node.Arguments)
            .Where(node => IsCostly(node) && guards.TruthsOf(node).Any());
        foreach (IEnumerable<Node> alike in costly.GroupBy(KindOf))
        {
            List<Node[]> groups = [];
            foreach (Node node in alike)
            {
                Node[] group = Enumerable.Reverse(groups).Take(MostSetsTried)
                    .FirstOrDefault(others => Parted([.. others, node]) is not null) ?? [];
                groups.Remove(group);
                groups.Add([.. group, node]);
            }

            foreach (Node[] group in groups.Where(group => group.Length > 1))
            {
                ExclusiveSet set = Parted(group)!;
                Array.ForEach(group, node => sets[node] = set);
            }
        }
    }

    /// <summary>Null if the node is in none.</summary>
    public ExclusiveSet? SetOf(Node node) => sets.TryGetValue(node, out ExclusiveSet? set) ? set : null;

    private static bool IsCostly(Node node) => node.IsExact && node.Arguments.All(x => x.IsWhole) && node switch
    {
        { Operation: { } operation } => operation.Op is not (Op.Constant or Op.And or Op.Or or Op.Xor),
        { Kind: NodeKind.Sum } => node.Weights.Append(node.Constant).All(number => number % 1 == 0)
            && (node.Weights.Length > 1 || !node.Weights.All(Binary.IsShift)),
        _ => node.Kind == NodeKind.Product,
    };

    /// <summary>What like operations have in common, which includes any constant operand.</summary>
    private static object KindOf(Node node) => node.Operation is { } operation
        ? (operation.Op, operation.Type, operation.Method, Constants(operation.Operands))
        : (node.Kind, new EquatableArray<double>([node.Constant, .. node.Weights]));

    private static EquatableArray<int> Constants(Node[] operands) =>
        [.. operands.Select(x => x.IsConstant ? x.Id : -1)];

    /// <summary>Null unless the tests part every two of some nodes.</summary>
    private ExclusiveSet? Parted(Node[] nodes)
    {
        if (nodes is [var only])
        {
            return new ExclusiveSet.One(only);
        }

        foreach ((Node truth, _) in guards.TruthsOf(nodes[0]))
        {
            Node[] then = Array.FindAll(nodes, node => guards.TruthsOf(node).Contains((truth, true)));
            Node[] otherwise = Array.FindAll(nodes, node => guards.TruthsOf(node).Contains((truth, false)));
            if (then.Length > 0 && otherwise.Length > 0 && !then.Intersect(otherwise).Any()
                && then.Length + otherwise.Length == nodes.Length)
            {
                return Parted(then) is { } first && Parted(otherwise) is { } second
                    ? new ExclusiveSet.Either(truth, first, second)
                    : null;
            }
        }

        return null;
    }
}
