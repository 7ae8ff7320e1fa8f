namespace SmurfGen;

/// <summary>
/// Gives a parameter's or the result's port a fixed-point format of up to 24 bits: <c>u</c> or <c>s</c>, the integer
/// bits with the sign among them, and any fraction bits, as in <c>u8</c> or <c>s1.7</c>.
/// </summary>
/// <param name="formats">One format; for a tuple, one for all of its elements or one for each.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.ReturnValue, Inherited = false)]
public sealed class SmurfFormatAttribute(params string[] formats) : Attribute
{
    /// <summary>The formats, as written.</summary>
    public IReadOnlyList<string> Formats { get; } = formats;
}
