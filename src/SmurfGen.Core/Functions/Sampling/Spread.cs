using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>
/// Where a table's rows are, if they do not fill the domain evenly. Circuits are then tuned and judged there. Points
/// are drawn between the rows and not on them, so that a circuit is as good at new rows as at those that it was given.
/// </summary>
public sealed class Spread
{
    // One point in so many lies between two rows that are no neighbours, which spans the holes among them.
    private const int PointsPerBridge = 16;

    private readonly double[][] rows;
    private readonly int[][] neighbours;

    /// <param name="rows">A few thousand at most, as shares of the domains. A row may come several times.</param>
    /// <param name="outposts">The rows that a limit on the largest error must reach.</param>
    public Spread(IEnumerable<double[]> rows, double[][] outposts)
    {
        this.rows = [.. rows.OrderBy(row => row[0])];
        Outposts = outposts;

        // Distance is by rank, so that it means as much where rows are crowded as where they are few.
        double[][] ranks = Arrays.Transpose(Array.ConvertAll(Arrays.Transpose(this.rows), Ranks));
        double[] nearness = new double[ranks.Length];
        neighbours = Arrays.Of(ranks.Length, row =>
        {
            for (int other = 0; other < ranks.Length; other++)
            {
                double squares = 0;
                for (int input = 0; input < ranks[row].Length; input++)
                {
                    squares += (ranks[row][input] - ranks[other][input]) * (ranks[row][input] - ranks[other][input]);
                }

                bool repeats = other > 0 && this.rows[other] == this.rows[other - 1];
                nearness[other] = squares == 0 || repeats ? double.MinValue : -squares;
            }

            return Arrays.Largest(nearness, 2 * ranks[row].Length).ToArray();
        });
    }

    /// <summary>Rows from every part of the domain that has any, the ends among them.</summary>
    public double[][] Outposts { get; }

    /// <summary>Points that lie as the rows do, in a random order.</summary>
    public double[][] Draw(int count, SeededRandom random) => Array.ConvertAll(random.Stratified(count), share =>
    {
        int row = (int)(share * rows.Length);
        bool bridges = random.Next(PointsPerBridge) == 0;
        double[] point = [.. rows[row]];

        // One step would keep to lines between the rows, and two fill the space.
        for (int step = 0; step < Math.Min(point.Length, 2); step++)
        {
            double[] other =
                rows[bridges ? random.Next(rows.Length) : neighbours[row][random.Next(neighbours[row].Length)]];
            double part = random.NextShare() / 2;
            for (int input = 0; input < point.Length; input++)
            {
                point[input] += part * (other[input] - point[input]);
            }
        }

        return point;
    });

    private static double[] Ranks(double[] values)
    {
        double[] sorted = [.. values.Distinct().OrderBy(value => value)];
        return Array.ConvertAll(values, value => (double)Array.BinarySearch(sorted, value) / sorted.Length);
    }
}
