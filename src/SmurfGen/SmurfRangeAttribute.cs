namespace SmurfGen;

/// <summary>
/// On a parameter, its domain (0 to 1 by default). On the return value or an <c>out</c> parameter, the range beyond
/// which both the function and the circuit's result saturate.
/// </summary>
/// <param name="min">The lower end.</param>
/// <param name="max">The upper end, above <paramref name="min"/>.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.ReturnValue, Inherited = false)]
public sealed class SmurfRangeAttribute(double min, double max) : Attribute
{
    /// <summary>The lower end.</summary>
    public double Min { get; } = min;

    /// <summary>The upper end.</summary>
    public double Max { get; } = max;
}
