using System.Globalization;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Fitting;

/// <summary>What the attributes promise at every code, against the compiled method.</summary>
public class GuaranteeTests
{
    [Theory]
    [InlineData("MaxClocks = 1", false)]
    [InlineData("Coding = SmurfCoding.Unary, MaxClocks = 8", true)]
    public void AResultIsFaithfulMonotonicAndExactInEachCoding(string settings, bool isStochastic)
    {
        Smurf smurf = Compile($"""
            [SmurfApprox(Rounding = SmurfRounding.Faithful, Monotonic = true, {settings}), SmurfExact(1)]
            [return: SmurfFormat("s2.4")]
            public static double F([SmurfFormat("s3.3")] double x) => x / (1 + Math.Exp(-x));
            """);
        int[] results = Arrays.Of(64, code => smurf.EvaluateRaw(code - 32)[0]);
        double[] exact = Arrays.Of(64, code => Math.Min(16 * smurf.Exact((code - 32) / 8.0)[0], 31));

        Assert.Equal(isStochastic, smurf.Design.Circuit.IsStochastic);
        Assert.InRange(results.Zip(exact, (y, f) => Math.Abs(y - f)).Max(), 0, 0.9999);
        Assert.Equal(12, results[40]);
        Assert.Equal(0, Reversals(results, exact));
        Assert.Equal(smurf.Design, DesignFile.Read(DesignFile.Write(smurf.Design, smurf.Options)).Design);

        // Measured again with nothing asked, it is held to the same function, saturated to its format.
        var reference = new CompiledFunction(1, x => smurf.Exact(x)[0]);
        Assert.Equal(smurf.Design, DesignCheck.Adopt(smurf.Design, reference, reference.Open, default).Design);
    }

    [Fact]
    public void AFaithfulMethodOnFloatsStatesNoMoreThanOneCode()
    {
        Smurf smurf = Compile("""
            [SmurfApprox(Rounding = SmurfRounding.Faithful, MaxClocks = 1)] [return: SmurfFormat("u16")]
            public static float F([SmurfFormat("u7")] float x) => 60000 + (40 * MathF.Sqrt(x));
            """);
        double largest = Enumerable.Range(0, 128).Max(x => Math.Abs(smurf.EvaluateRaw(x)[0] - smurf.Exact(x)[0]));
        Assert.InRange(smurf.Constant<double>("MaxError"), largest, Math.Min(largest + 0.001, 1));
    }

    [Theory]
    [InlineData("")]
    [InlineData(", Monotonic = true")]
    public void ThePapersMachineStatesItsBiasAndReversalsAndCanHaveNone(string settings)
    {
        Smurf smurf = new Example("", "double x, double y", "Math.Exp(-x) * (1 + y * y)")
            .Compile($"StreamLength = 32{settings}");
        int count = Enumerable.Range(0, 32 * 31).Sum(step =>
            (Raw((step % 31) + 1, step / 31) > Raw(step % 31, step / 31) ? 1 : 0)
            + (Raw(step / 31, (step % 31) + 1) < Raw(step / 31, step % 31) ? 1 : 0));
        OutputError stated = smurf.Design.Accuracy.Outputs[0];

        Assert.Equal(settings.Length > 0, count == 0);
        Assert.Equal(new Reversals(count, 2 * 32 * 31, AreAll: true), stated.Reversals);
        Assert.Equal(
            smurf.RandomPoints(40_000, 1).Average(x => smurf.Evaluate(x)[0] - smurf.Exact(x)[0]),
            stated.Bias!.Value,
            0.03 * stated.Mean);

        int Raw(int x, int y) => smurf.EvaluateRaw(x, y)[0];
    }

    [Fact]
    public void AFunctionThatTurnsAlongTwoInputsIsFollowedByStreams()
    {
        var format = new FixedFormat(true, 1, 4);
        var reference = new CompiledFunction(2, x => Math.Exp(-(x[0] * x[0]) - (2 * (x[1] - 0.3) * (x[1] - 0.3))));
        var settings = new Settings([new() { Format = format }, new() { Format = format }])
        {
            TargetMeanError = new(0.02),
            Monotonic = true,
        };
        var streams = new SearchSpace(CircuitKinds.UnarySegments, Objective.Area) { Effort = 0.1 };
        Func<int[], int[]> model = DesignCompiler.Shortlist(reference, settings, streams, default)[0].NewPointModel();
        Assert.All(Enumerable.Range(0, 64), line =>
        {
            int[][] points = Arrays.Of(32, at => line < 32 ? [at - 16, line - 16] : (int[])[line - 48, at - 16]);
            double[] exact = Array.ConvertAll(points, point => reference.Function([point[0] / 16.0, point[1] / 16.0]));
            Assert.Equal(0, Reversals(Array.ConvertAll(points, point => model(point)[0]), exact));
        });
    }

