using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Planning;

/// <summary>Planned circuits against the really compiled method, on inputs that are chosen against them.</summary>
public class PlannerTests
{
    [Theory, Trait("Speed", "Slow")]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(18)]
    [InlineData(26)]
    [InlineData(43)]
    [InlineData(62)]
    public void ARandomProgramIsTracedAndItsBoundHolds(int seed)
    {
        SampleJob job = new RandomJob(seed).Write();
        Smurf smurf = Probe.Attach(job.Project());
        Trace trace =
            Tracer.Run(job.Open().Request.Function!, smurf.Design.Circuit.Inputs.Select(input => input.Port), default);
        var region = new Region(trace.Results, trace.Inputs);

        Assert.All(
            smurf.RandomPoints(200, seed), point => Assert.Equal(smurf.Exact(point)[0], region.At(point), 1e-12));

        // Root is a loop that its argument ends, so nothing is known of it between the samples.
        AssertBoundHolds(smurf, seed == 43 ? Coverage.Sampled : Coverage.Bounded);
    }

    [TheoryNeeding("yosys", Synthesis.Liberty), Trait("Speed", "Slow")]
    [InlineData("Sobel magnitude", 4, 24)]
    [InlineData("neuron of 8", 2, 24)]
    [InlineData("softmax of 10", 2, 24)]
    [InlineData("Roberts cross", 0.999, 1)]
    public void AJobMeetsItsErrorClocksAndArea(string name, double codes, int clocks)
    {
        SampleJob job = Jobs.Referenced.Single(candidate => candidate.Name == name);
        Smurf smurf = Probe.Attach(job.Project());
        Circuit circuit = smurf.Design.Circuit;

        AssertBoundHolds(smurf);
        Assert.InRange(smurf.Design.Accuracy.MaxError / circuit.Results[0].Step, 0, codes);
        Assert.InRange(circuit.Clocks, 1, clocks);
        Assert.InRange(Synthesis.Area(circuit) / job.Reference!.Value, 0, 1.25);
    }

    /// <summary>The root is steep at black, where a sum of eight pixels all but never is by chance.</summary>
    [Fact]
    public void DarkPixelsAreCoveredAndASavedDesignKeepsItsBound()
    {
        var job = new SampleJob("", "TargetMaxError = 4, MaxClocks = 9, Monotonic = true", """
            [SmurfExact(0, 0, 0, 0, 0, 0, 0, 0)] [return: SmurfFormat("u8")]
            public static double F([SmurfLength(8)] byte[] p) => 5.6 * Math.Sqrt(p.Sum(one => one));
            """);
        Smurf smurf = Probe.Attach(job.Project());
        Design design = smurf.Design;
        Design saved = DesignFile.Read(DesignFile.Write(design, smurf.Options)).Design;
        double[][] dark = Arrays.Of(256, bits => Arrays.Of(8, input => (double)((bits >> input) & 1)));

        Assert.InRange(dark.Max(p => Math.Abs(smurf.Evaluate(p)[0] - smurf.Exact(p)[0])), 0, design.Accuracy.MaxError);
        Assert.Equal((0, 0), (smurf.Evaluate(dark[0])[0], design.Accuracy.Outputs[0].Reversals!.Count));
        Assert.Equal(design, DesignCheck.Adopt(saved, job.Read().Reference, job.Read().Settings, default).Design);
        AssertBoundHolds(smurf);
    }

    /// <summary>A serial product saves much here, but fits in the clocks only if other words change with it.</summary>
    [Fact]
    public void ABlockIsMadeSerialThoughThatTakesOtherChangesToo()
    {
        Circuit circuit = Probe.Attach(Jobs.Referenced.Single(job => job.Name == "hypot").Project()).Design.Circuit;

        Assert.InRange(circuit.Clocks, 2, 16);
        Assert.InRange(Target.Cells.AreaOf(circuit), 0, 17_000);
    }

    [Fact]
    public void EachResultOfATupleOfOneInputGetsACurve()
    {
        Smurf smurf = Probe.Attach(new SampleJob("", "", """
            [return: SmurfFormat("s2.10")]
            public static (double, double) F([SmurfFormat("u2.10")] double x) => (Math.Sin(x), Math.Cos(x));
            """).Project());

        Assert.Equal(2, smurf.Design.Circuit.Fitted.Count(block => block.Datapath is CurveDatapath));
        Assert.All(Enumerable.Range(0, 4096), code =>
        {
            double x = code / 1024.0;
            double[] results = smurf.Evaluate([x]);
            Assert.InRange(1024 * Math.Abs(results[0] - Math.Sin(x)), 0, 0.9999);
            Assert.InRange(1024 * Math.Abs(results[1] - Math.Cos(x)), 0, 0.9999);
        });
    }

    /// <summary>A root near 0 needs exact squares, whether the inputs are whole numbers or binary fractions.</summary>
    [Fact]
    public void TheLengthOfAVectorOfFractionsIsFaithful()
    {
        Smurf smurf = Probe.Attach(new SampleJob("", "Rounding = SmurfRounding.Faithful", """
            [return: SmurfFormat("u2.4")]
            public static float F([SmurfLength(7), SmurfFormat("s1.5")] float[] v) => MathF.Sqrt(v.Sum(x => x * x));
            """).Project());

        Assert.InRange(16 * smurf.Design.Accuracy.MaxError, 0, 0.9999);
        AssertBoundHolds(smurf);
    }

    [Fact]
    public void WithUnaryCodingEveryFittedBlockIsAStream()
    {
        Smurf smurf = Probe.Attach(
            (Jobs.Neuron8 with { Settings = "TargetMaxError = 0.04, Coding = SmurfCoding.Unary" }).Project());

        Assert.True(Assert.Single(smurf.Design.Circuit.Fitted).Datapath.IsStochastic);
        AssertBoundHolds(smurf);
    }

    /// <summary>
    /// Callers of a method that a release accepted rely on its ports being alike, and on its members.
    /// </summary>
    [Fact]
    public void FewInputsKeepTheirPortsAndMembers()
    {
        Smurf smurf = new Example("", "double x, double y", "(x + y / 50, Math.Abs(x - y))", "(double, double)")
            .Compile("TargetMaxError = 0.01, Minimize = SmurfCost.Area, MaxClocks = 1");
        Circuit circuit = smurf.Design.Circuit;

        Assert.Empty(circuit.Fitted);
        Assert.All(circuit.Inputs, input => Assert.Equal(smurf.Constant<int>("InputBits"), input.Bits));
        Assert.All(
            circuit.Results,
            result => Assert.Equal(FixedFormat.Unsigned(smurf.Constant<int>("OutputBits")), result.Link.Format));
        Assert.Null(smurf.Generated.GetNestedType("Machine")!.GetProperty("OutputBit"));
        Assert.Equal(0.5, smurf.Expected(0.5, 0)[0], 0.05);
        Assert.InRange(FreshErrors.OfCircuit(smurf, 20_000, output: 1).Max, 0, 0.01);
    }

    private static void AssertBoundHolds(Smurf smurf, Coverage coverage = Coverage.Bounded)
    {
        Accuracy accuracy = smurf.Design.Accuracy;
        double found = Adversary.LargestError(
            smurf.Design.Circuit, point => smurf.Evaluate(point)[0] - smurf.Exact(point)[0], starts: 32, moves: 500);

        Assert.Equal(coverage, accuracy.Coverage);
        Assert.InRange(found, accuracy.MeanError, accuracy.MaxError);
        Assert.Equal(1, FreshErrors.OfCircuit(smurf, 20_000).Mean / accuracy.MeanError, 0.08);
    }
}
