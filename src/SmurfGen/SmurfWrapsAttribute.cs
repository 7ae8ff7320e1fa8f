namespace SmurfGen;

/// <summary>
/// The result is an angle, and the span of its format is one turn. It wraps at the format's ends, where other results
/// saturate, and its errors are measured around the circle.
/// </summary>
[AttributeUsage(AttributeTargets.ReturnValue, Inherited = false)]
public sealed class SmurfWrapsAttribute : Attribute;
