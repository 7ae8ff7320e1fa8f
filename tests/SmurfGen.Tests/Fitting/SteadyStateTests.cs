using System.Text.Json;
using System.Text.RegularExpressions;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Tests.Fitting;

public class SteadyStateTests
{
    // The steady-state fit does not depend on the stream, and a short one is quickest to tune.
    private const string Quick = "StreamLength = 16";

    /// <summary>
    /// Solved by SciPy's bounded least squares on Gauss-Legendre nodes. Errors are shares of the output range.
    /// </summary>
    private static readonly ReferenceFit[] References = JsonSerializer.Deserialize<ReferenceFit[]>(
        File.ReadAllText(
            Path.Combine(AppContext.BaseDirectory, "Fitting", "ReferenceFits.json")), JsonSerializerOptions.Web)!;

    public static TheoryData<int> Eight => RandomExample.Seeds(8);

    [Theory]
    [MemberData(nameof(Eight))]
    public void MatchesAnIndependentSolver(int index)
    {
        ReferenceFit fit = References[index];
        Smurf smurf = new Example(
            "",
            Probe.List(fit.States.Length, i =>
                $"[SmurfRange({Ends(fit.Domains[i])}), SmurfStates({fit.States[i]})] double {"xyz"[i]}"),
            Regex.Replace(fit.Function, @"\b([a-z])([a-z]+)\(", m =>
                $"Math.{m.Groups[1].Value.ToUpperInvariant()}{m.Groups[2]}("))
        {
            OutputRange = Ends(fit.OutputRange),
        }.Compile(Quick);

        Assert.Equal(fit.Weights, smurf.Weights, (a, b) => Math.Abs(a - b) <= 0.002);
        double error = SteadyError(smurf, 100_000) / (fit.OutputRange[1] - fit.OutputRange[0]);
        Assert.InRange(error / fit.SteadyStateMeanError, 0.98, 1.02);

        static string Ends(double[] ends) => string.Join(", ", ends.Select(NumberText.Exact));
    }

    [Fact]
    public void MatchesThePapersTableOne()
    {
        double[] printed =
        [
            0, 0.6083, 0.0474, 0.6911,
            0.6083, 0.3749, 0.4527, 0.8372,
            0.0474, 0.4527, 0.0159, 0.5946,
            0.6911, 0.8372, 0.5946, 0.9846,
        ];
        Assert.Equal(printed, Examples.Distance.Compile(Quick).Weights, (a, b) => Math.Abs(a - b) <= 0.025);
    }

    /// <summary>
    /// The gradient comes from the midpoint rule and the textbook formula, which share nothing with the solver.
    /// </summary>
    [Theory]
    [MemberData(nameof(Eight))]
    public void MeetsTheOptimalityConditions(int seed)
    {
        var random = new Random(seed);
        int inputs = 1 + (seed % 2);
        int nodes = inputs == 1 ? 4000 : 300;
        int[][] chains = Arrays.Of(
            inputs, input => Arrays.Of(seed >= 6 && input == 0 ? 2 : 1, _ => random.Next(2, inputs == 1 ? 8 : 5)));
        Smurf smurf = new Example(
            "",
            Probe.List(inputs, i => $"[SmurfStates({string.Join(", ", chains[i])})] double x{i}"),
            RandomExample.Body(random, inputs)).Compile(Quick);
        double[] weights = smurf.Weights;
        double[] gradient = new double[weights.Length];
        var range = new Interval(smurf.Constant<double>("OutputMin"), smurf.Constant<double>("OutputMax"));
        int points = inputs == 1 ? nodes : nodes * nodes;
        for (int index = 0; index < points; index++)
        {
            double[] x = Arrays.Of(inputs, input => ((input == 0 ? index % nodes : index / nodes) + 0.5) / nodes);
            double[] shares = chains.SelectMany((states, input) => states.Select(n => Settled(n, x[input])))
                .Aggregate((low, high) => [.. high.SelectMany(h => low.Select(l => h * l))]);
            double residual =
                shares.Zip(weights, (share, weight) => share * weight).Sum() - range.ShareOf(smurf.Exact(x)[0]);
            for (int codeword = 0; codeword < shares.Length; codeword++)
            {
                gradient[codeword] += residual * shares[codeword] / points;
            }
        }

        const double Tolerance = 1e-6;
        Assert.All(weights.Zip(gradient), pair =>
        {
            Assert.InRange(pair.First, 0, 1);
            Assert.InRange(
                pair.Second,
                pair.First == 1 ? double.MinValue : -Tolerance,
                pair.First == 0 ? double.MaxValue : Tolerance);
        });
    }

