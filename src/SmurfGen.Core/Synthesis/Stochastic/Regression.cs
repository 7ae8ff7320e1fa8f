using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// Bounded least squares for the thresholds, given the states that one choice of chains really visits.
/// </summary>
internal sealed class Regression
{
    private const int Sweeps = 8;

    // A codeword that the samples hardly visit is pulled towards the function's mean over its visits, with the
    // strength of this many samples that never leave it. Large machines need more: a codeword that is rare in the
    // samples can fill the stream at some other input.
    private const double Ridge = 2e-4;

    // That pull grows with the square of the codewords, from 1 where the square is this, up to a limit.
    private const double SquareOfFirstSparse = 2000;
    private const double MostSparseness = 60;

    // Up to these sizes the normal equations are cheap: at every step of a search, and once for all outputs.
    private const int SmallMachine = 128;
    private const int MostSolvedOnce = 4096;

    // A slice of this many samples of as many columns stays in the cache.
    private const int CacheSide = 256;

    private readonly int size;
    private readonly double streamLength;
    private readonly TrainingSet set;
    private readonly CancellationToken cancellation;
    private readonly double[] allOnes;
    private readonly double pull;
    private readonly double centring;
    private readonly double[] totals;
    private readonly double[] visits;
    private readonly double[][] gram;
    private readonly double[][] moments;
    private readonly double[] scratch;
    private readonly BoxQuadratic? solver;
    private (SourceRegister Source, EquatableArray<Digit> Chains)? loaded;

    /// <summary>
    /// With <paramref name="freeOffset"/> the exact solver also places the span, of which only the width is given.
    /// </summary>
    public Regression(ChainShape shape, TrainingSet set, bool freeOffset, bool final, CancellationToken cancellation)
    {
        this.set = set;
        this.cancellation = cancellation;
        size = shape.Codewords;
        streamLength = shape.StreamLength;
        Occupancy = new Occupancy(shape, set, cancellation);
        solver = SolvesExactly(size, set.Values.Length, final) ? new BoxQuadratic(size) : null;
        allOnes = Arrays.Of(set.Count, _ => 1.0);
        centring = freeOffset && solver is not null ? 1.0 / set.Count : 0;
        totals = [.. set.Values.Select(values => values.Sum())];
        double sparseness = set.Count == shape.CodeCount && size <= SmallMachine
            ? 1
            : new Interval(1, MostSparseness).Clamp(size * size / SquareOfFirstSparse);
        pull = Ridge * sparseness * streamLength * streamLength;
        visits = new double[size];
        gram = Arrays.Jagged<double>(size, size);
        moments = Arrays.Jagged<double>(set.Values.Length, size);
        scratch = new double[solver is null ? set.Count : size];
    }

    public Occupancy Occupancy { get; }

    /// <summary>
    /// For large machines the normal equations cost more than the search gains from them, so only the final fit pays.
    /// </summary>
    public static bool SolvesExactly(int codewords, int outputs, bool final) =>
        final ? codewords * outputs <= MostSolvedOnce : codewords <= SmallMachine;

    public bool Holds(SourceRegister source, EquatableArray<Digit> chains) => loaded == (source, chains);

    [MethodImpl(Hot.Loop)]
    public void Load(SourceRegister source, EquatableArray<Digit> chains)
    {
        if (Holds(source, chains))
        {
            return;
        }

        loaded = (source, chains);
        Occupancy.Load(source, chains);
        double[][] columns = Occupancy.Columns;
        for (int i = 0; i < size; i++)
        {
            visits[i] = ExactVectors.Dot(columns[i], allOnes);
            Array.Clear(gram[i], 0, i + 1);
            for (int output = 0; output < moments.Length; output++)
            {
                moments[output][i] = ExactVectors.Dot(columns[i], set.Values[output]);
            }
        }

        int slice = CacheSide * Math.Max(1, CacheSide / size);
        for (int first = 0; first < set.Count; first += slice)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(slice, set.Count - first);
            for (int i = 0; i < size; i++)
            {
                for (int j = solver is null ? i : 0; j <= i; j++)
                {
                    gram[i][j] += ExactVectors.Dot(columns[i].AsSpan(first, length), columns[j].AsSpan(first, length));
                }
            }
        }

        for (int i = 0; i < size; i++)
        {
            for (int j = solver is null ? i : 0; j <= i; j++)
            {
                gram[i][j] += (i == j ? pull : 0) - (centring * visits[i] * visits[j]);
                gram[j][i] = gram[i][j];
            }
        }
    }

    /// <summary>The thresholds, from 0 to <paramref name="top"/>, that best give an output.</summary>
    /// <param name="output">Which output.</param>
    /// <param name="span">The levels that thresholds 0 and <paramref name="top"/> stand for.</param>
    /// <param name="top">The largest threshold.</param>
    /// <param name="start">Thresholds of a similar circuit, or none.</param>
    public int[] Solve(int output, Interval span, int top, EquatableArray<int> start)
    {
        double unit = span.Width / top;
        double[] x = new double[size];
        int[] thresholds = new int[size];
        if (solver is null)
        {
            Descend(output, span, x);
            for (int i = 0; i < size; i++)
            {
                thresholds[i] = (int)Math.Round(Interval.Unit.Clamp(span.ShareOf(x[i])) * top);
            }

            return thresholds;
        }

        double origin = centring > 0 ? centring * totals[output] : span.Min;
        for (int i = 0; i < size; i++)
        {
            double prior = (Prior(output, i) - span.Min) / unit;
            scratch[i] = (streamLength * (moments[output][i] - (origin * visits[i])) / unit) + (pull * prior);
            x[i] = start.Count == size ? start[i] : prior;
        }

        solver.Solve(gram, scratch, top, x, cancellation);
        solver.Round(x, top, thresholds);
        return thresholds;
    }

    // Level 0 is the middle of the function's range.
    private double Prior(int output, int codeword) =>
        visits[codeword] > 0 ? moments[output][codeword] / visits[codeword] : 0;

    /// <summary>
    /// Coordinate descent in whole levels. Stopping early keeps the weights smooth, which lowers the noise.
    /// </summary>
    private void Descend(int output, Interval span, double[] levels)
    {
        double[][] columns = Occupancy.Columns;
        double[] residual = scratch;
        Array.Clear(residual, 0, residual.Length);
        ExactVectors.AddScaled(residual, streamLength, set.Values[output]);
        for (int sweep = 0; sweep <= Sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < size; i++)
            {
                double prior = Prior(output, i);
                double best = sweep == 0
                    ? prior
                    : levels[i]
                        + ((ExactVectors.Dot(columns[i], residual) + (pull * (prior - levels[i]))) / gram[i][i]);
                double change = Math.Round(span.Clamp(best)) - levels[i];
                if (change != 0)
                {
                    levels[i] += change;
                    ExactVectors.AddScaled(residual, -change, columns[i]);
                }
            }
        }
    }
}
