using System.ComponentModel;

namespace SmurfGen.Runtime;

/// <summary>One chain of a circuit. For generated code only.</summary>
/// <param name="input">The input whose code drives it.</param>
/// <param name="states">Its number of states.</param>
/// <param name="initialState">Its state on the first clock.</param>
/// <param name="number">What its comparator makes of the source register.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class KernelChain(int input, int states, int initialState, Func<int, int> number)
{
    internal int Input => input;

    internal int States => states;

    internal int InitialState => initialState;

    internal Func<int, int> Number => number;
}
