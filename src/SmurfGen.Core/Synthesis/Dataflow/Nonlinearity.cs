using SmurfGen.Core.Functions.Tracing;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>What lies between a node and the one value that it depends on.</summary>
/// <param name="IsNonlinear">Whether any of it is nonlinear.</param>
/// <param name="IsRounded">Whether a rounding follows all that is nonlinear.</param>
internal readonly record struct Traits(bool IsNonlinear, bool IsRounded);

/// <summary>Says what an approach takes to be nonlinear, and so fits.</summary>
internal sealed class Nonlinearity(Approach approach, Sources sources)
{
    private readonly Dictionary<Node, Traits> traits = [];

    public bool IsNonlinear(Node node) => node.Kind switch
    {
        NodeKind.Opaque when approach == Approach.Roots && (node.Method == "Square" || Sources.IsRoot(node)) => false,
        NodeKind.Opaque => !sources.IsLogic(node),
        NodeKind.Product => approach is not (Approach.Products or Approach.Roots),
        var kind => kind == NodeKind.Quotient,
    };

    public Traits Of(Node node)
    {
        if (traits.TryGetValue(node, out Traits known) || sources.Of(node) is not { } source || source == node)
        {
            return known;
        }

        Traits[] operands = Array.ConvertAll(node.Operands, Of);
        bool roundsCurve = node.Rounds && operands[0].IsNonlinear && !source.IsCountable;
        known = new Traits(
            IsNonlinear: IsNonlinear(node) || IsTable(node) || operands.Any(operand => operand.IsNonlinear),
            IsRounded: !IsNonlinear(node) && (roundsCurve || operands.Any(operand => operand.IsRounded)));
        traits[node] = known;
        return known;
    }

    /// <summary>Choices within choices on one value are a table, which is smaller fitted than as comparisons.</summary>
    private bool IsTable(Node node) => approach != Approach.Products
        && node.Kind == NodeKind.Select && node.Operands.Skip(1).All(x => x.Kind == NodeKind.Select);
}
