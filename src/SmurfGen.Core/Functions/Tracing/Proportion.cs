using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>The factor that takes one sum of nodes to another, in real numbers.</summary>
/// <param name="Ratio">The factor.</param>
/// <param name="Rounding">How far the second may be from that multiple of the first, in floating point.</param>
internal readonly record struct Proportion(double Ratio, double Rounding)
{
    // Sums are compared term by term, up to this many terms and this deep.
    private const int MostTerms = 64;
    private const int MostDepth = 8;

    private const double Epsilon = 1e-12;

    /// <summary>Null if there is no such factor.</summary>
    public static Proportion? Of((double Weight, Node Node)[] first, (double Weight, Node Node)[] second)
    {
        (Dictionary<int, double> a, double roundingOfFirst) = Expanded(first);
        (Dictionary<int, double> b, double roundingOfSecond) = Expanded(second);
        if (a.Count == 0 || a.Count != b.Count || !a.Keys.All(b.ContainsKey))
        {
            return null;
        }

        double[] ratios = [.. a.OrderBy(term => term.Key).Select(term => b[term.Key] / term.Value)];
        double ratio = ratios[0];
        if (!ratios.All(other => Math.Abs(other - ratio) <= Epsilon * Math.Abs(other)))
        {
            return null;
        }

        double rounding = roundingOfSecond + (Math.Abs(ratio) * roundingOfFirst);
        bool areProductsExact = Binary.IsShift(ratio) || a.Values.Concat(b.Values).All(IsShort);
        bool isExact = rounding == 0 && areProductsExact && ratios.All(other => other == ratio);
        double size = second.Sum(term => Math.Abs(term.Weight) * term.Node.Range.Size);
        return new Proportion(ratio, isExact ? 0 : rounding + (2 * Epsilon * size));
    }

    /// <summary>
    /// Whether a weight has so few digits that two quotients of such round alike only if they are equal.
    /// </summary>
    private static bool IsShort(double weight) => Math.Abs(weight) < (1 << 26) * Binary.LowestBit(weight);

    /// <summary>
    /// The weight of each node that is no sum, by its number, with the constant under −1; and what the sums round away.
    /// </summary>
    private static (Dictionary<int, double> Terms, double Rounding) Expanded((double Weight, Node Node)[] sum)
    {
        var terms = new Dictionary<int, double>();
        int visits = 0;
        double rounding = 0;
        foreach ((double Weight, Node Node) term in sum)
        {
            Expand(term.Weight, term.Node, MostDepth);
        }

        double size = terms.Values.Select(Math.Abs).DefaultIfEmpty().Max();
        rounding += terms.Values.Select(Math.Abs).Where(weight => weight <= Epsilon * size).Sum();
        return (
            terms.Where(term => Math.Abs(term.Value) > Epsilon * size)
                .ToDictionary(term => term.Key, term => term.Value),
            rounding);

        void Expand(double weight, Node node, int depth)
        {
            bool opens = node.IsConstant || (node.Kind == NodeKind.Sum && depth > 0 && visits++ < MostTerms);
            int key = opens ? -1 : node.Id;
            terms[key] = (terms.TryGetValue(key, out double had) ? had : 0) + (weight * (opens ? node.Constant : 1));
            if (opens && node.RoundingShare > 0)
            {
                rounding += Math.Abs(weight) * ((node.RoundingShare * node.Range.Size) + node.Slack);
            }

            for (int term = 0; opens && term < node.Weights.Length; term++)
            {
                Expand(weight * node.Weights[term], node.Operands[term], depth - 1);
            }
        }
    }
}
