using MathNet.Numerics.LinearAlgebra;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Fitting;

public class BoxQuadraticTests
{
    [Fact]
    public void FindsTheBestOfEveryActiveSetFromAnyStart()
    {
        var random = new Random(1);
        for (int size = 1; size <= 5; size++)
        {
            // One solver serves many problems, as in tuning.
            var solver = new BoxQuadratic(size);
            for (int trial = 0; trial < 30; trial++)
            {
                Matrix<double> h = Hessian(random, size, condition: Math.Pow(10, trial % 5));
                double upper = trial % 2 == 0 ? 1 : 255;
                Vector<double> c = h * Draw(random, size, -upper, 2 * upper);
                Vector<double> x = Solve(solver, h, c, upper, Draw(random, size, -upper, 2 * upper));

                Assert.Equal(0, (x - BruteForce(h, c, upper)).InfinityNorm(), 1e-9 * upper);
            }
        }
    }

    // The problem is built from its optimality conditions. A third of the bounds that hold have no force on them.
    [Theory]
    [InlineData(40, 1e2)]
    [InlineData(60, 1e8)]
    [InlineData(100, 1e12)]
    public void ReachesAPlantedOptimumHoweverBadTheConditioning(int size, double condition)
    {
        var random = new Random(size);
        Matrix<double> h = Hessian(random, size, condition);
        Vector<double> best = Draw(random, size, -1, 2).Map(value => Math.Clamp(value, 0, 1));
        Vector<double> force = best.Map(
            value => (value == 0 ? -1 : value == 1 ? 1 : 0) * random.Next(3) * 1e-3, Zeros.Include);
        Vector<double> c = (h * best) + force;
        Vector<double> x = Solve(new BoxQuadratic(size), h, c, 1, Draw(random, size, 0, 1));

        Assert.All(x.Zip(c - (h * x)), variable =>
        {
            (double value, double descent) = variable;
            Assert.InRange(value, 0, 1);
            Assert.InRange(descent, value == 0 ? double.MinValue : -1e-11, value == 1 ? double.MaxValue : 1e-11);
        });
        Assert.Equal(Objective(h, c, best), Objective(h, c, x), 1e-11);
    }

    [Fact]
    public void RoundingMakesUpForEarlierErrors()
    {
        const int Size = 8;
        const int Upper = 7;
        var random = new Random(2);
        var solver = new BoxQuadratic(Size);
        double together = 0;
        double apart = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            Matrix<double> h = Hessian(random, Size, condition: 100);
            Vector<double> c = h * Draw(random, Size, -1, Upper + 1);
            Vector<double> x = Solve(solver, h, c, Upper, Draw(random, Size, 0, Upper));
            int[] rounded = new int[Size];
            solver.Round([.. x], Upper, rounded);

            Assert.All(x.Zip(rounded), pair => Assert.InRange(pair.Second, 0, Upper));
            Assert.All(x.Zip(rounded).Where(p => p.First is 0 or Upper), pair => Assert.Equal(pair.First, pair.Second));
            together += Objective(h, c, Vector<double>.Build.Dense(Size, i => rounded[i])) - Objective(h, c, x);
            apart += Objective(h, c, x.PointwiseRound()) - Objective(h, c, x);
        }

        Assert.InRange(together, 0, 0.9 * apart);
    }

    [Fact]
    public void RoundingKeepsASumThatAloneMatters()
    {
        var solver = new BoxQuadratic(2);
        double[] x = [0, 0];
        int[] rounded = new int[2];

        // The optimum is (1.4, 1.4), and each on its own would round to 1.
        solver.Solve([[1.01, 1], [1, 1.01]], [2.814, 2.814], 3, x, default);
        solver.Round(x, 3, rounded);

        Assert.Equal([1, 2], rounded.Order());
    }

    [Fact]
    public void ItCanBeCancelled() => Assert.Throws<OperationCanceledException>(
        () => new BoxQuadratic(1).Solve([[1]], [0.5], 1, [0], new CancellationToken(canceled: true)));

    private static Vector<double> Solve(
        BoxQuadratic solver, Matrix<double> h, Vector<double> c, double upper, Vector<double> start)
    {
        double[] x = [.. start];
        solver.Solve(h.ToRowArrays(), [.. c], upper, x, default);
        return Vector<double>.Build.Dense(x);
    }

    /// <summary>Holds each variable at 0, at the upper bound or at neither, in every way.</summary>
    private static Vector<double> BruteForce(Matrix<double> h, Vector<double> c, double upper) =>
        Enumerable.Range(0, (int)Math.Pow(3, c.Count)).Select(choice =>
        {
            int[] held = [.. Enumerable.Range(0, c.Count).Select(i => choice / (int)Math.Pow(3, i) % 3)];
            Vector<double> right = c.MapIndexed((i, value) => held[i] == 2 ? value : held[i] * upper, Zeros.Include);
            return h.MapIndexed((i, j, value) => held[i] == 2 ? value : i == j ? 1 : 0, Zeros.Include).Solve(right);
        })
        .Where(x => x.Minimum() > -1e-10 * upper && x.Maximum() < (1 + 1e-10) * upper)
        .MinBy(x => Objective(h, c, x))!;

    private static double Objective(Matrix<double> h, Vector<double> c, Vector<double> x) => (x * h * x / 2) - (c * x);

    /// <summary>Random axes, with curvatures from 1 down to 1 / condition.</summary>
    private static Matrix<double> Hessian(Random random, int size, double condition)
    {
        Matrix<double> axes = Matrix<double>.Build.Dense(size, size, (_, _) => random.NextDouble() - 0.5).QR().Q;
        Matrix<double> root = axes.MapIndexed((_, j, value) => value * Math.Pow(condition, -0.5 * j / size));
        return root.TransposeAndMultiply(root);
    }

    private static Vector<double> Draw(Random random, int size, double min, double max) =>
        Vector<double>.Build.Dense(size, _ => min + ((max - min) * random.NextDouble()));
}
