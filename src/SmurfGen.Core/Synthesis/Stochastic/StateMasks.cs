using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// For one digit and a training set: the clocks that each sample spends in each state, as 64-bit words.
/// </summary>
internal sealed class StateMasks
{
    // Words kept per chain between calls. Beyond this, blocks of samples take turns in the same memory.
    private const int MostWords = 1 << 19;

    private readonly int states;
    private readonly int codeBits;
    private readonly int words;
    private readonly int blockSize;
    private readonly int[] codes;
    private readonly int[] steps;
    private readonly ulong[] byCode;
    private readonly ulong[][] slots;
    private readonly int[] blockInSlot;
    private (SourceRegister Source, Digit Digit)? loaded;

    public StateMasks(ChainShape shape, int states, int[] codes, int blockSize)
    {
        this.states = states;
        this.codes = codes;
        codeBits = shape.CodeBits;
        this.blockSize = blockSize;
        words = WordsIn(shape.StreamLength);
        steps = new int[shape.StreamLength * (states - 1)];
        byCode = new ulong[((1 << codeBits) + 1) * states * words];
        int slotSize = states * words * blockSize;
        slots = Arrays.Jagged<ulong>(Math.Max(1, Math.Min(codes.Length / blockSize, MostWords / slotSize)), slotSize);
        blockInSlot = new int[slots.Length];
    }

    public static int WordsIn(int streamLength) => (streamLength + 63) / 64;

    public ulong Word(int sample, int state, int word) => byCode[(((codes[sample] * states) + state) * words) + word];

    [MethodImpl(Hot.Loop)]
    public void Load(SourceRegister source, int[] sequence, Digit digit)
    {
        if (loaded == (source, digit))
        {
            return;
        }

        loaded = (source, digit);
        blockInSlot.AsSpan().Fill(-1);
        digit.Staircases(sequence, codeBits, steps);

        // Each step of the staircase moves one clock from a state to the next, for that code and all above it.
        ulong[] masks = byCode;
        int row = states * words;
        Array.Clear(masks, 0, masks.Length);
        for (int clock = 0, step = 0; clock < sequence.Length; clock++)
        {
            ulong bit = 1UL << clock;
            masks[clock >> 6] ^= bit;
            for (int at = clock >> 6; at < row - words; at += words, step++)
            {
                masks[(steps[step] * row) + at] ^= bit;
                masks[(steps[step] * row) + at + words] ^= bit;
            }
        }

        for (int at = row; at < masks.Length; at++)
        {
            masks[at] ^= masks[at - row];
        }
    }

    /// <summary>One state's masks for a block of samples, by word and then by sample.</summary>
    [MethodImpl(Hot.Loop)]
    public ReadOnlySpan<ulong> Block(int block, int state)
    {
        int slot = block % slots.Length;
        ulong[] gathered = slots[slot];
        if (blockInSlot[slot] != block)
        {
            blockInSlot[slot] = block;
            int row = states * words;
            ReadOnlySpan<int> blockCodes = codes.AsSpan(block * blockSize, blockSize);
            for (int at = 0; at < row; at++)
            {
                Span<ulong> line = gathered.AsSpan(at * blockSize, blockCodes.Length);
                for (int sample = 0; sample < blockCodes.Length; sample++)
                {
                    line[sample] = byCode[(blockCodes[sample] * row) + at];
                }
            }
        }

        return gathered.AsSpan(state * words * blockSize, words * blockSize);
    }
}
