namespace SmurfGen;

/// <summary>Gives one input its own number of states. Several numbers give it several chains.</summary>
/// <param name="states">The states of each chain, from 2 to 16.</param>
[AttributeUsage(AttributeTargets.Parameter, Inherited = false)]
public sealed class SmurfStatesAttribute(params int[] states) : Attribute
{
    /// <summary>The states of each chain.</summary>
    public IReadOnlyList<int> States { get; } = states;
}
