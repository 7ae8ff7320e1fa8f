using Key = (SmurfGen.Core.Tracing.NodeKind, SmurfGen.Core.EquatableArray<double>, string);

namespace SmurfGen.Core.Tracing;

/// <summary>
/// Makes nodes. Equal ones are one, whatever the ranges decide is decided, and a choice that is only a minimum, a
/// maximum or an absolute value becomes that. No step changes a value by as much as its last bit.
/// </summary>
internal sealed class Graph
{
    // Sums are compared term by term, up to this many terms and this deep.
    private const int MostTerms = 64, MostDepth = 8;

    private const double Hair = 1e-12;

    private readonly Dictionary<Key, Node> nodes = [];

    public int Count => nodes.Count;

    /// <summary>The instruction that new nodes are put down to.</summary>
    public int Site { get; set; }

    /// <summary>The factor that takes one sum of nodes to another, if there is one.</summary>
    public static double? Ratio((double Weight, Node Node)[] first, (double Weight, Node Node)[] second)
    {
        (Dictionary<int, double> a, Dictionary<int, double> b) = (Expanded(first), Expanded(second));
        if (a.Count == 0 || a.Count != b.Count || !a.Keys.All(b.ContainsKey))
        {
            return null;
        }

        double[] ratios = [.. a.OrderBy(term => term.Key).Select(term => b[term.Key] / term.Value)];
        return ratios.All(ratio => Math.Abs(ratio - ratios[0]) <= Hair * Math.Abs(ratio)) ? ratios[0] : null;
    }

    public Node Input(int index, Interval range, Lattice lattice) =>
        Add(new Node(NodeKind.Input) { Constant = index, Range = range, Lattice = lattice });

    public Node Constant(double value) => Add(new Node(NodeKind.Sum) { Constant = value });

    public Node Affine(double weight, Node node, double constant = 0) => Sum([(weight, node)], constant);

    public Node Plus(Node a, double weight, Node b) => Sum([(1, a), (weight, b)], 0);

    public Node Sum(IEnumerable<(double Weight, Node Node)> terms, double constant)
    {
        (double Weight, Node Node)[] all = [.. terms];
        constant += all.Where(term => term.Node.IsConstant).Sum(term => term.Weight * term.Node.Constant);
        all =
        [
            .. all.Where(term => !term.Node.IsConstant).GroupBy(term => term.Node, term => term.Weight)
                .Select(same => (Weight: same.Sum(), same.Key)).Where(term => term.Weight != 0)
                .OrderBy(term => term.Key.Id),
        ];
        return all is [(1, var only)] && constant == 0 ? only : Add(
            new Node(NodeKind.Sum, Array.ConvertAll(all, term => term.Node))
            {
                Weights = Array.ConvertAll(all, term => term.Weight),
                Constant = constant,
            });
    }

    /// <summary>A multiple of a value, which some function gives with other rounding than a product would.</summary>
    public Node Multiple(double weight, Node node, string name, Func<double, double> exact) =>
        Add(new Node(NodeKind.Sum, node) { Weights = [weight], Name = name, Function = x => exact(x[0]) });

    public Node Not(Node truth) => truth is { Weights: [-1], Constant: 1 } ? truth.Operands[0] : Affine(-1, truth, 1);

    /// <summary>A node of a kind that needs nothing but its operands.</summary>
    public Node Of(NodeKind kind, params Node[] x) => (kind, x) switch
    {
        (NodeKind.Product or NodeKind.Min or NodeKind.Max, _) when x[0].Id > x[1].Id => Of(kind, x[1], x[0]),
        (NodeKind.Product, [{ IsConstant: true } a, var b]) => Affine(a.Constant, b),
        (NodeKind.Product, [var a, { IsConstant: true } b]) => Affine(b.Constant, a),
        (NodeKind.Quotient, [var a, { IsConstant: true, Constant: not 0 and var b }]) =>
            Multiple(1 / b, a, $"over {x[1].Id}", value => value / b),
        (NodeKind.Abs, [{ Range.Min: >= 0 } a]) => a,
        (NodeKind.Abs, [{ Range.Max: <= 0 } a]) => Affine(-1, a),
        (NodeKind.Min or NodeKind.Max, _) when x[0] == x[1] || x[0].Range.Max <= x[1].Range.Min =>
            x[kind == NodeKind.Min ? 0 : 1],
        (NodeKind.Min or NodeKind.Max, _) when x[1].Range.Max <= x[0].Range.Min => x[kind == NodeKind.Min ? 1 : 0],
        (NodeKind.Max, _) when Ratio([(1, x[0])], [(1, x[1])]) == -1 => Of(NodeKind.Abs, x[0]),
        (NodeKind.Less, _) when x[0] == x[1] => Constant(0),
        (NodeKind.Select, _) => Select(x[0], x[1], x[2]),
        (NodeKind.Floor or NodeKind.Truncate or NodeKind.Round, [var a]) when IsWhole(a) => a,
        (NodeKind.Truncate, [{ Range.Min: >= 0 }]) => Of(NodeKind.Floor, x),
        _ => Add(new Node(kind, x)),
    };

    /// <summary>The nearest whole number, and the greater of two.</summary>
    public Node HalfUp(Node x) => Add(new Node(NodeKind.Round, x)
    {
        Name = nameof(HalfUp),
        Function = at => Math.Floor(at[0] + 0.5),
        Range = new Interval(Math.Floor(x.Range.Min + 0.5), Math.Floor(x.Range.Max + 0.5 + Lattice.Hair)),
    });

    public Node Clamp(Node node, Interval limits)
    {
        node = node.Range.Min < limits.Min ? Of(NodeKind.Max, node, Constant(limits.Min)) : node;
        return node.Range.Max > limits.Max ? Of(NodeKind.Min, node, Constant(limits.Max)) : node;
    }

