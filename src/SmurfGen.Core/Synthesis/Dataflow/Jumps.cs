using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Finds the method's comparisons at which a result jumps by more than it may be off. A circuit must have those
/// exactly. One that does not goes wrong too seldom for samples to be sure of seeing it.
/// </summary>
internal static class Jumps
{
    // A comparison is turned at this many of the inputs that are nearest to its edge.
    private const int Nearest = 8;

    /// <param name="plan">The plan.</param>
    /// <param name="inputs">Inputs on both sides of each comparison.</param>
    /// <param name="isTooFar">Whether a result, by its number, may not be one value where it should be another.</param>
    public static HashSet<Node> Of(Plan plan, double[][] inputs, Func<int, double, double, bool> isTooFar)
    {
        Node[] comparisons = [.. plan.Comparisons.Intersect(plan.Nodes)];
        var operands = new Region([.. comparisons, plan.Inputs[0]], plan.Inputs);
        double[][] gaps = Array.ConvertAll(comparisons.Length > 0 ? inputs : [], input =>
        {
            operands.At(input);
            return Array.ConvertAll(
                comparisons, node => operands.ValueOf(node.Operands[0]) - operands.ValueOf(node.Operands[1]));
        });
        return [.. comparisons.Where(IsJump)];

        bool IsJump(Node comparison, int index)
        {
            var results = new Region(plan.Results, [.. plan.Inputs, comparison]);
            return Arrays.Largest(Array.ConvertAll(gaps, row => -Math.Abs(row[index])), Nearest).Any(point =>
            {
                double[] ifNot = results.AllAt([.. inputs[point], 0]);
                double[] ifSo = results.AllAt([.. inputs[point], 1]);
                return ifNot.Where((value, output) => isTooFar(output, value, ifSo[output])).Any();
            });
        }
    }
}
