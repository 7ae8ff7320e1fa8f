using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data;

/// <summary>
/// Tells whether rows fill the domain evenly, and picks those that stand for the rest if they do not.
/// </summary>
internal static class Evenness
{
    private const int TypicalRows = 4096;
    private const int MostOutposts = 4096;
    private const int FinestBits = 16;

    // Rows are uneven if the share of them below some value is further than this from the share of the domain. Chance
    // stays within the second number over the root of the rows 99 times in 100, by Kolmogorov's test.
    private const double LeastGap = 0.1;
    private const double ChanceGap = 1.63;

    /// <summary>Null if the rows are even.</summary>
    /// <param name="points">The distinct inputs as shares of the domain, in a random order.</param>
    /// <param name="counts">How many rows have each.</param>
    /// <param name="hasHoles">Whether a part of the domain is known to have none.</param>
    public static Spread? SpreadOf(double[][] points, int[] counts, bool hasHoles)
    {
        double stride = Math.Max((double)counts.Sum() / TypicalRows, 1);
        double due = 0;
        List<double[]> typical = [];
        for (int point = 0; point < points.Length; point++)
        {
            for (due += counts[point]; due >= stride; due -= stride)
            {
                typical.Add(points[point]);
            }
        }

        return hasHoles || Arrays.Transpose(typical).Any(IsSkewed) ? new Spread(typical, Outposts(points)) : null;
    }

    /// <summary>The few lines of a grid are even enough if each is in the middle of its share of the rows.</summary>
    private static bool IsSkewed(double[] shares)
    {
        double below = 0;
        double gap = 0;
        foreach ((double share, int count) in shares.Order().CountBy(share => share))
        {
            double above = below + ((double)count / shares.Length);
            gap = Math.Max(gap, Math.Max(below - share, share - above));
            below = above;
        }

        return gap > Math.Max(LeastGap, ChanceGap / Math.Sqrt(shares.Length));
    }

    /// <summary>
    /// The ends of each input, and a row from each cell of ever finer grids, as far as there is room.
    /// </summary>
    private static double[][] Outposts(double[][] points)
    {
        IEnumerable<double[]> ends = Enumerable.Range(0, points[0].Length)
            .SelectMany(
                input => (double[][])[points.MinBy(point => point[input])!, points.MaxBy(point => point[input])!]);
        IEnumerable<double[]> cells =
            Enumerable.Range(1, FinestBits).SelectMany(bits => points.DistinctBy(point => CellOf(point, bits)));
        return [.. ends.Concat(cells).Concat(points).Distinct().Take(MostOutposts)];

        static ulong CellOf(double[] point, int bits)
        {
            ulong key = 0;
            foreach (double share in point)
            {
                key = SeededRandom.Hash(key + 1 + (ulong)Points.Code(share, bits));
            }

            return key;
        }
    }
}
