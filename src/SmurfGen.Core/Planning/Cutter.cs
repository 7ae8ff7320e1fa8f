using System.Runtime.CompilerServices;
using SmurfGen.Core.Tracing;

namespace SmurfGen.Core.Planning;

/// <summary>The ways to cut a trace.</summary>
internal enum Approach
{
    /// <summary>Every sum, product and quotient stays as it was written.</summary>
    AsWritten,

    /// <summary>A polynomial is multiplied out, which has no limit on its width, and is not fitted.</summary>
    Products,

    /// <summary>A curve covers only the values that its argument was seen to have, where that saves much.</summary>
    SeenRanges,

    /// <summary>A function of two values that scales with them becomes a curve on their ratio.</summary>
    Ratios,

    /// <summary>A function of two values is folded, and then fitted as one surface.</summary>
    Surfaces,

    /// <summary>
    /// As written, and rounding takes ties to even as the method does. Only an exact result needs that.
    /// </summary>
    EvenTies,
}

/// <summary>
/// Makes a plan of a trace. Whatever is nonlinear and depends on a single value, however long, becomes one curve. The
/// rest is rebuilt in a new graph, where the curves' ranges decide much that the trace had to leave open.
/// </summary>
internal sealed class Cutter
{
    /// <summary>Beyond this a plan would have too many blocks to size in time.</summary>
    public const int MostNodes = 400;

    // A quotient's bound is looked for at these multiples of the most that it was seen to be.
    private static readonly double[] QuotientMargins = [1, 1.01, 1.1, 1.4, 2, 4];

    private readonly Trace trace;
    private readonly Approach approach;
    private readonly CancellationToken cancellation;
    private readonly Graph graph = new();
    private readonly Dictionary<Node, Node> cut = [];
    private readonly Dictionary<Node, Node?> pairs = [];
    private readonly Dictionary<Node, (bool IsSmooth, bool IsRounded)> traits = [];
    private readonly ILookup<Node, Node?> readers;
    private readonly Opaques opaques;

    public Cutter(Trace trace, Probes probes, Approach approach, CancellationToken cancellation)
    {
        (this.trace, this.approach, this.cancellation) = (trace, approach, cancellation);
        Node[] nodes = Node.Feeding(trace.Results);
        readers = Plan.ReadersOf(nodes, trace.Results);
        opaques = new Opaques(graph, probes, approach == Approach.SeenRanges, cancellation);

        // In this order, no long chain is followed by recursion.
        Array.ForEach(nodes, node => TraitsOf(node));
    }

    /// <exception cref="Obstacle">Some part cannot be cut small enough.</exception>
    public Plan Run()
    {
        Node[] inputs = Array.ConvertAll(
            trace.Inputs, input => cut[input] = graph.Input((int)input.Constant, input.Range, input.Lattice));
        try
        {
            Node[] results = Array.ConvertAll(trace.Results, result => Clamps.Last(graph, Cut(result)));
            return new Plan(inputs, results, opaques.Curves, opaques.Seen) { IsSound = opaques.IsSound };
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooLarge();
        }
    }

    /// <summary>Whether a node has few enough values, all exact in a double, for each to be tried.</summary>
    public static bool IsCountable(Node node) =>
        node.Lattice.IsBinary && node.Range.Width <= Profile.MostSteps * node.Lattice.Step;

    private bool IsSmooth(Node node) =>
        node.Kind is NodeKind.Opaque or NodeKind.Quotient
            || (node.Kind == NodeKind.Product && approach != Approach.Products);

    private Obstacle TooLarge() =>
        new(graph.Site, $"it needs over {MostNodes} blocks by the time that it comes to this", Obstacle.Simplify);

    /// <summary>
    /// Whether anything nonlinear lies between a node and its source, and any rounding after all of that.
    /// </summary>
    private (bool IsSmooth, bool IsRounded) TraitsOf(Node node)
    {
        if (!traits.TryGetValue(node, out (bool IsSmooth, bool IsRounded) own) && node.Source is { } source
            && source != node)
        {
            (bool IsSmooth, bool IsRounded)[] operands = Array.ConvertAll(node.Operands, TraitsOf);
            bool rounds = node.Rounds && operands[0].IsSmooth && !IsCountable(source);
            own = (
                IsSmooth(node) || operands.Any(x => x.IsSmooth) || (node.Kind == NodeKind.Select && IsTable(node)),
                !IsSmooth(node) && (rounds || operands.Any(x => x.IsRounded)));
        }

        return traits[node] = own;
    }

