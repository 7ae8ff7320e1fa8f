using System.Numerics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>
/// Exact logic on whole numbers of any width. An operation gets a node only for the bits that are not constant and are
/// not just bits of its operands.
/// </summary>
internal sealed class LogicGraph(Chooser chooser)
{
    private readonly Dictionary<(LogicKind, EquatableArray<BitVector>, EquatableArray<BigInteger>), LogicNode> known =
        [];

    private readonly List<LogicNode> nodes = [];

    /// <summary>What new nodes are attributed to, and whose options they follow.</summary>
    public Node? Origin { get; set; }

    /// <summary>Each is after all that it reads.</summary>
    public IReadOnlyList<LogicNode> Nodes => nodes;

    /// <summary>The addends of each sum that has been built, by its bits. The last is its constant.</summary>
    public Dictionary<EquatableArray<Bit>, Addend[]> Addends { get; } = [];

    public bool Takes(Option option, Node? origin) => origin is not null && chooser(origin, option);

    /// <summary>A link's raw number, which is known to be within some bounds.</summary>
    public BitVector Given(Link link, BigInteger min, BigInteger max)
    {
        var node = new LogicNode(nodes.Count, LogicKind.Given, [], [])
        {
            Width = link.Format.Bits,
            IsSigned = link.Format.IsSigned,
            Origin = null,
            Link = link,
        };
        nodes.Add(node);
        return ResultOf(node).Within(min, max);
    }

    /// <summary>The result of a node, given bounds on it.</summary>
    public BitVector Add(
        LogicKind kind, BitVector[] operands, BigInteger min, BigInteger max, BigInteger[]? numbers = null)
    {
        if (min == max)
        {
            return BitVector.Of(min);
        }

        int width = Math.Max(min.Length(), max.Length()) + (min.Sign < 0 ? 1 : 0);
        return ResultOf(Add(kind, operands, numbers ?? [], width, isSigned: min.Sign < 0)).Within(min, max);
    }

    public LogicNode Add(LogicKind kind, BitVector[] operands, BigInteger[] numbers, int width, bool isSigned = false)
    {
        if (!known.TryGetValue((kind, new(operands), new(numbers)), out LogicNode? node))
        {
            node = new LogicNode(nodes.Count, kind, operands, numbers)
            {
                Width = width,
                IsSigned = isSigned,
                Origin = Origin,
            };
            known[(kind, new(operands), new(numbers))] = node;
            nodes.Add(node);
        }

        return node;
    }

    private static BitVector ResultOf(LogicNode node) =>
        node.IsSigned ? BitVector.Signed(node.Bits) : BitVector.Unsigned(node.Bits);
}
