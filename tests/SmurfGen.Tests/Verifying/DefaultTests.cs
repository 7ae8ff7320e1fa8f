using System.Globalization;
using Microsoft.CodeAnalysis;

namespace SmurfGen.Tests.Verifying;

/// <summary>What a method with formats gets when it has no target and no shape.</summary>
public class DefaultTests
{
    [Theory]
    [InlineData("byte F(byte x) => x;")]
    [InlineData("sbyte F(sbyte x) => x < 0 ? (sbyte)0 : x;")]
    [InlineData("byte F([SmurfRange(0, 9)] int d) => new byte[] { 63, 6, 91, 79, 102, 109, 125, 7, 127, 111 }[d];")]
    [InlineData("byte F(byte a, byte b) => a == 0 ? (byte)0 : (byte)((a + b) / 2);")]
    [InlineData("byte F(byte x) => (byte)Math.Round(255 * Math.Pow(x / 255.0, 1 / 2.2));")]
    public void AWholeNumberIsExact(string method)
    {
        UserProject project = Project(method);
        Smurf smurf = Probe.Attach(project);

        Assert.Empty(project.Analyze());
        Assert.All(
            smurf.RandomPoints(3000, seed: 1).Concat(smurf.Corners()),
            point => Assert.Equal(smurf.Exact(point), smurf.Evaluate(point)));
    }

    [Fact]
    public void InATupleEachResultHasItsOwnDefault()
    {
        Smurf smurf = Probe.Attach(Project(
            "(byte, double) F([SmurfLength(7)] byte[] p) => (Math.Max(p[0], p[6]), Math.Sqrt(p[1] + p[2]));"));
        double[][] points = smurf.RandomPoints(3000, seed: 2);

        Assert.All(points, point => Assert.Equal(smurf.Exact(point)[0], smurf.Evaluate(point)[0]));
        double mean = points.Average(p => Math.Abs(smurf.Exact(p)[1] - smurf.Evaluate(p)[1]));
        Assert.InRange(mean, 0, Math.Sqrt(510) / 240);
    }

    [Fact]
    public void OnlyRoundingFromFloatingPointMayBeACodeOffAndThatIsAWarning()
    {
        UserProject project =
            Project("byte F([SmurfLength(7)] byte[] p) => (byte)(0.299 * p[0] + 0.587 * p[1] + 0.114 * p[6] + 0.5);");
        Smurf smurf = Probe.Attach(project);

        Diagnostic warning = Assert.Single(project.Analyze());
        Assert.Equal(("SMURF012", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.Null(smurf.Design.Rounding);
        Assert.Equal(1, smurf.RandomPoints(3000, seed: 3).Max(p => Math.Abs(smurf.Exact(p)[0] - smurf.Evaluate(p)[0])));
    }

    [Theory]
    [InlineData("byte", "p[0] * 0.1 + p[1] * 0.1 > p[2] * 0.1 ? p[3] : (byte)0", "SMURF031", "comparison has ties")]
    [InlineData("byte", "p[0] + p[1] + p[2] * Math.PI > 400 ? p[3] : p[4]", "SMURF031", "is to be exact")]
    [InlineData("double", "p[0] == 71 && p[1] == 31 && p[2] == 255 ? 1000 : p[3]", "SMURF005", "0 to 1000")]
    [InlineData("int", "p[0] == 71 && p[1] == 31 && p[2] == 255 ? 256 : p[3]", "SMURF005", "Use u9")]
    public void WhatCannotBeHadFailsTheBuild(string type, string value, string id, string says)
    {
        Diagnostic error = Assert.Single(new SampleJob(
            "", "", $"[return: SmurfFormat(\"u8\")] static {type} F([SmurfLength(7)] byte[] p) => {value};")
            .Project().Analyze());

        Assert.Equal(id, error.Id);
        Assert.Contains(says, error.GetMessage(CultureInfo.InvariantCulture));
    }

    private static UserProject Project(string method) =>
        new SampleJob("", "MaxClocks = 1", $"public static {method}").Project();
}