    [Theory]
    [InlineData("[SmurfRange(-4, 4), SmurfStates(16)] double x", "Math.Tanh(x)", 16, 0.004)]
    [InlineData("[SmurfStates(16)] double x, [SmurfStates(16)] double y", "x * y", 256, 0.004)]
    [InlineData("[SmurfRange(-2, 2), SmurfStates(4, 4)] double x", "Math.Tanh(x)", 16, 0.001)]
    public void LargeMachinesFitSoundly(string parameters, string body, int weights, double share)
    {
        Smurf smurf = new Example("", parameters, body).Compile(Quick);
        Assert.Equal(weights, smurf.Weights.Length);
        Assert.All(smurf.Weights, weight => Assert.InRange(weight, 0, 1));
        Assert.InRange(SteadyError(smurf, 3000) / smurf.Design.SteadyState!.Range.Width, 0, share);
    }

    /// <summary>
    /// Weights of 0 in the lower half of 2n states and 1 in the upper give S(p, n) exactly, so the optimum is 0.
    /// </summary>
    [Theory, Trait("Speed", "Slow")]
    [InlineData("[SmurfStates(16)] double a", "S(a, 8)")]
    [InlineData(
        "double a, double b, double c, double d, double e", "S(a, 2) * S(b, 2) + S(c, 2) * (1 - S(d, 2)) * S(e, 2)")]
    public void LargeMachinesFindAnExactFit(string parameters, string body)
    {
        Smurf smurf = Probe.Attach(new UserProject(UserProject.Class(new Example("", parameters, body).Method(Quick)
            + "static double S(double p, int n) => Math.Pow(p, n) / (Math.Pow(p, n) + Math.Pow(1 - p, n));")));
        Assert.InRange(SteadyError(smurf, 3000), 0, 1e-5);
    }

    [Fact]
    public void SimulateConvergesToExpected()
    {
        Smurf smurf =
            new Example(
                "",
                "[SmurfStates(3, 2)] double x, double y",
                "(x * y, Math.Sqrt(x + y))",
                "(double, double)").Compile(Quick);
        double[][] points = [.. smurf.RandomPoints(10, 1), .. smurf.Corners()];
        Assert.InRange(Gap(256), 0.01, 0.1);
        Assert.InRange(Gap(1 << 18), 0, 0.002);
        Assert.Equal(smurf.Simulate([0.3, 0.6], 999, 5), smurf.Simulate([0.3, 0.6], 999, 5));
        Assert.NotEqual(smurf.Simulate([0.3, 0.6], 999, 5), smurf.Simulate([0.3, 0.6], 999, 6));

        double Gap(int length) => points
            .SelectMany((x, i) => smurf.Simulate(x, length, (ulong)i).Zip(smurf.Expected(x), (a, b) => Math.Abs(a - b)))
            .Average();
    }

    /// <summary>The expected errors come from a separate simulation of the paper's machine.</summary>
    [Theory]
    [InlineData(0, 0.058, 0.029)]
    [InlineData(1, 0.060, 0.050)]
    [InlineData(2, 0.050, 0.025)]
    [InlineData(3, 0.046, 0.024)]
    [InlineData(4, 0.046, 0.023)]
    [InlineData(5, 0.046, 0.023)]
    public void SimulateHasTheErrorOfIndependentBits(int function, double at64, double at256)
    {
        Smurf smurf = Examples.Paper[function].Compile("StreamLength = 64, Gate = SmurfGate.Theta");
        Assert.InRange(FreshErrors.OfSimulation(smurf, 64).MeanShare / at64, 0.9, 1.1);
        Assert.InRange(FreshErrors.OfSimulation(smurf, 256).MeanShare / at256, 0.9, 1.1);
    }

    [Fact]
    public void TransformTurnsStreamsIntoAStreamOfTheResult()
    {
        Smurf smurf = Examples.Distance.Compile(Quick);
        BitStream[] inputs =
        [
            ThetaGate.Unipolar(0.3, 200_000, new RandomSource(1)),
            ThetaGate.Unipolar(0.4, 200_000, new RandomSource(2)),
        ];
        Assert.Equal(0.5, smurf.Transform(inputs, new RandomSource(3))[0].Unipolar * Math.Sqrt(2), 0.02);
        Assert.Throws<ArgumentException>(() =>
            smurf.Transform([inputs[0], BitStream.Parse("01")], new RandomSource(3)));
    }

    private static double SteadyError(Smurf smurf, int count) =>
        FreshErrors.Of(smurf, (x, _) => smurf.Expected(x), smurf.RandomPoints(count, 3)).Mean;

    private static double[] Settled(int states, double p)
    {
        double[] powers = Arrays.Of(states, i => Math.Pow(p / (1 - p), i));
        double total = powers.Sum();
        return Array.ConvertAll(powers, power => power / total);
    }

    private sealed record ReferenceFit(
        string Function,
        double[][] Domains,
        int[] States,
        double[] OutputRange,
        double SteadyStateMeanError,
        double[] Weights);
}
