using System.Runtime.CompilerServices;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>How far the method's value may be from a plan's: an amount, plus a share of the value.</summary>
internal readonly record struct Drift(double Absolute, double Relative = 0)
{
    /// <summary>That of a value which rests on samples, or on a condition that could not be shown.</summary>
    public static Drift Unknown => new(double.PositiveInfinity);

    public bool IsKnown => Absolute + Relative < double.MaxValue;

    public static Drift Max(Drift a, Drift b) =>
        new(Math.Max(a.Absolute, b.Absolute), Math.Max(a.Relative, b.Relative));

    /// <summary>The most that it comes to for a value of some size.</summary>
    public double At(double size) => Absolute + (Relative > 0 ? Relative * size : 0);
}

/// <summary>
/// A running error analysis of a trace. A plan is in real numbers and the method in floating point, so each inexact
/// operation moves them apart. A curve, a comparison or a rounding starts afresh, since a plan covers whatever the
/// method gives there.
/// </summary>
internal sealed class Drifts
{
    // This covers the products of two drifts, which are otherwise left out.
    private const double SecondOrder = 1.001;

    private readonly Dictionary<Node, Drift> drifts = [];
    private readonly Dictionary<Node, double> sizes = [];

    public Drift this[Node node]
    {
        get
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (!drifts.TryGetValue(node, out Drift drift))
            {
                drift = Through(node);
                drifts[node] = drift;
            }

            return drift;
        }

        set => drifts[node] = value;
    }

    /// <summary>The most that a node's drift comes to.</summary>
    public double Total(Node node) =>
        this[node] is var drift && drift.Relative > 0 ? drift.At(Size(node)) : drift.Absolute;

    /// <summary>Notes that a node's values lie within a range, which a plan may know better than its trace.</summary>
    public void Limit(Node node, Interval range) => sizes[node] = Math.Min(range.Size, node.Range.Size);

    /// <summary>A bound on a node's finite values.</summary>
    public double Size(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (!sizes.TryGetValue(node, out double size))
        {
            size = SizeAnew(node);
            sizes[node] = size;
        }

        return size;
    }

    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    /// <summary>The least size of a node's values other than 0.</summary>
    private static double Least(Node node) =>
        Math.Max(node.Range.Sizes.Min, node.Lattice.HasZero ? node.Lattice.Step / SecondOrder : 0);

    private double SizeAnew(Node node) => (node.Kind, node.Operands) switch
    {
        _ when node.Range.Size < double.MaxValue => node.Range.Size,
        (NodeKind.Sum, _) => Roundoff.SizeOfTerms(node, Size),
        (NodeKind.Product, [var a, var b]) => Times(Size(a), Size(b)),
        (NodeKind.Quotient, [var a, var b]) => Size(a) / Least(b),
        (NodeKind.Opaque, _) when node.Source is { IsCountable: true } source =>
            Interval.Spanning(Region.Tabulate(node, source)).Size,
        (NodeKind.Opaque, _) => double.PositiveInfinity,
        (_, var x) => x.Max(Size) + 1,
    };

    private Drift Through(Node node)
    {
        Node[] x = node.Operands;
        Drift drift = node.Kind switch
        {
            NodeKind.Sum => OfSum(node),
            NodeKind.Product => new(
                SecondOrder * (Times(this[x[0]].Absolute, Size(x[1]) + this[x[1]].Absolute)
                    + Times(this[x[1]].Absolute, Size(x[0]))),
                SecondOrder * (this[x[0]].Relative + this[x[1]].Relative)),
            NodeKind.Quotient => OfQuotient(x[0], x[1]),
            NodeKind.Abs => this[x[0]],
            NodeKind.Min or NodeKind.Max => Drift.Max(this[x[0]], this[x[1]]),
            NodeKind.Select => Total(x[0]) > 0 ? Drift.Unknown : Drift.Max(this[x[1]], this[x[2]]),
            NodeKind.Wrap => Total(x[0]) > 0 ? Drift.Unknown : default,
            _ => default,
        };
        return drift.IsKnown
            ? new Drift(drift.Absolute + node.Slack, drift.Relative + node.RoundingShare)
            : Drift.Unknown;
    }

    /// <summary>Terms of one sign cannot cancel, so their sum is as near as they are.</summary>
    private Drift OfSum(Node sum)
    {
        (double Weight, Node Node)[] terms = [.. sum.Weights.Zip(sum.Operands, (weight, node) => (weight, node))];
        Interval all = terms.Aggregate(
            Interval.Only(sum.Constant), (hull, term) => hull.Hull(term.Weight * term.Node.Range));
        if (all.Min >= 0 || all.Max <= 0 || (terms.Length == 1 && sum.Constant == 0))
        {
            return new Drift(
                terms.Sum(term => Math.Abs(term.Weight) * this[term.Node].Absolute),
                terms.Select(term => this[term.Node].Relative).DefaultIfEmpty().Max());
        }

        // A plan merges weights and constants, which rounds them in proportion to the terms and not to their sum.
        double merging = Times(sum.RoundingShare > 0 ? Roundoff.DoubleShare : 0, Roundoff.SizeOfTerms(sum, Size));
        return new Drift(merging + terms.Sum(term => Math.Abs(term.Weight) * Total(term.Node)));
    }

    private Drift OfQuotient(Node dividend, Node divisor)
    {
        Drift above = this[dividend];
        Drift below = this[divisor];
        double least = below.Absolute > 0 ? divisor.Range.Sizes.Min - below.Absolute : Least(divisor);
        if (above.Absolute + below.Absolute > 0 && (least <= 0 || divisor.Range.Contains(0)))
        {
            return Drift.Unknown;
        }

        double moved = above.Absolute + Times(below.Absolute, Size(dividend) / least);
        return new Drift(moved > 0 ? SecondOrder * moved / least : 0, SecondOrder * (above.Relative + below.Relative));
    }
}
