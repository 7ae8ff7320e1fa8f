using SmurfGen.Core.Functions;

namespace SmurfGen.Core.Tracing;

/// <summary>
/// What a slot holds in a trace. Slots have no types, so only a use tells a real from a whole number.
/// </summary>
internal abstract class Cell
{
    public static Cell Zero { get; } = new Known(0);

    /// <summary>One cell if a truth holds, and the other if not.</summary>
    public static Cell Choose(Node truth, Cell then, Cell otherwise) =>
        then == otherwise || (then is Known a && otherwise is Known b && a.Bits == b.Bits)
            ? then
            : new Either(truth, then, otherwise);

    public abstract Node Read(Graph graph, bool isReal);
}

/// <summary>Bits that no input changes.</summary>
internal sealed class Known(long bits) : Cell
{
    public long Bits => bits;

    public override Node Read(Graph graph, bool isReal) =>
        graph.Constant(Numbers.ValueOf(new() { Bits = bits }, isReal));
}

/// <summary>A value that depends on the inputs.</summary>
internal sealed class Symbol(Node node, bool isReal) : Cell
{
    public Node Node => node;

    public bool IsReal => isReal;

    /// <summary>
    /// If it is a constant added to a choice of cells: those two, which make a plainer index than the node.
    /// </summary>
    public (Cell Choice, long Offset)? Shifted { get; init; }

    public static Cell Of(Node node, bool isReal) =>
        node.IsConstant ? new Known(Numbers.SlotOf(node.Constant, isReal).Bits) : new Symbol(node, isReal);

    public override Node Read(Graph graph, bool isReal) => node;
}

/// <summary>
/// What two routes left in a slot. Most such slots are never read, so this makes no node until it is.
/// </summary>
internal sealed class Either(Node truth, Cell then, Cell otherwise) : Cell
{
    private readonly Node?[] read = new Node?[2];

    public Node Truth => truth;

    public Cell Then => then;

    public Cell Otherwise => otherwise;

    public override Node Read(Graph graph, bool isReal)
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        return read[isReal ? 1 : 0] ??=
            graph.Of(NodeKind.Select, truth, then.Read(graph, isReal), otherwise.Read(graph, isReal));
    }
}

/// <summary>The result of a call that was not followed.</summary>
internal sealed class Unfollowed(Func<bool, Node> node) : Cell
{
    public override Node Read(Graph graph, bool isReal) => node(isReal);
}

/// <summary>A graph holds every number as a double.</summary>
internal static class Numbers
{
    public static double ValueOf(Slot slot, bool isReal) => isReal ? slot.Real : slot.Bits;

    public static Slot SlotOf(double value, bool isReal) =>
        isReal ? new Slot { Real = value } : new Slot { Bits = Math.Abs(value) < long.MaxValue ? (long)value : 0 };
}
