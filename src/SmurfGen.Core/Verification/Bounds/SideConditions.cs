using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Branches;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>How a plan may compare two values.</summary>
/// <param name="Margin">How near to a tie the method may go either way; 0 if it always goes as real numbers do.</param>
/// <param name="Threshold">A value to compare their difference with, which gives the same outcomes and no tie.</param>
/// <param name="Offset">What is first taken off the difference, so that no block needs the bits for it.</param>
internal readonly record struct Comparison(double Margin, double Threshold = 0, double Offset = 0);

/// <summary>
/// Checks each step by which a search rewrites a trace as a plan, and says what the step may assume. Whatever cannot be
/// shown leaves the drift of that node unknown, and so no result that needs the node has a bound.
/// </summary>
internal sealed class SideConditions(TracedFunction function, CancellationToken cancellation)
{
    // A source of up to this many values is tried at each, to see how a comparison or a rounding goes.
    public const int MostTried = 1 << 18;

    // A circuit cannot tell a value that is within this share of a step from the step itself.
    private const double NearTie = 1e-4;

    // A result may pass its format by this share of its range, which is then added to its error.
    private const double Overshoot = 1e-5;

    // A drift below this share of a result's size is past the digits of any bound.
    private const double Negligible = 1e-11;

    private readonly Drifts drifts = new();

    /// <summary>Notes that what a plan has for a node rests on samples.</summary>
    public void RestsOnSamples(Node node) => drifts[node] = Drift.Unknown;

    /// <summary>Notes that some terms of a sum are planned as one part.</summary>
    public void Includes(Node sum, Node part) =>
        drifts[sum] = drifts[sum] with { Absolute = drifts[sum].Absolute + drifts.Total(part) };

    /// <summary>A node as a function of a source, at any value that the method can have for the plan's.</summary>
    public Curve CurveOf(Node node, Node source)
    {
        Drift drift = drifts[source];
        var region = new Region([node], source);
        return new Curve(x => region.At(x), x => region.Over([source.Range.Within(x.Widened(drift.At(x.Size)))]))
        {
            IsExact = drift == default && region.IsLiteral,
            Key = (node, source, drift),
        };
    }

    /// <summary>Notes that a library's square, square root or length is planned as the true one.</summary>
    public void IsPower(Node node)
    {
        // A root's slope has no bound at 0, but |√a − √b| is at most √|a − b|. A length moves by no more than its
        // sides.
        Node x = node.Operands[0];
        Drift moved = node.Method switch
        {
            "Square" => new Drift(drifts.Total(x) * ((2 * drifts.Size(x)) + drifts.Total(x))),
            "Sqrt" => drifts[x] with { Absolute = Math.Sqrt(drifts[x].Absolute) },
            _ => new Drift(node.Operands.Sum(drifts.Total)),
        };
        double rounding = node.Method == "Sqrt" ? Roundoff.ShareOfLastPlace(node) : LibraryRounding(node);
        drifts[node] = moved with { Relative = moved.Relative + rounding };
    }

    /// <summary>Notes that a ratio of exponentials is planned as another, whose terms are all scaled alike.</summary>
    public void Scales(Node ratio, Node scaled, Node[] exponentials)
    {
        // Each ratio has an error above the line and one below it. An exponent's error is a share of its term.
        double ofTerms = 4 * exponentials.Max(term => LibraryRounding(term) + (2 * drifts.Total(term.Operands[0])));
        drifts[ratio] = new Drift(
            drifts[ratio].Absolute + drifts[scaled].Absolute,
            drifts[ratio].Relative + drifts[scaled].Relative + ofTerms);
    }

    /// <summary>Notes that a node is planned as a curve on an argument.</summary>
    public void Fits(Node node, Node source, Profile profile)
    {
        drifts[node] = drifts[source].IsKnown ? new Drift(profile.Drift) : Drift.Unknown;
        drifts.Limit(node, profile.Range.Widened(profile.Drift));
    }

    /// <summary>A comparison's truth at each value of its source; null if those are too many to try.</summary>
    public static double[]? Truths(Node comparison) =>
        comparison.Source is { Count: <= MostTried } source && source != comparison
        && new Region([comparison], source).IsLiteral
            ? Region.Tabulate(comparison, source)
            : null;

