using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>A <see cref="SerialDatapath"/> to be fitted.</summary>
internal sealed record SerialLayout(EquatableArray<Split> Splits, int Places, int RepeatedPlaces, int FractionBits)
    : BlendLayout(Splits)
{
    /// <summary>Idle clocks, to make up a length that the user set. The fit does not count them.</summary>
    public int SpareClocks { get; init; }

    public override int Clocks => SerialDatapath.ClocksFor(Places, RepeatedPlaces);

    public override int Gain => ((1 << Places) - 1) << FractionBits;

    public override int DroppedBits => Places - RepeatedPlaces;

    public override IEnumerable<int> Dimensions => [.. base.Dimensions, Places, FractionBits];

    // The clocks' weights add up to a little less than 1. A start of all ones makes that up at the top of a format.
    public override int Start(int bits, bool fixedPoint) =>
        fixedPoint ? (1 << Math.Min(DroppedBits, bits + FractionBits)) - 1 : 0;

    // For the same reason a segment's last code gives its very end, as the next segment's first does.
    public override int? RampBits(int input) => Splits[input].TopBits + Places;

    public override Datapath Datapath(int bits, int start) =>
        new SerialDatapath(Splits, Places, RepeatedPlaces, bits, FractionBits, start) { SpareClocks = SpareClocks };

    [MethodImpl(Hot.Loop)]
    protected override ulong[] Streams(int input, int[] codes, int words)
    {
        // The clocks on which each bit of the code is the stream.
        ulong[] clocks = new ulong[CodeBits];
        ulong[] streams = new ulong[codes.Length];
        var datapath = new SerialDatapath(Splits, Places, RepeatedPlaces, 1, FractionBits, 0);
        foreach (int clock in Enumerable.Range(0, Clocks).Where(clock => datapath.BitOn(clock, input) >= 0))
        {
            clocks[datapath.BitOn(clock, input)] |= 1UL << clock;
        }

        for (int sample = 0; sample < codes.Length; sample++)
        {
            for (int bit = 0; bit < clocks.Length; bit++)
            {
                streams[sample] |= clocks[bit] * (ulong)((codes[sample] >> bit) & 1);
            }
        }

        return streams;
    }

    [MethodImpl(Hot.Loop)]
    protected override int Weigh(ulong clocks) =>
        (((int)clocks & ((1 << DroppedBits) - 1)) + (Binary.PopCount(clocks >> DroppedBits) << DroppedBits))
        << FractionBits;
}
