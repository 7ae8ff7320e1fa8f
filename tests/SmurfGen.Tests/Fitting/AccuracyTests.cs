using System.Globalization;

namespace SmurfGen.Tests.Fitting;

public class AccuracyTests
{
    public static TheoryData<string> Paper => [.. Examples.Paper.Select(example => example.Name)];

    /// <summary>
    /// Every other function, and the two lengths in turn. The "accuracy" benchmark has all, with both.
    /// </summary>
    public static IEnumerable<object[]> Others =>
        Examples.Others.Where((_, index) => index % 2 == 0)
            .Select((example, index) => (object[])[example.Name, index % 2 == 0 ? 64 : 256]);

    /// <summary>
    /// Asserts that the stated mean is within 5% of a user's, and that nothing exceeds the stated maximum.
    /// </summary>
    internal static FreshErrors AssertHonest(Smurf smurf)
    {
        var errors = FreshErrors.OfCircuit(smurf, 50_000);
        Assert.InRange(errors.Mean / smurf.Constant<double>("MeanError"), 0.95, 1.05);
        Assert.InRange(errors.Max / smurf.Constant<double>("MaxError"), 0.6, 1);
        Assert.InRange(FreshErrors.AtCorners(smurf).Max, 0, smurf.Constant<double>("MaxError"));
        return errors;
    }

    [Theory]
    [MemberData(nameof(Paper))]
    public void ThePapersFunctionsMeetTheirTargets(string name)
    {
        Check("Theta", 64, oneInput: 0.012, several: 0.011);
        Check("Theta", 256, oneInput: 0.007, several: 0.006);
        Check("SigmaDelta", 64, oneInput: 0.010, several: 0.006);
        Check("SigmaDelta", 256, oneInput: 0.006, several: 0.0035);

        void Check(string gate, int length, double oneInput, double several)
        {
            Smurf smurf = Examples.Named(name).Compile($"StreamLength = {length}, Gate = SmurfGate.{gate}");
            double target = smurf.Inputs == 1 ? oneInput : several;
            FreshErrors errors = AssertHonest(smurf);
            Assert.InRange(errors.MeanShare, 0, target);

            // No spike hides behind the mean, at the corners or anywhere else.
            Assert.InRange(smurf.Constant<double>("MaxError") / errors.Width, 0, 7 * target);
        }
    }

    [Theory]
    [MemberData(nameof(Others))]
    public void OtherFunctionsBeatIndependentBits(string name, int length)
    {
        Smurf smurf = Examples.Named(name).Compile($"StreamLength = {length}");
        FreshErrors tuned = AssertHonest(smurf);
        FreshErrors simulated = FreshErrors.OfSimulation(smurf, length);
        Assert.InRange(tuned.Mean, 0, simulated.Mean / 2);
        Assert.InRange(tuned.Max, 0, simulated.Max * 1.1);
    }

    [Fact]
    public void ASecondChainHelpsBothFits()
    {
        // Weights in [0, 1] limit the slope, so the steady-state fit gets the gentler wave.
        Assert.InRange(FreshErrors.OfCircuit(Wave("4, 4", 3)).Mean, 0, FreshErrors.OfCircuit(Wave("4", 3)).Mean / 2);
        Assert.InRange(Steady(Wave("4, 4", 1)), 0, Steady(Wave("4", 1)) / 1.5);

        static Smurf Wave(string states, int bumps) =>
            new Example("", $"[SmurfStates({states})] double x", $"Math.Sin({bumps} * Math.PI * x)").Compile();

        static double Steady(Smurf smurf) =>
            FreshErrors.Of(smurf, (x, _) => smurf.Expected(x), smurf.RandomPoints(1000, 1)).Mean;
    }

    [Fact]
    public void EveryElementOfATupleIsFitted()
    {
        const string Sum = "(Math.Exp(x) + Math.Exp(y) + Math.Exp(z))";
        Smurf smurf = (Examples.Softmax3 with
        {
            Body = $"(Math.Exp(x) / {Sum}, Math.Exp(y) / {Sum}, 100 * Math.Exp(z) / {Sum})",
            Returns = "(double A, double B, double Percent)",
        }).Compile("Gate = SmurfGate.SigmaDelta");
        FreshErrors[] errors =
            [.. Enumerable.Range(0, 3).Select(output => FreshErrors.OfCircuit(smurf, 30_000, output))];
        Assert.Equal(3, smurf.Design.SteadyState!.Chains.Count);
        Assert.All(errors, error => Assert.InRange(error.MeanShare, 0, 0.0035));
        Assert.InRange(errors[2].Mean / smurf.Constant<double>("MeanError"), 0.95, 1.05);
        Assert.InRange(errors[2].Max, 0, smurf.Constant<double>("MaxError"));
    }

    [Fact]
    public void AnOutputRangeSaturates()
    {
        Smurf smurf =
            new Example("", "[SmurfRange(-2, 2)] double x", "x") { OutputRange = "-1, 1" }.Compile("States = 6");
        Assert.Equal((-1, 1), (smurf.Decode(0, 0), smurf.Decode(0, 256)));
        Assert.All(smurf.RandomPoints(1000, 1), x =>
            Assert.Equal(Math.Clamp(x[0], -1, 1), smurf.Evaluate(x)[0], smurf.Constant<double>("MaxError")));
        Assert.InRange(smurf.Constant<double>("MaxError"), 0, 0.1);
    }

    [Theory]
    [InlineData("[SmurfRange(-3, 3)] double x", "Math.Sin(x) / x", 0, 1)]
    [InlineData("[SmurfRange(-3, 3)] double x", "(1 - Math.Cos(x)) / (x * x)", 0, 0.5)]
    [InlineData("double x", "x * x * Math.Log(x)", 0, 0)]
    [InlineData("[SmurfRange(0, 2)] double x", "(x * x - 1) / (x - 1)", 1, 2)]
    public void ARemovableSingularityTakesItsLimit(string parameter, string body, double at, double limit)
    {
        Smurf smurf = new Example("", parameter, body).Compile("StreamLength = 64");
        Assert.True(double.IsNaN(smurf.Exact(at)[0]));

        string guard = string.Create(CultureInfo.InvariantCulture, $"x == {at} ? {limit} : ");
        Smurf guarded = new Example("", parameter, guard + body).Compile("StreamLength = 64");
        Assert.Equal(guarded.Thresholds, smurf.Thresholds);
        Assert.Equal(guarded.Evaluate(at)[0], smurf.Evaluate(at)[0], 1e-6);
    }

    [Theory]
    [InlineData("1e-200 * x * x")]
    [InlineData("1e200 * x * x")]
    [InlineData("1e9 + x * x")]
    public void TheScaleOfAFunctionDoesNotMatter(string body) =>
        Assert.InRange(
            AssertHonest(new Example("", "double x", body).Compile("StreamLength = 64")).MeanShare, 0, 0.012);
}
