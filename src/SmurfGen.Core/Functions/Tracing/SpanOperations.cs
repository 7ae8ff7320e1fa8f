using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>The library's methods over a span, as arithmetic and comparisons.</summary>
/// <param name="graph">The graph.</param>
/// <param name="reals">Its arithmetic.</param>
/// <param name="doubt">Notes why the graph may not give the method's value.</param>
internal sealed class SpanOperations(Graph graph, Reals reals, Action<string> doubt)
{
    // The network for this many values has some four thousand exchanges.
    private const int MostSorted = 256;

    /// <summary>A method that reorders changes the items.</summary>
    public Cell Run(SpanAlgorithm algorithm, TypeCode type, Cell[] items, Cell sought)
    {
        if (items.Length == 0 || algorithm == SpanAlgorithm.Reverse)
        {
            Array.Reverse(items);
            return algorithm == SpanAlgorithm.BinarySearch ? new Known(~0) : Cell.Zero;
        }

        bool isReal = Casts.IsReal(type);
        Cell[] given = [.. items];
        Node[] x = Array.ConvertAll(items, item => item.Read(graph, isReal));
        if (algorithm is SpanAlgorithm.Sum or SpanAlgorithm.Average)
        {
            return Total(isReal ? items : Array.ConvertAll(x, node => Symbol.Of(node, isReal: true)), algorithm, type);
        }

        if (isReal && !Array.TrueForAll(items, item => reals.Possible(item.IsNaN(graph)) == graph.False))
        {
            doubt("this orders values that may be NaN");
        }

        if (algorithm == SpanAlgorithm.Sort)
        {
            Array.ConvertAll(Sorted(x), Chosen).CopyTo(items, 0);
            return Cell.Zero;
        }

        return algorithm switch
        {
            SpanAlgorithm.Min => Chosen(x.Aggregate((a, b) => graph.Of(NodeKind.Min, a, b))),
            SpanAlgorithm.Max => Chosen(x.Aggregate((a, b) => graph.Of(NodeKind.Max, a, b))),
            _ => Symbol.Of(Search(x, 0, x.Length - 1, sought.Read(graph, isReal)), isReal: false),
        };

        Cell Chosen(Node node) => !isReal ? Symbol.Of(node, isReal) : new Symbol(node, isReal)
        {
            NegativeZero = new(() =>
            {
                if (!Array.TrueForAll(given, item => item.IsNegativeZero(graph) == graph.False))
                {
                    doubt("this depends on the sign of a zero, which ordering values does not keep");
                }

                return graph.False;
            }),
        };
    }

    private Cell Total(Cell[] items, SpanAlgorithm algorithm, TypeCode type)
    {
        Cell total = items.Aggregate(Cell.Zero, (sum, item) => reals.Sum(sum, 1, item));
        if (algorithm == SpanAlgorithm.Average)
        {
            total = reals.Quotient(total, Symbol.Of(graph.Constant(items.Length), isReal: true));
        }

        return type == TypeCode.Single ? reals.ToFloat(total)
            : type == TypeCode.Double || algorithm == SpanAlgorithm.Average ? total
            : Symbol.Of(reals.Value(total), isReal: false);
    }

    private Node Search(Node[] x, int low, int high, Node value)
    {
        int middle = (low + high) / 2;
        return low > high ? graph.Constant(~low) : graph.Select(
            graph.Less(x[middle], value),
            Search(x, middle + 1, high, value),
            graph.Select(graph.Less(value, x[middle]), Search(x, low, middle - 1, value), graph.Constant(middle)));
    }

    /// <summary>Batcher's merge exchange, a sorting network for any number of values.</summary>
    private Node[] Sorted(Node[] x)
    {
        if (x.Length > MostSorted)
        {
            throw new Obstacle(graph.Site, "this sorts too many values", Obstacle.Simplify);
        }

        int top = 1 << Binary.Log2(Math.Max(x.Length - 1, 1));
        for (int p = top; p > 0; p /= 2)
        {
            for ((int q, int r, int d) = (top, 0, p); d > 0; (q, r, d) = (q / 2, p, q - p))
            {
                foreach (int i in Enumerable.Range(0, Math.Max(x.Length - d, 0)).Where(i => (i & p) == r))
                {
                    (x[i], x[i + d]) = (graph.Of(NodeKind.Min, x[i], x[i + d]), graph.Of(NodeKind.Max, x[i], x[i + d]));
                }
            }
        }

        return x;
    }
}
