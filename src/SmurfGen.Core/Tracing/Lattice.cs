namespace SmurfGen.Core.Tracing;

/// <summary>
/// The values that something can have: the anchor plus whole steps. A step of 0 stands for any real number, and an
/// infinite one for the anchor alone.
/// </summary>
internal readonly record struct Lattice(double Step, double Anchor)
{
    /// <summary>A count of steps that is this near to a whole number is taken for one.</summary>
    public const double Hair = 1e-6;

    // A common step is looked for down to this share of the larger number. Below it, doubles cannot tell.
    private const double FinestShare = 1.0 / (1 << 22);

    public static Lattice Whole => new(1, 0);

    /// <summary>Whether 0 is one of its values, or would be in a wider range.</summary>
    public bool HasZero => Step > 0 && IsWhole(double.IsInfinity(Step) ? Anchor : Anchor / Step);

    /// <summary>Whether doubles add its values without rounding.</summary>
    public bool IsBinary => Step > 0 && Step / FinestShare % 1 == 0 && Anchor / FinestShare % 1 == 0;

    public static Lattice operator +(Lattice a, Lattice b) => new(CommonStep(a.Step, b.Step), a.Anchor + b.Anchor);

    public static Lattice operator *(double a, Lattice b) => new(Math.Abs(a) * b.Step, a * b.Anchor);

    public static bool IsWhole(double count) => Math.Abs(count - Math.Round(count)) < Hair;

    /// <summary>Euclid's greatest common divisor of two steps; 0 if they have none.</summary>
    public static double CommonStep(double a, double b)
    {
        (double large, double small) = (Math.Max(a, b), Math.Min(a, b));
        if (small == 0 || double.IsInfinity(large) || large % small == 0)
        {
            return small;
        }

        (a, b) = (large, small);
        while (b > large * FinestShare)
        {
            (a, b) = (b, Math.Abs(Math.IEEERemainder(a, b)));
        }

        double step = large / Math.Round(large / a);
        return IsWhole(small / step) && small / step > Hair ? step : 0;
    }

    /// <summary>The values of both.</summary>
    public Lattice Union(Lattice other) => this with
    {
        Step = CommonStep(
            CommonStep(Step, other.Step),
            Anchor == other.Anchor ? double.PositiveInfinity : Math.Abs(Anchor - other.Anchor)),
    };

    /// <summary>From the first of its values in a range to the last. The ends cross if the range holds none.</summary>
    public Interval Within(Interval range) => Step == 0 || double.IsInfinity(Step) ? range : new(
        Anchor + (Step * Math.Ceiling(((range.Min - Anchor) / Step) - Hair)),
        Anchor + (Step * Math.Floor(((range.Max - Anchor) / Step) + Hair)));
}
