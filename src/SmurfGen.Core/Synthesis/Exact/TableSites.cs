using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>The one value that a node is a function of.</summary>
/// <param name="Node">That value.</param>
/// <param name="Span">Beyond this, the function is what it is at the ends.</param>
internal sealed record TableArgument(Node Node, Interval Span)
{
    /// <summary>How many values a table must tell apart.</summary>
    public double Count => Node.Grain > 0 ? (Span.Width / Node.Grain) + 1 : double.PositiveInfinity;
}

/// <summary>Whether a table is to stand for a node and all that lies between it and its argument.</summary>
internal enum TableUse
{
    None,

    /// <summary>It is tried, in case it is smaller.</summary>
    Possible,

    /// <summary>The node is a constant array or a switch, though logic is tried too.</summary>
    Usual,

    /// <summary>The node is an array that is too long to try as logic.</summary>
    Always,
}

/// <summary>
/// Finds the parts of a trace that depend on one value, and says where a table may be the smaller way.
/// </summary>
internal sealed class TableSites
{
    // Beyond this many entries, a table is never smaller than the arithmetic that it would replace.
    private const int MostPossibleEntries = 1024;

    // A part is an array if it has this many choices, and at least one for so many values of its argument.
    private const int FewestChoices = 7;
    private const int ValuesPerChoice = 8;
    private const int MostChoicesAsLogic = 64;

    private readonly Dictionary<Node, Node?> dominators = [];
    private readonly Dictionary<Node, TableArgument?> steps = [];
    private readonly Dictionary<Node, TableArgument?> arguments = [];
    private readonly Dictionary<Node, TableUse> uses = [];
    private readonly ILookup<Node, Node?> readers;

    public TableSites(Node[] results)
    {
        Node[] nodes = Node.Feeding(results);
        readers = Node.ReadersOf(nodes, results);
        foreach (Node node in nodes)
        {
            Node[] varying = Array.FindAll(node.Operands, operand => !operand.IsConstant);
            Node? dominator = varying.Length == 0 ? null : varying.Aggregate<Node?>(Shared);
            dominators[node] = dominator;
            steps[node] = StepsOf(node, varying);

            // Of two that have as many values, the earlier leaves less logic.
            TableArgument?[] all =
                dominator is null ? [] : [arguments[dominator], new(dominator, dominator.Range), steps[node]];
            arguments[node] = all.OfType<TableArgument>()
                .Where(argument => argument.Count <= Limits.MaxEntries)
                .OrderBy(argument => argument.Count)
                .FirstOrDefault();
        }
    }

    public bool IsShared(Node node) => readers[node].Count() > 1;

    /// <summary>
    /// Of all that a node is a function of alone, the one with the fewest values; null if none has few.
    /// </summary>
    public TableArgument? ArgumentOf(Node node) =>
        arguments.TryGetValue(node, out TableArgument? argument) ? argument : null;

    public TableUse UseAt(Node node)
    {
        if (!uses.TryGetValue(node, out TableUse use))
        {
            use = FindUse(node);
            uses[node] = use;
        }

        return use;
    }

    private TableUse FindUse(Node node)
    {
        // Where every reader is a function of the same value, a table for those takes this node in.
        if (ArgumentOf(node) is not { Count: > 2 } argument
            || readers[node].All(reader => reader is not null && arguments[reader]?.Node == argument.Node))
        {
            return TableUse.None;
        }

        Node[] part = Node.Feeding([node], argument.Node);
        int choices = part.Count(inner => inner.Kind == NodeKind.Less && steps[inner] is not null);
        if (choices >= FewestChoices && argument.Count <= ValuesPerChoice * choices)
        {
            return choices > MostChoicesAsLogic ? TableUse.Always : TableUse.Usual;
        }

        return argument.Count <= MostPossibleEntries ? TableUse.Possible : TableUse.None;
    }

    /// <summary>The latest node that two others are functions of alone, which may be one of them.</summary>
    private Node? Shared(Node? a, Node? b)
    {
        while (a is not null && b is not null && a != b)
        {
            if (a.Id > b.Id)
            {
                a = dominators[a];
            }
            else
            {
                b = dominators[b];
            }
        }

        return a == b ? a : null;
    }

    /// <summary>
    /// For a node that only compares one whole number with constants: that number, and where they lie.
    /// </summary>
    private TableArgument? StepsOf(Node node, Node[] varying)
    {
        if (node.Kind == NodeKind.Less && varying is [{ IsWhole: true } tested])
        {
            double limit = node.Operands.First(operand => operand.IsConstant).Constant;
            double last = node.Operands[0] == tested ? Math.Ceiling(limit) - 1 : Math.Floor(limit);
            return new TableArgument(tested, new Interval(last, last + 1));
        }

        TableArgument?[] parts = Array.ConvertAll(varying, operand => steps[operand]);
        return parts is [{ } first, ..] && parts.All(part => part?.Node == first.Node)
            ? first with { Span = parts.Aggregate(first.Span, (all, part) => all.Hull(part!.Span)) }
            : null;
    }
}
