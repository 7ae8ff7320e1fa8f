using System.Runtime.CompilerServices;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// Makes a plan of a trace. Whatever is nonlinear and depends on a single value, however long, becomes one curve. The
/// rest is rebuilt in a new graph, where the curves' ranges decide much that the trace had to leave open.
/// </summary>
internal sealed class Partitioner
{
    /// <summary>Beyond this a plan would have too many blocks to size in time.</summary>
    public const int MostNodes = 400;

    // A test that arithmetic cannot follow exactly may be replaced by this many comparisons of its source.
    private const int MostChanges = 8;

    // A quotient's bound is looked for at these multiples of the most that it was seen to be.
    private static readonly double[] QuotientMargins = [1, 1.01, 1.1, 1.4, 2, 4];

    private readonly Trace trace;
    private readonly Approach approach;
    private readonly CancellationToken cancellation;
    private readonly Graph graph;
    private readonly Dictionary<Node, Node> cut = [];
    private readonly Dictionary<Node, Node?> pairs = [];
    private readonly List<Node> comparisons = [];
    private readonly ILookup<Node, Node?> readers;
    private readonly FittedNodes fittedNodes;
    private readonly SideConditions conditions;
    private readonly Sources sources;
    private readonly Nonlinearity nonlinearity;
    private readonly Node[] choices;

    /// <param name="trace">The trace, with its results held within their limits.</param>
    /// <param name="fittedNodes">Makes the plan's curves and surfaces, in its graph.</param>
    /// <param name="conditions">Checks each step.</param>
    /// <param name="approach">The way to cut.</param>
    /// <param name="cancellation">Stops it.</param>
    public Partitioner(
        Trace trace,
        FittedNodes fittedNodes,
        SideConditions conditions,
        Approach approach,
        CancellationToken cancellation)
    {
        this.trace = trace;
        this.fittedNodes = fittedNodes;
        this.conditions = conditions;
        graph = fittedNodes.Graph;
        this.approach = approach;
        this.cancellation = cancellation;
        sources = new Sources(approach);
        nonlinearity = new Nonlinearity(approach, sources);
        Node[] nodes = Node.Feeding(trace.Results);
        choices = approach == Approach.SharedCurves ? ChosenCurves.ChoicesIn(nodes) : [];
        readers = Node.ReadersOf(nodes, trace.Results);

        // In this order, no long chain is followed by recursion.
        foreach (Node node in nodes)
        {
            nonlinearity.Of(node);
        }
    }

    /// <summary>False if an approach is known to find nothing of its own in some nodes.</summary>
    public static bool Applies(Approach approach, Node[] nodes) => approach switch
    {
        Approach.Fields => nodes.Any(Sources.IsField),
        Approach.Roots => nodes.Any(Sources.IsRoot),
        Approach.SharedCurves => ChosenCurves.ChoicesIn(nodes).Length > 0,
        Approach.Softmax => nodes.Any(node => Softmax.Of(node) is not null),
        _ => true,
    };

    /// <summary>Makes the plan, given the limits that each result is only assumed to keep to, if any.</summary>
    /// <exception cref="Obstacle">Some part cannot be cut small enough.</exception>
    public Plan Run(Interval?[] assumed)
    {
        foreach (Node input in trace.Inputs)
        {
            cut[input] = graph.Input((int)input.Constant, input.Range, input.Lattice);
        }

        Node[] inputs = Array.ConvertAll(trace.Inputs, input => cut[input]);
        try
        {
            Node[] results = Array.ConvertAll(trace.Results, result => Clamps.Last(graph, Cut(result)));
            return new Plan(inputs, results, fittedNodes.Curves, fittedNodes.Seen)
            {
                IsSound = fittedNodes.IsSound,
                Comparisons = comparisons,
                Drifts = fittedNodes.IsSound ? conditions.Finish(trace.Results, assumed, RangeOf) : null,
            };
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooLarge();
        }

        Interval RangeOf(Node node) => cut.TryGetValue(node, out Node? planned) ? planned.Range : node.Range;
    }

    private Obstacle TooLarge() =>
        new(graph.Site, $"it needs over {MostNodes} blocks by the time that it comes to this", Obstacle.Simplify);