    /// <summary>Choices within choices on one value are a table, which is smaller fitted than as comparisons.</summary>
    private static bool IsTable(Node node) => node.Operands.Skip(1).All(x => x.Kind == NodeKind.Select);

    /// <summary>
    /// A multiple of something that others read too is left to arithmetic, so that they share its table.
    /// </summary>
    private bool IsCurve(Node node) => TraitsOf(node) is (true, false)
        && !(node is { Kind: NodeKind.Sum, Operands: [var only] } && readers[only].Count() > 1)
        && !(approach == Approach.Ratios && Node.Feeding([node], node.Source!) is { Length: < Pair.MostNodes } inner
            && inner.Any(own => own != node.Source && Paired(own) is not null));

    private Node Cut(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        cancellation.ThrowIfCancellationRequested();
        if (!cut.TryGetValue(node, out Node? known))
        {
            cut[node] = known = Threshold(node) ?? Paired(node) ?? (IsCurve(node) ? Curve(node) : Rebuilt(node));
            graph.Site = node.Site;
        }

        return graph.Count <= MostNodes ? known : throw TooLarge();
    }

    /// <summary>The operands, after which new nodes are put down to the node's own instruction.</summary>
    private Node[] CutAll(Node node, IEnumerable<Node> operands)
    {
        Node[] all = [.. operands.Select(Cut)];
        graph.Site = trace.Graph.Site = node.Site;
        return all;
    }

    private Node Rebuilt(Node node)
    {
        trace.Graph.Site = node.Site;
        if (node.Kind == NodeKind.Sum)
        {
            return Sum(node);
        }

        if (node.Kind is NodeKind.Floor or NodeKind.Truncate && IsCurve(node.Operands[0])
            && (node.Kind == NodeKind.Floor || Cut(node.Operands[0]).Range.Min >= 0))
        {
            // The curve takes the half in, so that nothing need be added to it.
            return graph.HalfUp(CutAll(node, [trace.Graph.Affine(1, node.Operands[0], -0.5)])[0]);
        }

        Node[] x = CutAll(node, node.Operands);
        return node.Kind switch
        {
            NodeKind.Opaque => opaques.Surface($"{node.Id}", node.Apply, x),
            NodeKind.Quotient => Odd(x[0], a => Odd(x[1], b => Quotient(a, b))),
            NodeKind.Truncate => Odd(x[0], size => Floor(size, IsClear(node))),
            NodeKind.Floor => Floor(x[0], IsClear(node)),
            NodeKind.Round when approach == Approach.EvenTies
                && x[0].Lattice is { IsBinary: true, Step: < 1 and var step } =>
                Floor(graph.Sum([(1, x[0]), (step / 2, graph.Wrap(Floor(x[0]), Interval.Unit))], 0.5 - (step / 2))),
            NodeKind.Wrap => graph.Wrap(x[0], new Interval(node.Constant, node.Weights[0])),
            _ => graph.Of(node.Kind, x),
        };
    }

    /// <summary>An odd function, given what it is for a value that is not negative.</summary>
    private Node Odd(Node x, Func<Node, Node> half)
    {
        Node size = half(graph.Of(NodeKind.Abs, x));
        return x.Range.Max <= 0 ? graph.Affine(-1, size)
            : graph.Of(NodeKind.Select, graph.Of(NodeKind.Less, x, graph.Constant(0)), graph.Affine(-1, size), size);
    }

    /// <summary>
    /// Whether the method's arithmetic is seen never to leave a whole number a hair short, before it rounds.
    /// </summary>
    private static bool IsClear(Node rounding) => rounding.Source is { } source && IsCountable(source)
        && ValuesOver(rounding.Operands[0], source).All(value => value % 1 == 0 || !Lattice.IsWhole(value));

    private static double[] ValuesOver(Node node, Node source)
    {
        (var region, double step) = (new Region([node], source), source.Lattice.Step);
        return Arrays.Of(
            (int)Math.Round(source.Range.Width / step) + 1, index => region.At(source.Range.Min + (index * step)));
    }

    /// <summary>Exact values are moved clear of the ties, so that rounding them is exact too.</summary>
    private Node Floor(Node x, bool isClear = false)
    {
        bool isExact = x.Lattice.HasZero && (isClear || x.Lattice.IsBinary);
        return graph.Of(NodeKind.Floor, x) is { Kind: not NodeKind.Floor } plain
            ? plain
            : graph.HalfUp(graph.Affine(1, x, (isExact ? Lattice.CommonStep(x.Lattice.Step, 1) / 2 : 0) - 0.5));
    }

