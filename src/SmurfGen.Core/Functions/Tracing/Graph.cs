using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;
using Key = (SmurfGen.Core.Functions.Tracing.NodeKind, SmurfGen.Core.Numerics.EquatableArray<double>, string);

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// Makes nodes. Equal ones are one, whatever the ranges decide is decided, and a choice that is only a minimum, a
/// maximum or an absolute value becomes that. A step that can change a value's last bits leaves it some slack. Nodes do
/// not keep NaN or the sign of a zero, which <see cref="Reals"/> follows beside them.
/// </summary>
internal sealed class Graph
{
    private readonly Dictionary<Key, Node> nodes = [];

    public int Count => nodes.Count;

    /// <summary>The instruction that new nodes are attributed to.</summary>
    public int Site { get; set; }

    public Node False => Constant(0);

    public Node Input(int index, Interval range, Lattice lattice) =>
        Add(new Node(NodeKind.Input) { Constant = index, Range = range, Lattice = lattice });

    public Node[] Inputs(IEnumerable<InputPort> ports) =>
        [.. ports.Select((port, input) => Input(input, port.Domain, new Lattice(port.Format?.Step ?? 0, 0)))];

    public Node Constant(double value) => Add(new Node(NodeKind.Sum) { Constant = value });

    /// <summary>A whole constant. One that a double may not hold keeps its bits in its operation.</summary>
    public Node Whole(long bits) => bits is <= (long)Roundoff.LargestWhole and >= -(long)Roundoff.LargestWhole
        ? Constant(bits)
        : Add(new Node(NodeKind.Opaque)
        {
            Name = $"{bits}",
            Function = _ => bits,
            Range = Interval.Only(bits).Widened(Roundoff.DoubleShare * Math.Abs((double)bits)),
            Lattice = Lattice.Whole,
            Operation = new WholeOperation(Op.Constant, TypeCode.Int64) { Bits = bits, IsWide = true },
        });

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
    public Node Multiple(double weight, Node node, string name, Func<double, double> exact, bool isFloat = false) =>
        Add(new Node(NodeKind.Sum, node)
        {
            Weights = [weight],
            Name = name,
            IsFloat = isFloat,
            Function = x => exact(x[0]),
            Bounds = x => Interval.Only(exact(x[0].Min)).Hull(Interval.Only(exact(x[0].Max))),
        });

    public Node Not(Node truth) => truth.IsNot ? truth.Operands[0] : Affine(-1, truth, 1);

    public Node And(Node a, Node b) => Of(NodeKind.Min, a, b);

    public Node Or(Node a, Node b) => Of(NodeKind.Max, a, b);

    public Node Xor(Node a, Node b) => Select(a, Not(b), b);

    public Node Less(Node a, Node b) => Of(NodeKind.Less, a, b);

