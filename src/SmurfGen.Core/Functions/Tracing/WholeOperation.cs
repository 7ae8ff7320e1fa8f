using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// The operation on whole numbers that gave a node, where the node's kind does not say that. It has C#'s meaning at any
/// width, though a double may not hold its values. The top half of a ulong reads as negative.
/// </summary>
/// <param name="Op">The instruction.</param>
/// <param name="Type">The type that it works in; for a conversion, the one that it gives.</param>
/// <param name="Operands">Its operands, constants too.</param>
internal sealed record WholeOperation(Op Op, TypeCode Type, params Node[] Operands)
{
    /// <summary>Of a call: the name of the library's method.</summary>
    public string Method { get; init; } = "";

    /// <summary>Of a constant: its value.</summary>
    public long Bits { get; init; }

    /// <summary>Whether its values can pass 2^53, so that the node's own are only near them.</summary>
    public bool IsWide { get; init; }

    /// <summary>
    /// A plan's node for the operation, given its operands there and the trace's node that it defines.
    /// </summary>
    public Node AsNode(Node[] operands, Node traced)
    {
        // A trace's opaque node has only the operands that vary. Any other is a quotient or a remainder.
        int[] varying = [.. Enumerable.Range(0, Operands.Length).Where(index => !Operands[index].IsConstant)];
        bool isOpaque = traced.Kind == NodeKind.Opaque;
        return new Node(NodeKind.Logic, operands)
        {
            Name = $"{Op} {Type} {Method}",
            Operation = this,
            Lattice = Lattice.Whole,
            Function = x => isOpaque ? traced.Apply(Array.ConvertAll(varying, index => x[index])) : Divide(x[0], x[1]),
            Bounds = x => isOpaque ? traced.Enclose(Pick(x.ToArray())) : BitBounds.Of(Op, Type, x[0], x[1]),
        };

        Interval[] Pick(Interval[] x) => Array.ConvertAll(varying, index => x[index]);
    }

    private double Divide(double a, double b)
    {
        if (b == 0)
        {
            return 0;
        }

        return Op == Op.Divide ? Math.Truncate(a / b) : a % b;
    }
}
