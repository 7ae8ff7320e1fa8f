namespace SmurfGen.Streams.Tests;

public class GateTests
{
    private const int Long = 1 << 17;

    [Fact]
    public void OnePeriodEncodesEveryLevelExactly()
    {
        for (int ones = 0; ones <= 64; ones++)
        {
            Assert.Equal(ones, ThetaGate.Unipolar(ones / 64.0, 64, new LfsrSource(6)).Ones);
            Assert.Equal(ones, ThetaGate.Bipolar((ones / 32.0) - 1, 64, new SobolSource(3)).Ones);
        }
    }

    // The first two Sobol dimensions put one of 256 points in each cell of a 16 × 16 grid.
    [Fact]
    public void SobolProductsOfSixteenthsAreExact()
    {
        for (double x = 0; x <= 1; x += 1.0 / 16)
        {
            for (double y = 0; y <= 1; y += 1.0 / 16)
            {
                BitStream a = ThetaGate.Unipolar(x, 256, new SobolSource(0));
                BitStream b = ThetaGate.Unipolar(y, 256, new SobolSource(1));
                Assert.Equal(x * y, StreamGates.MultiplyUnipolar(a, b).Unipolar);
                Assert.Equal(((2 * x) - 1) * ((2 * y) - 1), StreamGates.MultiplyBipolar(a, b).Bipolar);
            }
        }
    }

    [Fact]
    public void ADelayDecorrelatesASharedSource()
    {
        Assert.Equal(0.3, Product(0), 0.001);
        Assert.Equal(0.3 * 0.6, Product(12), 0.005);

        static double Product(int delay)
        {
            NumberSource[] taps = new LfsrSource(12).Share(0, delay);
            return (ThetaGate.Unipolar(0.3, 4096, taps[0]) & ThetaGate.Unipolar(0.6, 4096, taps[1])).Unipolar;
        }
    }

    [Fact]
    public void ScaledAddWeighsItsInputs()
    {
        BitStream sum = StreamGates.ScaledAdd(Random(0.9, 1), Random(0.2, 2), Random(0.25, 3));
        Assert.Equal((0.25 * 0.9) + (0.75 * 0.2), sum.Unipolar, 0.005);
    }

    [Fact]
    public void ChainSaturatesAndMovesAfterTheClock() =>
        Assert.Equal([1, 2, 2, 2, 1, 0, 0, 1], StreamGates.Chain(BitStream.Parse("11100011"), 3, initialState: 1));

    [Fact]
    public void CptOfAChainGivesTheSteadyStateMean()
    {
        // At p = 2/3 each state is twice as likely as the one below it.
        double[] weights = [0.9, 0.1, 0.7, 0.3];
        BitStream output = StreamGates.Cpt(StreamGates.Chain(Random(2.0 / 3, 4), 4), weights, new RandomSource(5));
        Assert.Equal((0.9 + (2 * 0.1) + (4 * 0.7) + (8 * 0.3)) / 15, output.Unipolar, 0.005);
    }

    [Theory]
    [InlineData(2, 0.4)]
    [InlineData(4, -0.3)]
    [InlineData(8, 0.2)]
    [InlineData(8, -1)]
    public void TanhMachineMatchesItsClosedForm(int states, double x)
    {
        BitStream output = StreamGates.Tanh(ThetaGate.Bipolar(x, Long, new RandomSource(6)), states);
        Assert.Equal(Math.Tanh(states / 2 * Math.Atanh(x)), output.Bipolar, 0.02);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        var source = new RandomSource(0);
        BitStream two = BitStream.Parse("01");
        Assert.Throws<ArgumentOutOfRangeException>("probability", () => ThetaGate.Unipolar(double.NaN, 8, source));
        Assert.Throws<ArgumentOutOfRangeException>("value", () => ThetaGate.Bipolar(-1.5, 8, source));
        Assert.Throws<ArgumentNullException>("source", () => ThetaGate.Bipolar(0, 8, null!));
        Assert.Throws<ArgumentException>("select", () => StreamGates.ScaledAdd(two, two, BitStream.Parse("1")));
        Assert.Throws<ArgumentOutOfRangeException>("codewords", () => StreamGates.Cpt([0, 2], [0.1, 0.2], source));
        Assert.Throws<ArgumentOutOfRangeException>("probabilities", () => StreamGates.Cpt([0], [1.1], source));
        Assert.Throws<ArgumentException>("probabilities", () => StreamGates.Cpt([0], [], source));
        Assert.Throws<ArgumentException>("codewords", () => StreamGates.Cpt([], [0.5], source));
        Assert.Throws<ArgumentOutOfRangeException>("initialState", () => StreamGates.Chain(two, 4, 4));
        Assert.Throws<ArgumentOutOfRangeException>("states", () => StreamGates.Tanh(two, 5));
    }

    private static BitStream Random(double probability, ulong seed) =>
        ThetaGate.Unipolar(probability, Long, new RandomSource(seed));
}
