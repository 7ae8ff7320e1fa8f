using System.Globalization;
using Microsoft.CodeAnalysis;

namespace SmurfGen.Tests.Fitting;

/// <summary>Fixed-point ports, checked at every code against the compiled method.</summary>
public class FormatTests
{
    [Fact]
    public void GammaIsWithinTwoCodesAndExactAtItsEnds()
    {
        Smurf smurf = Compile("""
            [SmurfApprox(TargetMaxError = 2), SmurfExact(0), SmurfExact(255)]
            [return: SmurfFormat("u8")]
            public static double F([SmurfFormat("u8")] double x) => 255 * Math.Pow(x / 255, 0.45);
            """);
        double[] errors =
            [.. Enumerable.Range(0, 256).Select(x => Math.Abs(smurf.EvaluateRaw(x)[0] - smurf.Exact(x)[0]))];
        Assert.Equal((0, 0), (errors[0], errors[255]));
        Assert.InRange(errors.Max(), 0, 2);
        Assert.InRange(smurf.Constant<double>("MaxError") / errors.Max(), 1, 1.01);
        Assert.InRange(smurf.Constant<double>("MeanError") / errors.Average(), 0.99, 1.01);
    }

    [Fact]
    public void ASignedFormatAloneAsksForOneCodeAndKeepsItsExactPoint()
    {
        Smurf smurf = Compile("""
            [SmurfApprox, SmurfExact(0)]
            [return: SmurfFormat("s1.7")]
            public static double F([SmurfFormat("s3.5")] double x) => Math.Tanh(x);
            """);
        Assert.Equal([0], smurf.EvaluateRaw(0));
        Assert.InRange(
            Enumerable.Range(-128, 256).Average(x => Math.Abs(smurf.EvaluateRaw(x)[0] - (128 * Math.Tanh(x / 32.0)))),
            0,
            1);
    }

    [Theory]
    [InlineData("u0.8", "", "u0.8 cannot hold the result, which spans -1 to 1")]
    [InlineData("s2.2", "TargetMeanError = 0.01", "below the error of rounding the result to s2.2")]
    [InlineData("q15", "", "'q15', which is not a format")]
    public void AFormatThatCannotServeIsRefused(string format, string settings, string says)
    {
        var project = new UserProject(UserProject.Class($"""
            [SmurfApprox({settings})] [return: SmurfFormat("{format}")]
            public static double F(double x) => 2 * x - 1;
            """));
        Diagnostic error = Assert.Single(project.Analyze());
        Assert.Contains(says, error.GetMessage(CultureInfo.InvariantCulture));
        Assert.Empty(project.Generated);
    }

    private static Smurf Compile(string method) => Probe.Attach(new UserProject(UserProject.Class(method)));
}
