using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits;

/// <summary>The bounds and defaults of the settings.</summary>
public static class Limits
{
    /// <summary>The most inputs of a method, a fitted block and a stream core.</summary>
    public const int MaxInputs = 6;

    /// <summary>The most inputs of a circuit.</summary>
    public const int MaxCircuitInputs = 32;

    public const int MaxBlocks = 1024;

    /// <summary>The most combinations of input codes on every one of which a guarantee is checked.</summary>
    public const int MaxCheckedCodes = 1 << 20;

    /// <summary>The most clocks of a whole circuit: eight of the longest streams, one after another.</summary>
    public const int MaxClocks = 8 * MaxStreamLength;

    /// <summary>The widest value between blocks, and the widest word within one. A sum of two fits a long.</summary>
    public const int MaxLinkBits = 62;

    /// <summary>The widest result of a circuit, and the widest entry of a look-up. It is held in an int.</summary>
    public const int MaxResultBits = 30;

    /// <summary>The most arguments of a block: one for each bit that it can give.</summary>
    public const int MaxArguments = MaxLinkBits;

    /// <summary>The most bits of argument that a curve tells apart.</summary>
    public const int MaxCurveBits = 16;

    /// <summary>The bits of a curve's argument together with those of an input that chooses the curve.</summary>
    public const int MaxChosenCurveBits = 19;

    public const int MaxOutputs = 8;

    /// <summary>The most codewords of a circuit with chains, and of a stream core.</summary>
    public const int MaxWeights = 1024;

    /// <summary>The most entries in the table of a circuit that interpolates.</summary>
    public const int MaxEntries = 8192;

    /// <summary>The most entries in a table for a run of low bits. Beyond it, a plane's adders are smaller.</summary>
    public const int MaxGroupEntries = 1024;

    /// <summary>The most such tables: one for each bit of the codes.</summary>
    public const int MaxGroups = 62;

    /// <summary>The most steps on one digit's ladder that the tuner of chains has the memory for.</summary>
    public const int MaxRungs = 64;

    public const int DefaultSegments = 4;
    public const int MaxSegments = 4096;

    public const int MinStates = 2;
    public const int DefaultStates = 4;
    public const int MaxStates = 16;

    public const int MinStreamLength = 16;
    public const int DefaultStreamLength = 256;
    public const int MaxStreamLength = 4096;

    /// <summary>Without chains a stream needs no time to settle, and is as short as an LFSR can be.</summary>
    public const int MinUnaryClocks = 4;

    public const int DefaultBinaryClocks = 8;
    public const int MaxBinaryClocks = 24;

    public const int MinThresholdBits = 2;
    public const int MaxThresholdBits = 12;

    /// <summary>The widest entries of a circuit that interpolates.</summary>
    public const int MaxEntryBits = 20;

    /// <summary>Every sum is held in an int.</summary>
    public const int MaxSumBits = 30;

    /// <summary>The widest code of a fitted block. The run-time library packs all of its codes in a long.</summary>
    public static int MaxCodeBits(int inputs) => Math.Min(MaxCurveBits, 62 / inputs);

    /// <summary>The widest argument of a curve, with so many bits on top that choose the curve.</summary>
    public static int MaxArgumentBits(int choiceBits) => Math.Min(MaxCurveBits + choiceBits, MaxChosenCurveBits);

    /// <summary>Every stream length of a circuit with chains, shortest first.</summary>
    public static IEnumerable<int> StreamLengths =>
        Enumerable.Range(0, Binary.Width(MaxStreamLength)).Select(bits => 1 << bits)
            .Where(length => length >= MinStreamLength);
}