    /// <summary>Notes that a node is planned from the very values of some others, which the plan must have.</summary>
    public void Needs(Node node, params Node[] exact)
    {
        if (!Array.TrueForAll(exact, IsExact))
        {
            RestsOnSamples(node);
        }
    }

    /// <summary>How to plan a comparison, given the values that its first operand less its second can have.</summary>
    public Comparison Compare(Node comparison, Lattice gap)
    {
        Node a = comparison.Operands[0];
        Node b = comparison.Operands[1];
        double drift = drifts.Total(a) + drifts.Total(b);
        if (drift == 0 && (gap.Step == 0 || double.IsInfinity(gap.Step) || gap.Anchor % gap.Step == 0))
        {
            return default;
        }

        double margin = drift > 0 ? drift + (Roundoff.DoubleShare * Math.Min(drifts.Size(a), drifts.Size(b))) : 0;
        if (gap.Step > 0 && !double.IsInfinity(gap.Step))
        {
            // The difference that is nearest to 0. The threshold is halfway between that and the next.
            double nearest = Math.IEEERemainder(gap.Anchor, gap.Step);
            if (Math.Abs(nearest) > margin)
            {
                bool isNear = Math.Abs(nearest) < NearTie * gap.Step;
                return isNear ? new Comparison(0, -Math.Sign(nearest) * gap.Step / 2, nearest) : default;
            }

            if (gap.Step > 2 * margin && AreAlike(a, b))
            {
                return new Comparison(0, -gap.Step / 2);
            }
        }

        return new Comparison(Usable(comparison, margin, double.IsInfinity(gap.Step) ? Math.Abs(gap.Anchor) : null));
    }

    /// <summary>
    /// How near to a tie a rounding may go either way, given its operand's values in the plan; 0 if it always goes as
    /// real numbers do.
    /// </summary>
    public double Round(Node rounding, Lattice values)
    {
        Node operand = rounding.Operands[0];
        double tie = rounding.Kind == NodeKind.Round ? 0.5 : 0;
        double margin = drifts.Total(operand);
        if (margin == 0)
        {
            return 0;
        }

        Lattice fromTies = values + new Lattice(1, -tie);
        double distance = fromTies.Step > 0 ? Math.Abs(Math.IEEERemainder(fromTies.Anchor, fromTies.Step)) : 0;
        bool isSettled = distance > margin + Lattice.Epsilon
            || (fromTies.HasZero && fromTies.Step > 4 * margin && HasExactTies(operand, tie, 2 * margin));
        return isSettled ? 0 : Usable(rounding, margin < 0.25 ? margin : double.PositiveInfinity,
            double.IsInfinity(values.Step) ? distance : null);
    }

    /// <summary>The same for rounding a curve that has had a half taken off, which may itself have rounded.</summary>
    public double RoundCurve(Node rounding, Node curve) =>
        Usable(rounding, drifts.Total(curve) + (Roundoff.DoubleShare * drifts.Size(curve)), null);

    /// <summary>
    /// Whether a function of two values may be planned as a folded one. If that can be neither confirmed nor refuted,
    /// it may, but rests on samples.
    /// </summary>
    /// <param name="node">The function's node.</param>
    /// <param name="sources">The two values.</param>
    /// <param name="folded">What the plan would have for the node.</param>
    /// <param name="arguments">What it has for those two.</param>
    /// <param name="profile">The curve within it.</param>
    public bool Folds(Node node, Node[] sources, Node folded, Node[] arguments, Profile? profile)
    {
        if (new FoldCheck(node, sources, folded, arguments, drifts, cancellation).Run() is not { } drift)
        {
            return false;
        }

        drifts[node] = profile is { Drift: > 0 } ? Drift.Unknown : drift;

        // Intervals cannot see that a fold's parts go together, so the trace may know its range better.
        folded.Range = folded.Range.Within(node.Range.Widened(drifts.Total(node)));
        return true;
    }

