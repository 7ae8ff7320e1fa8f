using SmurfGen;

namespace Paper.Tests;

/// <summary>Holds the generated classes and the library to what the paper prints. No bound here is our own.</summary>
public class FigureTests
{
    private const int Points = 2000;

    private static readonly Dictionary<string, Machine> ByName = new Machine[]
    {
        Machines.Tanh, Machines.Swish, Machines.Distance, Machines.Hartley, Machines.Softmax,
        Machines.Softmax3With3States, Machines.Softmax3With4States, Machines.Softmax3With8States,
    }.ToDictionary(machine => machine.Name);

    // The paper gives no output scale, so a figure must be met in the function's units and as a share of its range.
    [Theory]
    [InlineData("tanh", 64, 0.037)]
    [InlineData("tanh", 256, 0.011)]
    [InlineData("swish", 64, 0.033)]
    [InlineData("swish", 256, 0.010)]
    [InlineData("distance", 64, 0.032)]
    [InlineData("distance", 256, 0.015)]
    [InlineData("Hartley kernel", 64, 0.032)]
    [InlineData("softmax of 2", 64, 0.014)]
    public void TheTunedCircuitMeetsThePrintedErrorAndIndependentBitsDoNot(string name, int clocks, double printed)
    {
        Machine machine = ByName[name];

        Assert.InRange(machine.TunedError(Points, clocks) * Math.Max(machine.Width, 1), 0, printed);
        Assert.True(machine.IndependentError(Points, clocks) > printed);
    }

    [Theory]
    [InlineData("3 states")]
    [InlineData("4 states")]
    [InlineData("8 states")]
    public void TheTunedSoftmaxOfThreeMeetsThePrintedErrors(string name)
    {
        Machine machine = ByName[name];

        Assert.InRange(machine.TunedError(Points, 64), 0, 0.04);
        Assert.InRange(machine.TunedError(Points, 256), 0, 0.02);
    }

    [Theory]
    [InlineData(64)]
    [InlineData(256)]
    public void MoreStatesGainAHundredthAtMost(int clocks) => Assert.All(
        (Machine[])[Machines.Softmax3With4States, Machines.Softmax3With8States],
        more => Assert.True(
            ByName["3 states"].IndependentError(Points, clocks) - more.IndependentError(Points, clocks) <= 0.01));

    // The paper has t^i / Σ t^k with t = p / (1 − p). For p = 0.75 and four states, that is 1, 3, 9 and 27 in 40.
    [Fact]
    public void AChainSettlesInThePapersProportions()
    {
        const int Clocks = 400_000;
        int[] path = StreamGates.Chain(ThetaGate.Unipolar(0.75, Clocks, new RandomSource(1)), 4);

        // Sampling noise is about 1 / √clocks.
        Assert.All(Enumerable.Range(0, 4), state => Assert.Equal(
            Math.Pow(3, state) / 40, (double)path.AsSpan().Count(state) / Clocks, 4 / Math.Sqrt(Clocks)));
    }

    [Fact]
    public void ExpectedWeighsCodewordsByThePapersFormula()
    {
        double[] ofX = [1 / 40.0, 3 / 40.0, 9 / 40.0, 27 / 40.0];
        double[] ofY = [8 / 15.0, 4 / 15.0, 2 / 15.0, 1 / 15.0];
        double share = Maths.HartleySmurf.Weights.ToArray().Select((w, at) => w * ofX[at % 4] * ofY[at / 4]).Sum();

        Assert.Equal(
            double.Lerp(Maths.HartleySmurf.OutputMin, Maths.HartleySmurf.OutputMax, share),
            Maths.HartleySmurf.Expected(0.75, 1 / 3.0),
            1e-12);
    }
}
