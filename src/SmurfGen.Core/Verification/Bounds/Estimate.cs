using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>
/// Bounds on a node's true value, on the value that the hardware holds for it, and on the second less the first.
/// </summary>
internal readonly record struct Enclosure(Interval True, Interval Held, Interval Error);

/// <summary>
/// One step in the interval analysis of a candidate's error. It either does a node's operation exactly on what the
/// hardware holds, or adds a block's noise to one such value.
/// </summary>
internal sealed record Estimate(Node Node, Estimate[] Operands)
{
    /// <summary>Null for an exact operation.</summary>
    public Noise? Noise { get; init; }

    /// <summary>Where the noisy value saturates.</summary>
    public Interval Limits { get; init; } = Interval.Everything;

    /// <summary>If both the true and the noisy value are whole steps apart, that step.</summary>
    public double Step { get; init; }

    /// <summary>The result of the block that adds the noise.</summary>
    public Link? Link { get; init; }

    /// <summary>A curve's function.</summary>
    public Profile? Profile { get; init; }

    public int Index { get; init; }

    /// <summary>Over the whole domain.</summary>
    public Enclosure Whole { get; init; }

    public bool IsExact => Whole.Error == default;

    /// <summary>The noisy value.</summary>
    public Enclosure After(Noise noise, Enclosure before, bool roundsInward)
    {
        Interval added = noise.At(before.Held);
        Interval held = before.Held + added;
        Interval error = before.Error + added;
        if (roundsInward && Step > 0)
        {
            error = new Lattice(Step, 0).Within(error);
        }

        held = held.Within(before.True + error);

        // Where it saturates, it is off by as much as the true value is beyond the limit.
        error = new Interval(
            held.Max > Limits.Max ? Math.Min(error.Min, Limits.Max - before.True.Max) : error.Min,
            held.Min < Limits.Min ? Math.Max(error.Max, Limits.Min - before.True.Min) : error.Max);
        return new Enclosure(before.True, Limits.Within(held), error);
    }

    /// <summary>The exact operation, given each operand's three bounds.</summary>
    public Enclosure Of(Span<Interval> truths, Span<Interval> helds, Span<Interval> errors, Interval limits)
    {
        // The two factors of a square may have been rounded apart.
        Interval truth = Enclose(truths);
        Interval held = Node.Kind == NodeKind.Product ? helds[0] * helds[1] : Enclose(helds);
        truth = (Node.Kind == NodeKind.Wrap && Node.Range.Hull(truths[0]) == Node.Range ? truths[0] : truth)
            .Within(Node.Range);
        if (truth.Min > limits.Max + (Lattice.Epsilon * Node.Lattice.Step)
            || truth.Max < limits.Min - (Lattice.Epsilon * Node.Lattice.Step))
        {
            return new Enclosure(new Interval(1, 0), default, default);
        }

        truth = truth.Within(limits);
        bool isExact = Node.Kind != NodeKind.Round && Node.Margin == 0;
        foreach (Interval operandError in errors)
        {
            isExact &= operandError == default;
        }

        if (isExact && (Node.Kind != NodeKind.Wrap || Operands[0].IsExact))
        {
            return new Enclosure(truth, truth, default);
        }

        // These two leave it to the next block to round or to saturate.
        if (Node.Kind is NodeKind.Round or NodeKind.Wrap)
        {
            held = helds[0];
        }

        // A divisor of 0 saturates the hardware's quotient, whatever the dividend is.
        if (Node.Kind == NodeKind.Quotient && helds[1].Min <= 0)
        {
            held = new Interval(0, double.PositiveInfinity);
        }

        Interval error = (held - truth).Within(Error(truths, helds, errors, truth));
        return new Enclosure(truth, held.Within(truth + error), error);
    }

