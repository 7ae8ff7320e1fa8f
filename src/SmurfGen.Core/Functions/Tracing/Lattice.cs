using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// The values that something can have: the anchor plus whole steps. A step of 0 stands for any real number, and an
/// infinite one for the anchor alone.
/// </summary>
internal readonly record struct Lattice(double Step, double Anchor)
{
    /// <summary>A count of steps that is this near to a whole number is taken for one.</summary>
    public const double Epsilon = 1e-6;

    // A common step is looked for down to this share of the larger number. Below it, doubles cannot tell.
    private const double FinestShare = 1.0 / (1 << 22);

    // What the rounding of doubles can do to a step or an anchor, as a share of it.
    private const double RoundingShare = 1e-12;

    public static Lattice Whole => new(1, 0);

    /// <summary>Whether 0 is one of its values, or would be in a wider range.</summary>
    public bool HasZero => Step > 0 && Divides(double.IsInfinity(Step) ? 1 : Step, Anchor);

    /// <summary>Whether doubles add its values without rounding.</summary>
    public bool IsBinary => Step > 0 && IsShort(Step) && IsShort(Anchor);

    public static Lattice operator +(Lattice a, Lattice b) => new(ExactStep(a.Step, b.Step), a.Anchor + b.Anchor);

    public static Lattice operator *(double a, Lattice b) => new(Math.Abs(a) * b.Step, a * b.Anchor);

    public static bool IsWhole(double count) => Math.Abs(count - Math.Round(count)) < Epsilon;

    /// <summary>Euclid's greatest common divisor of two steps, to within a hair; 0 if they have none.</summary>
    public static double CommonStep(double a, double b)
    {
        double large = Math.Max(a, b);
        double small = Math.Min(a, b);
        if (small == 0 || double.IsInfinity(large) || large % small == 0)
        {
            return small;
        }

        a = large;
        b = small;
        while (b > large * FinestShare)
        {
            (a, b) = (b, Math.Abs(Math.IEEERemainder(a, b)));
        }

        double step = large / Math.Round(large / a);
        return IsWhole(small / step) && small / step > Epsilon ? step : 0;
    }

    /// <summary>The values of both.</summary>
    public Lattice Union(Lattice other) => this with
    {
        Step = ExactStep(
            ExactStep(Step, other.Step),
            Anchor == other.Anchor ? double.PositiveInfinity : Math.Abs(Anchor - other.Anchor)),
    };

    /// <summary>From the first of its values in a range to the last. The ends cross if the range holds none.</summary>
    public Interval Within(Interval range) => Step == 0 || double.IsInfinity(Step) ? range : new(
        Anchor + (Step * Math.Ceiling(((range.Min - Anchor) / Step) - Epsilon)),
        Anchor + (Step * Math.Floor(((range.Max - Anchor) / Step) + Epsilon)));

    private static bool IsShort(double value) => value / FinestShare % 1 == 0;

    private static bool Divides(double step, double value) => IsShort(step) && IsShort(value)
        ? value % step == 0
        : Math.Abs(Math.IEEERemainder(value, step)) <= RoundingShare * Math.Max(Math.Abs(value), step);

    /// <summary>A common step that only rounding can be off by, since bounds rest on it.</summary>
    private static double ExactStep(double a, double b)
    {
        if (a > 0 && b > 0 && IsShort(a) && IsShort(b))
        {
            while (b > 0)
            {
                (a, b) = (b, a % b);
            }

            return a;
        }

        double step = CommonStep(a, b);
        return step == 0 || double.IsInfinity(Math.Max(a, b)) || Divides(step, Math.Min(a, b)) ? step : 0;
    }
}
