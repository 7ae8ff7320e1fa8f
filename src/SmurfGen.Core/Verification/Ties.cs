using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Verification;

/// <summary>
/// The comparisons and roundings whose ties floating point decides, as it does that of 2 × 0.1 + 7 × 0.1 with 9 × 0.1.
/// Which way it goes may differ at one tie in thousands, and samples cannot rule that out. So unless every input is
/// tried, a circuit is held to both outcomes.
/// </summary>
internal sealed class Ties
{
    // Each such node is tried at this many inputs.
    private const int InputsPerTie = 16;

    private readonly Trace trace;
    private readonly (Node Node, double Margin)[] open;

    public Ties(Trace trace, SideConditions conditions)
    {
        this.trace = trace;
        open =
        [
            .. from node in Node.Feeding(trace.Results)
               where node.Operands.All(operand => operand.Lattice.Step > 0)
                   && (node.Source == node || node.Source is { Count: > SideConditions.MostTried })
               let margin = MarginOf(node, conditions)
               where margin > 0
               select (node, margin),
        ];
    }

    /// <summary>
    /// Those of some inputs that lie on a tie, each with the results of the outcome that was not taken.
    /// </summary>
    public IEnumerable<(double[] Input, double[] Results)> OtherOutcomes(IReadOnlyList<double[]> inputs)
    {
        foreach ((Node node, double margin) in open)
        {
            var taken = new Region([node], trace.Inputs);
            var other = new Region(trace.Results, [.. trace.Inputs, node]);
            IEnumerable<(double[] Input, double[] Results)> outcomes =
                from input in inputs
                let value = taken.At(input)
                let flipped = Flipped(node, taken, value, margin)
                where flipped is not null
                let results = other.AllAt([.. input, flipped.Value])
                where results.All(result => Math.Abs(result) < double.MaxValue)
                orderby results.Zip(other.AllAt([.. input, value]), (a, b) => Math.Abs(a - b)).Sum() descending
                select (input, results);
            foreach ((double[] Input, double[] Results) outcome in outcomes.Take(InputsPerTie))
            {
                yield return outcome;
            }
        }
    }

    private static double MarginOf(Node node, SideConditions conditions) => (node.Kind, node.Operands) switch
    {
        (NodeKind.Less, [var a, var b]) => conditions.Compare(node, a.Lattice + (-1 * b.Lattice)).Margin,
        (NodeKind.Floor or NodeKind.Truncate or NodeKind.Round, [var x]) => conditions.Round(node, x.Lattice),
        _ => 0,
    };

    /// <summary>A node's other value, if its operands are within a margin of a tie.</summary>
    private static double? Flipped(Node node, Region values, double value, double margin)
    {
        double x = values.ValueOf(node.Operands[0]);
        if (node.Kind == NodeKind.Less)
        {
            return Math.Abs(x - values.ValueOf(node.Operands[1])) <= margin ? 1 - value : null;
        }

        double other = node.Apply([x - margin]) + node.Apply([x + margin]) - value;
        return other != value && node.Range.Contains(other) ? other : null;
    }
}
