using System.Runtime.CompilerServices;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>
/// Lower triangular matrices, held by rows. A fit factors hundreds of them, for which Math.NET's managed routines,
/// having no vector instructions, are too slow.
/// </summary>
internal static class Triangle
{
    /// <summary>The Cholesky factor of a symmetric matrix with a ridge added to its diagonal.</summary>
    public static double[][] Factor(double[][] matrix, double ridge)
    {
        double[][] factor = new double[matrix.Length][];
        for (int i = 0; i < factor.Length; i++)
        {
            double[] row = [.. matrix[i]];
            factor[i] = row;
            Solve(factor.AsSpan(0, i), row);
            row[i] = Math.Sqrt(Math.Max(row[i] - Vectors.Dot(row, row, i), 0) + ridge);
        }

        return factor;
    }

    /// <summary>Replaces b with the x of L x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double[]> lower, double[] values)
    {
        for (int i = 0; i < lower.Length; i++)
        {
            values[i] = (values[i] - Vectors.Dot(lower[i], values, i)) / lower[i][i];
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