    /// <summary>How far each result may be from a plan's; null if nothing bounds that for one of them.</summary>
    /// <param name="results">The trace's results, each held within some limits.</param>
    /// <param name="limits">What each is assumed to keep to, where the user did not have it saturate.</param>
    /// <param name="rangeOf">Bounds on a node's values in the plan.</param>
    public double[]? Finish(Node[] results, Interval?[] limits, Func<Node, Interval> rangeOf)
    {
        Trace trace = function.Trace!;
        double[] all = Arrays.Of(results.Length, output =>
        {
            double drift = drifts.Total(results[output]);
            if (!(drift < double.MaxValue) || trace.Unfaithful is not null
                || !function.Refutes(Condition.Holds(trace.NotFinite[output])))
            {
                return double.PositiveInfinity;
            }

            Node unheld = trace.Results[output];
            if (limits[output] is { } assumed && unheld != results[output])
            {
                drift += Excess(unheld, rangeOf(unheld).Widened(drifts.Total(unheld)).Intersect(unheld.Range), assumed);
            }

            return drift <= Negligible * drifts.Size(results[output]) && drift < double.MaxValue ? 0 : drift;
        });
        return Array.TrueForAll(all, drift => drift < double.MaxValue) ? all : null;
    }

    private static double LibraryRounding(Node call) => LibraryShape.LastPlaces * Roundoff.ShareOfLastPlace(call);

    /// <summary>Whether a plan has the method's very value for a node.</summary>
    private bool IsExact(Node node) => drifts[node] == default;

    /// <summary>
    /// Whether two nodes are the same function of two exact values, and so are equal where those are.
    /// </summary>
    private bool AreAlike(Node a, Node b) =>
        (IsExact(a) && IsExact(b))
        || (a is { Kind: NodeKind.Sum, Operands: [var first], Slack: 0 }
            && b is { Kind: NodeKind.Sum, Operands: [var second], Slack: 0 }
            && (a.Name, a.Constant, a.Weights[0]) == (b.Name, b.Constant, b.Weights[0])
            && AreAlike(first, second));

    /// <summary>Whether the method's value is exactly on a tie wherever it is near one.</summary>
    private bool HasExactTies(Node value, double tie, double near)
    {
        return IsExactQuotient(value)
            || (value.Source is { Count: <= MostTried } source && IsExact(source)
                && new Region([value], source).IsLiteral && Region.Tabulate(value, source).All(IsOnOrClear));

        bool IsOnOrClear(double x)
        {
            double distance = Math.Abs(Math.IEEERemainder(x - tie, 1));
            return distance == 0 || distance > near;
        }
    }

    /// <summary>
    /// Whether a value is an exact one divided by a constant, give or take a half. Division is correctly rounded, so a
    /// quotient that a double can hold is exact, and so is adding a half to it.
    /// </summary>
    private bool IsExactQuotient(Node value)
    {
        bool addsHalf = value is { Weights: [1], Operands: [_], Function: null, Slack: 0, Constant: 0.5 or -0.5 };
        Node quotient = addsHalf ? value.Operands[0] : value;
        return quotient is { Kind: NodeKind.Sum, Function: not null, IsFloat: false }
            && IsExact(quotient.Operands[0]) && quotient.Operands[0].Grain > 0
            && Binary.LowestBit(Figures.Round(1 / quotient.Weights[0], 15)) >= NearTie;
    }

    /// <summary>A margin that a plan's node can carry. If it cannot, the plan goes without, and has no bound.</summary>
    /// <param name="node">The comparison or the rounding.</param>
    /// <param name="margin">The margin that it needs.</param>
    /// <param name="distance">If the plan has only constants for it, how far those are from a tie.</param>
    private double Usable(Node node, double margin, double? distance)
    {
        if (!(margin < double.MaxValue) || distance <= margin)
        {
            RestsOnSamples(node);
        }

        return margin < double.MaxValue && distance is null ? margin : 0;
    }

    /// <summary>How far a result can pass some limits, given bounds on it.</summary>
    private double Excess(Node result, Interval range, Interval limits)
    {
        double little = Overshoot * limits.Width;
        double above = range.Max - limits.Max;
        double below = limits.Min - range.Min;
        if (above > little && function.Refutes(new(result, Interval.Everything with { Min = limits.Max + little })))
        {
            above = little;
        }

        if (below > little && function.Refutes(new(result, Interval.Everything with { Max = limits.Min - little })))
        {
            below = little;
        }

        return Math.Max(Math.Max(above, below), 0);
    }
}
