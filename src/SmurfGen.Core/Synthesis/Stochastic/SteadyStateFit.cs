using MathNet.Numerics.LinearAlgebra;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Solves the paper's bounded QP, and sizes the stream core that holds its weights.</summary>
internal static class SteadyStateFit
{
    // H is singular in double precision from about 16 states, and exactly so with two chains on one input. This
    // share of its norm pulls the directions that it cannot see towards the function's mean and leaves the rest.
    private const double Ridge = 1e-12;

    // Samples are rounded, so that last-bit differences between platforms' Math rarely reach the weights.
    private const int SampleLevels = 1 << 26;

    private const int FewestRandomBits = 4;
    private const int MostRandomBits = 20;

    /// <summary>Fits and measures. <paramref name="mostRounding"/> is a share of the range, in RMS.</summary>
    public static SteadyState Solve(
        SearchState search, EquatableArray<EquatableArray<int>> states, Interval range, double mostRounding = 1)
    {
        var quadratic = new SteadyStateQuadratic(states, search.Sampler);
        int size = quadratic.H.RowCount;
        double ridge = Ridge * quadratic.H.InfinityNorm();
        double[][] h = (quadratic.H + (ridge * Matrix<double>.Build.DiagonalIdentity(size))).ToRowArrays();
        var solver = new BoxQuadratic(size);

        var weights = new List<EquatableArray<double>>();
        var roundings = new List<(int Bits, int[] Thresholds)>();
        foreach (double[] values in quadratic.Values)
        {
            double[] samples =
                Array.ConvertAll(values, value => Math.Round(range.ShareOf(value) * SampleLevels) / SampleLevels);
            double mean = quadratic.Integrate(samples);
            double[] c = quadratic.Project(samples);
            double[] w = Arrays.Of(size, _ => mean);
            solver.Solve(h, Array.ConvertAll(c, term => term + (ridge * mean)), 1, w, search.Cancellation);
            weights.Add([.. w.Select(weight => Math.Round(weight, 10))]);

            double squaredError = Energy(quadratic, w) - (2 * SubsetCholesky.Dot(c, w, size))
                + quadratic.Integrate(Array.ConvertAll(samples, value => value * value));
            roundings.Add(Round(quadratic, solver, w, Math.Sqrt(Math.Max(squaredError, 0)), mostRounding));
        }

        int randomBits = roundings.Max(rounding => rounding.Bits);
        EquatableArray<EquatableArray<int>> thresholds =
            [.. roundings.Select(r =>
                new EquatableArray<int>(Array.ConvertAll(r.Thresholds, t => t << (randomBits - r.Bits))))];
        return new SteadyState(
            states,
            range,
            [.. weights],
            randomBits,
            thresholds,
            CoreMeter.Measure(search, states, range, weights, thresholds, randomBits));
    }

    /// <summary>
    /// The narrowest thresholds whose rounding moves the function, in RMS, by at most 0.6 of the fit's own error
    /// (held within 0.1% to 0.4% of the range). Errors add in squares, so the total grows by a sixth at most.
    /// </summary>
    private static (int Bits, int[] Thresholds) Round(
        SteadyStateQuadratic quadratic, BoxQuadratic solver, double[] weights, double fitError, double mostRounding)
    {
        double allowed = Math.Min(new Interval(0.001, 0.004).Clamp(0.6 * fitError), mostRounding);
        for (int bits = FewestRandomBits; ; bits++)
        {
            int top = 1 << bits;
            double[] scaled = Array.ConvertAll(weights, weight => weight * top);
            int[] jointly = new int[weights.Length];
            solver.Round(scaled, top, jointly);
            foreach (int[] thresholds in (int[][])[Array.ConvertAll(scaled, value => (int)Math.Round(value)), jointly])
            {
                double[] change = Arrays.Of(weights.Length, i => (thresholds[i] - scaled[i]) / top);
                if (Energy(quadratic, change) <= allowed * allowed || bits == MostRandomBits)
                {
                    return (bits, thresholds);
                }
            }
        }
    }

    private static double Energy(SteadyStateQuadratic quadratic, double[] weights)
    {
        Vector<double> w = Vector<double>.Build.Dense(weights);
        return w * quadratic.H * w;
    }
}
