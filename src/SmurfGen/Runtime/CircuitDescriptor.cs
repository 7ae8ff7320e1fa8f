using System.ComponentModel;

namespace SmurfGen.Runtime;

/// <summary>
/// All that generated code tells the library of a circuit. For generated code only. A change to the meaning of
/// a member needs a new version.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CircuitDescriptor
{
    private const int Version = 2;

    /// <summary>Throws if the code was generated for another library than this one.</summary>
    public CircuitDescriptor(int version)
    {
        if (version != Version)
        {
            string cure = version > Version
                ? "Update the SmurfGen package."
                : "Build the assembly that holds it again, with the SmurfGen package that this program uses.";
            throw new NotSupportedException(
                $"This code was generated for version {version} of SmurfGen's circuit descriptor, but the SmurfGen "
                + $"library in use reads version {Version}. {cure}");
        }
    }

    /// <summary>The width of every input's code.</summary>
    public int CodeBits { get; set; }

    /// <summary>Clocks per result.</summary>
    public int Clocks { get; set; }

    /// <summary>For each input: the ends of its domain.</summary>
    public double[][] Domains { get; set; } = [];

    /// <summary>
    /// Unless empty, for each input: nothing, or its fraction bits, its least and greatest raw numbers, the raw number
    /// of code 0, and the shift to the left from there to a code.
    /// </summary>
    public int[][] InputFormats { get; set; } = [];

    /// <summary>For each output: what a raw result of 0 stands for, and each step from there.</summary>
    public double[][] Scales { get; set; } = [];

    /// <summary>
    /// Unless empty, for each output: nothing, or its least and greatest raw results, the raw result of count 0, and
    /// the count's shift to the left. A further 1 says that the result wraps between the first two.
    /// </summary>
    public int[][] ResultFormats { get; set; } = [];

    /// <summary>Each output's table in turn.</summary>
    public int[] Entries { get; set; } = [];

    /// <summary>The low bits of the total that are not in the count.</summary>
    public int DroppedBits { get; set; }

    /// <summary>
    /// Of a stochastic circuit, for each digit of the codeword: its input, the bits that choose its segment, the bits
    /// that make its stream, its chain's states or 1 for none, and the chain's first state.
    /// </summary>
    public int[][] Digits { get; set; } = [];

    /// <summary>The source register on the first clock.</summary>
    public int FirstSource { get; set; }

    /// <summary>The source register's step.</summary>
    public Func<int, int>? NextSource { get; set; }

    /// <summary>What each digit's comparator makes of the source register.</summary>
    public Func<int, int>[] Numbers { get; set; } = [];

    /// <summary>What the output gate makes of it; null for a gate that has no number.</summary>
    public Func<int, int>? GateNumber { get; set; }

    /// <summary>
    /// The low bits of a threshold that add 1 when that number is below them. The rest are added as they are.
    /// </summary>
    public int ComparedBits { get; set; }

    /// <summary>Of any other circuit: each output's count, given the packed codes.</summary>
    public Func<long, int>[] Counts { get; set; } = [];

    /// <summary>For each of the stream core's chains: its input and its states.</summary>
    public int[][] CoreChains { get; set; } = [];

    /// <summary>Each output's steady-state weights in turn.</summary>
    public double[] Weights { get; set; } = [];

    /// <summary>What weights 0 and 1 stand for.</summary>
    public double[] WeightRange { get; set; } = [];
}
