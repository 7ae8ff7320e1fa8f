namespace SmurfGen.Core;

/// <summary>A closed interval: an input's domain or an output's range.</summary>
public readonly record struct Interval(double Min, double Max)
{
    public static Interval Unit => new(0, 1);

    public double Width => Max - Min;

    /// <summary>The value a share of the way up, never outside the interval.</summary>
    public double At(double share) => share >= 1 ? Max : Clamp(Min + (share * Width));

    /// <summary>The inverse of <see cref="At"/>; 0 for an interval of one point.</summary>
    public double ShareOf(double value) => Width > 0 ? (value - Min) / Width : 0;

    public double Clamp(double value) => value < Min ? Min : value > Max ? Max : value;
}
