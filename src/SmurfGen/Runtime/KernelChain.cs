namespace SmurfGen.Runtime;

/// <summary>One digit of a codeword.</summary>
internal sealed class KernelChain
{
    /// <summary>One of a circuit's digits.</summary>
    public KernelChain(CircuitDescriptor circuit, int index)
    {
        int[] digit = circuit.Digits[index];
        Input = digit[0];
        TopBits = digit[1];
        UnreadBits = circuit.CodeBits - TopBits - digit[2];
        States = digit[3];
        InitialState = digit[4];
        Number = circuit.Numbers[index];
    }

    /// <summary>The input whose code drives it.</summary>
    public int Input { get; }

    /// <summary>The bits of the code that choose a segment.</summary>
    public int TopBits { get; }

    /// <summary>The bits of the code below those that make the stream.</summary>
    public int UnreadBits { get; }

    public int States { get; }

    public int InitialState { get; }

    /// <summary>What its comparator makes of the source register.</summary>
    public Func<int, int> Number { get; }

    /// <summary>The steps within a segment. A digit of one state has no chain, and takes the stream's bit.</summary>
    public int Rungs => Math.Max(States - 1, 1);

    public int Radix => (Rungs << TopBits) + 1;
}
