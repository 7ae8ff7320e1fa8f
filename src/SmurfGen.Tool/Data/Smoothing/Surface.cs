namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>
/// A smooth function through noisy values: a Gaussian process for the trend, which spans holes, and then ever finer
/// lattices for what a large table shows beyond it, such as kinks.
/// </summary>
internal sealed class Surface
{
    private const int FewestCells = 4;
    private const int MostNodes = 1 << 20;
    private const int MostSweeps = 6;

    // A lattice with more nodes for each row than this has no neighbours to learn from.
    private const int NodesPerRow = 4;

    // Rows × corners over all sweeps, which is about three seconds.
    private const double SweepWork = 4e8;

    private readonly List<Lattice> lattices = [];
    private readonly Func<double[], double> trend;
    private readonly double mean;
    private readonly double scale;

    /// <param name="points">Distinct points of the unit cube, in a random order.</param>
    /// <param name="values">The value at each.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public Surface(double[][] points, double[] values, CancellationToken cancellation)
    {
        scale = values.Max() - values.Min();
        mean = scale > 0 ? values.Average() : values[0];
        double[] residuals = Array.ConvertAll(values, value => scale > 0 ? (value - mean) / scale : 0);
        trend = KernelSearch.Through(points, residuals, cancellation);
        Parallel.For(
            0, points.Length, new() { CancellationToken = cancellation }, row => residuals[row] -= trend(points[row]));

        int inputs = points[0].Length;
        int sweepsLeft = (int)(SweepWork / points.Length / (1 << inputs));
        double mostNodes = Math.Min(MostNodes, NodesPerRow * points.Length);
        for (int cells = FewestCells; Lattice.Nodes(inputs, cells) <= mostNodes; cells *= 2)
        {
            var lattice = new Lattice(inputs, cells);
            int sweeps = 0;
            while (sweeps < MostSweeps && sweepsLeft-- > 0 && lattice.Absorb(points, residuals))
            {
                cancellation.ThrowIfCancellationRequested();
                sweeps++;
            }

            if (sweeps > 0)
            {
                lattices.Add(lattice);
            }
        }
    }

    public double At(double[] point)
    {
        double value = trend(point);
        foreach (Lattice lattice in lattices)
        {
            value += lattice.At(point);
        }

        return mean + (scale * value);
    }
}
