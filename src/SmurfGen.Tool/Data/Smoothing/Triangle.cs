using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>
/// Lower triangular matrices, held by rows. A fit factors hundreds of them, for which Math.NET's managed routines,
/// having no vector instructions, are too slow.
/// </summary>
internal static class Triangle
{
    /// <summary>The product of the first <paramref name="count"/> entries, summed in one order everywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int count)
    {
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(left[..count]);
        ReadOnlySpan<Vector256<double>> b = MemoryMarshal.Cast<double, Vector256<double>>(right[..count]);
        Vector256<double> even = default, odd = default;
        int at = 0;
        for (; at + 1 < a.Length; at += 2)
        {
            even += a[at] * b[at];
            odd += a[at + 1] * b[at + 1];
        }

        double sum = Vector256.Sum(even + odd);
        for (at *= Kernel.Lanes; at < count; at++)
        {
            sum += left[at] * right[at];
        }

        return sum;
    }

    /// <summary>The Cholesky factor of a symmetric matrix with a ridge added to its diagonal.</summary>
    public static double[][] Factor(double[][] matrix, double ridge)
    {
        double[][] factor = new double[matrix.Length][];
        for (int i = 0; i < factor.Length; i++)
        {
            double[] row = factor[i] = [.. matrix[i]];
            Solve(factor.AsSpan(0, i), row);
            row[i] = Math.Sqrt(Math.Max(row[i] - Dot(row, row, i), 0) + ridge);
        }

        return factor;
    }

    /// <summary>Replaces b with the x of L x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double[]> lower, double[] values)
    {
        for (int i = 0; i < lower.Length; i++)
        {
            values[i] = (values[i] - Dot(lower[i], values, i)) / lower[i][i];
        }
    }

    /// <summary>Replaces b with the x of Lᵀ x = b.</summary>
    public static void SolveTransposed(double[][] lower, double[] values)
    {
        for (int i = lower.Length - 1; i >= 0; i--)
        {
            values[i] /= lower[i][i];
            for (int j = 0; j < i; j++)
            {
                values[j] -= lower[i][j] * values[i];
            }
        }
    }
}
