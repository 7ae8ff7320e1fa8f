using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>Linear regression: the rival that anyone would try first.</summary>
internal static class Plane
{
    // Of the number of points. It only decides between inputs that are copies of each other.
    private const double Ridge = 1e-15;

    /// <summary>The plane with the least squared error at some points of the unit cube.</summary>
    public static Func<double[], double> Through(double[][] points, double[] values)
    {
        double[][] columns = Arrays.Transpose(points);
        double[] centre = Array.ConvertAll(columns, column => column.Average());
        double mean = values.Average();
        columns = [.. columns.Zip(centre, (column, middle) => Array.ConvertAll(column, x => x - middle))];
        double[] heights = Array.ConvertAll(values, value => value - mean);
        double[] slopes = Array.ConvertAll(columns, column => Vectors.Dot(column, heights, values.Length));
        double[][] factor = Triangle.Factor(
            Arrays.Of(columns.Length, i => Arrays.Of(i + 1, j => Vectors.Dot(columns[i], columns[j], values.Length))),
            Ridge * values.Length);
        Triangle.Solve(factor, slopes);
        Triangle.SolveTransposed(factor, slopes);
        double origin = mean - Vectors.Dot(slopes, centre, slopes.Length);
        return point => origin + Vectors.Dot(slopes, point, slopes.Length);
    }
}
