using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Bounds on a sum whose terms depend on one another, as a value does on the greatest of several. Sums within it are
/// opened so that their terms can cancel, and a minimum or a maximum is taken as each of its operands in turn.
/// </summary>
internal sealed class Dependence
{
    // After this many openings, whatever is left is taken at its own range.
    private int openings = 256;

    public static Interval RangeOf(Node sum) => new(-Most([(-1, sum)]), Most([(1, sum)]));

    /// <summary>A bound on how large some weights times nodes can be.</summary>
    public static double Most((double Weight, Node Node)[] terms) => new Dependence().Most(terms, 0);

    private double Most(IEnumerable<(double Weight, Node Node)> sum, double constant)
    {
        (double Weight, Node Node)[] terms =
        [
            .. sum.GroupBy(term => term.Node, term => term.Weight).Select(same => (Weight: same.Sum(), Node: same.Key))
                .Where(term => term.Weight != 0).OrderByDescending(term => term.Node.Id),
        ];
        double plain = constant + terms.Sum(term => (term.Weight * term.Node.Range).Max);
        int at = Array.FindIndex(terms, term => term.Node.Kind is NodeKind.Sum or NodeKind.Min or NodeKind.Max);
        if (at < 0 || openings-- <= 0)
        {
            return plain;
        }

        (double weight, Node node) = terms[at];
        IEnumerable<(double, Node)> rest = terms.Where((_, index) => index != at);
        if (node.Kind == NodeKind.Sum)
        {
            return Math.Min(plain, Most(
                rest.Concat(node.Weights.Zip(node.Operands, (factor, x) => (weight * factor, x))),
                constant + (weight * node.Constant)));
        }

        double[] each = Array.ConvertAll(node.Operands, operand => Most(rest.Append((weight, operand)), constant));
        return Math.Min(plain, weight > 0 == (node.Kind == NodeKind.Max) ? each.Max() : each.Min());
    }
}
