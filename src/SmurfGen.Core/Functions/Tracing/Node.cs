using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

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

    /// <summary>The whole number a, wrapped into the range from the node's constant to its weight.</summary>
    Wrap,

    /// <summary>A function that is known only by its values, unless the node has an operation.</summary>
    Opaque,

    /// <summary>In a plan: the node's operation on whole numbers, which is built as it is.</summary>
    Logic,

    /// <summary>In a plan: the square root of a, or 0 if that is negative.</summary>
    Root,

    /// <summary>In a plan: the length of the vector (b, a), whose sides are not negative.</summary>
    Length,

    /// <summary>In a plan: the angle of such a vector, in radians.</summary>
    Angle,
}

/// <summary>Bounds on a function's values, given bounds on its arguments.</summary>
internal delegate Interval Encloser(ReadOnlySpan<Interval> arguments);

/// <summary>One value of an expression graph. A <see cref="Graph"/> makes each only once.</summary>
internal sealed class Node(NodeKind kind, params Node[] operands)
{
    /// <summary>The most steps of a value that is tried at each.</summary>
    public const int MostSteps = 1 << 16;

    public NodeKind Kind => kind;

    public Node[] Operands => operands;

    public double[] Weights { get; init; } = [];

    public double Constant { get; init; }

    /// <summary>What tells it from a node that is otherwise equal. Of a library's function, that is its name.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its value for those of its operands, where its kind does not say that to the last bit.</summary>
    public Func<double[], double>? Function { get; init; }

    /// <summary>Bounds on what <see cref="Function"/> gives, where its kind does not say those.</summary>
    public Encloser? Bounds { get; init; }

    /// <summary>
    /// Of a comparison or a rounding in a plan: how far the method's operands may be from the plan's. Within this of a
    /// tie, the method may go either way.
    /// </summary>
    public double Margin { get; init; }

    /// <summary>How far the method's value may be from <see cref="Apply"/>, which is mostly the very same.</summary>
    public double Slack { get; set; }

    /// <summary>Whether it rounds to a float, or is a function that gives one.</summary>
    public bool IsFloat { get; init; }

    /// <summary>Of a library's function whose shape is known: its name, or Square or Sqrt for those powers.</summary>
    public string Method { get; init; } = "";

    /// <summary>What defines it exactly, if it is whole and its kind does not.</summary>
    public WholeOperation? Operation { get; set; }

    /// <summary>A power of two that divides all of its values; 0 if none is known.</summary>
    public double Grain { get; set; }

    /// <summary>What its own floating-point operation may round away, as a share of its value.</summary>
    public double RoundingShare { get; set; }

    /// <summary>Bounds on its values other than NaN. They can be far too wide, or infinite.</summary>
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

    public bool IsWhole => Grain >= 1;

    /// <summary>The operands of its operation if it has one, and otherwise those of its kind.</summary>
    public Node[] Arguments => Operation?.Operands ?? Operands;

    public bool IsWide => Operation is { IsWide: true };

    /// <summary>
    /// Whether its operation or its kind gives the method's very value, for operands that have theirs.
    /// </summary>
    public bool IsExact =>
        Operation is not null || this is { Slack: 0, RoundingShare: 0, Grain: > 0, Kind: not NodeKind.Opaque };

    public bool IsTruth => IsWhole && Interval.Unit.Contains(Range);

    /// <summary>Whether it is 1 less a truth.</summary>
    public bool IsNot => this is { Weights: [-1], Constant: 1 };

    /// <summary>How many values it can have, if each is exact in a double; otherwise infinite.</summary>
    public double Count => Lattice.IsBinary && Grain > 0
        ? Math.Round(Range.Width / Lattice.Step) + 1
        : double.PositiveInfinity;

    /// <summary>Whether it has few enough values for each to be tried.</summary>
    public bool IsCountable => Count <= MostSteps + 1;

    /// <summary>
    /// Some nodes and all that they need, short of what lies behind the sources, in the graph's order.
    /// </summary>
    public static Node[] Feeding(IEnumerable<Node> roots, params Node[] sources) =>
        Feeding(roots, node => node.Operands, sources);

    /// <summary>The same, given what each node needs.</summary>
    public static Node[] Feeding(IEnumerable<Node> roots, Func<Node, Node[]> needs, params Node[] sources)
    {
        HashSet<Node> found = [.. sources];
        for (var pending = new Stack<Node>(roots); pending.Count > 0;)
        {
            Node node = pending.Pop();
            Array.ForEach(found.Add(node) ? needs(node) : [], pending.Push);
        }

        return [.. found.OrderBy(node => node.Id)];
    }

