namespace SmurfGen.Core.Tracing;

/// <summary>The part of a graph between some sources and some roots, as a function. It serves one thread.</summary>
internal sealed class Region
{
    private readonly (Node Node, int[] Places, double[] Operands)[] steps;
    private readonly double[] values;
    private readonly int[] roots;

    public Region(IReadOnlyList<Node> roots, params Node[] sources)
    {
        Inner = [.. Node.Feeding(roots, sources).Except(sources)];
        Dictionary<Node, int> places =
            sources.Concat(Inner).Select((node, place) => (node, place)).ToDictionary(p => p.node, p => p.place);
        steps = Array.ConvertAll(Inner, node =>
            (node, Array.ConvertAll(node.Operands, operand => places[operand]), new double[node.Operands.Length]));
        values = new double[places.Count];
        this.roots = [.. roots.Select(root => places[root])];
    }

    /// <summary>Its nodes without the sources, in the graph's order.</summary>
    public Node[] Inner { get; }

    /// <summary>The first root's value for those of the sources.</summary>
    public double At(params double[] x)
    {
        x.CopyTo(values, 0);
        for (int step = 0; step < steps.Length; step++)
        {
            (Node node, int[] places, double[] operands) = steps[step];
            for (int operand = 0; operand < places.Length; operand++)
            {
                operands[operand] = values[places[operand]];
            }

            values[x.Length + step] = node.Apply(operands);
        }

        return values[roots[0]];
    }

    /// <summary>Every root's value.</summary>
    public double[] AllAt(double[] x)
    {
        At(x);
        return Array.ConvertAll(roots, root => values[root]);
    }
}
