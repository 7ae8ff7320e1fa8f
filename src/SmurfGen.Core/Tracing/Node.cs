namespace SmurfGen.Core.Tracing;

/// <summary>What a node makes of its operands a, b and c. A truth is the number 0 or 1.</summary>
internal enum NodeKind
{
    /// <summary>The input whose number is the node's constant.</summary>
    Input,

    /// <summary>The constant plus weights times the operands, of which there may be none.</summary>
    Sum,
    Product,
    Quotient,
    Abs,
    Min,
    Max,

    /// <summary>Whether a is below b.</summary>
    Less,

    /// <summary>b if a is true, or else c.</summary>
    Select,

    Floor,
    Truncate,

    /// <summary>A nearest whole number.</summary>
    Round,

    /// <summary>The whole number a, wrapped into the node's range.</summary>
    Wrap,

    /// <summary>A function that is known only by its values.</summary>
    Opaque,
}

/// <summary>One value of an expression graph. A <see cref="Graph"/> makes each only once.</summary>
internal sealed class Node(NodeKind kind, params Node[] operands)
{
    public NodeKind Kind => kind;

    public Node[] Operands => operands;

    public double[] Weights { get; init; } = [];

    public double Constant { get; init; }

    /// <summary>What tells it from a node that is otherwise equal. Of a library's function, that is its name.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its value for those of its operands, where its kind does not say that to the last bit.</summary>
    public Func<double[], double>? Function { get; init; }

    /// <summary>Bounds on its values. They can be far too wide, or infinite.</summary>
    public Interval Range { get; set; } = Interval.Everything;

    public Lattice Lattice { get; set; }

    /// <summary>Its place in its graph, which is after all of its operands.</summary>
    public int Id { get; set; }

    /// <summary>The instruction that first computed it.</summary>
    public int Site { get; set; }

    /// <summary>The earliest one value that it is a function of, which may be itself. Null for a constant.</summary>
    public Node? Source { get; set; }

    public bool IsConstant => kind == NodeKind.Sum && operands.Length == 0;

    public bool Rounds => kind is >= NodeKind.Floor and <= NodeKind.Wrap;

    /// <summary>
    /// Some nodes and all that they need, short of what lies behind the sources, in the graph's order.
    /// </summary>
    public static Node[] Feeding(IEnumerable<Node> roots, params Node[] sources)
    {
        HashSet<Node> found = [.. sources];
        for (var pending = new Stack<Node>(roots); pending.Count > 0;)
        {
            Node node = pending.Pop();
            Array.ForEach(found.Add(node) ? node.Operands : [], pending.Push);
        }

        return [.. found.OrderBy(node => node.Id)];
    }

    public double Apply(double[] x) => Function?.Invoke(x) ?? kind switch
    {
        NodeKind.Sum => Total(x),
        NodeKind.Product => x[0] * x[1],
        NodeKind.Quotient => x[0] / x[1],
        NodeKind.Abs => Math.Abs(x[0]),
        NodeKind.Min => Math.Min(x[0], x[1]),
        NodeKind.Max => Math.Max(x[0], x[1]),
        NodeKind.Less => x[0] < x[1] ? 1 : 0,
        NodeKind.Select => x[0] != 0 ? x[1] : x[2],
        NodeKind.Floor => Math.Floor(x[0]),
        NodeKind.Truncate => Math.Truncate(x[0]),
        NodeKind.Round => Math.Round(x[0]),
        _ => x[0] - ((Range.Width + 1) * Math.Floor((x[0] - Range.Min) / (Range.Width + 1))),
    };

    /// <summary>Bounds on its value, given bounds on those of its operands.</summary>
    public Interval Enclose(ReadOnlySpan<Interval> x) => kind switch
    {
        NodeKind.Sum => Weighted(x) + Constant,
        NodeKind.Product => x[0] * x[1],
        NodeKind.Quotient => x[0] / x[1],
        NodeKind.Abs => x[0].Sizes,
        NodeKind.Min => new(Math.Min(x[0].Min, x[1].Min), Math.Min(x[0].Max, x[1].Max)),
        NodeKind.Max => new(Math.Max(x[0].Min, x[1].Min), Math.Max(x[0].Max, x[1].Max)),
        NodeKind.Less => new(x[0].Max < x[1].Min ? 1 : 0, x[0].Min < x[1].Max ? 1 : 0),
        NodeKind.Select => x[0].Min > 0 ? x[1] : x[0].Max < 1 ? x[2] : x[1].Hull(x[2]),
        NodeKind.Floor => new(Math.Floor(x[0].Min), Math.Floor(x[0].Max)),
        NodeKind.Truncate => new(Math.Truncate(x[0].Min), Math.Truncate(x[0].Max)),
        NodeKind.Round => Lattice.Whole.Within(x[0] + new Interval(-0.5, 0.5)),
        _ => Range,
    };

    /// <summary>The same for a sum without its constant.</summary>
    public Interval Weighted(ReadOnlySpan<Interval> x)
    {
        Interval total = default;
        for (int term = 0; term < Weights.Length; term++)
        {
            total += Weights[term] * x[term];
        }

        return total;
    }

    // Adding a constant of 0 would lose the sign of −0.
    private double Total(double[] x)
    {
        double total = Constant == 0 && Weights.Length > 0 ? -0.0 : Constant;
        for (int term = 0; term < Weights.Length; term++)
        {
            total += Weights[term] * x[term];
        }

        return total;
    }
}