    /// <summary>A part is never more than its whole, which bounds on the two alone do not show.</summary>
    private Node Quotient(Node a, Node b)
    {
        Node quotient = graph.Of(NodeKind.Quotient, a, b);
        if (quotient.Kind == NodeKind.Quotient)
        {
            double seen = opaques.Seen(quotient).Max;
            quotient.Range = quotient.Range.Within(new Interval(0, QuotientMargins.Select(margin => margin * seen)
                .Where(most => Dependence.Most([(1, a), (-most, b)]) <= 0).DefaultIfEmpty(double.PositiveInfinity)
                .First()));
        }

        return quotient;
    }

    /// <summary>Sums that nothing else reads are opened, and terms of one value are gathered into one curve.</summary>
    private Node Sum(Node sum)
    {
        (var terms, double constant) = (new List<(double Weight, Node Node)>(), 0.0);
        for (var pending = new Stack<(double Weight, Node Node)>([(1, sum)]); pending.Count > 0;)
        {
            (double weight, Node node) = pending.Pop();
            bool opens = node == sum || (node.Kind == NodeKind.Sum && !IsCurve(node)
                && (node.Operands.Length < 2 || readers[node].Count() < 2));
            if (opens)
            {
                constant += weight * node.Constant;
                node.Operands.Zip(node.Weights, (x, own) => (weight * own, x)).ToList().ForEach(pending.Push);
            }
            else
            {
                terms.Add((weight, node));
            }
        }

        (double Weight, Node Node)[] gathered =
        [
            .. terms.GroupBy(term => term.Node.Source).SelectMany(own =>
                own.Key != sum.Source && own.Select(term => term.Node).Distinct().Count() > 1
                && own.Any(term => IsCurve(term.Node)) && own.All(term => !TraitsOf(term.Node).IsRounded)
                    ? [(1, trace.Graph.Sum(own, 0))]
                    : own.AsEnumerable()),
        ];
        Node[] x = CutAll(sum, gathered.Select(term => term.Node));
        Node total = graph.Sum(gathered.Zip(x, (term, node) => (term.Weight, node)), constant);
        total.Range = total.Operands.Length > 1 ? total.Range.Within(Dependence.RangeOf(total)) : total.Range;
        return total;
    }

    /// <summary>
    /// A test on one countable value that changes only once, as a comparison that no rounding can upset.
    /// </summary>
    private Node? Threshold(Node node)
    {
        if (node is not { Kind: NodeKind.Less, Source: { } source } || source == node || !IsCountable(source))
        {
            return null;
        }

        double[] truths = ValuesOver(node, source);
        int change = Array.IndexOf(truths, 1 - truths[0]);
        if (change < 0 || Array.IndexOf(truths, truths[0], change) >= 0)
        {
            return change < 0 ? graph.Constant(truths[0]) : null;
        }

        Node below = graph.Of(
            NodeKind.Less,
            CutAll(node, [source])[0],
            graph.Constant(source.Range.Min + (change * source.Lattice.Step)));
        return truths[0] == 1 ? below : graph.Not(below);
    }

    private Node Curve(Node node)
    {
        var region = new Region([node], node.Source!);
        return opaques.Curve(x => region.At(x), CutAll(node, [node.Source!])[0]);
    }

    /// <summary>A function of two values, folded and then cut as the approach has it; null if it is not.</summary>
    private Node? Paired(Node node) =>
        pairs.TryGetValue(node, out Node? known) ? known : pairs[node] = PairedAnew(node);

    private Node? PairedAnew(Node node)
    {
        if (approach is not (Approach.Ratios or Approach.Surfaces) || node.Rounds || Pair.Of(node) is not { } pair
            || (approach == Approach.Surfaces && pair.EndsInRounding))
        {
            return null;
        }

        Node[] x = CutAll(node, pair.Sources);
        if (x.Any(operand => operand.IsConstant || double.IsInfinity(operand.Range.Width)))
        {
            return null;
        }

        var folds = new Folds(graph, pair.Function, x[0], x[1]);
        return approach == Approach.Surfaces
            ? folds.Undo(opaques.Surface($"{node.Id}", at => pair.Function(at[0], at[1]), folds.First, folds.Second))
            : folds.OnRatio(opaques.Curve);
    }
}
