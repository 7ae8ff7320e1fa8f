using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using static SmurfGen.Core.Numerics.PortableMath;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>A function of one value.</summary>
/// <param name="At">Its value.</param>
/// <param name="Over">Bounds on what the method gives while a plan's argument is within an interval.</param>
internal sealed record Curve(Func<double, double> At, Func<Interval, Interval> Over)
{
    /// <summary>Whether the method gives just what <see cref="At"/> does.</summary>
    public bool IsExact { get; init; }

    /// <summary>What it has in common with the same curve in another plan; null if nothing.</summary>
    public object? Key { get; init; }

    /// <summary>The top bits of its argument, which choose among the curves that it is made of.</summary>
    public int ChoiceBits { get; init; }
}

/// <summary>
/// A curve over a domain: its value at every argument that it can be given, or else bounds on it between the nodes of a
/// fine grid. Beyond the ends it stays level.
/// </summary>
internal sealed class Profile
{
    private const int MostFractionBits = 32;

    // Samples replace intervals if one cell's is this many times the largest rise, and this share of the range.
    private const double LooseRises = 4;
    private const double LooseShare = 0.01;

    // A cell at the end of an interval is bounded more closely only if it adds this share to the interval's values.
    private const double NoticeableShare = 1.0 / 256;

    private readonly Curve curve;
    private readonly double[] values;
    private readonly double step;
    private readonly Extremes heights;
    private readonly Lazy<Extremes> rises;

    // Bounds on each cell between two nodes; null if the profile is complete, or rests on samples.
    private readonly Interval[]? cells;
    private readonly Lazy<Extremes> widths;

    private Profile(Curve curve, double[] values, Interval domain, bool isComplete, Interval[]? cells)
    {
        this.curve = curve;
        this.values = values;
        Domain = domain;
        IsComplete = isComplete;
        this.cells = cells;
        step = domain.Width / (values.Length - 1);
        heights = new Extremes(cells ?? Array.ConvertAll(values, Interval.Only));
        rises = new(() => new Extremes(Arrays.Of(values.Length - 1, index => Interval.Only(Rise(index)))));
        widths = new(() => new Extremes(Array.ConvertAll(cells!, cell => Interval.Only(cell.Width))));
        Range = heights.Of(0, (cells?.Length ?? values.Length) - 1);
        double total = Enumerable.Range(0, values.Length - 1).Sum(i => Math.Abs(Rise(i)));
        double sum = 0;
        int middle = 0;
        for (; sum < total / 2; middle++)
        {
            sum += Math.Abs(Rise(middle));
        }

        Middle = domain.Min + (middle * step);
    }

    public Interval Domain { get; }

    /// <inheritdoc cref="Curve.ChoiceBits"/>
    public int ChoiceBits => curve.ChoiceBits;

    public Interval Range { get; }

    /// <summary>Whether its nodes are all the values that the argument can have.</summary>
    public bool IsComplete { get; }

    /// <summary>How far the method may be outside what this says of it; infinite if that rests on samples.</summary>
    public double Drift { get; private init; }

    /// <summary>Where the function has done half of all its rising and falling.</summary>
    public double Middle { get; }

    /// <summary>
    /// Whole numbers, or the coarsest binary fractions that hold every value and that a fit can give.
    /// </summary>
    public Lattice Lattice => new(
        Enumerable.Range(0, IsComplete ? MostFractionBits + 1 : 0).Select(bits => Binary.Power(-bits))
            .TakeWhile(unit => unit == 1 || Range.Size < Node.MostSteps * unit)
            .FirstOrDefault(unit => Array.TrueForAll(values, value => value % unit == 0)),
        0);

    /// <summary>The domain before any stretch of NaN was cut off its ends.</summary>
    private Interval Arguments { get; init; }

    /// <summary>
    /// Null if the function has fewer than two values there. Where it is NaN, it is never asked for a value, so the
    /// nearest will do.
    /// </summary>
    public static Profile? Of(Curve curve, Interval domain, Lattice lattice, CancellationToken cancellation)
    {
        int mostSteps = 1 << Limits.MaxArgumentBits(curve.ChoiceBits);
        bool isComplete = domain.Width < (mostSteps + 0.5) * lattice.Step;
        if (isComplete)
        {
            domain = lattice.Within(domain);
        }

        int steps = isComplete ? (int)Math.Round(domain.Width / lattice.Step) : mostSteps;
        double[] values = Arrays.Of(Math.Max(steps, 0) + 1, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            return curve.At(Place(index));
        });
        int first = Array.FindIndex(values, IsFinite);
        int last = Array.FindLastIndex(values, IsFinite);
        if (first == last)
        {
            return null;
        }

        double drift = 0;
        if (values.Any(double.IsInfinity))
        {
            drift = double.PositiveInfinity;
        }
        else if (isComplete && !(curve.IsExact && lattice.IsBinary))
        {
            drift = Enumerable.Range(0, values.Length).Max(DriftAt);
        }

