using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// A function of one value and of an input that chooses among a few curves, as one curve. Its argument has the choice
/// in its top bits, so each curve gets segments of its own in one table, and all share the arithmetic.
/// </summary>
/// <param name="Choice">The input.</param>
/// <param name="Argument">The value.</param>
/// <param name="Region">The function of those two.</param>
internal sealed record ChosenCurves(Node Choice, Node Argument, Region Region)
{
    private const int MostChoices = 16;

    /// <summary>What one step of the choice adds to the joined argument.</summary>
    private double Stride => Argument.Lattice.Step * (1L << Binary.Width((long)Argument.Count - 1));

    private int ChoiceBits => Binary.Width((long)Choice.Count - 1);

    /// <summary>The inputs that may choose among curves.</summary>
    public static Node[] ChoicesIn(Node[] nodes) =>
    [
        .. nodes.Where(node => node.Kind == NodeKind.Select)
            .Select(node => node.Operands[0].Source)
            .OfType<Node>()
            .Where(source => source is { Kind: NodeKind.Input, IsWhole: true, Count: <= MostChoices })
            .Distinct(),
    ];

    /// <summary>
    /// Null unless a node is such a function, and the two values together have few enough bits for a curve.
    /// </summary>
    public static ChosenCurves? Of(Node node, Node choice)
    {
        // The one value that each node depends on, apart from the choice.
        var others = new Dictionary<Node, Node?> { [choice] = null };
        Node[] nodes = Node.Feeding([node]);
        foreach (Node inner in nodes.Where(inner => inner != choice))
        {
            Node[] sources = [.. inner.Operands.Select(operand => others[operand]).OfType<Node>().Distinct()];
            others[inner] = sources.Length > 1 || inner.Kind == NodeKind.Input ? inner : sources.SingleOrDefault();
        }

        if (!nodes.Contains(choice) || others[node] is not { IsCountable: true } argument || argument == node)
        {
            return null;
        }

        var chosen = new ChosenCurves(choice, argument, new Region([node], choice, argument));
        bool fits =
            Binary.Width((long)argument.Count - 1) + chosen.ChoiceBits <= Limits.MaxArgumentBits(chosen.ChoiceBits);
        return fits && chosen.Region.Inner.Any(inner => inner.Kind == NodeKind.Opaque) ? chosen : null;
    }

    /// <summary>The joined argument in a plan, given the two values there.</summary>
    public Node Join(Graph graph, Node choice, Node argument) => graph.Plus(argument, Stride, choice);

    public Curve AsCurve() => new(At, Over) { IsExact = Region.IsLiteral, ChoiceBits = ChoiceBits };

    private double ChoiceAt(double joined) => Choice.Range.Clamp(Math.Floor((joined - Argument.Range.Min) / Stride));

    private double At(double joined)
    {
        double choice = ChoiceAt(joined);
        return Region.At(choice, Argument.Range.Clamp(joined - (Stride * choice)));
    }

    private Interval Over(Interval joined)
    {
        // A value that only rounding has moved off the first of a curve's still belongs to that curve.
        double least = ChoiceAt(joined.Min + (Argument.Lattice.Step / 2));
        double most = ChoiceAt(joined.Max + (Argument.Lattice.Step / 2));
        Interval arguments = least == most ? Argument.Range.Within(joined + (-Stride * least)) : Argument.Range;
        return Region.Over([new Interval(least, most), arguments]);
    }
}
