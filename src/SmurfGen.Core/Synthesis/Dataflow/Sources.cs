using System.Runtime.CompilerServices;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Tracing;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Says which one value each node of a trace is taken as a function of. That is the earliest that there is, unless the
/// approach builds some nodes exactly, and what reads those then starts from them.
/// </summary>
internal sealed class Sources(Approach approach)
{
    // A curve on up to this many values is smaller than a root by digits.
    private const int MostValuesOfARootCurve = 1 << 12;

    private readonly Dictionary<Node, (Node? Source, bool IsExact)> known = [];

    private bool CutsFields => approach is Approach.Fields or Approach.Roots;

    /// <summary>Whether a node is a square root that is worth building by digits.</summary>
    public static bool IsRoot(Node node) => node.Method switch
    {
        "Sqrt" => node.Operands[0].Source is not { Count: <= MostValuesOfARootCurve },
        "Hypot" or "Hypotenuse" => node.Operands.Length == 2,
        _ => false,
    };

    /// <summary>Whether a node is whole-number code that takes some bits of a value, and drops the rest.</summary>
    public static bool IsField(Node node) => node.Kind is NodeKind.Wrap or NodeKind.Floor || node.Operation is not null;

    /// <summary>Null for a constant.</summary>
    public Node? Of(Node node) => CutsFields ? Find(node).Source : node.Source;

    /// <summary>Whether a node's operation on whole numbers is built as it is, and not fitted.</summary>
    public bool IsLogic(Node node)
    {
        if (node.Operation is not { IsWide: false } operation)
        {
            return false;
        }

        // A plan has blocks of its own for the other divisions, which may trade accuracy for gates.
        bool isSigned = operation.Operands.Any(operand => operand.Range.Min < 0);
        bool hasNoBlock = node.Kind == NodeKind.Opaque
            || (!operation.Operands[1].IsConstant && (isSigned || operation.Op == Op.Remainder));
        return hasNoBlock && (CutsFields || node.Source == node || node.Kind != NodeKind.Opaque);
    }

    private (Node? Source, bool IsExact) Find(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!known.TryGetValue(node, out (Node? Source, bool IsExact) found))
        {
            found = FindAnew(node);
            known[node] = found;
        }

        return found;
    }

    private (Node? Source, bool IsExact) FindAnew(Node node)
    {
        (Node? Source, bool IsExact)[] operands = Array.ConvertAll(node.Arguments, Find);
        bool isExact = node.IsExact && operands.All(operand => operand.IsExact);
        Node[] sources = [.. operands.Select(operand => operand.Source).OfType<Node>().Distinct()];
        if (node.IsConstant || sources is not [var only])
        {
            return (node.IsConstant ? null : node, isExact);
        }

        bool startsAnew = (isExact && IsField(node) && 2 * node.Count <= only.Count)
            || (approach == Approach.Roots && IsRoot(node));
        return (startsAnew ? node : only, isExact);
    }
}
