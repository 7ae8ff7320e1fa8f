using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// Vector arithmetic on doubles that hold whole numbers. Their sums are exact, so results are the same at every
/// vector width. Lengths are multiples of <see cref="TrainingSet.Granule"/>.
/// </summary>
internal static class ExactVectors
{
    [MethodImpl(Hot.Loop)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(left);
        ReadOnlySpan<Vector<double>> b = MemoryMarshal.Cast<double, Vector<double>>(right).Slice(0, a.Length);
        Vector<double> even = Vector<double>.Zero;
        Vector<double> odd = even;
        for (int i = 1; i < a.Length; i += 2)
        {
            even += a[i - 1] * b[i - 1];
            odd += a[i] * b[i];
        }

        return Vector.Dot(even + odd, Vector<double>.One);
    }

    /// <summary>sum += factor × values.</summary>
    [MethodImpl(Hot.Loop)]
    public static void AddScaled(double[] sum, double factor, double[] values)
    {
        Span<Vector<double>> a = Vectors(sum);
        Span<Vector<double>> b = Vectors(values).Slice(0, a.Length);
        var scale = new Vector<double>(factor);
        for (int i = 0; i < a.Length; i++)
        {
            a[i] += scale * b[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Vectors(double[] values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
}
