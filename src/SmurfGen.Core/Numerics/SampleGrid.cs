namespace SmurfGen.Core.Numerics;

/// <summary>A function's values on a product of axes, the first input varying fastest.</summary>
/// <param name="Axes">Each input's nodes, as shares of its domain.</param>
/// <param name="Values">Each output's value at every point.</param>
public sealed record SampleGrid(double[][] Axes, double[][] Values)
{
    public static SampleGrid Sample(Func<double[], double[]> function, int outputs, double[][] axes)
    {
        int count = axes.Aggregate(1, (product, axis) => product * axis.Length);
        var grid = new SampleGrid(axes, Arrays.Jagged<double>(outputs, count));
        double[] point = new double[axes.Length];
        for (int index = 0; index < count; index++)
        {
            grid.PointAt(index, point);
            double[] values = function(point);
            for (int output = 0; output < values.Length; output++)
            {
                grid.Values[output][index] = values[output];
            }
        }

        return grid;
    }

    public void PointAt(int index, double[] point)
    {
        for (int input = 0; input < Axes.Length; input++)
        {
            index = Math.DivRem(index, Axes[input].Length, out int node);
            point[input] = Axes[input][node];
        }
    }
}
