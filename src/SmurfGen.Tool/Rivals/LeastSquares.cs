using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SmurfGen.Core;

namespace SmurfGen.Tool.Rivals;

/// <summary>The normal equations of a fit, given each basis function at the training points.</summary>
internal static class LeastSquares
{
    // Keeps the matrix positive definite when a basis function is zero or repeats another.
    private const double Ridge = 1e-10;

    public static double[][] Gram(IReadOnlyList<double[]> basis)
    {
        double[][] gram = Arrays.Jagged<double>(basis.Count, basis.Count);
        for (int row = 0; row < gram.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                gram[row][column] = gram[column][row] = Dot(basis[row], basis[column]);
            }

            gram[row][row] += Ridge * basis[row].Length;
        }

        return gram;
    }

    public static double[] Project(IReadOnlyList<double[]> basis, double[] values) =>
        [.. basis.Select(function => Dot(function, values))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(double[] left, double[] right)
    {
        // A fixed width, so that the order of additions, and so the design, is the same on every processor.
        Vector256<double> sums = default;
        int index = 0;
        for (; index + 4 <= left.Length; index += 4)
        {
            sums += Vector256.Create(left, index) * Vector256.Create(right, index);
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }
}