    /// <summary>The nodes that read each node, with a null for each result that it is.</summary>
    public static ILookup<Node, Node?> ReadersOf(Node[] nodes, Node[] results) =>
        nodes.SelectMany(node => node.Operands.Distinct().Select(operand => (operand, reader: (Node?)node)))
            .Concat(results.Select(result => (operand: result, reader: (Node?)null)))
            .ToLookup(use => use.operand, use => use.reader);

    /// <summary>Whether it is minus another node, to the last bit.</summary>
    public bool Negates(Node other) => this is { Weights: [-1], Constant: 0 } && operands[0] == other;

    public double Apply(double[] x) => Function?.Invoke(x) ?? kind switch
    {
        NodeKind.Sum => Total(x),
        NodeKind.Product => x[0] * x[1],
        NodeKind.Quotient => x[0] / (x[1] + 0.0),
        NodeKind.Abs => Math.Abs(x[0]),
        NodeKind.Min => Math.Min(x[0], x[1]),
        NodeKind.Max => Math.Max(x[0], x[1]),
        NodeKind.Less => x[0] < x[1] ? 1 : 0,
        NodeKind.Select => x[0] != 0 ? x[1] : x[2],
        NodeKind.Floor => Math.Floor(x[0]),
        NodeKind.Truncate => Math.Truncate(x[0]),
        NodeKind.Round => Math.Round(x[0]),
        NodeKind.Root => Math.Sqrt(Math.Max(x[0], 0)),
        NodeKind.Length => Math.Sqrt((x[0] * x[0]) + (x[1] * x[1])),
        NodeKind.Angle => Math.Atan2(x[0], x[1] + 0.0),
        _ => x[0] - Turns(x[0]),
    };

    /// <summary>Of a wrap: what it takes off a value.</summary>
    public double Turns(double value)
    {
        double period = Weights[0] - Constant + 1;
        return period * Math.Floor((value - Constant) / period);
    }

    /// <summary>Bounds on its value, given bounds on those of its operands.</summary>
    public Interval Enclose(ReadOnlySpan<Interval> x)
    {
        Interval bounds = Bounds?.Invoke(x) ?? ByKind(x);
        bounds = bounds.Min <= bounds.Max ? bounds : Interval.Everything.Intersect(bounds);
        return Slack > 0 ? bounds.Widened(Slack) : bounds;
    }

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

    private Interval ByKind(ReadOnlySpan<Interval> x) => kind switch
    {
        NodeKind.Sum => Weighted(x) + Constant,
        NodeKind.Product => operands[0] == operands[1] ? x[0].Sizes * x[1].Sizes : x[0] * x[1],
        NodeKind.Quotient => x[0] / x[1],
        NodeKind.Abs => x[0].Sizes,
        NodeKind.Min => new(Math.Min(x[0].Min, x[1].Min), Math.Min(x[0].Max, x[1].Max)),
        NodeKind.Max => new(Math.Max(x[0].Min, x[1].Min), Math.Max(x[0].Max, x[1].Max)),
        NodeKind.Less => new(x[0].Max + Margin < x[1].Min ? 1 : 0, x[0].Min - Margin < x[1].Max ? 1 : 0),
        NodeKind.Select => x[0].Min > 0 ? x[1] : x[0].Max < 1 ? x[2] : x[1].Hull(x[2]),
        NodeKind.Floor => new(Math.Floor(x[0].Min), Math.Floor(x[0].Max)),
        NodeKind.Truncate => new(Math.Truncate(x[0].Min), Math.Truncate(x[0].Max)),
        NodeKind.Round => Lattice.Whole.Within(x[0].Widened(0.5 + Margin)),
        NodeKind.Root => x[0].Roots,
        NodeKind.Length => ((x[0].Sizes * x[0].Sizes) + (x[1].Sizes * x[1].Sizes)).Roots,
        NodeKind.Angle => new(0, Math.PI / 2),
        NodeKind.Wrap when Turns(x[0].Min) == Turns(x[0].Max) && !double.IsInfinity(x[0].Min) =>
            x[0] + -Turns(x[0].Min),
        _ => Range,
    };

    private double Total(double[] x)
    {
        double total = Constant;
        for (int term = 0; term < Weights.Length; term++)
        {
            total += Weights[term] * x[term];
        }

        return total;
    }
}