    /// <summary>Whether a node, with all that lies between it and its source, is fitted as one curve.</summary>
    private bool IsCurve(Node node)
    {
        if (nonlinearity.Of(node) is not { IsNonlinear: true, IsRounded: false })
        {
            return false;
        }

        // A multiple of something that others read too is left to arithmetic, so that they share its table.
        if (node is { Kind: NodeKind.Sum, Operands: [var only] } && readers[only].Count() > 1)
        {
            return false;
        }

        return approach is not (Approach.Ratios or Approach.Cordic) || !ContainsRatio(node);
    }

    private bool ContainsRatio(Node node)
    {
        Node[] inner = Node.Feeding([node], node.Source!);
        return inner.Length < BivariatePart.MostNodes
            && inner.Any(part => part != node.Source && Paired(part) is not null);
    }

    /// <summary>The node of the plan that stands for one of the trace.</summary>
    private Node Cut(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        cancellation.ThrowIfCancellationRequested();
        if (!cut.TryGetValue(node, out Node? planned))
        {
            bool isCurve = IsCurve(node);
            planned = Thresholds(node, isCurve ? MostChanges : 1) ?? Paired(node) ?? Chosen(node) ?? Shifted(node);
            planned ??= isCurve ? Curve(node) : Rebuilt(node);
            cut[node] = planned;
            graph.Site = node.Site;
        }

        return graph.Count <= MostNodes ? planned : throw TooLarge();
    }

    /// <summary>Cuts a node's operands. The nodes that are made next are attributed to its instruction.</summary>
    private Node[] CutAll(Node node, IEnumerable<Node> operands)
    {
        Node[] all = [.. operands.Select(Cut)];
        graph.Site = node.Site;
        trace.Graph.Site = node.Site;
        return all;
    }

    private Node Rebuilt(Node node)
    {
        trace.Graph.Site = node.Site;
        if (sources.IsLogic(node))
        {
            return Logic(node, node.Operation!);
        }

        if (node.Kind == NodeKind.Sum)
        {
            return Sum(node);
        }

        if (node.Kind is NodeKind.Floor or NodeKind.Truncate && IsCurve(node.Operands[0])
            && (node.Kind == NodeKind.Floor || Cut(node.Operands[0]).Range.Min >= 0))
        {
            // ⌊y⌋ is y − ½ rounded to nearest. The curve's table holds the half, which saves an adder.
            Node lowered = trace.Graph.Affine(1, node.Operands[0], -0.5);
            Node curve = CutAll(node, [lowered])[0];
            return Within(graph.Round(curve, tiesUp: true, conditions.RoundCurve(node, lowered)), node.Range);
        }

        Node[] x = CutAll(node, node.Operands);
        return node.Kind switch
        {
            NodeKind.Opaque when !nonlinearity.IsNonlinear(node) => Power(node, x),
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
            // Floating-point rounding can decide the method's comparison either way.
            return Thresholds(node, MostChanges)
                ?? Compared(graph.Add(new Node(NodeKind.Less, a, b) { Name = $"{node.Id}", Margin = margin }));
        }

        if (threshold == 0)
        {
            return Compared(graph.Less(a, b));
        }

        Node difference = graph.Sum([(1, a), (-1, b)], 0 - offset);
        return Compared(graph.Less(difference, graph.Constant(threshold)));
    }

    private Node Compared(Node truth)
    {
        if (truth.Kind == NodeKind.Less)
        {
            comparisons.Add(truth);
        }

        return truth;
    }

    private Node Rounding(Node node, Node x)
    {
        double margin = conditions.Round(node, x.Lattice);
        if (node.Kind == NodeKind.Truncate)
        {
            return Odd(x, size => Within(Floor(size, margin), node.Range.Sizes));
        }

        if (node.Kind == NodeKind.Floor)
        {
            return Within(Floor(x, margin), node.Range);
        }

        double step = (x.Lattice + new Lattice(0.5, 0)).Step;
        if (approach == Approach.EvenTies && margin == 0 && x.Lattice.HasZero && step > 0)
        {
            // Adding a little less than ½ takes a tie down. Where ⌊x⌋ is odd, that little is added back.
            Node isOdd = graph.Wrap(Floor(x, 0), Interval.Unit);
            return Floor(graph.Sum([(1, x), (step / 2, isOdd)], 0.5 - (step / 2)), 0);
        }

        return Within(graph.Round(x, tiesUp: false, margin), node.Range);
    }