    public Node Wrap(Node node, Interval range) => node.Range.Hull(range) == range ? node : Add(
        new Node(NodeKind.Wrap, node) { Range = range, Constant = range.Min, Weights = [range.Max] });

    /// <summary>Takes a node in, unless it has an equal one or the node can have only one value.</summary>
    public Node Add(Node node)
    {
        Key key = (node.Kind, [node.Constant, .. node.Weights, .. node.Operands.Select(x => (double)x.Id)], node.Name);
        if (nodes.TryGetValue(key, out Node? known))
        {
            return known;
        }

        Node[] sources = [.. node.Operands.Select(operand => operand.Source).OfType<Node>().Distinct()];
        if (sources.Length == 0 && node.Operands.Length > 0)
        {
            return Constant(node.Apply(Array.ConvertAll(node.Operands, operand => operand.Constant)));
        }

        Interval range = node.Enclose(Array.ConvertAll(node.Operands, operand => operand.Range));
        node.Range = range.Min <= range.Max ? node.Range.Within(range) : node.Range;
        node.Lattice = LatticeOf(node);
        node.Source = node.IsConstant ? null : sources is [var only] ? only : node;
        (node.Id, node.Site) = (nodes.Count, Site);
        return node.Range.Width == 0 && !node.IsConstant ? Constant(node.Range.Min) : nodes[key] = node;
    }

    private static bool IsWhole(Node node) =>
        node.Lattice is { IsBinary: true, HasZero: true } && node.Lattice.Step % 1 == 0;

    private static Lattice LatticeOf(Node node) => (node.Kind, Array.ConvertAll(node.Operands, x => x.Lattice)) switch
    {
        (NodeKind.Sum, var x) => x.Zip(node.Weights, (own, weight) => weight * own)
            .Aggregate(new Lattice(double.PositiveInfinity, node.Constant), (sum, term) => sum + term),
        (NodeKind.Product, [{ HasZero: true } a, { HasZero: true } b]) => new Lattice(a.Step * b.Step, 0),
        (NodeKind.Abs, [var a]) => a.Union(-1 * a),
        (NodeKind.Min or NodeKind.Max or NodeKind.Select, [.., var a, var b]) => a.Union(b),
        (NodeKind.Less or NodeKind.Floor or NodeKind.Truncate or NodeKind.Round or NodeKind.Wrap, _) => Lattice.Whole,
        _ => node.Lattice,
    };

    /// <summary>The weight of each node that is no sum, by its number. The constant is under −1.</summary>
    private static Dictionary<int, double> Expanded((double Weight, Node Node)[] sum)
    {
        var terms = new Dictionary<int, double>();
        int visits = 0;
        Array.ForEach(sum, term => Expand(term.Weight, term.Node, MostDepth));
        double size = terms.Values.Select(Math.Abs).DefaultIfEmpty().Max();
        return terms.Where(term => Math.Abs(term.Value) > Hair * size).ToDictionary(t => t.Key, t => t.Value);

        void Expand(double weight, Node node, int depth)
        {
            bool opens = node.IsConstant || (node.Kind == NodeKind.Sum && depth > 0 && visits++ < MostTerms);
            int key = opens ? -1 : node.Id;
            terms[key] = (terms.TryGetValue(key, out double had) ? had : 0) + (weight * (opens ? node.Constant : 1));
            for (int term = 0; opens && term < node.Weights.Length; term++)
            {
                Expand(weight * node.Weights[term], node.Operands[term], depth - 1);
            }
        }
    }

    private Node Select(Node truth, Node then, Node otherwise) =>
        truth.IsConstant ? truth.Constant != 0 ? then : otherwise
        : then == otherwise ? then
        : truth is { Weights: [-1], Constant: 1, Operands: [var opposite] } ? Select(opposite, otherwise, then)
        : then.IsConstant && otherwise.IsConstant && then.Constant % 1 == 0 && otherwise.Constant % 1 == 0
            ? Affine(then.Constant - otherwise.Constant, truth, otherwise.Constant)
        : Extreme(truth, then, otherwise) ?? Add(new Node(NodeKind.Select, truth, then, otherwise));

    /// <summary>A choice whose two sides meet where it changes over, as their minimum or their maximum.</summary>
    private Node? Extreme(Node truth, Node then, Node otherwise)
    {
        if (truth is not { Kind: NodeKind.Less, Operands: [var low, var high] })
        {
            return null;
        }

        // Between whole numbers, the sides may meet on either of the two that the test tells apart.
        (double, Node)[] gap = [(1, low), (-1, high)], difference = [(1, then), (-1, otherwise)];
        bool areWhole = truth.Operands.All(x => x.IsConstant ? x.Constant % 1 == 0 : IsWhole(x));
        if ((Ratio(gap, difference) ?? (areWhole ? Ratio([.. gap, (1, Constant(1))], difference) : null)) is { } ratio)
        {
            return Of(ratio > 0 ? NodeKind.Min : NodeKind.Max, then, otherwise);
        }

        // One end of a clamp, whose other end has been applied already.
        (Node end, Node rest) = then.IsConstant ? (then, otherwise) : (otherwise, then);
        return end.IsConstant && rest.Kind is NodeKind.Min or NodeKind.Max
            && rest.Operands.OrderBy(x => x.IsConstant).ToArray() is [var inner, { IsConstant: true } limit]
            && (rest.Kind == NodeKind.Min ? end.Constant <= limit.Constant : end.Constant >= limit.Constant)
            && Extreme(truth, end == then ? end : inner, end == then ? inner : end) is { } half
                ? Of(rest.Kind, half, limit)
                : null;
    }
}
