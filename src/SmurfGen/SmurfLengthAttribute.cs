namespace SmurfGen;

/// <summary>
/// Gives an array or span parameter its length. Each element is an input with a port of its own, numbered from 0, and
/// has the parameter's other attributes.
/// </summary>
/// <param name="length">The number of elements. A method has at most 32 inputs in all.</param>
[AttributeUsage(AttributeTargets.Parameter, Inherited = false)]
public sealed class SmurfLengthAttribute(int length) : Attribute
{
    /// <summary>The number of elements.</summary>
    public int Length { get; } = length;
}