    /// <summary>A rounding that may go either way is still within what the method's own arithmetic allows.</summary>
    private static Node Within(Node rounding, Interval range)
    {
        if (rounding.Margin > 0)
        {
            rounding.Range = rounding.Range.Within(range);
        }

        return rounding;
    }

    /// <summary>An odd function, given what it is for a value that is not negative.</summary>
    private Node Odd(Node x, Func<Node, Node> half)
    {
        Node size = half(graph.Of(NodeKind.Abs, x));
        if (x.Range.Max <= 0)
        {
            return graph.Affine(-1, size);
        }

        Node isNegative = graph.Of(NodeKind.Less, x, graph.Constant(0));
        return graph.Of(NodeKind.Select, isNegative, graph.Affine(-1, size), size);
    }

    /// <summary>⌊x⌋, as x − ½ rounded to nearest. An exact x is moved off the ties, so the result is exact.</summary>
    private Node Floor(Node x, double margin)
    {
        if (margin == 0 && x.IsWhole)
        {
            return x;
        }

        double clearance = margin == 0 && x.Lattice.HasZero ? (x.Lattice + Lattice.Whole).Step / 2 : 0;
        return graph.Round(graph.Affine(1, x, clearance - 0.5), tiesUp: true, margin);
    }

    /// <summary>
    /// a / b is at most m if a − m b is never positive. That bounds a share of a total, as the operands' ranges do not.
    /// </summary>
    private Node Quotient(Node a, Node b)
    {
        Node quotient = graph.Of(NodeKind.Quotient, a, b);
        if (quotient.Kind == NodeKind.Quotient)
        {
            double seen = fittedNodes.Seen(quotient).Max;
            double bound = QuotientMargins.Select(margin => margin * seen)
                .Where(most => Dependence.Most([(1, a), (-most, b)]) <= 0)
                .DefaultIfEmpty(double.PositiveInfinity)
                .First();
            quotient.Range = quotient.Range.Within(new Interval(0, bound));
        }

        return quotient;
    }

    private Node Sum(Node sum)
    {
        (List<(double Weight, Node Node)> terms, double constant) = Flatten(sum);
        List<(double Weight, Node Node)> gathered = GatherCurves(sum, terms);
        Node[] x = CutAll(sum, gathered.Select(term => term.Node));
        foreach (Node part in gathered.Select(term => term.Node).Except(terms.Select(term => term.Node)))
        {
            conditions.Includes(sum, part);
        }

        Node total = graph.Sum(gathered.Zip(x, (term, node) => (term.Weight, node)), constant);
        if (total.Operands.Length > 1)
        {
            total.Range = total.Range.Within(Dependence.RangeOf(total));
        }

        return total;
    }

    /// <summary>A sum's terms. An inner sum is replaced by its terms too, unless others read it.</summary>
    private (List<(double Weight, Node Node)> Terms, double Constant) Flatten(Node sum)
    {
        var terms = new List<(double Weight, Node Node)>();
        var pending = new Stack<(double Weight, Node Node)>([(1, sum)]);
        double constant = 0;
        while (pending.Count > 0)
        {
            (double weight, Node node) = pending.Pop();
            if (node != sum && !CanOpen(node))
            {
                terms.Add((weight, node));
                continue;
            }

            constant += weight * node.Constant;
            for (int index = 0; index < node.Operands.Length; index++)
            {
                pending.Push((weight * node.Weights[index], node.Operands[index]));
            }
        }

        return (terms, constant);

        bool CanOpen(Node node) =>
            node.Kind == NodeKind.Sum && !IsCurve(node) && !sources.IsLogic(node)
                && (node.Operands.Length < 2 || readers[node].Count() < 2);
    }

    /// <summary>Terms that depend on the same one value become a single term, if any of them is a curve.</summary>
    private List<(double Weight, Node Node)> GatherCurves(Node sum, List<(double Weight, Node Node)> terms)
    {
        var gathered = new List<(double Weight, Node Node)>();
        foreach (IGrouping<Node?, (double Weight, Node Node)> ofSource in terms.GroupBy(term => sources.Of(term.Node)))
        {
            Node[] nodes = [.. ofSource.Select(term => term.Node).Distinct()];
            bool isOneCurve = ofSource.Key != sources.Of(sum) && nodes.Length > 1
                && nodes.Any(IsCurve) && !nodes.Any(node => nonlinearity.Of(node).IsRounded);
            if (isOneCurve)
            {
                gathered.Add((1, trace.Graph.Sum(ofSource, 0)));
            }
            else
            {
                gathered.AddRange(ofSource);
            }
        }

        return gathered;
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
            Node source = node.Source!;
            Node argument = CutAll(node, [source])[0];
            Node limit = graph.Constant(source.Range.Min + (change * source.Lattice.Step));
            Node below = Compared(graph.Less(argument, limit));
            truth = truths[change] == 0 ? graph.Or(below, truth) : graph.And(graph.Not(below), truth);
            conditions.Needs(node, source);
        }

