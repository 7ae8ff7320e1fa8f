using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>
/// Detail on an even grid over the unit cube, interpolated between its nodes. It is zero wherever there are no rows.
/// </summary>
internal sealed class Lattice(int inputs, int cells)
{
    private const int MostCorners = 1 << Limits.MaxInputs;

    // Each node averages its rows with this much of a zero, so that one at the rim of a hole stays small.
    private const double Shrinkage = 0.25;

    // A step must remove this share of the residuals' squares, and more than these few rows' worth.
    private const double LeastGain = 0.004;
    private const double LuckyRows = 12;

    private readonly double[] heights = new double[(int)Nodes(inputs, cells)];

    public static double Nodes(int inputs, int cells) => Math.Pow(cells + 1, inputs);

    public double At(double[] point)
    {
        Span<int> nodes = stackalloc int[1 << inputs];
        Span<double> weights = stackalloc double[1 << inputs];
        Corners(point, nodes, weights);
        double sum = 0;
        for (int corner = 0; corner < nodes.Length; corner++)
        {
            sum += weights[corner] * heights[nodes[corner]];
        }

        return sum;
    }

    /// <summary>
    /// Takes in the local means of the residuals and lessens them, but only if each row's neighbours, without the row,
    /// predict its residual. Noise fails that test.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Absorb(double[][] points, double[] residuals)
    {
        int[] nodes = new int[MostCorners];
        double[] weights = new double[MostCorners];
        double[] after = new double[points.Length];
        double[] sums = new double[heights.Length];
        double[] masses = new double[heights.Length];
        Array.Fill(masses, Shrinkage);
        for (int row = 0; row < points.Length; row++)
        {
            Corners(points[row], nodes, weights);
            for (int corner = 0; corner < 1 << inputs; corner++)
            {
                sums[nodes[corner]] += weights[corner] * residuals[row];
                masses[nodes[corner]] += weights[corner];
            }
        }

        double unseen = 0;
        for (int row = 0; row < points.Length; row++)
        {
            Corners(points[row], nodes, weights);
            double residual = residuals[row];
            double with = residual;
            double without = residual;
            for (int corner = 0; corner < 1 << inputs; corner++)
            {
                double weight = weights[corner];
                double sum = sums[nodes[corner]];
                double mass = masses[nodes[corner]];
                with -= weight * sum / mass;
                without -= weight * (sum - (weight * residual)) / (mass - weight);
            }

            after[row] = with;
            unseen += without * without;
        }

        if (unseen >= Vectors.Dot(residuals, residuals, points.Length) * (1 - LeastGain - (LuckyRows / points.Length)))
        {
            return false;
        }

        after.CopyTo(residuals, 0);
        for (int node = 0; node < heights.Length; node++)
        {
            heights[node] += sums[node] / masses[node];
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Corners(double[] point, Span<int> nodes, Span<double> weights)
    {
        nodes[0] = 0;
        weights[0] = 1;
        for (int input = 0, stride = 1; input < inputs; input++, stride *= cells + 1)
        {
            int cell = Math.Min((int)(point[input] * cells), cells - 1);
            int count = 1 << input;
            double up = (point[input] * cells) - cell;
            for (int corner = 0; corner < count; corner++)
            {
                nodes[corner] += cell * stride;
                nodes[count + corner] = nodes[corner] + stride;
                weights[count + corner] = weights[corner] * up;
                weights[corner] *= 1 - up;
            }
        }
    }
}
