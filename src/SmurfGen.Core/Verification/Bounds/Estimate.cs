using SmurfGen.Core.Circuits;
using SmurfGen.Core.Tracing;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>
/// Bounds on a node's true value, on the value that the hardware holds for it, and on the second less the first.
/// </summary>
internal readonly record struct Enclosure(Interval True, Interval Held, Interval Error);

/// <summary>
/// One step in the interval analysis of a draft's error. It either does a node's operation exactly on what the hardware
/// holds, or adds a block's noise to one such value.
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
        Interval added = noise.At(before.Held), held = before.Held + added, error = before.Error + added;
        error = roundsInward && Step > 0 ? new Lattice(Step, 0).Within(error) : error;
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
        Interval truth = Enclose(truths), held = Node.Kind == NodeKind.Product ? helds[0] * helds[1] : Enclose(helds);
        truth = (Node.Kind == NodeKind.Wrap && Node.Range.Hull(truths[0]) == Node.Range ? truths[0] : truth)
            .Within(Node.Range);
        if (truth.Min > limits.Max + (Lattice.Hair * Node.Lattice.Step)
            || truth.Max < limits.Min - (Lattice.Hair * Node.Lattice.Step))
        {
            return new Enclosure(new Interval(1, 0), default, default);
        }

        truth = truth.Within(limits);
        bool isExact = Node.Kind != NodeKind.Round && Node.Margin == 0;
        foreach (Interval own in errors)
        {
            isExact &= own == default;
        }

        if (isExact && (Node.Kind != NodeKind.Wrap || Operands[0].IsExact))
        {
            return new Enclosure(truth, truth, default);
        }

        // These two leave it to the next block to round or to saturate.
        held = Node.Kind is NodeKind.Round or NodeKind.Wrap ? helds[0] : held;

        // A divisor of 0 saturates the hardware's quotient, whatever the dividend is.
        held = Node.Kind == NodeKind.Quotient && helds[1].Min <= 0 ? new Interval(0, double.PositiveInfinity) : held;
        Interval error = (held - truth).Within(Error(truths, helds, errors, truth));
        return new Enclosure(truth, held.Within(truth + error), error);
    }

    public bool Equals(Estimate? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Index;

    private Interval Enclose(Span<Interval> x) => Profile?.Over(x[0]) ?? Node.Enclose(x);

    private Interval Error(Span<Interval> v, Span<Interval> h, Span<Interval> e, Interval truth) => Node.Kind switch
    {
        NodeKind.Sum => Node.Weighted(e),
        NodeKind.Product => ((e[0] * h[1]) + (v[0] * e[1])).Within((e[1] * h[0]) + (v[1] * e[0])),
        NodeKind.Quotient when h[1].Min > 0 => (e[0] - (truth * e[1])) / h[1],
        NodeKind.Abs => v[0].Hull(h[0]) is var both && both.Min >= 0 ? e[0]
            : both.Max <= 0 ? -1 * e[0]
            : e[0].Hull(-1 * e[0]),
        NodeKind.Min or NodeKind.Max =>
            v[0].Max <= v[1].Min && h[0].Max <= h[1].Min ? e[Node.Kind == NodeKind.Min ? 0 : 1]
            : v[1].Max <= v[0].Min && h[1].Max <= h[0].Min ? e[Node.Kind == NodeKind.Min ? 1 : 0]
            : e[0].Hull(e[1]),
        NodeKind.Select => (v[0].Min > 0 ? e[1] : v[0].Max < 1 ? e[2] : e[1].Hull(e[2])) is var same && e[0] == default
            ? same
            : same.Hull(e[0].Max > 0 ? h[1] - v[2] : same).Hull(e[0].Min < 0 ? h[2] - v[1] : same),
        NodeKind.Round => e[0] + Remainders(Node.Operands[0].Lattice, Node.Margin),
        NodeKind.Wrap when Node.Range.Hull(v[0]) == Node.Range => e[0],
        NodeKind.Opaque when Profile is not null => Profile.Change(v[0], e[0]),
        _ => Interval.Everything,
    };

    /// <summary>How far a lattice's values can be from the whole numbers that the method rounds them to.</summary>
    private static Interval Remainders(Lattice lattice, double margin) =>
        (lattice + Lattice.Whole).Within(default(Interval).Widened(0.5 + margin));
}
