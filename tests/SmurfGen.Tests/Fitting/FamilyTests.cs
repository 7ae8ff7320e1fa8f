using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;

namespace SmurfGen.Tests.Fitting;

/// <summary>The circuits beyond the paper's, by search and by hand.</summary>
public class FamilyTests
{
    private const string Least = "RelativeTargets = true, Minimize = SmurfCost.Area";

    private static readonly Example Segmented =
        Examples.Hartley with { Parameters = "[SmurfSegments(4)] double x, [SmurfSegments(2)] double y" };

    [Theory, Trait("Speed", "Slow")]
    [InlineData("x · y", "MaxClocks = 1", 1, false)]
    [InlineData("exp(-2x² - y²)", "Coding = SmurfCoding.Binary, MaxClocks = 8", 8, false)]
    [InlineData("sin πx", "Coding = SmurfCoding.Unary, MaxClocks = 8", 8, true)]
    public void ASearchKeepsToItsBoundsAndItsTarget(string name, string bounds, int clocks, bool isStochastic)
    {
        Smurf smurf = Examples.Named(name).Compile($"TargetMeanError = 0.004, {Least}, {bounds}");
        Assert.InRange(AccuracyTests.AssertHonest(smurf).MeanShare, 0, 0.004);
        Assert.InRange(smurf.Constant<int>("StreamLength"), 1, clocks);
        Datapath datapath = smurf.Design.Circuit.Sole!.Datapath;
        Assert.Equal(isStochastic, datapath.IsStochastic);
        Assert.Equal(isStochastic, !datapath.Description.Contains("not stochastic", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("")]
    [InlineData(", MaxClocks = 64")]
    public void ATargetAloneKeepsToThePapersMachine(string clocks)
    {
        var datapath =
            (UnaryDatapath)Examples.Tanh.Compile("TargetMeanError = 0.04" + clocks).Design.Circuit.Sole!.Datapath;
        Assert.NotEqual(Gate.Sum, datapath.Gate);
        Assert.NotEmpty(datapath.StatesOf(0));
    }

    /// <summary>It takes 16 clocks at the least, and in 16 it has only 17 levels.</summary>
    [Theory]
    [InlineData(0.02, 8)]
    [InlineData(0.006, 16)]
    public void ALimitOnClocksThatThePapersMachineCannotMeetOpensTheOtherKinds(double target, int clocks)
    {
        Smurf smurf =
            Examples.Tanh.Compile(FormattableString.Invariant($"TargetMeanError = {target}, MaxClocks = {clocks}"));
        Assert.InRange(AccuracyTests.AssertHonest(smurf).Mean, 0, target);
        Assert.InRange(smurf.Constant<int>("StreamLength"), 1, clocks);
        Assert.Empty(smurf.Design.Circuit.Sole!.Datapath.StatesOf(0));
    }

    [Fact]
    public void SegmentsByHandHaveNoChainsAndTheSum()
    {
        Smurf smurf = Segmented.Compile("StreamLength = 64");
        var datapath = (UnaryDatapath)smurf.Design.Circuit.Sole!.Datapath;
        Assert.Equal((Gate.Sum, 64, (4 + 1) * (2 + 1)), (datapath.Gate, datapath.Clocks, smurf.Thresholds.Length));
        Assert.Empty(datapath.StatesOf(0));
        Assert.InRange(AccuracyTests.AssertHonest(smurf).MeanShare, 0, 0.015);
    }

    [Fact]
    public void BinaryCodingByHandTakesTheClocksThatItIsGiven()
    {
        Smurf smurf = Segmented.Compile("Coding = SmurfCoding.Binary, StreamLength = 6");
        Assert.Equal(6, Assert.IsType<SerialDatapath>(smurf.Design.Circuit.Sole!.Datapath).Clocks);
        Assert.InRange(AccuracyTests.AssertHonest(smurf).MeanShare, 0, 0.015);
    }

    [Fact]
    public void TheSumBeatsAThetaGateOnTheSameChains()
    {
        double Error(string gate) =>
            AccuracyTests.AssertHonest(Examples.Distance.Compile($"Gate = SmurfGate.{gate}, StreamLength = 32")).Mean;
        Assert.InRange(Error("Sum"), 0, Error("Theta"));
    }

    [FactNeeding("yosys", Synthesis.Liberty)]
    public void DistanceReachesHalfAThousandthInSixteenClocks()
    {
        Smurf smurf = Examples.Distance.Compile($"TargetMeanError = 0.0005, {Least}, MaxClocks = 16");
        Assert.InRange(AccuracyTests.AssertHonest(smurf).MeanShare, 0, 0.0005);
        Assert.InRange(Synthesis.Area(smurf.Design.Circuit), 0, 17_000);
    }
}
