using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// How the inputs' streams meet, which decides the shape of the surface within a cell. Independent streams make it
/// bilinear. Streams that are alike or opposite fold it along one diagonal or the other, which suits a ridge.
/// </summary>
internal enum Pairing
{
    Independent,
    Alike,
    Opposite,
}

/// <summary>A <see cref="UnaryDatapath"/> with segments, no chains and the sum output, to be fitted.</summary>
/// <param name="Splits">How each input is read.</param>
/// <param name="SourceBits">log₂ of the clocks.</param>
/// <param name="Pairing">How the streams meet.</param>
/// <param name="DitheredBits">The low bits of an entry that go through a θ-gate.</param>
internal sealed record UnaryLayout(EquatableArray<Split> Splits, int SourceBits, Pairing Pairing, int DitheredBits)
    : BlendLayout(Splits)
{
    public override int Clocks => 1 << SourceBits;

    public override int Gain => Clocks >> DitheredBits;

    // A θ-gate's count is off by about a third for each input whose stream it has to share the clocks with.
    public override double Noise => Math.Sqrt(
        (base.Noise * base.Noise) + (DitheredBits == 0 ? 0 : Splits.Count * Splits.Count / (9.0 * Gain * Gain)));

    /// <summary>The source's highest bits, which every input's number takes last.</summary>
    private Wiring GateNumber => new([.. Enumerable.Range(SourceBits - DitheredBits, DitheredBits)], 0);

    public override int DroppedBits => 0;

    public override IEnumerable<int> Dimensions => [.. base.Dimensions, SourceBits, -DitheredBits];

    public override Datapath Datapath(int bits, int start) => new UnaryDatapath(
        CodeBits,
        SourceRegister.Cheapest(SourceBits),
        [.. Splits.Select((split, input) => new Segment(input, split.TopBits, WiringOf(input)))],
        Gate.Sum,
        bits,
        GateNumber);

    public override double Coefficient(int entry, int key) => (double)key / Clocks;

    [MethodImpl(Hot.Loop)]
    public override void Changes(int entry, int from, int to, Influence influence, int[] changes)
    {
        base.Changes(entry, from >> DitheredBits, to >> DitheredBits, influence, changes);
        if (influence.Details[entry] is { } passed)
        {
            int values = 1 << DitheredBits;
            for (int index = 0, at = 0; at < passed.Count; index++, at += values)
            {
                changes[index] += passed[at + (to & (values - 1))] - passed[at + (from & (values - 1))];
            }
        }
    }

    protected override ulong[][] Gates(int words)
    {
        ulong[] byLevel = ClocksBelow(GateNumber, words);
        return Arrays.Of(
            DitheredBits == 0 ? 0 : 1 << DitheredBits, level => byLevel.AsSpan(level * words, words).ToArray());
    }

    [MethodImpl(Hot.Loop)]
    protected override ulong[] Streams(int input, int[] codes, int words)
    {
        int lowBits = Splits[input].LowBits;
        int unread = CodeBits - Splits[input].Bits;
        ulong[] byLow = ClocksBelow(WiringOf(input), words);
        ulong[] streams = new ulong[codes.Length * words];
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
    /// For each level, the words of the clocks whose number is below it. With no chains the order of the source's
    /// values does not matter, so they are taken by counting.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private ulong[] ClocksBelow(Wiring wiring, int words)
    {
        int[] numbers = wiring.Read(Arrays.Of(Clocks, clock => clock));
        ulong[] byLevel = new ulong[words * ((1 << wiring.Bits) + 1)];
        for (int clock = 0; clock < numbers.Length; clock++)
        {
            byLevel[((numbers[clock] + 1) * words) + (clock >> 6)] |= 1UL << clock;
        }

        for (int at = words; at < byLevel.Length; at++)
        {
            byLevel[at] |= byLevel[at - words];
        }

        return byLevel;
    }

    /// <summary>
    /// For independent streams the source's bits are dealt out in turn. An input's highest bits are its own, and its
    /// lowest are the others' highest. For two inputs that is Hammersley's point set, and inverting every other bit of
    /// one makes it Zaremba's, whose streams multiply most exactly.
    /// </summary>
    private Wiring WiringOf(int input)
    {
        int[] inputBits = [.. Enumerable.Range(0, SourceBits)
            .Where(bit => bit % Splits.Count == input || Pairing != Pairing.Independent)];
        int bits = Splits[input].LowBits;
        return new Wiring(
            [.. inputBits.Concat(Enumerable.Range(0, SourceBits).Reverse().Except(inputBits)).Take(bits).Reverse()],
            input % 2 == 0 || Pairing == Pairing.Alike
                ? 0
                : (Pairing == Pairing.Opposite ? ~0 : 0x5555) & ((1 << bits) - 1));
    }
}
