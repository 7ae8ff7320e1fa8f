using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;

namespace SmurfGen.Core.Interpolating;

/// <summary>A <see cref="UnaryDatapath"/> with segments, no chains and the sum output, to be fitted.</summary>
internal sealed record UnaryLayout(EquatableArray<Split> Splits, int SourceBits) : BlendLayout(Splits)
{
    public override int Clocks => 1 << SourceBits;

    public override int Gain => Clocks;

    public override int DroppedBits => 0;

    public override IEnumerable<int> Sizes => [.. base.Sizes, SourceBits];

    public override Datapath Datapath(int bits, int start) => new UnaryDatapath(
        CodeBits,
        SourceRegister.Cheapest(SourceBits),
        [.. Splits.Select((split, input) => new Segment(input, split.TopBits, WiringOf(input)))],
        Gate.Sum,
        bits,
        new Wiring([], 0));

    // With no chains the order of the source's values does not matter, so they are taken by counting.
    [MethodImpl(Hot.Loop)]
    protected override ulong[] Streams(int input, int[] codes, int words)
    {
        (int lowBits, int unread) = (Splits[input].LowBits, CodeBits - Splits[input].Bits);
        int[] numbers = WiringOf(input).Read(Arrays.Of(Clocks, clock => clock));
        ulong[] byLow = new ulong[words * ((1 << lowBits) + 1)], streams = new ulong[codes.Length * words];
        for (int clock = 0; clock < numbers.Length; clock++)
        {
            byLow[((numbers[clock] + 1) * words) + (clock >> 6)] |= 1UL << clock;
        }

        for (int at = words; at < byLow.Length; at++)
        {
            byLow[at] |= byLow[at - words];
        }

        for (int sample = 0; sample < codes.Length; sample++)
        {
            byLow.AsSpan(((codes[sample] >> unread) & ((1 << lowBits) - 1)) * words, words)
                .CopyTo(streams.AsSpan(sample * words));
        }

        return streams;
    }

    [MethodImpl(Hot.Loop)]
    protected override int Weigh(ulong clocks) => Binary.PopCount(clocks);

    /// <summary>
    /// The source's bits are dealt out in turn. An input's highest bits are its own, and its lowest are the others'
    /// highest. For two inputs that is Hammersley's point set, and inverting every other bit of one makes it Zaremba's,
    /// whose streams multiply most exactly.
    /// </summary>
    private Wiring WiringOf(int input)
    {
        int[] own = [.. Enumerable.Range(0, SourceBits).Where(bit => bit % Splits.Count == input)];
        int bits = Splits[input].LowBits;
        return new Wiring(
            [.. own.Concat(Enumerable.Range(0, SourceBits).Reverse().Except(own)).Take(bits).Reverse()],
            input % 2 == 0 ? 0 : 0x5555 & ((1 << bits) - 1));
    }
}
