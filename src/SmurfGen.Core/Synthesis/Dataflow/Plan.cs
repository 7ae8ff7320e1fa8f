using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// A function cut into plain arithmetic and parts to fit, before any precision is chosen. Each opaque node of its graph
/// is such a part: a curve if it has one operand, and otherwise a surface. It has no floor and no truncation.
/// </summary>
internal sealed class Plan
{
    private readonly ILookup<Node, Node?> readers;
    private readonly Dictionary<Node, int> depths = [];

    public Plan(Node[] inputs, Node[] results, IReadOnlyDictionary<Node, Profile> curves, Func<Node, Interval> seen)
    {
        Inputs = inputs;
        Results = results;
        Curves = curves;
        Seen = seen;
        Nodes = Node.Feeding(results);
        readers = Node.ReadersOf(Nodes, results);
        foreach (Node node in inputs.Concat(Nodes))
        {
            depths[node] = node.Operands.Select(operand => depths[operand] + 1).DefaultIfEmpty().Max();
        }
    }

    public Node[] Inputs { get; }

    public Node[] Results { get; }

    /// <summary>All that the results need, in order.</summary>
    public Node[] Nodes { get; }

    /// <summary>Curves that are the same function of different values share a profile.</summary>
    public IReadOnlyDictionary<Node, Profile> Curves { get; }

    /// <summary>The values that a node had on the probes.</summary>
    public Func<Node, Interval> Seen { get; }

    /// <summary>The method's own comparisons, as against those that fold a function.</summary>
    public IReadOnlyList<Node> Comparisons { get; init; } = [];

    /// <summary>Whether every range is a true bound, and none was taken from samples.</summary>
    public bool IsSound { get; init; }

    /// <summary>How far each of the method's results may be from the plan's; null if it can have no bound.</summary>
    public double[]? Drifts { get; set; }

    /// <summary>Whether it has any part to fit.</summary>
    public bool HasFits => Nodes.Any(node => node.Kind == NodeKind.Opaque);

    public int Surfaces => Nodes.Count(node => node.Kind == NodeKind.Opaque && node.Operands.Length > 1);

    /// <summary>What it has of each kind, which tells most plans apart.</summary>
    public string Kinds =>
        $"{string.Join(" ", Nodes.Select(node => $"{node.Kind}{node.Operands.Length}"))} {IsSound} {Drifts is null}";

    /// <summary>The part of a tolerance that floating point takes, as far as that is known.</summary>
    public double DriftOf(int output) => Drifts?[output] ?? 0;

    public bool IsShared(Node node) => readers[node].Count() > 1;

    public IEnumerable<Node> ReadersOf(Node node) => readers[node].OfType<Node>();

    /// <summary>A value of a node above which all that reads it saturates; infinite if there is none.</summary>
    public double CeilingOf(Node node) => readers[node].Max(reader => reader switch
    {
        { Kind: NodeKind.Min } when Clamps.Of(reader) is var (_, limits) => limits.Max,
        { Kind: NodeKind.Max } when Clamps.Of(reader) is not null => CeilingOf(reader),
        { Kind: NodeKind.Round } => CeilingOf(reader) + 0.5,
        { Kind: NodeKind.Sum, Weights: [> 0 and var weight] } => (CeilingOf(reader) - reader.Constant) / weight,
        _ => double.PositiveInfinity,
    });

    /// <summary>
    /// The longest way to a node from an input. Nodes of one kind and depth mostly play the same part.
    /// </summary>
    public int DepthOf(Node node) => depths[node];
}
