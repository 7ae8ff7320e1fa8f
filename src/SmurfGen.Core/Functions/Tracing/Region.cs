using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>The part of a graph between some sources and some roots, as a function. It serves one thread.</summary>
internal sealed class Region
{
    private readonly (Node Node, int[] Places, double[] Operands)[] steps;
    private readonly Dictionary<Node, int> places;
    private readonly Interval[][] operandBounds;
    private readonly double[] values;
    private readonly Interval[] bounds;
    private readonly int[] roots;

    public Region(IReadOnlyList<Node> roots, params Node[] sources)
    {
        Inner = [.. Node.Feeding(roots, sources).Except(sources)];
        places =
            sources.Concat(Inner).Select((node, place) => (node, place)).ToDictionary(p => p.node, p => p.place);
        steps = Array.ConvertAll(Inner, node =>
            (node, Array.ConvertAll(node.Operands, operand => places[operand]), new double[node.Operands.Length]));
        operandBounds = Array.ConvertAll(Inner, node => new Interval[node.Operands.Length]);
        values = new double[places.Count];
        bounds = new Interval[places.Count];
        this.roots = [.. roots.Select(root => places[root])];
    }

    /// <summary>Its nodes without the sources, in the graph's order.</summary>
    public Node[] Inner { get; }

    /// <summary>Whether it gives the method's values to the last bit.</summary>
    public bool IsLiteral => Array.TrueForAll(Inner, node => node.Slack == 0);

    /// <summary>A node's value at each of the values that its source can have, which must be few enough.</summary>
    public static double[] Tabulate(Node node, Node source)
    {
        var region = new Region([node], source);
        double step = source.Lattice.Step;
        return Arrays.Of((int)source.Count, index => region.At(source.Range.Min + (index * step)));
    }

    /// <summary>The first root's value for those of the sources.</summary>
    [MethodImpl(Hot.Loop)]
    public double At(params double[] x)
    {
        x.CopyTo(values, 0);
        for (int step = 0; step < steps.Length; step++)
        {
            (Node node, int[] from, double[] operands) = steps[step];
            for (int operand = 0; operand < from.Length; operand++)
            {
                operands[operand] = values[from[operand]];
            }

            values[x.Length + step] = node.Apply(operands);
        }

        return values[roots[0]];
    }

    /// <summary>Any of its nodes' values, as it was last worked out.</summary>
    public double ValueOf(Node node) => values[places[node]];

    /// <summary>Every root's value.</summary>
    public double[] AllAt(double[] x)
    {
        At(x);
        return Array.ConvertAll(roots, root => values[root]);
    }

    /// <summary>Bounds on the first root's value, given bounds on those of the sources.</summary>
    [MethodImpl(Hot.Loop)]
    public Interval Over(ReadOnlySpan<Interval> x)
    {
        x.CopyTo(bounds);
        for (int step = 0; step < steps.Length; step++)
        {
            (Node node, int[] from, _) = steps[step];
            Interval[] operands = operandBounds[step];
            for (int operand = 0; operand < from.Length; operand++)
            {
                operands[operand] = bounds[from[operand]];
            }

            bounds[x.Length + step] = node.Enclose(operands);
        }

        return bounds[roots[0]];
    }
}
