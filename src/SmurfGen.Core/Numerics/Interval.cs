namespace SmurfGen.Core.Numerics;

/// <summary>A closed interval, such as a domain or a range, with the arithmetic that bounds a result.</summary>
public readonly record struct Interval(double Min, double Max)
{
    public static Interval Unit => new(0, 1);

    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => Max - Min;

    /// <summary>The largest absolute value.</summary>
    public double Size => Math.Max(-Min, Max);

    /// <summary>The absolute values.</summary>
    public Interval Sizes => new(Math.Max(Math.Max(Min, -Max), 0), Size);

    /// <summary>The square roots, of which a negative value's is 0.</summary>
    public Interval Roots => new(Math.Sqrt(Math.Max(Min, 0)), Math.Sqrt(Math.Max(Max, 0)));

    public static Interval operator +(Interval a, Interval b) => new(a.Min + b.Min, a.Max + b.Max);

    public static Interval operator +(Interval a, double b) => new(a.Min + b, a.Max + b);

    public static Interval operator -(Interval a, Interval b) => new(a.Min - b.Max, a.Max - b.Min);

    public static Interval operator *(double a, Interval b) =>
        a == 0 ? default : a > 0 ? new(a * b.Min, a * b.Max) : new(a * b.Max, a * b.Min);

    public static Interval operator *(Interval a, Interval b) => Times(a.Min, b).Hull(Times(a.Max, b));

    public static Interval operator /(Interval a, Interval b) =>
        a == default ? a
        : b.Min > 0 || b.Max < 0 ? Over(a, b.Min).Hull(Over(a, b.Max))
        : b.Min == 0 && b.Max > 0 ? Over(a, b.Max).Hull(Times(double.PositiveInfinity, a))
        : Everything;

    public static Interval Only(double value) => new(value, value);

    /// <summary>From the least of some values to the greatest, without those that are not finite.</summary>
    public static Interval Spanning(IEnumerable<double> values) => values.Where(PortableMath.IsFinite)
        .Select(Only).DefaultIfEmpty().Aggregate((all, one) => all.Hull(one));

    public bool Contains(double value) => value >= Min && value <= Max;

    public bool Contains(Interval other) => other.Min >= Min && other.Max <= Max;

    /// <summary>The same with a margin at each end.</summary>
    public Interval Widened(double margin) => new(Min - margin, Max + margin);

    /// <summary>The part that lies in another interval. Its ends cross if there is none.</summary>
    public Interval Intersect(Interval other) =>
        new(other.Min > Min ? other.Min : Min, other.Max < Max ? other.Max : Max);

    /// <summary>The least interval that holds both.</summary>
    public Interval Hull(Interval other) =>
        new(Min < other.Min ? Min : other.Min, Max > other.Max ? Max : other.Max);

    /// <summary>The part that lies in another interval, or else the nearest end of this one.</summary>
    public Interval Within(Interval other) => new(Clamp(other.Min), Clamp(other.Max));

    /// <summary>The value a share of the way up, never outside the interval.</summary>
    public double At(double share) => share >= 1 ? Max : Clamp(Min + (share * Width));

    /// <summary>The inverse of <see cref="At"/>; 0 for an interval of one point.</summary>
    public double ShareOf(double value) => Width > 0 ? (value - Min) / Width : 0;

    public double Clamp(double value) => value < Min ? Min : value > Max ? Max : value;

    // A record would print its Sizes, and theirs, without end.
    public override string ToString() => FormattableString.Invariant($"[{Min}, {Max}]");

    // Dividing the ends rounds them as a program's own division does, which a reciprocal would not.
    private static Interval Over(Interval a, double b) =>
        double.IsInfinity(b) ? default : Only(a.Min / b).Hull(Only(a.Max / b));

    // Nothing times infinity is nothing, since no value is infinite.
    private static Interval Times(double a, Interval b) => Only(b.Min == 0 || a == 0 ? 0 : a * b.Min)
        .Hull(Only(b.Max == 0 || a == 0 ? 0 : a * b.Max));
}