    [Fact]
    public void AnAngleWrapsAndIsMeasuredAroundTheCircle()
    {
        Smurf smurf = Compile("""
            [SmurfApprox(TargetMaxError = 1.5, Coding = SmurfCoding.Unary, MaxClocks = 8)]
            [return: SmurfFormat("s6"), SmurfWraps]
            public static double F([SmurfFormat("s5")] double y, [SmurfFormat("s6"), SmurfRange(-32, -17)] double x) =>
                Math.Atan2(y, x) * 32 / Math.PI;
            """);
        (int Y, int X)[] points =
            [.. from y in Enumerable.Range(-16, 32) from x in Enumerable.Range(-32, 16) select (y, x)];
        double[] errors =
            [.. points.Select(p => Math.IEEERemainder(smurf.EvaluateRaw(p.Y, p.X)[0] - smurf.Exact(p.Y, p.X)[0], 64))];

        Assert.InRange(smurf.Constant<double>("MaxError"), errors.Max(Math.Abs), 1.5);
        Assert.Equal((-1, 1), (Math.Sign(smurf.EvaluateRaw(-16, -17)[0]), Math.Sign(smurf.EvaluateRaw(15, -17)[0])));
    }

    [Theory]
    [InlineData("TargetMaxError = 8, MaxClocks = 1", ", SmurfFormat(\"u8\")")]
    [InlineData("StreamLength = 32", ", SmurfFormat(\"u8\")")]
    [InlineData("Coding = SmurfCoding.Binary", "")]
    public void NoResultLeavesTheOutputRange(string settings, string format)
    {
        Smurf smurf = Compile($"""
            [SmurfApprox({settings})] [return: SmurfRange(16, 235){format}]
            public static double F([SmurfFormat("u8")] double x) => 255 * x / 200;
            """);
        Assert.All(Enumerable.Range(0, 256), x => Assert.InRange(smurf.Evaluate(x)[0], 16, 235));
    }

    [Fact]
    public void ACountThatIsWhollyOutsideTheRangeIsClampedToo() =>
        Assert.Equal(
            3, new FixedResult(new FixedFormat(false, 4, 0), 0, 0).Within(new Interval(3, 9), (0, 1)).RawOf(1));

    [Fact]
    public void ErrorsAreCentredWhereThatTakesNoGates()
    {
        Smurf smurf = Compile("""
            [SmurfApprox(MaxClocks = 1)] [return: SmurfFormat("s4.4")]
            public static double F([SmurfFormat("s4.4")] double x) => Math.Max(x, 0);
            """);
        double bias = Enumerable.Range(-128, 256).Average(x => smurf.EvaluateRaw(x)[0] - Math.Max(x, 0));
        Assert.InRange(bias, -0.3, 0.3);
        Assert.Equal(bias / 16, smurf.Design.Accuracy.Outputs[0].Bias!.Value, 1e-4);
    }

    [Fact]
    public void BeyondTwentyBitsAGuaranteeIsSaidToBeSampled()
    {
        UserProject project =
            new Example("", "double x, double y, double z", "x + y * z").Project("States = 2, Monotonic = true");
        Assert.Contains("only sampled", Assert.Single(project.Generated));
    }

    [Theory]
    [InlineData("Rounding = SmurfRounding.Faithful", "", "double x", "x", "Rounding is about the codes")]
    [InlineData("", "SmurfWraps", "double x", "x", "[return: SmurfWraps] is about the codes")]
    [InlineData("", "SmurfWraps, SmurfFormat(\"u4\"), SmurfRange(0, 3)", "double x", "x", "Keep one of the two")]
    [InlineData("", "SmurfWraps, SmurfFormat(\"u4\")", "double x", "9000 * x", "goes round u4 more than 256 times")]
    [InlineData("", "SmurfFormat(\"u4\"), SmurfRange(0.2, 0.8)", "double x", "x", "holds no value of u4")]
    [InlineData("Rounding = SmurfRounding.Nearest", "SmurfFormat(\"u4\")", "double x", "x", "'x' has no format")]
    [InlineData("Monotonic = true", "", "double x", "Math.Sin(3 * x)", "both rises and falls along 'x'")]
    [InlineData(
        "TargetMaxError = 0.5",
        "SmurfFormat(\"s4\")",
        "[SmurfFormat(\"s4\")] double x",
        "7.9 * Math.Tanh(x)",
        "below the error of saturation, which is 0.9: the result spans -7.9 to 7.89999, but in s4 it "
            + "saturates outside -8 to 7. Use [return: SmurfRange(-8, 7)]")]
    public void WhatCannotBeMetIsRefusedWithItsCause(
        string settings, string result, string parameter, string body, string says)
    {
        var project = new UserProject(UserProject.Class($"""
            [SmurfApprox({settings})] {(result.Length > 0 ? $"[return: {result}]" : "")}
            public static double F({parameter}) => {body};
            """));
        Diagnostic error = Assert.Single(project.Analyze());
        Assert.Contains(says, error.GetMessage(CultureInfo.InvariantCulture));
    }

    private static int Reversals(int[] results, double[] exact) => Enumerable.Range(1, results.Length - 1)
        .Count(at => (results[at] - results[at - 1]) * (exact[at] - exact[at - 1]) < 0);

    private static Smurf Compile(string method) => Probe.Attach(new UserProject(UserProject.Class(method)));
}
