namespace SmurfGen.Core.Targets;

/// <summary>How much longer a stated period is than the likeliest, so that few circuits miss it.</summary>
/// <param name="Factor">The ratio of the two, unless the period is short.</param>
/// <param name="ShortPeriod">
/// In nanoseconds. Below this, one unlucky route or buffer is a larger share of a path, and many paths are nearly the
/// longest.
/// </param>
/// <param name="Trust">The share of any time below that which is counted as saved.</param>
public sealed record Margin(double Factor, double ShortPeriod = 0, double Trust = 1)
{
    public double Stated(double likeliest) =>
        Factor * Math.Max(likeliest, ShortPeriod - (Trust * (ShortPeriod - likeliest)));

    /// <summary>The inverse of <see cref="Stated"/>.</summary>
    public double Likeliest(double stated) =>
        Math.Min(stated / Factor, ShortPeriod - ((ShortPeriod - (stated / Factor)) / Trust));
}