        return truth;
    }

    private Node Curve(Node node)
    {
        Node source = sources.Of(node)!;
        Node argument = CutAll(node, [source])[0];
        (Node curve, Profile? profile) = fittedNodes.Curve(conditions.CurveOf(node, source), argument);
        if (profile is null)
        {
            conditions.Needs(node, source);
        }
        else
        {
            conditions.Fits(node, source, profile);
        }

        return curve;
    }

    /// <summary>The curves that an input chooses among, as one; null if the node is not cut so.</summary>
    private Node? Chosen(Node node)
    {
        if (choices.Select(choice => ChosenCurves.Of(node, choice)).OfType<ChosenCurves>().FirstOrDefault()
            is not { } all)
        {
            return null;
        }

        Node[] x = CutAll(node, [all.Choice, all.Argument]);
        (Node curve, Profile? profile) = fittedNodes.Curve(all.AsCurve(), all.Join(graph, x[0], x[1]));
        if (profile is not null)
        {
            conditions.Fits(node, all.Argument, profile);
        }

        conditions.Needs(node, all.Argument);
        return curve;
    }

    /// <summary>A softmax with its greatest exponent taken off; null if the node is not cut so.</summary>
    private Node? Shifted(Node node)
    {
        if (approach != Approach.Softmax || Softmax.Of(node) is not { } softmax)
        {
            return null;
        }

        trace.Graph.Site = node.Site;
        Node shifted = softmax.Shifted(trace.Graph);
        Node planned = Cut(shifted);
        conditions.Scales(node, shifted, softmax.Exponentials);
        return planned;
    }

    /// <summary>A square, a square root or a length, from a product and a root by digits.</summary>
    private Node Power(Node node, Node[] x)
    {
        conditions.IsPower(node);
        return node.Method switch
        {
            "Square" => Square(x[0]),
            "Sqrt" => graph.Of(NodeKind.Root, x),
            _ => graph.Of(NodeKind.Root, graph.Plus(Square(x[0]), 1, Square(x[1]))),
        };

        Node Square(Node value) => graph.Of(NodeKind.Product, value, value);
    }

    private Node Logic(Node node, WholeOperation operation)
    {
        Node[] x = CutAll(node, operation.Operands);
        conditions.Needs(node, operation.Operands);
        return graph.Add(operation.AsNode(x, node));
    }

    private Node Surface(Node node, Node[] x)
    {
        conditions.RestsOnSamples(node);
        return fittedNodes.Surface($"{node.Id}", node.Apply, x);
    }

    /// <summary>A function of two values, folded and cut by the approach; null if the node is not cut so.</summary>
    private Node? Paired(Node node)
    {
        if (!pairs.TryGetValue(node, out Node? planned))
        {
            planned = PairedAnew(node);
            pairs[node] = planned;
        }

        return planned;
    }

    private Node? PairedAnew(Node node)
    {
        if (approach is not (Approach.Ratios or Approach.Cordic or Approach.Surfaces) || node.Rounds
            || BivariatePart.Of(node) is not { } pair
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
            var all = new PlaneFolds(graph, pair.Region, x);
            conditions.RestsOnSamples(node);
            return all.Undo(fittedNodes.Surface($"{node.Id}", pair.Region.At, all.First, all.Second));
        }

        // Samples do not show which side of a branch cut the cut itself belongs to, so both are tried.
        foreach (int sign in (int[])[1, -1])
        {
            var folds = new PlaneFolds(graph, pair.Region, x, sign, sorts: approach == Approach.Ratios);
            (Node, Profile?)? whole = approach == Approach.Ratios ? folds.OnRatio(fittedNodes) : folds.ByCordic();
            if (whole is not var (folded, profile))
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
