using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// Counts the clocks that two masks share, for a block of samples laid out by word and then by sample. Inside the
/// compiler there is no population-count instruction to call, so carry-save adders, which do vectorise, first halve
/// the words again and again.
/// </summary>
internal sealed class Tally(int words, int samples)
{
    private readonly ulong[] carries = new ulong[words / 2 * samples];
    private readonly ulong[] remainder = new ulong[samples];
    private readonly int[] sums = new int[samples];

    [MethodImpl(Hot.Loop)]
    public void Count(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Span<double> counts)
    {
        Span<int> total = sums;
        total.Clear();
        int place = 0;
        for (int left = words; left > 1; left /= 2, place++)
        {
            Halve(MemoryMarshal.Cast<ulong, Vector<ulong>>(a), MemoryMarshal.Cast<ulong, Vector<ulong>>(b), left);
            ReadOnlySpan<ulong> rest = remainder.AsSpan(0, total.Length);
            for (int sample = 0; sample < total.Length; sample++)
            {
                total[sample] += Binary.PopCount(rest[sample]) << place;
            }

            a = carries;
            b = carries;
        }

        for (int sample = 0; sample < total.Length; sample++)
        {
            counts[sample] = total[sample] + (Binary.PopCount(a[sample] & b[sample]) << place);
        }
    }

    /// <summary>Adds the words in pairs, leaving one remainder and half as many carries, each worth two.</summary>
    [MethodImpl(Hot.Loop)]
    private void Halve(ReadOnlySpan<Vector<ulong>> a, ReadOnlySpan<Vector<ulong>> b, int count)
    {
        Span<Vector<ulong>> carry = MemoryMarshal.Cast<ulong, Vector<ulong>>(carries.AsSpan());
        Span<Vector<ulong>> rest = MemoryMarshal.Cast<ulong, Vector<ulong>>(remainder.AsSpan());
        int stride = rest.Length;
        int end = count * stride;
        for (int column = 0; column < stride; column++)
        {
            Vector<ulong> sum = Vector<ulong>.Zero;
            for (int from = column, to = column; from < end; from += 2 * stride, to += stride)
            {
                Vector<ulong> x = a[from] & b[from];
                Vector<ulong> y = a[from + stride] & b[from + stride];
                Vector<ulong> half = sum ^ x;
                carry[to] = (sum & x) | (half & y);
                sum = half ^ y;
            }

            rest[column] = sum;
        }
    }
}
