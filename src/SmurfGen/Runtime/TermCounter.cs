#if NET
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace SmurfGen.Runtime;

/// <summary>
/// Adds up the terms of a circuit that is not stochastic; with AVX2, for eight sets of codes at a time.
/// </summary>
internal sealed class TermCounter : Counter
{
    private readonly int[] entries;
    private readonly int length, start, droppedBits, codeBits;
    private readonly (int Shift, int Mask, int Stride)[] cells;
    private readonly (int Offset, int Left, int Right, (int Bit, int Stride)[] Taps)[] terms;

    public TermCounter(CircuitDescriptor circuit)
    {
        (entries, start, droppedBits, codeBits) =
            (circuit.Entries, circuit.Start, circuit.DroppedBits, circuit.CodeBits);
        length = entries.Length / circuit.Scales.Length;
        cells =
        [
            .. circuit.Cells.Select((cell, input) => (((input + 1) * codeBits) - cell[0], (1 << cell[0]) - 1, cell[1])),
        ];
        terms = Array.ConvertAll(circuit.Terms, term => (
            term[0],
            Math.Max(term[1], 0),
            Math.Max(-term[1], 0),
            Enumerable.Range(1, (term.Length / 2) - 1).Select(tap => (term[2 * tap], term[(2 * tap) + 1])).ToArray()));

        // The vector path reads the table unchecked, so the farthest index is checked here.
        int farthest =
            cells.Sum(cell => cell.Mask * cell.Stride) + terms.Max(t => t.Offset + t.Taps.Sum(tap => tap.Stride));
        if (farthest >= length || circuit.Terms.Any(t => t[0] < 0 || t.Skip(2).Any(n => n < 0))
            || cells.Any(c => c.Stride < 0))
        {
            throw new ArgumentException("The descriptor's terms reach beyond its entries.", nameof(circuit));
        }

        long largest = entries.Max();
        MaxCount = (start + terms.Sum(term => largest << term.Left >> term.Right)) >> droppedBits;
    }

    /// <summary>A bound on every count.</summary>
    public long MaxCount { get; }

#if NET
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
#endif
    public override int Count(int output, long codes)
    {
        int cell = output * length, total = start;
        foreach ((int shift, int mask, int stride) in cells)
        {
            cell += ((int)(codes >> shift) & mask) * stride;
        }

        for (int at = 0; at < terms.Length; at++)
        {
            ref readonly var term = ref terms[at];
            int index = cell + term.Offset;
            foreach ((int bit, int stride) in term.Taps)
            {
                index += ((int)(codes >> bit) & 1) * stride;
            }

            total += entries[index] << term.Left >> term.Right;
        }

        return total >> droppedBits;
    }

#if NET
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Count(int output, ReadOnlySpan<long> codes, Span<int> counts)
    {
        int done = Avx2.IsSupported ? codes.Length & -Vector256<int>.Count : 0;
        ReadOnlySpan<Vector256<long>> from = MemoryMarshal.Cast<long, Vector256<long>>(codes[..done]);
        Span<Vector256<int>> to = MemoryMarshal.Cast<int, Vector256<int>>(counts[..done]);
        fixed (int* table = entries.AsSpan(output * length, length))
        {
            for (int i = 0; i < to.Length; i++)
            {
                Vector256<long> first = from[2 * i], second = from[(2 * i) + 1];
                Vector256<int> low =
                    Vector256.Narrow(first, second), high = Vector256.Narrow(first >>> 32, second >>> 32);
                Vector256<int> cell = Vector256<int>.Zero, total = Vector256.Create(start);
                foreach ((int shift, int mask, int stride) in cells)
                {
                    cell += (Vector256.Narrow(first >>> shift, second >>> shift) & Vector256.Create(mask)) * stride;
                }

                foreach (ref readonly var term in terms.AsSpan())
                {
                    Vector256<int> index = cell;
                    foreach ((int bit, int stride) in term.Taps)
                    {
                        index += (((bit < 32 ? low : high) << (31 - (bit & 31))) >> 31) & Vector256.Create(stride);
                    }

                    total += Avx2.GatherVector256(table + term.Offset, index, sizeof(int)) << term.Left >> term.Right;
                }

                to[i] = total >> droppedBits;
            }
        }

        base.Count(output, codes[done..], counts[done..]);
    }
#endif
}
