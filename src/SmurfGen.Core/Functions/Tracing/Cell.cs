using System.Runtime.CompilerServices;
using SmurfGen.Core.Functions.Interpreting;

namespace SmurfGen.Core.Functions.Tracing;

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

    /// <summary>Of a real: the truth that it is NaN. Its node then means nothing.</summary>
    public abstract Node IsNaN(Graph graph);

    /// <summary>Of a real: the truth that it is −0.</summary>
    public abstract Node IsNegativeZero(Graph graph);
}

/// <summary>Bits that no input changes.</summary>
internal sealed class Known(long bits) : Cell
{
    public static Known NegativeZero { get; } = new(long.MinValue);

    public long Bits => bits;

    public override Node Read(Graph graph, bool isReal) =>
        isReal ? graph.Constant(BitConverter.Int64BitsToDouble(bits) + 0.0) : graph.Whole(bits);

    public override Node IsNaN(Graph graph) =>
        graph.Constant(double.IsNaN(BitConverter.Int64BitsToDouble(bits)) ? 1 : 0);

    public override Node IsNegativeZero(Graph graph) => graph.Constant(bits == NegativeZero.Bits ? 1 : 0);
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

    /// <summary>Null if it is never NaN.</summary>
    public Node? NaN { get; init; }

    /// <summary>Null if it is never −0. Few operations can tell, so this makes no node until one asks.</summary>
    public Lazy<Node>? NegativeZero { get; init; }

    public static Cell Of(Node node, bool isReal) =>
        node.IsConstant ? new Known(Numbers.SlotOf(node.Constant, isReal).Bits) : new Symbol(node, isReal);

    public override Node Read(Graph graph, bool isReal) => node;

    public override Node IsNaN(Graph graph) => NaN ?? graph.False;

    public override Node IsNegativeZero(Graph graph)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return NegativeZero?.Value ?? graph.False;
    }
}

/// <summary>
/// What two routes left in a slot. Most such slots are never read, so this makes no node until it is.
/// </summary>
internal sealed class Either(Node truth, Cell then, Cell otherwise) : Cell
{
    private Node? real;
    private Node? whole;
    private Node? isNaN;
    private Node? isNegativeZero;

    public Node Truth => truth;

    public Cell Then => then;

    public Cell Otherwise => otherwise;

    public override Node Read(Graph graph, bool isReal) => isReal
        ? real ??= Select(graph, side => side.Read(graph, isReal: true))
        : whole ??= Select(graph, side => side.Read(graph, isReal: false));

    public override Node IsNaN(Graph graph) => isNaN ??= Select(graph, side => side.IsNaN(graph));

    public override Node IsNegativeZero(Graph graph) =>
        isNegativeZero ??= Select(graph, side => side.IsNegativeZero(graph));

    private Node Select(Graph graph, Func<Cell, Node> read)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return graph.Select(truth, read(then), read(otherwise));
    }
}

/// <summary>The result of a call that was not followed, given whether it is used as a real.</summary>
internal sealed class Unfollowed(Func<bool, Cell> result) : Cell
{
    public override Node Read(Graph graph, bool isReal) => result(isReal).Read(graph, isReal);

    public override Node IsNaN(Graph graph) => result(true).IsNaN(graph);

    public override Node IsNegativeZero(Graph graph) => result(true).IsNegativeZero(graph);
}

/// <summary>A graph holds every number as a double.</summary>
internal static class Numbers
{
    public static double ValueOf(Slot slot, bool isReal) => isReal ? slot.Real : slot.Bits;

    public static Slot SlotOf(double value, bool isReal) =>
        isReal ? new Slot { Real = value } : new Slot { Bits = Math.Abs(value) < long.MaxValue ? (long)value : 0 };
}
