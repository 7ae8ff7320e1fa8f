using LeNet.Inference;
using LeNet.Inference.Hartley;
using SmurfGen;
using Term = LeNet.Functions.HartleyTermSmurf;

namespace LeNet.Tests;

public class HartleyTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(16)]
    [InlineData(32)]
    public void TheTransformMatchesItsDefinitionAndIsItsOwnInverse(int q)
    {
        float[] map = Values(q * q, reach: 3);
        var transform = new HartleyTransform(q, Kernels.Exact);
        AssertClose(Sum(q, (i, step) => map[i] * Cas(Math.Tau * step / q)), transform.Apply(map), 1e-4);
        AssertClose(map, transform.Apply(transform.Apply(map)), 1e-4);
    }

    // The transform shares and regroups its terms. Here each of the Q⁴ terms gets its own run of the circuit.
    [Fact]
    public void TheSmurfTransformIsOneCircuitRunPerTerm()
    {
        const int Q = 16;
        float[] map = Values(Q * Q, reach: 1);
        map[5] = 0;
        float top = MathF.Sin(1);
        float[] expected = Sum(Q, (i, step) =>
        {
            // cas(θ + π) = -cas θ, and cas(π/2 - θ) = cas θ.
            (int angle, int sign) = step switch { < 6 => (step, 1), < 14 => (step - 8, -1), _ => (step - 16, 1) };
            float x1 = MathF.Asin(Math.Abs(map[i]) * top);
            float x2 = MathF.Tau * (angle > 2 ? 4 - angle : angle) / Q;
            return Math.Sign(map[i]) * sign * Stepped(x1, x2) / top;
        });
        AssertClose(expected, new HartleyTransform(Q, Kernels.Smurf).Apply(map), 1e-5);
    }

    [Fact]
    public void TheTableIsWithinItsRounding()
    {
        float[] magnitudes = [.. Values(50, reach: 1).Select(Math.Abs), 0, 1];
        float[] angles = [.. Enumerable.Range(-4, 9).Select(step => step * MathF.PI / 16)];
        float[] terms = new float[magnitudes.Length * angles.Length];
        Kernels.Table(magnitudes, angles, terms);
        float[] exact = [.. magnitudes.SelectMany(m => angles.Select(a => (float)(m * Cas(a))))];
        AssertClose(exact, terms, Math.Sqrt(2) / 127);
    }

    [Fact]
    public void StochasticProductsAreThePublicGatesBitForBit()
    {
        // Every pair of levels, with all four pairs of signs. The blocks reach 4 and 1/2, which are their scales.
        (int X, int W)[] levels =
        [
            .. from x in Enumerable.Range(0, 129)
               from w in Enumerable.Range(0, 129)
               select (x % 2 == 0 ? x : -x, w % 3 == 0 ? w : -w),
        ];
        float[] sums = new float[levels.Length];
        Products.Stochastic([.. levels.Select(l => l.X / 32f)], [.. levels.Select(l => l.W / 256f)], sums);

        foreach (((int x, int w), float sum) in levels.Zip(sums))
        {
            var ahead = new SobolSource(1);
            for (int clock = 0; clock < 128; clock++)
            {
                ahead.Next(1);
            }

            BitStream product = StreamGates.MultiplyUnipolar(
                ThetaGate.Unipolar(Math.Abs(x) / 128.0, 128, new SobolSource(0)),
                ThetaGate.Unipolar(Math.Abs(w) / 128.0, 128, ahead));
            Assert.Equal(Math.Sign(x * w) * product.Unipolar * 2, sum);
        }
    }

    // Most of a spectrum is this small beside its largest value, so an error here would be repeated everywhere.
    [Fact]
    public void TheLeastLevelsMultiplyToZero()
    {
        float[] sums = new float[2];
        Products.Stochastic([1, 1 / 128f], [1, 1 / 128f], sums);
        Assert.Equal([1, 0], sums);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(-1.001f, 2)]
    [InlineData(0.2f, 0.25f)]
    public void ABlockScaleIsTheNextPowerOfTwo(float largest, float scale) =>
        Assert.Equal(scale, BlockScale.Of([largest / 3, largest, 0]));

    [Fact]
    public void DirectConvolutionDoesNotFlipItsFilter()
    {
        var layer = new Layer(Inputs: 1, Outputs: 1, FilterSide: 2);
        (layer.Weights[0], layer.Weights[1], layer.Weights[2], layer.Biases[0]) = (100, 10, 1, 0.5f);
        float[] results = new DirectConvolution(layer, 3).Apply([1, 2, 3, 4, 5, 6, 7, 8, 9]);
        Assert.Equal([124.5f, 235.5f, 457.5f, 568.5f], results);
    }

    [Theory]
    [InlineData(0, 32)]
    [InlineData(1, 14)]
    public void HartleyConvolutionMatchesDirectConvolution(int index, int side)
    {
        Layer layer = Model.Random(random).Convolutions[index];
        Values(layer.Outputs, reach: 0.1f).CopyTo(layer.Biases, 0);
        float[] maps = Values(layer.Inputs * side * side, reach: 2);
        float[] direct = new DirectConvolution(layer, side).Apply(maps);
        AssertClose(direct, Arithmetic.ExactHartley.Convolution(layer, side).Apply(maps), 1e-4);

        // The bit-level rows are noisy, but by much less than the signal.
        Assert.InRange(RelativeError(Arithmetic.Hsc), 0.005, 0.1);
        Assert.InRange(RelativeError(Arithmetic.Smurf), 0.005, 0.2);

        double RelativeError(Arithmetic arithmetic) => Math.Sqrt(
            arithmetic.Convolution(layer, side).Apply(maps).Zip(direct, (a, b) => (a - b) * (a - b)).Sum()
            / direct.Sum(b => b * b));
    }

    private static double Stepped(float x1, float x2)
    {
        var machine = new Term.Machine(Term.Encode(0, x1), Term.Encode(1, x2));
        while (!machine.Done)
        {
            machine.Step();
        }

        return Term.Decode(machine.Count);
    }

    private static double Cas(double angle) => Math.Cos(angle) + Math.Sin(angle);

    // 1/Q Σ term(index of f[m, n], (km + ln) mod Q), for each (k, l).
    private static float[] Sum(int q, Func<int, int, double> term) =>
    [
        .. from k in Enumerable.Range(0, q)
           from l in Enumerable.Range(0, q)
           select (float)(Enumerable.Range(0, q * q).Sum(i => term(i, ((k * (i / q)) + (l * (i % q))) % q)) / q),
    ];

    private static void AssertClose(float[] expected, float[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private float[] Values(int count, float reach) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Within(reach))];
}
