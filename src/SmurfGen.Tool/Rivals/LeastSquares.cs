using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;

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
                gram[row][column] = Vectors.Dot(basis[row], basis[column], basis[row].Length);
                gram[column][row] = gram[row][column];
            }

            gram[row][row] += Ridge * basis[row].Length;
        }

        return gram;
    }

    public static double[] Project(IReadOnlyList<double[]> basis, double[] values) =>
        [.. basis.Select(function => Vectors.Dot(function, values, values.Length))];
}
