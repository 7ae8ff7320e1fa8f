using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Which clocks each training sample spends in each codeword, for one choice of source and chains.</summary>
internal sealed class Occupancy
{
    // A block of samples holds about this many words of clocks a state, which stay in the cache.
    private const int WordsPerBlock = 512;

    private readonly int[] radices;
    private readonly int words;
    private readonly int blockSize;
    private readonly int samples;
    private readonly StateMasks[] masks;
    private readonly ulong[][] partials;
    private readonly ulong[] ones;
    private readonly Tally tally;
    private readonly CancellationToken cancellation;
    private SourceRegister? source;

    public Occupancy(ChainShape shape, TrainingSet set, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        radices = [.. shape.Radices];
        words = StateMasks.WordsIn(shape.StreamLength);
        samples = set.Count;
        blockSize = Math.Min(samples & -samples, Math.Max(TrainingSet.Granule, WordsPerBlock / words));
        masks = [.. shape.Digits.Select((digit, index) =>
            new StateMasks(shape, radices[index], set.Codes[digit.Input], blockSize))];
        partials = Arrays.Jagged<ulong>(radices.Length, words * blockSize);
        partials[radices.Length - 1].AsSpan().Fill(ulong.MaxValue);
        ones = new ulong[words * blockSize];
        tally = new Tally(words, blockSize);
        Columns = Arrays.Jagged<double>(shape.Codewords, samples);
    }

    /// <summary>How many clocks, by codeword and sample.</summary>
    public double[][] Columns { get; }

    /// <summary>The source's value on each clock.</summary>
    public int[] Sequence { get; private set; } = [];

    public void Load(SourceRegister newSource, EquatableArray<Digit> chains)
    {
        if (source != newSource)
        {
            source = newSource;
            Sequence = newSource.Sequence();
        }

        for (int chain = 0; chain < masks.Length; chain++)
        {
            masks[chain].Load(newSource, Sequence, chains[chain]);
        }

        for (int block = 0; block * blockSize < samples; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            Visit(block, radices.Length - 1, 0, gates: null);
        }
    }

    /// <summary>
    /// A θ-gate's count for every sample, given the clocks on which each codeword's gate gives a one.
    /// </summary>
    public void CountOnes(ulong[][] gates, double[] counts)
    {
        for (int block = 0; block * blockSize < samples; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(ones, 0, ones.Length);
            Visit(block, radices.Length - 1, 0, gates);
            tally.Count(ones, ones, counts.AsSpan(block * blockSize, blockSize));
        }
    }

    /// <summary>How many of the clocks in which two gate masks differ each sample spends in a codeword.</summary>
    [MethodImpl(Hot.Loop)]
    public void CountDifference(int codeword, ulong[] gate, ulong[] otherGate, double[] counts)
    {
        int[] digits = new int[radices.Length];
        for (int chain = 0; chain < digits.Length; chain++)
        {
            codeword = Math.DivRem(codeword, radices[chain], out digits[chain]);
        }

        int[] changed = [.. Enumerable.Range(0, words).Where(word => gate[word] != otherGate[word])];
        for (int sample = 0; sample < samples; sample++)
        {
            int count = 0;
            foreach (int word in changed)
            {
                ulong spent = gate[word] ^ otherGate[word];
                for (int chain = 0; chain < digits.Length; chain++)
                {
                    spent &= masks[chain].Word(sample, digits[chain], word);
                }

                count += Binary.PopCount(spent);
            }

            counts[sample] = count;
        }
    }

    private static ReadOnlySpan<Vector<ulong>> Vectors(ReadOnlySpan<ulong> span) =>
        MemoryMarshal.Cast<ulong, Vector<ulong>>(span);

    /// <summary>
    /// Walks the codewords from the top digit down; partials[chain] holds the AND of the chains above.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Visit(int block, int chain, int prefix, ulong[][]? gates)
    {
        for (int state = 0; state < radices[chain]; state++)
        {
            ReadOnlySpan<ulong> inState = masks[chain].Block(block, state);
            int codeword = (prefix * radices[chain]) + state;
            if (chain > 0)
            {
                ReadOnlySpan<Vector<ulong>> a = Vectors(partials[chain]);
                ReadOnlySpan<Vector<ulong>> b = Vectors(inState);
                Span<Vector<ulong>> both = MemoryMarshal.Cast<ulong, Vector<ulong>>(partials[chain - 1].AsSpan());
                for (int i = 0; i < both.Length; i++)
                {
                    both[i] = a[i] & b[i];
                }

                Visit(block, chain - 1, codeword, gates);
            }
            else if (gates is null)
            {
                tally.Count(partials[0], inState, Columns[codeword].AsSpan(block * blockSize, blockSize));
            }
            else
            {
                Select(Vectors(partials[0]), Vectors(inState), gates[codeword]);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Select(ReadOnlySpan<Vector<ulong>> a, ReadOnlySpan<Vector<ulong>> b, ulong[] gate)
    {
        Span<Vector<ulong>> output = MemoryMarshal.Cast<ulong, Vector<ulong>>(ones.AsSpan());
        int perWord = output.Length / words;
        for (int word = 0, i = 0; word < words; word++)
        {
            var open = new Vector<ulong>(gate[word]);
            for (int end = i + perWord; i < end; i++)
            {
                output[i] |= a[i] & b[i] & open;
            }
        }
    }
}
