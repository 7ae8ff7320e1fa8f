using System.ComponentModel;

namespace SmurfGen.Runtime;

/// <summary>One digit of a codeword. It is public for code that release 0.1 generated.</summary>
/// <param name="input">The input whose code drives it.</param>
/// <param name="states">Its number of states.</param>
/// <param name="initialState">Its state on the first clock.</param>
/// <param name="number">What its comparator makes of the source register.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class KernelChain(int input, int states, int initialState, Func<int, int> number)
{
    internal int Input => input;

    internal int States => states;

    /// <summary>The bits of the code that choose a segment.</summary>
    internal int TopBits { get; set; }

    /// <summary>The bits of the code below those that make the stream.</summary>
    internal int UnreadBits { get; set; }

    /// <summary>The steps within a segment. A digit of one state has no chain, and takes the stream's bit.</summary>
    internal int Rungs => Math.Max(states - 1, 1);

    internal int Radix => (Rungs << TopBits) + 1;

    internal int InitialState => initialState;

    internal Func<int, int> Number => number;
}