        values = values.AsSpan(first, last + 1 - first).ToArray();
        for (int index = 1; index < values.Length; index++)
        {
            if (!IsFinite(values[index]))
            {
                values[index] = values[index - 1];
            }
        }

        Interval[]? cells = isComplete || drift > 0 ? null : Enclose(values, CellAt, cancellation);
        return new Profile(curve, values, new(Place(first), Place(last)), isComplete, cells)
        {
            Arguments = domain,
            Drift = isComplete || cells is not null ? drift : double.PositiveInfinity,
        };

        double Place(int index) => isComplete ? domain.Min + (index * lattice.Step) : domain.At((double)index / steps);

        // A node at which the function is NaN may stand for an argument at which the method has a value.
        double DriftAt(int index)
        {
            Interval near = curve.Over(Interval.Only(Place(index)).Widened(Roundoff.DoubleShare * domain.Size));
            double value = values[Binary.Clamp(index, first, last)];
            return (near + -value).Size is var size && size >= 0 ? size : double.PositiveInfinity;
        }

        // The cells at the ends take in whatever was cut off beyond them.
        Interval CellAt(int cell) => curve.Over(new Interval(
            cell == 0 ? domain.Min : Place(first + cell),
            first + cell + 1 == last ? domain.Max : Place(first + cell + 1)));
    }

    public bool IsSameAs(Profile other) => this == other
        || (Domain == other.Domain && Range == other.Range && Drift == other.Drift
            && values.AsSpan().SequenceEqual(other.values) && cells.AsSpan().SequenceEqual(other.cells));

    public double At(double x) => !IsComplete && curve.At(Domain.Clamp(x)) is var exact && IsFinite(exact)
        ? exact
        : values[(int)Math.Round(PlaceOf(x))];

    /// <summary>Bounds on its values over an interval, unless it rests on samples.</summary>
    public Interval Over(Interval x)
    {
        double from = PlaceOf(x.Min);
        double to = PlaceOf(x.Max);
        if (cells is null)
        {
            Interval ends = Interval.Only(At(x.Min)).Hull(Interval.Only(At(x.Max)));
            return Math.Ceiling(from) <= (int)to ? ends.Hull(heights.Of((int)Math.Ceiling(from), (int)to)) : ends;
        }

        int first = Math.Min((int)from, cells.Length - 1);
        int last = Math.Min((int)to, cells.Length - 1);
        if (last - first < 2)
        {
            return Part(x, cells[first].Hull(cells[last]));
        }

        Interval inner = heights.Of(first + 1, last - 1);
        return inner
            .Hull(End(cells[first], x with { Max = Domain.Min + ((first + 1) * step) }))
            .Hull(End(cells[last], x with { Min = Domain.Min + (last * step) }));

        Interval End(Interval whole, Interval part) =>
            inner.Hull(whole).Width <= (1 + NoticeableShare) * inner.Width ? whole : Part(part, whole);
    }

    /// <summary>Bounds on how its value changes as an argument within an interval moves by some amount.</summary>
    public Interval Change(Interval x, Interval move)
    {
        // A jump can come of the least move, so any move counts as a whole step.
        Interval reach = (x + move).Hull(x);
        int first = Math.Min((int)PlaceOf(reach.Min), values.Length - 2);
        int last = Math.Max((int)Math.Ceiling(PlaceOf(reach.Max)) - 1, first);
        var steps =
            new Interval(
                Math.Floor((move.Min / step) + Lattice.Epsilon), Math.Ceiling((move.Max / step) - Lattice.Epsilon));
        Interval change = (rises.Value.Of(first, last) * steps).Hull(default);

        // Before and after the move, the value may be anywhere within its cell's bounds.
        return cells is null ? change : change.Widened(2 * widths.Value.Of(first, last).Max);
    }

    /// <summary>Bounds on each cell; null if those say too little, as they do around 0 / 0 or a narrow spike.</summary>
    private static Interval[]? Enclose(double[] values, Func<int, Interval> over, CancellationToken cancellation)
    {
        double steepest = Enumerable.Range(1, values.Length - 1).Max(i => Math.Abs(values[i] - values[i - 1]));
        double widest = Math.Max(LooseRises * steepest, LooseShare * (values.Max() - values.Min()));
        var cells = new Interval[values.Length - 1];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            cells[cell] = over(cell).Hull(Interval.Only(values[cell])).Hull(Interval.Only(values[cell + 1]));
            if (!(cells[cell].Width <= widest))
            {
                return null;
            }
        }

        return cells;
    }

    /// <summary>Bounds over a part of some cells, given those of the cells. An end stands for all beyond.</summary>
    private Interval Part(Interval x, Interval whole) => whole.Within(curve.Over(new Interval(
        x.Min < Domain.Min ? Arguments.Min : Math.Min(x.Min, Domain.Max),
        x.Max > Domain.Max ? Arguments.Max : Math.Max(x.Max, Domain.Min))));

    private double PlaceOf(double x) => new Interval(0, values.Length - 1).Clamp((x - Domain.Min) / step);

    private double Rise(int index) => values[index + 1] - values[index];
}
