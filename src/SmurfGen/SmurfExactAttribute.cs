namespace SmurfGen;

/// <summary>A point at which the circuit must give the exact value, rounded to the result's format.</summary>
/// <param name="inputs">A value for each parameter, in order.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class SmurfExactAttribute(params double[] inputs) : Attribute
{
    /// <summary>A value for each parameter.</summary>
    public IReadOnlyList<double> Inputs { get; } = inputs;
}
