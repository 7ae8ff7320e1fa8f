using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>Which operations on doubles and floats are exact, and how much the others can round away.</summary>
internal static class Roundoff
{
    /// <summary>A double holds every whole number up to this.</summary>
    public const double LargestWhole = 1L << 53;

    /// <summary>A float's last place, as a share of its value.</summary>
    public const double FloatShare = 1.0 / (1 << 23);

    /// <summary>Four of a double's, which also cover the rounding of a weight that a plan merges.</summary>
    public const double DoubleShare = 1.0 / (1L << 50);

    private const double LargestWholeFloat = 1 << 24;

    /// <summary>Rounding a multiple of a power of two gives another, so this holds for rounded values too.</summary>
    public static double GrainOf(Node node) => node.Kind switch
    {
        NodeKind.Sum => node.Operands.Zip(node.Weights, (x, weight) => x.Grain * GrainOfWeight(node, weight))
            .Append(Binary.LowestBit(node.Constant)).Min(),
        NodeKind.Product => node.Operands[0].Grain * node.Operands[1].Grain,
        NodeKind.Abs or NodeKind.Min or NodeKind.Max => node.Operands.Min(x => x.Grain),
        NodeKind.Select => Math.Min(node.Operands[1].Grain, node.Operands[2].Grain),
        NodeKind.Quotient or NodeKind.Root or NodeKind.Length or NodeKind.Angle => 0,
        _ => node.Lattice.IsBinary ? Binary.LowestBit(node.Lattice.Step) : 0,
    };

    public static double ShareOf(Node node)
    {
        if (node is { Kind: NodeKind.Sum, IsFloat: true })
        {
            return node.Range.Size <= LargestWholeFloat * node.Grain ? 0 : FloatShare;
        }

        bool isExact = node.Kind switch
        {
            NodeKind.Sum when node.IsConstant => true,
            NodeKind.Sum when node is { Constant: 0, Weights: [var weight] } && Binary.IsShift(weight) => true,
            NodeKind.Sum => SizeOfTerms(node, operand => operand.Range.Size) <= LargestWhole * node.Grain,
            NodeKind.Product => node.Range.Size <= LargestWhole * node.Grain,
            _ => node.Kind != NodeKind.Quotient,
        };
        return isExact ? 0 : DoubleShare;
    }

    /// <summary>The last place of a library function's result, as a share of it.</summary>
    public static double ShareOfLastPlace(Node call) => call.IsFloat ? FloatShare : DoubleShare;

    /// <summary>The most that a sum's terms and its constant add up to, whatever their signs.</summary>
    public static double SizeOfTerms(Node sum, Func<Node, double> sizeOf) =>
        Math.Abs(sum.Constant) + sum.Operands.Zip(sum.Weights, (x, weight) => Math.Abs(weight) * sizeOf(x)).Sum();

    // A division's weight is a rounded reciprocal, which says nothing of the quotient's last bit.
    private static double GrainOfWeight(Node sum, double weight) =>
        sum.Function is null || Binary.IsShift(weight) ? Binary.LowestBit(weight) : 0;
}
