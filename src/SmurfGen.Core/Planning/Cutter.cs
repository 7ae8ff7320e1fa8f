using System.Runtime.CompilerServices;
using SmurfGen.Core.Tracing;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Planning;

/// <summary>The ways to cut a trace.</summary>
internal enum Approach
{
    /// <summary>Every sum, product and quotient stays as it was written.</summary>
    AsWritten,

    /// <summary>Polynomials and nested choices are built and not fitted, which puts no limit on their width.</summary>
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

    // A test that arithmetic cannot follow exactly may become this many comparisons.
    private const int MostChanges = 8;

    // A quotient's bound is looked for at these multiples of the most that it was seen to be.
    private static readonly double[] QuotientMargins = [1, 1.01, 1.1, 1.4, 2, 4];

    private readonly Trace trace;
    private readonly Approach approach;
    private readonly CancellationToken cancellation;
    private readonly Graph graph;
    private readonly Dictionary<Node, Node> cut = [];
    private readonly Dictionary<Node, Node?> pairs = [];
    private readonly Dictionary<Node, (bool IsSmooth, bool IsRounded)> traits = [];
    private readonly List<Node> comparisons = [];
    private readonly ILookup<Node, Node?> readers;
    private readonly Opaques opaques;
    private readonly SideConditions conditions;

    /// <param name="trace">The trace, with its results held within their limits.</param>
    /// <param name="opaques">Makes the plan's curves and surfaces, in its graph.</param>
    /// <param name="conditions">Checks each step.</param>
    /// <param name="approach">The way to cut.</param>
    /// <param name="cancellation">Stops it.</param>
    public Cutter(
        Trace trace, Opaques opaques, SideConditions conditions, Approach approach, CancellationToken cancellation)
    {
        (this.trace, this.opaques, this.conditions) = (trace, opaques, conditions);
        (graph, this.approach, this.cancellation) = (opaques.Graph, approach, cancellation);
        Node[] nodes = Node.Feeding(trace.Results);
        readers = Plan.ReadersOf(nodes, trace.Results);

        // In this order, no long chain is followed by recursion.
        Array.ForEach(nodes, node => TraitsOf(node));
    }

