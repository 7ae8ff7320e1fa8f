using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace SmurfGen.Core.Fitting;

/// <summary>
/// The terms of the paper's integrated squared error, wᵀHw − 2cᵀw + ∫f², by Gauss-Legendre quadrature. Chains are
/// independent, so H is a Kronecker product and c contracts one input at a time.
/// </summary>
internal sealed class SteadyStateQuadratic
{
    private static readonly int[] LeastNodes = [256, 64, 24, 12, 8, 5];

    // Per input: a row for each of its codewords, a column for each node, times the node's quadrature weight.
    private readonly Matrix<double>[] projections;
    private readonly Matrix<double>[] integrals;

    public SteadyStateQuadratic(IReadOnlyList<EquatableArray<int>> states)
    {
        Axes = new double[states.Count][];
        projections = new Matrix<double>[states.Count];
        integrals = new Matrix<double>[states.Count];
        Matrix<double> h = Matrix<double>.Build.DenseIdentity(1);
        for (int input = 0; input < states.Count; input++)
        {
            // A chain's probabilities have poles about π / 2N from the real axis, so longer chains need more nodes.
            var rule = new GaussLegendreRule(0, 1, Math.Max(LeastNodes[states.Count - 1], 2 * states[input].Sum()));
            double[] weights = rule.Weights;
            Axes[input] = rule.Abscissas;
            Matrix<double> basis =
                Matrix<double>.Build.DenseOfColumnArrays(Axes[input].Select(p => Joint(states[input], p)));
            projections[input] = basis.MapIndexed((_, node, value) => value * weights[node]);
            integrals[input] = Matrix<double>.Build.DenseOfRowArrays(weights);
            h = projections[input].TransposeAndMultiply(basis).KroneckerProduct(h);
        }

        H = h;
    }

    /// <summary>The nodes at which to sample the function.</summary>
    public double[][] Axes { get; }

    public Matrix<double> H { get; }

    /// <summary>c: the integral of the samples against each codeword's probability.</summary>
    public double[] Project(double[] samples) => Contract(projections, samples);

    public double Integrate(double[] samples) => Contract(integrals, samples)[0];

    // Each product takes the fastest axis and the transpose makes it the slowest, so all end in their first order.
    private static double[] Contract(Matrix<double>[] factors, double[] values) =>
        factors.Aggregate(values, (rest, factor) =>
            factor.Multiply(Matrix<double>.Build.Dense(factor.ColumnCount, rest.Length / factor.ColumnCount, rest))
                .ToRowMajorArray());

    /// <summary>The probability of each combination of one input's chains, the first chain varying fastest.</summary>
    public static double[] Joint(EquatableArray<int> chains, double p)
    {
        double[] joint = [1];
        foreach (int states in chains.Span)
        {
            double[] settled = Settled(states, p), both = new double[joint.Length * states];
            for (int index = 0; index < both.Length; index++)
            {
                both[index] = joint[index % joint.Length] * settled[index / joint.Length];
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
