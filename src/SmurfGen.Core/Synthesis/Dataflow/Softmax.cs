using System.Runtime.CompilerServices;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// A ratio of sums of exponentials, which is the same if the greatest exponent below the line is taken off every
/// exponent. As written, its terms can span more bits than any curve gives. Those below the line are then at most 1,
/// and one of them is 1.
/// </summary>
/// <param name="Above">The dividend's weights and exponentials.</param>
/// <param name="Below">The divisor's.</param>
internal sealed record Softmax((double Weight, Node Node)[] Above, (double Weight, Node Node)[] Below)
{
    // Up to this spread of the exponents, the terms need few enough bits as they are.
    private const double MostPlainSpread = 4;

    // Beyond this, a float underflows and the method no longer gives the ratio.
    private const double LargestExponent = 80;

    public Node[] Exponentials => [.. Above.Concat(Below).Select(term => term.Node).Distinct()];

    /// <summary>Null unless a node is such a ratio, with exponents that spread widely.</summary>
    public static Softmax? Of(Node node)
    {
        if (node.Kind != NodeKind.Quotient
            || TermsOf(node.Operands[0], 1) is not { } above
            || TermsOf(node.Operands[1], 1) is not { Length: > 1 } below)
        {
            return null;
        }

        var softmax = new Softmax(above, below);
        Interval exponents = softmax.Exponentials.Select(term => term.Operands[0].Range).Aggregate((a, b) => a.Hull(b));
        return exponents is { Width: > MostPlainSpread, Size: < LargestExponent } ? softmax : null;
    }

    /// <summary>The same ratio in real numbers, as more nodes of the trace.</summary>
    public Node Shifted(Graph graph)
    {
        Node[] exponents = [.. Below.Select(term => term.Node.Operands[0]).OrderBy(exponent => exponent.Id)];
        Node greatest =
            AreShifted(exponents) ? graph.False : exponents.Aggregate((a, b) => graph.Of(NodeKind.Max, a, b));

        // Intervals cannot see that one term is 1, so they are told.
        Node least = graph.Constant(Below.Min(term => term.Weight));
        return graph.Of(NodeKind.Quotient, Sum(Above), graph.Of(NodeKind.Max, Sum(Below), least));

        Node Sum((double Weight, Node Node)[] terms) =>
            graph.Sum(terms.Select(term => (term.Weight, Exponential(term.Node))), 0);

        Node Exponential(Node term)
        {
            Node exponent = graph.Plus(term.Operands[0], -1, greatest);
            if (exponents.Contains(term.Operands[0]) && !exponent.IsConstant)
            {
                exponent.Range = exponent.Range with { Max = Math.Min(exponent.Range.Max, 0) };
            }

            return graph.Add(new Node(NodeKind.Opaque, exponent)
            {
                Name = term.Name,
                Method = term.Method,
                IsFloat = term.IsFloat,
                Function = term.Function,
                Bounds = term.Bounds,
            });
        }
    }

    /// <summary>Whether each exponent is a value less the greatest of those values, as careful code has them.</summary>
    private static bool AreShifted(Node[] exponents)
    {
        (Node Value, Node Less)?[] parts = Array.ConvertAll(exponents, DifferenceOf);
        if (parts[0] is not var (_, greatest) || parts.Any(part => part?.Less != greatest))
        {
            return false;
        }

        Node[] values = Array.ConvertAll(parts, part => part!.Value.Value);
        Node[] tree = Node.Feeding([greatest], values);
        return tree.Except(values).All(node => node.Kind == NodeKind.Max)
            && values.All(tree.SelectMany(node => node.Kind == NodeKind.Max ? node.Operands : []).Contains);
    }

    private static (Node Value, Node Less)? DifferenceOf(Node exponent) => exponent switch
    {
        { IsFloat: true, Weights: [1], Operands: [var inner] } => DifferenceOf(inner),
        { Constant: 0, Weights: [1, -1], Operands: [var value, var less] } => (value, less),
        _ => null,
    };

    /// <summary>A multiple of a node as positive weights times exponentials; null if it is anything else.</summary>
    private static (double Weight, Node Node)[]? TermsOf(Node node, double factor)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (node is not { Kind: NodeKind.Sum, Constant: 0 })
        {
            return node.Method == "Exp" && factor > 0 ? [(factor, node)] : null;
        }

        (double, Node)[]?[] parts =
            [.. node.Operands.Zip(node.Weights, (term, weight) => TermsOf(term, factor * weight))];
        return parts.Contains(null) ? null : [.. parts.SelectMany(part => part!)];
    }
}
