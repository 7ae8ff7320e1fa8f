using SmurfGen.Core.Tracing;
using static SmurfGen.Core.Functions.Libraries.PortableMath;

namespace SmurfGen.Core.Planning;

/// <summary>
/// A function of one value, sampled at every value that it can be given or else on a fine grid. Between two samples it
/// is taken to go one way, and beyond the ends to stay level.
/// </summary>
internal sealed class Profile
{
    public const int MostSteps = 1 << 16;

    // A line between two samples stands for the function unless a neighbour's slope differs by this share.
    private const double MostBend = 0.001;

    private const int MostFractionBits = 32;

    private readonly Func<double, double> function;
    private readonly double[] values;
    private readonly double step;
    private readonly Extremes heights;
    private readonly Lazy<Extremes> rises;

    private Profile(Func<double, double> function, double[] values, Interval domain, bool isComplete)
    {
        (this.function, this.values, Domain, IsComplete) = (function, values, domain, isComplete);
        step = domain.Width / (values.Length - 1);
        heights = new Extremes(values);
        rises = new(() => new Extremes(Arrays.Of(values.Length - 1, Rise)));
        Range = heights.Of(0, values.Length - 1);
        (double total, double sum, int middle) =
            (Enumerable.Range(0, values.Length - 1).Sum(i => Math.Abs(Rise(i))), 0, 0);
        for (; sum < total / 2; middle++)
        {
            sum += Math.Abs(Rise(middle));
        }

        Middle = domain.Min + (middle * step);
    }

    public Interval Domain { get; }

    public Interval Range { get; }

    /// <summary>Whether the samples are all the values that the argument can have.</summary>
    public bool IsComplete { get; }

    /// <summary>Where the function has done half of all its rising and falling.</summary>
    public double Middle { get; }

    /// <summary>Whole numbers, or the coarsest binary fractions that hold every value and that a fit can give.</summary>
    public Lattice Lattice => new(
        Enumerable.Range(0, IsComplete ? MostFractionBits + 1 : 0).Select(bits => Binary.Power(-bits))
            .TakeWhile(unit => unit == 1 || Range.Size < MostSteps * unit)
            .FirstOrDefault(unit => Array.TrueForAll(values, value => value % unit == 0)),
        0);

    /// <summary>
    /// Null if the function has fewer than two values there. Where it has none, it is never asked for one, so the
    /// nearest will do.
    /// </summary>
    public static Profile? Of(
        Func<double, double> function, Interval domain, Lattice lattice, CancellationToken cancellation)
    {
        bool isComplete = domain.Width < (MostSteps + 0.5) * lattice.Step;
        domain = isComplete ? lattice.Within(domain) : domain;
        int steps = isComplete ? (int)Math.Round(domain.Width / lattice.Step) : MostSteps;
        double[] values = Arrays.Of(Math.Max(steps, 0) + 1, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            return function(Place(index));
        });
        (int first, int last) = (Array.FindIndex(values, IsFinite), Array.FindLastIndex(values, IsFinite));
        for (int index = first + 1; index < last; index++)
        {
            values[index] = IsFinite(values[index]) ? values[index] : values[index - 1];
        }

        return first == last ? null : new Profile(
            function, values.AsSpan(first, last + 1 - first).ToArray(), new(Place(first), Place(last)), isComplete);

        double Place(int index) => isComplete ? domain.Min + (index * lattice.Step) : domain.At((double)index / steps);
    }

    public bool IsSameAs(Profile other) =>
        Domain == other.Domain && Range == other.Range && values.AsSpan().SequenceEqual(other.values);

    public double At(double x)
    {
        double place = PlaceOf(x);
        if (IsComplete)
        {
            return values[(int)Math.Round(place)];
        }

        int index = Math.Min((int)place, values.Length - 2);
        bool isStraight = index > 0 && index + 2 < values.Length
            && Math.Abs(Rise(index - 1) - Rise(index + 1)) <= MostBend * Math.Abs(Rise(index))
            && Math.Abs(Rise(index - 1) - Rise(index)) <= MostBend * Math.Abs(Rise(index));
        return !isStraight && function(Domain.Clamp(x)) is var exact && IsFinite(exact)
            ? exact
            : values[index] + ((place - index) * Rise(index));
    }

    /// <summary>Bounds on its values over an interval.</summary>
    public Interval Over(Interval x)
    {
        Interval ends = Interval.Only(At(x.Min)).Hull(Interval.Only(At(x.Max)));
        (int first, int last) = ((int)Math.Ceiling(PlaceOf(x.Min)), (int)PlaceOf(x.Max));
        return first <= last ? ends.Hull(heights.Of(first, last)) : ends;
    }

    /// <summary>Bounds on how its value changes as an argument within an interval moves by some amount.</summary>
    public Interval Change(Interval x, Interval move)
    {
        // A jump can come of the least move, so any move counts as a whole step.
        Interval reach = (x + move).Hull(x);
        int first = Math.Min((int)PlaceOf(reach.Min), values.Length - 2);
        Interval slopes = rises.Value.Of(first, Math.Max((int)Math.Ceiling(PlaceOf(reach.Max)) - 1, first));
        var steps =
            new Interval(Math.Floor((move.Min / step) + Lattice.Hair), Math.Ceiling((move.Max / step) - Lattice.Hair));
        return (slopes * steps).Hull(default);
    }

    private double PlaceOf(double x) => new Interval(0, values.Length - 1).Clamp((x - Domain.Min) / step);

    private double Rise(int index) => values[index + 1] - values[index];
}