    public Node Equal(Node a, Node b) => Not(Or(Less(a, b), Less(b, a)));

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
        (NodeKind.Max, _) when Proportion.Of([(1, x[0])], [(1, x[1])]) is { Ratio: -1 } opposite =>
            Inexact(Of(NodeKind.Abs, x[0]), x[1].Negates(x[0]) ? 0 : opposite.Rounding),
        (NodeKind.Less, _) when x[0] == x[1] => Constant(0),
        (NodeKind.Select, _) => Select(x[0], x[1], x[2]),
        (NodeKind.Floor or NodeKind.Truncate or NodeKind.Round, [var a]) when a.IsWhole => a,
        (NodeKind.Truncate, [{ Range.Min: >= 0 }]) => Of(NodeKind.Floor, x),
        _ => Add(new Node(kind, x)),
    };

    /// <summary>A nearest whole number in a plan: the even one of two, or else the greater.</summary>
    /// <param name="x">The value.</param>
    /// <param name="tiesUp">Whether a tie goes up.</param>
    /// <param name="margin">The node's <see cref="Node.Margin"/>. With one, it equals no other node.</param>
    public Node Round(Node x, bool tiesUp, double margin = 0)
    {
        if (x.IsWhole && margin < 0.5)
        {
            return x;
        }

        Interval reach = x.Range.Widened(margin) + 0.5;
        return Add(new Node(NodeKind.Round, x)
        {
            Name = $"{tiesUp} {(margin > 0 ? Count : 0)}",
            Margin = margin,
            Function = tiesUp ? at => Math.Floor(at[0] + 0.5) : null,
            Range = tiesUp ? new(Math.Floor(reach.Min), Math.Floor(reach.Max + Lattice.Epsilon)) : Interval.Everything,
        });
    }

    /// <summary>Notes that a node stands for a value of the method that may be off by some slack.</summary>
    public static Node Inexact(Node node, double slack)
    {
        node.Slack = node.IsConstant ? 0 : Math.Max(node.Slack, slack);
        return node;
    }

    public Node Clamp(Node node, Interval limits)
    {
        if (node.Range.Min < limits.Min)
        {
            node = Of(NodeKind.Max, node, Constant(limits.Min));
        }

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
        if (range.Min <= range.Max)
        {
            node.Range = node.Range.Within(range);
        }

        node.Lattice = LatticeOf(node);
        node.Grain = Roundoff.GrainOf(node);
        node.RoundingShare = Roundoff.ShareOf(node);
        node.Source = node.IsConstant ? null : sources is [var only] ? only : node;
        node.Id = nodes.Count;
        node.Site = Site;
        if (node.Range.Width == 0 && !node.IsConstant)
        {
            return Constant(node.Range.Min);
        }

        nodes[key] = node;
        return node;
    }

    public Node Select(Node truth, Node then, Node otherwise)
    {
        if (truth.IsConstant || then == otherwise)
        {
            return truth.Constant != 0 ? then : otherwise;
        }

        if (truth.IsNot)
        {
            return Select(truth.Operands[0], otherwise, then);
        }

        if (then.IsConstant && otherwise.IsConstant && then.IsWhole && otherwise.IsWhole
            && Math.Abs(then.Constant) + Math.Abs(otherwise.Constant) <= Roundoff.LargestWhole)
        {
            return Affine(then.Constant - otherwise.Constant, truth, otherwise.Constant);
        }

        // A comparison that NaN makes false may still be a minimum or a maximum where there is no NaN.
        if (truth is { Kind: NodeKind.Select, Operands: [var isNaN, { IsConstant: true, Constant: 0 }, var plain] }
            && Extreme(plain, then, otherwise) is { } extreme)
        {
            return Select(isNaN, otherwise, extreme);
        }

        return Extreme(truth, then, otherwise) ?? Add(new Node(NodeKind.Select, truth, then, otherwise));
    }

    private static Lattice LatticeOf(Node node) => (node.Kind, Array.ConvertAll(node.Operands, x => x.Lattice)) switch
    {
        (NodeKind.Sum, var x) => x.Zip(node.Weights, (lattice, weight) => weight * lattice)
            .Aggregate(new Lattice(double.PositiveInfinity, node.Constant), (sum, term) => sum + term),
        (NodeKind.Product, [{ HasZero: true } a, { HasZero: true } b]) => new Lattice(a.Step * b.Step, 0),
        (NodeKind.Abs, [var a]) => a.Union(-1 * a),
        (NodeKind.Min or NodeKind.Max or NodeKind.Select, [.., var a, var b]) => a.Union(b),
        (NodeKind.Less or NodeKind.Floor or NodeKind.Truncate or NodeKind.Round or NodeKind.Wrap, _) => Lattice.Whole,
        _ => node.Lattice,
    };

    /// <summary>Whether a choice is between the very values that it compares, or between multiples of a sign.</summary>
    private static bool IsLiteral(Node low, Node high, Node then, Node otherwise)
    {
        Node tested = low.IsConstant ? high : low;
        Node limit = low.IsConstant ? low : high;
        return (then == low && otherwise == high) || (then == high && otherwise == low)
            || (limit is { IsConstant: true, Constant: 0 } && IsMultiple(then) && IsMultiple(otherwise));

        bool IsMultiple(Node node) => node == tested
            || (node is { Kind: NodeKind.Sum, Constant: 0, Operands.Length: <= 1 } && node.Operands.All(IsMultiple));
    }

    /// <summary>A choice whose two sides meet where it changes over, as their minimum or their maximum.</summary>
    private Node? Extreme(Node truth, Node then, Node otherwise)
    {
        if (truth is not { Kind: NodeKind.Less, Margin: 0, Operands: [var low, var high] })
        {
            return null;
        }

        // Between whole numbers, the sides may meet on either of the two that the test tells apart.
        (double, Node)[] gap = [(1, low), (-1, high)];
        (double, Node)[] difference = [(1, then), (-1, otherwise)];
        Proportion? proportion = Proportion.Of(gap, difference)
            ?? (low.IsWhole && high.IsWhole ? Proportion.Of([.. gap, (1, Constant(1))], difference) : null);
        if (proportion is var (ratio, rounding))
        {
            // Whole numbers, and values that are few enough to try, must stay the method's own.
            double slack = IsLiteral(low, high, then, otherwise) ? 0 : rounding;
            bool isTried = truth.Source is { IsCountable: true } source
                && (then.Source ?? source) == source && (otherwise.Source ?? source) == source;
            bool areWhole = then.IsWhole && otherwise.IsWhole;
            return slack > 0 && (isTried || areWhole)
                ? null
                : Inexact(Of(ratio > 0 ? NodeKind.Min : NodeKind.Max, then, otherwise), slack);
        }

        // One end of a clamp, whose other end has been applied already.
        (Node end, Node rest) = then.IsConstant ? (then, otherwise) : (otherwise, then);
        if (!end.IsConstant || rest.Kind is not (NodeKind.Min or NodeKind.Max)
            || rest.Operands.OrderBy(x => x.IsConstant).ToArray() is not [var inner, { IsConstant: true } limit])
        {
            return null;
        }

        bool isInOrder = rest.Kind == NodeKind.Min ? end.Constant <= limit.Constant : end.Constant >= limit.Constant;
        if (!isInOrder)
        {
            return null;
        }

        Node? half = end == then ? Extreme(truth, end, inner) : Extreme(truth, inner, end);
        return half is null ? null : Of(rest.Kind, half, limit);
    }
}