    /// <summary>Makes the plan, given the limits that each result is only assumed to keep to, if any.</summary>
    /// <exception cref="Obstacle">Some part cannot be cut small enough.</exception>
    public Plan Run(Interval?[] assumed)
    {
        Node[] inputs = Array.ConvertAll(
            trace.Inputs, input => cut[input] = graph.Input((int)input.Constant, input.Range, input.Lattice));
        try
        {
            Node[] results = Array.ConvertAll(trace.Results, result => Clamps.Last(graph, Cut(result)));
            return new Plan(inputs, results, opaques.Curves, opaques.Seen)
            {
                IsSound = opaques.IsSound,
                Comparisons = comparisons,
                Drifts = opaques.IsSound ? conditions.Finish(trace.Results, assumed, RangeOf) : null,
            };
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooLarge();
        }

        Interval RangeOf(Node node) => cut.TryGetValue(node, out Node? planned) ? planned.Range : node.Range;
    }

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
            bool rounds = node.Rounds && operands[0].IsSmooth && !source.IsCountable;
            own = (
                IsSmooth(node) || operands.Any(x => x.IsSmooth) || IsTable(node),
                !IsSmooth(node) && (rounds || operands.Any(x => x.IsRounded)));
        }

        return traits[node] = own;
    }

    /// <summary>Choices within choices on one value are a table, which is smaller fitted than as comparisons.</summary>
    private bool IsTable(Node node) => approach != Approach.Products
        && node.Kind == NodeKind.Select && node.Operands.Skip(1).All(x => x.Kind == NodeKind.Select);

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
            cut[node] = known = Thresholds(node, IsCurve(node) ? MostChanges : 1)
                ?? Paired(node) ?? (IsCurve(node) ? Curve(node) : Rebuilt(node));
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
            Node lowered = trace.Graph.Affine(1, node.Operands[0], -0.5), curve = CutAll(node, [lowered])[0];
            return Within(graph.Round(curve, tiesUp: true, conditions.RoundCurve(node, lowered)), node.Range);
        }

        Node[] x = CutAll(node, node.Operands);
        return node.Kind switch
        {
            NodeKind.Opaque => Surface(node, x),
            NodeKind.Quotient => Odd(x[0], a => Odd(x[1], b => Quotient(a, b))),
            NodeKind.Less => Less(node, x[0], x[1]),
            NodeKind.Floor or NodeKind.Truncate or NodeKind.Round => Rounding(node, x[0]),
            NodeKind.Wrap => graph.Wrap(x[0], new Interval(node.Constant, node.Weights[0])),
            _ => graph.Of(node.Kind, x),
        };
    }

    private Node Less(Node node, Node a, Node b)
    {
        (double margin, double threshold, double offset) = conditions.Compare(node, a.Lattice + (-1 * b.Lattice));
        if (margin > 0)
        {
            return Thresholds(node, MostChanges)
                ?? Compared(graph.Add(new Node(NodeKind.Less, a, b) { Name = $"{node.Id}", Margin = margin }));
        }

        return Compared(threshold == 0
            ? graph.Less(a, b)
            : graph.Less(graph.Sum([(1, a), (-1, b)], 0 - offset), graph.Constant(threshold)));
    }

    private Node Compared(Node truth)
    {
        comparisons.AddRange(truth.Kind == NodeKind.Less ? [truth] : []);
        return truth;
    }

    private Node Rounding(Node node, Node x)
    {
        double margin = conditions.Round(node, x.Lattice), step = (x.Lattice + new Lattice(0.5, 0)).Step;
        return node.Kind switch
        {
            NodeKind.Truncate => Odd(x, size => Within(Floor(size, margin), node.Range.Sizes)),
            NodeKind.Floor => Within(Floor(x, margin), node.Range),
            _ when approach == Approach.EvenTies && margin == 0 && x.Lattice.HasZero && step > 0 =>
                Floor(graph.Sum([(1, x), (step / 2, graph.Wrap(Floor(x, 0), Interval.Unit))], 0.5 - (step / 2)), 0),
            _ => Within(graph.Round(x, tiesUp: false, margin), node.Range),
        };
    }

    /// <summary>A rounding that may go either way is still within what the method's own arithmetic allows.</summary>
    private static Node Within(Node rounding, Interval range)
    {
        rounding.Range = rounding.Margin > 0 ? rounding.Range.Within(range) : rounding.Range;
        return rounding;
    }

    /// <summary>An odd function, given what it is for a value that is not negative.</summary>
    private Node Odd(Node x, Func<Node, Node> half)
    {
        Node size = half(graph.Of(NodeKind.Abs, x));
        return x.Range.Max <= 0 ? graph.Affine(-1, size)
            : graph.Of(NodeKind.Select, graph.Of(NodeKind.Less, x, graph.Constant(0)), graph.Affine(-1, size), size);
    }

    /// <summary>Exact values are moved clear of the ties, so that rounding them is exact too.</summary>
    private Node Floor(Node x, double margin)
    {
        double clearance = margin == 0 && x.Lattice.HasZero ? (x.Lattice + Lattice.Whole).Step / 2 : 0;
        return margin == 0 && x.IsWhole ? x : graph.Round(graph.Affine(1, x, clearance - 0.5), tiesUp: true, margin);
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
        foreach (Node part in gathered.Select(term => term.Node).Except(terms.Select(term => term.Node)))
        {
            conditions.Includes(sum, part);
        }

        Node total = graph.Sum(gathered.Zip(x, (term, node) => (term.Weight, node)), constant);
        total.Range = total.Operands.Length > 1 ? total.Range.Within(Dependence.RangeOf(total)) : total.Range;
        return total;
    }

    /// <summary>
    /// A test on one countable value, as comparisons of that value which no rounding can upset; null if its outcome
    /// changes more than so many times.
    /// </summary>
    private Node? Thresholds(Node node, int mostChanges)
    {
        if (node.Kind != NodeKind.Less || SideConditions.Truths(node) is not { } truths)
        {
            return null;
        }

        int[] changes = [.. Enumerable.Range(1, truths.Length - 1).Where(index => truths[index] != truths[index - 1])];
        if (changes.Length > mostChanges)
        {
            return null;
        }

        Node truth = graph.Constant(truths[truths.Length - 1]);
        foreach (int change in Enumerable.Reverse(changes))
        {
            Node source = node.Source!, argument = CutAll(node, [source])[0];
            Node limit = graph.Constant(source.Range.Min + (change * source.Lattice.Step));
            Node below = Compared(graph.Less(argument, limit));
            truth = truths[change] == 0 ? graph.Or(below, truth) : graph.And(graph.Not(below), truth);
            conditions.Needs(node, source);
        }

        return truth;
    }

    private Node Curve(Node node)
    {
        Node argument = CutAll(node, [node.Source!])[0];
        (Node curve, Profile? profile) = opaques.Curve(conditions.CurveOf(node), argument);
        if (profile is null)
        {
            conditions.Needs(node, node.Source!);
        }
        else
        {
            conditions.Fits(node, profile);
        }

        return curve;
    }

    private Node Surface(Node node, Node[] x)
    {
        conditions.RestsOnSamples(node);
        return opaques.Surface($"{node.Id}", node.Apply, x);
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
        if (x[0] == x[1] || x.Any(operand => operand.IsConstant || double.IsInfinity(operand.Range.Width)))
        {
            return null;
        }

        if (approach == Approach.Surfaces)
        {
            var folds = new Folds(graph, pair.Region, x);
            conditions.RestsOnSamples(node);
            return folds.Undo(opaques.Surface($"{node.Id}", pair.Region.At, folds.First, folds.Second));
        }

        // Samples do not show which side of a branch cut its own line belongs to.
        foreach (int sign in (int[])[1, -1])
        {
            if (new Folds(graph, pair.Region, x, sign).OnRatio(opaques) is not var (folded, profile))
            {
                break;
            }

            if (conditions.Folds(node, pair.Sources, folded, x, profile))
            {
                return folded;
            }
        }

        return null;
    }
}
