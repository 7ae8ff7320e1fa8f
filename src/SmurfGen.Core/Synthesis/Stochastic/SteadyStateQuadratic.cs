using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// The terms of the paper's integrated squared error, wᵀHw − 2cᵀw + ∫f², by Gauss-Legendre quadrature. Chains are
/// independent, so H is a Kronecker product and c contracts one input at a time.
/// </summary>
internal sealed class SteadyStateQuadratic
{
    private const int DrawnPoints = 2048;

    private static readonly int[] LeastNodes = [256, 64, 24, 12, 8, 5];

    // Per factor: a row for each of its codewords, a column for each node, times the node's quadrature weight.
    private readonly List<Matrix<double>> projections = [];
    private readonly List<Matrix<double>> integrals = [];

    public SteadyStateQuadratic(IReadOnlyList<EquatableArray<int>> states, Sampler sampler)
    {
        if (sampler.Spread is { } spread)
        {
            // Uneven rows tie the inputs together, so there is one factor, over points that lie as they do.
            double[][] points = spread.Draw(DrawnPoints, new SeededRandom(8));
            Values = Arrays.Transpose(Array.ConvertAll(points, point => (double[])[.. sampler.Sample(point)]));
            AddFactor(
                points.Select(point => Product(states.Zip(point, Joint))), [.. points.Select(_ => 1.0 / DrawnPoints)]);
            return;
        }

        double[][] axes = new double[states.Count][];
        for (int input = 0; input < states.Count; input++)
        {
            // A chain's probabilities have poles about π / 2N from the real axis, so longer chains need more nodes.
            var rule = new GaussLegendreRule(0, 1, Math.Max(LeastNodes[states.Count - 1], 2 * states[input].Sum()));
            axes[input] = rule.Abscissas;
            AddFactor(axes[input].Select(p => Joint(states[input], p)), rule.Weights);
        }

        Values = SampleGrid.Sample(sampler.Sample, sampler.Outputs, axes).Values;
    }

    /// <summary>Each output's value at every node.</summary>
    public double[][] Values { get; }

    public Matrix<double> H { get; private set; } = Matrix<double>.Build.DenseIdentity(1);

    /// <summary>c: the integral of the samples against each codeword's probability.</summary>
    public double[] Project(double[] samples) => Contract(projections, samples);

    public double Integrate(double[] samples) => Contract(integrals, samples)[0];

    private void AddFactor(IEnumerable<double[]> chances, double[] weights)
    {
        Matrix<double> basis = Matrix<double>.Build.DenseOfColumnArrays(chances);
        Matrix<double> projection = basis.MapIndexed((_, node, value) => value * weights[node]);
        projections.Add(projection);
        integrals.Add(Matrix<double>.Build.DenseOfRowArrays(weights));
        H = projection.TransposeAndMultiply(basis).KroneckerProduct(H);
    }

    // Each product takes the fastest axis and the transpose makes it the slowest, so all end in their first order.
    private static double[] Contract(List<Matrix<double>> factors, double[] values) =>
        factors.Aggregate(values, (rest, factor) =>
            factor.Multiply(Matrix<double>.Build.Dense(factor.ColumnCount, rest.Length / factor.ColumnCount, rest))
                .ToRowMajorArray());

    /// <summary>The probability of each combination of one input's chains, the first chain varying fastest.</summary>
    public static double[] Joint(EquatableArray<int> chains, double p) =>
        Product(chains.Select(states => Settled(states, p)));

    private static double[] Product(IEnumerable<double[]> parts)
    {
        double[] joint = [1];
        foreach (double[] part in parts)
        {
            double[] both = new double[joint.Length * part.Length];
            for (int index = 0; index < both.Length; index++)
            {
                both[index] = joint[index % joint.Length] * part[index / joint.Length];
            }

            joint = both;
        }

        return joint;
    }

    /// <summary>π_i ∝ p^i (1 − p)^(N − 1 − i).</summary>
    private static double[] Settled(int states, double p)
    {
        double[] terms = new double[states];
        double total = 0;
        for (int i = 0; i < states; i++)
        {
            terms[i] = 1;
            for (int k = 0; k < states - 1; k++)
            {
                terms[i] *= k < i ? p : 1 - p;
            }

            total += terms[i];
        }

        for (int i = 0; i < states; i++)
        {
            terms[i] /= total;
        }

        return terms;
    }
}
