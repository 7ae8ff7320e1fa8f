using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>
/// Gaussian-process regression with one kernel. A pivoted Cholesky factor picks centres until they explain the kernel,
/// which leaves a ridge regression with one feature for each centre.
/// </summary>
internal sealed class KernelFit
{
    // Ridges are the noise's variance over the signal's. Below the least, rounding decides the likelihood.
    public const double LeastRidge = 1e-11;

    private const double MostRidge = 100;
    private const double RidgeStep = 3;
    private const double Rounding = 1e-13;

    // Centres are added until the variance that they leave is this share of the noise's.
    private const double Unexplained = 1e-3;

    private const int MostCandidates = 1500;

    // The rows whose features stay in the cache while they are multiplied.
    private const int Block = 128;

    // With few rows the likelihood has several summits, and is cheap to scan.
    private const int ScannedRows = 100;
    private static readonly double[] Scanned = [1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1];

    private readonly List<double[]> lower = [];
    private readonly double[][] centres;
    private readonly double[][] gram;
    private readonly double[] moments;
    private readonly double energy;
    private readonly int rows;

    /// <param name="kernel">The kernel.</param>
    /// <param name="points">Points of the unit cube, in a random order.</param>
    /// <param name="values">The value at each, with a mean near zero.</param>
    /// <param name="mostCentres">The most centres.</param>
    /// <param name="ridge">Where to begin looking for the likeliest ridge.</param>
    public KernelFit(Kernel kernel, ArraySegment<double[]> points, double[] values, int mostCentres, double ridge)
    {
        Kernel = kernel;
        rows = points.Count;
        double[][] candidates = [.. points.Take(MostCandidates).Select(point => kernel.Place(point))];
        double[][] features = Arrays.Jagged<double>(candidates.Length, Math.Min(mostCentres, candidates.Length));
        centres = kernel.Pack(Pivot(candidates, features, Math.Max(ridge * Unexplained, Rounding)));
        gram = Arrays.Of(Centres, i => new double[i + 1]);
        moments = new double[Centres];
        energy = Vectors.Dot(values, values, rows);
        double[][] block = Arrays.Jagged<double>(Centres, Block);
        double[][] factor = [.. lower];
        double[] scratch = new double[centres[0].Length];
        for (int first = 0; first < rows; first += Block)
        {
            int count = Math.Min(Block, rows - first);
            for (int row = first; row < first + count; row++)
            {
                if (row >= features.Length)
                {
                    kernel.Row(kernel.Place(points[row]), centres, scratch);
                    Triangle.Solve(factor, scratch);
                }

                double[] rowFeatures = row < features.Length ? features[row] : scratch;
                for (int i = 0; i < block.Length; i++)
                {
                    block[i][row - first] = rowFeatures[i];
                }
            }

            Accumulate(block, values.AsSpan(first, count));
        }

        IEnumerable<double> starts = rows < ScannedRows ? Scanned : [ridge];
        (Surprise, Ridge) = starts.Min(start => (SurpriseAt(start), start));
        if (!Descend(RidgeStep))
        {
            Descend(1 / RidgeStep);
        }
    }

    public Kernel Kernel { get; }

    public int Centres => lower.Count;

    public double Ridge { get; private set; }

    /// <summary>Minus twice the logarithm of the values' marginal likelihood, but for a constant.</summary>
    public double Surprise { get; private set; }

    /// <summary>The mean of the posterior, as a function that any thread may call.</summary>
    public Func<double[], double> Solve()
    {
        double[][] factor = Triangle.Factor(gram, Ridge);
        double[] weights = [.. moments];
        Triangle.Solve(factor, weights);
        Triangle.SolveTransposed(factor, weights);
        Triangle.SolveTransposed([.. lower], weights);
        Kernel kernel = Kernel;
        double[][] packed = centres;
        return point =>
        {
            Span<double> row = stackalloc double[packed[0].Length];
            kernel.Row(kernel.Place(point), packed, row);
            return Vectors.Dot(row, weights, weights.Length);
        };
    }

    /// <summary>Takes the least explained candidate for a centre again and again, and fills in the features.</summary>
    private List<double[]> Pivot(double[][] candidates, double[][] features, double enough)
    {
        List<double[]> chosen = [];
        double[][] packed = Kernel.Pack(candidates);
        double[] left = Arrays.Of(candidates.Length, _ => 1.0);
        double[] row = new double[packed[0].Length];
        for (int pivot = 0, rank = 0; rank < features[0].Length && left[pivot] > enough; rank++)
        {
            Kernel.Row(candidates[pivot], packed, row);
            double[] pivotFeatures = features[pivot];
            double size = Math.Sqrt(left[pivot]);
            chosen.Add(candidates[pivot]);
            lower.Add([.. pivotFeatures.AsSpan(0, rank), size]);
            left[pivot] = 0;
            for (int i = 0; i < left.Length; i++)
            {
                double feature = (row[i] - Vectors.Dot(features[i], pivotFeatures, rank)) / size;
                features[i][rank] = feature;
                left[i] -= feature * feature;
            }

            pivot = Arrays.Largest(left, 1)[0];
        }

        return chosen;
    }

    private void Accumulate(double[][] block, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < block.Length; i++)
        {
            moments[i] += Vectors.Dot(block[i], values, values.Length);
            for (int j = 0; j <= i; j++)
            {
                gram[i][j] += Vectors.Dot(block[i], block[j], values.Length);
            }
        }
    }

    private bool Descend(double step)
    {
        double start = Ridge;
        while (Ridge * step is >= LeastRidge and <= MostRidge and var next
            && SurpriseAt(next) is var surprise && surprise < Surprise)
        {
            Ridge = next;
            Surprise = surprise;
        }

        return Ridge != start;
    }

    // The signal's variance has a closed form, and is put in.
    private double SurpriseAt(double ridge)
    {
        double[][] factor = Triangle.Factor(gram, ridge);
        double[] explained = [.. moments];
        Triangle.Solve(factor, explained);
        double misfit = Math.Max(energy - Vectors.Dot(explained, explained, Centres), 0) + (Rounding * rows);
        return (rows * Math.Log(misfit)) + factor.Sum(row => Math.Log(row[^1] * row[^1] / ridge));
    }
}
