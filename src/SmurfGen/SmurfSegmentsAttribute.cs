namespace SmurfGen;

/// <summary>
/// Splits one input's domain into equal segments. Its top bits choose one, and only its low bits make a stream.
/// </summary>
/// <param name="segments">A power of two.</param>
[AttributeUsage(AttributeTargets.Parameter, Inherited = false)]
public sealed class SmurfSegmentsAttribute(int segments) : Attribute
{
    /// <summary>The number of segments.</summary>
    public int Segments { get; } = segments;
}
