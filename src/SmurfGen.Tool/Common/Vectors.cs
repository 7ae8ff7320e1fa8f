using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SmurfGen.Tool.Common;

internal static class Vectors
{
    /// <summary>
    /// The product of the first <paramref name="count"/> entries, summed in one order on every processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int count)
    {
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(left[..count]);
        ReadOnlySpan<Vector256<double>> b = MemoryMarshal.Cast<double, Vector256<double>>(right[..count]);
        Vector256<double> even = default;
        Vector256<double> odd = default;
        int at = 0;
        for (; at + 1 < a.Length; at += 2)
        {
            even += a[at] * b[at];
            odd += a[at + 1] * b[at + 1];
        }

        double sum = Vector256.Sum(even + odd);
        for (at *= Vector256<double>.Count; at < count; at++)
        {
            sum += left[at] * right[at];
        }

        return sum;
    }
}
