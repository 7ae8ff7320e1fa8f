using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Circuits.Positional;

/// <summary>How an input's code is read: the top bits choose a segment, and the next are a place within it.</summary>
public readonly record struct Split(int TopBits, int LowBits)
{
    public int Bits => TopBits + LowBits;
}

/// <summary>A datapath in which each bit of a code has its own binary weight. It is not stochastic.</summary>
public abstract record PositionalDatapath(EquatableArray<Split> Splits, int EntryBits)
    : Datapath(Math.Max(Splits.Max(split => split.Bits), 1), EntryBits)
{
    public override bool IsStochastic => false;

    public override string GateName => "sum";

    protected string Segments => $"{string.Join(" × ", Splits.Select(split => 1 << split.TopBits))} segments";

    public override int SegmentsOf(int input) => 1 << Splits[input].TopBits;

    /// <summary>Where in the code an input's low bit is, counting from 1 for the one worth half a segment.</summary>
    protected int BitOf(int input, int place) => CodeBits - Splits[input].TopBits - place;
}