    public bool Equals(Estimate? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Index;

    private Interval Enclose(Span<Interval> x) => Profile?.Over(x[0]) ?? Node.Enclose(x);

    /// <summary>Bounds the error of a node's result, which is what the hardware holds less the true value.</summary>
    /// <param name="v">Each operand's true values.</param>
    /// <param name="h">What the hardware holds for each.</param>
    /// <param name="e">The error of each.</param>
    /// <param name="truth">The result's true values.</param>
    private Interval Error(Span<Interval> v, Span<Interval> h, Span<Interval> e, Interval truth) => Node.Kind switch
    {
        NodeKind.Sum => Node.Weighted(e),
        NodeKind.Product => ((e[0] * h[1]) + (v[0] * e[1])).Within((e[1] * h[0]) + (v[1] * e[0])),
        NodeKind.Quotient when h[1].Min > 0 => (e[0] - (truth * e[1])) / h[1],
        NodeKind.Root => ErrorOfRoot(v[0], h[0], e[0]),
        NodeKind.Length => ErrorOfLength(e[0], e[1]),
        NodeKind.Abs => ErrorOfAbs(v[0].Hull(h[0]), e[0]),
        NodeKind.Min or NodeKind.Max => ErrorOfExtreme(v, h, e),
        NodeKind.Select => ErrorOfSelect(v, h, e),
        NodeKind.Round => e[0] + Remainders(Node.Operands[0].Lattice, Node.Margin),
        NodeKind.Wrap when Node.Range.Hull(v[0]) == Node.Range => e[0],
        NodeKind.Opaque when Profile is not null => Profile.Change(v[0], e[0]),
        _ => Interval.Everything,
    };

    /// <summary>If one operand is the lesser both truly and in hardware, only one operand's error counts.</summary>
    private Interval ErrorOfExtreme(Span<Interval> v, Span<Interval> h, Span<Interval> e)
    {
        for (int lesser = 0; lesser < 2; lesser++)
        {
            int greater = 1 - lesser;
            if (v[lesser].Max <= v[greater].Min && h[lesser].Max <= h[greater].Min)
            {
                return e[Node.Kind == NodeKind.Min ? lesser : greater];
            }
        }

        return e[0].Hull(e[1]);
    }

    /// <summary>√h − √v is (h − v) / (√h + √v), and its size is at most √|h − v|.</summary>
    private static Interval ErrorOfRoot(Interval truth, Interval held, Interval error)
    {
        var ofRoots = new Interval(-(-1 * error).Roots.Max, error.Roots.Max);
        Interval sum = truth.Roots + held.Roots;
        return sum.Min > 0 ? ofRoots.Within(error.Hull(default) / sum) : ofRoots;
    }

    /// <summary>A length rises with each side, and by no more than the length of their rises.</summary>
    private static Interval ErrorOfLength(Interval first, Interval second)
    {
        return new Interval(-Length(-first.Min, -second.Min), Length(first.Max, second.Max));

        static double Length(double a, double b) => PortableMath.Hypot(Math.Max(a, 0), Math.Max(b, 0));
    }

    private static Interval ErrorOfAbs(Interval operand, Interval error) => operand switch
    {
        { Min: >= 0 } => error,
        { Max: <= 0 } => -1 * error,
        _ => error.Hull(-1 * error),
    };

    private static Interval ErrorOfSelect(Span<Interval> v, Span<Interval> h, Span<Interval> e)
    {
        Interval error = v[0] switch
        {
            { Min: > 0 } => e[1],
            { Max: < 1 } => e[2],
            _ => e[1].Hull(e[2]),
        };

        // Where the test itself is wrong, the hardware gives one side and the method the other.
        if (e[0].Max > 0)
        {
            error = error.Hull(h[1] - v[2]);
        }

        if (e[0].Min < 0)
        {
            error = error.Hull(h[2] - v[1]);
        }

        return error;
    }

    /// <summary>How far a lattice's values can be from the whole numbers that the method rounds them to.</summary>
    private static Interval Remainders(Lattice lattice, double margin) =>
        (lattice + Lattice.Whole).Within(default(Interval).Widened(0.5 + margin));
}
