using System.Globalization;
using Microsoft.CodeAnalysis;

namespace SmurfGen.Tests.Generating;

public class DiagnosticTests
{
    private const string Approx = "[SmurfApprox(StreamLength = 16)]";
    private const string Healthy = $"\n{Approx} public static double Healthy(double x) => x;";

    /// <summary>Each case has the id, the source that is pointed at, and a part of the message.</summary>
    [Theory]
    [InlineData("SMURF001", "F", "has 0 parameters", "static double F() => 1;")]
    [InlineData(
        "SMURF001", "F", "takes 1 to 6 inputs. To have it cut into blocks, which may take 32, leave StreamLength unset",
        "static double F(double a, double b, double c, double d, double e, double f, double g) => a;")]
    [InlineData("SMURF002", "F", "Make it static", "double F(double x) => x;")]
    [InlineData("SMURF004", "x", "takes 'x' as int", "static double F(int x) => x;")]
    [InlineData("SMURF004", "x", "takes 'x' as double[]", "static double F(params double[] x) => x[0];")]
    [InlineData("SMURF001", "F", "has 33 inputs", "static double F([SmurfLength(32)] byte[] x, byte y) => y;")]
    [InlineData("SMURF004", "x", "a number from 1 up", "static double F([SmurfLength(0)] Span<byte> x) => 0;")]
    [InlineData("SMURF004", "x", "Take [SmurfLength] off", "static double F([SmurfLength(2)] byte x) => x;")]
    [InlineData("SMURF004", "x", "takes 'x' as long[]", "static double F([SmurfLength(2)] long[] x) => x[0];")]
    [InlineData(
        "SMURF005", "SmurfFormat(\"s8\")", "a byte cannot hold", "static double F([SmurfFormat(\"s8\")] byte x) => x;")]
    [InlineData("SMURF005", "SmurfRange(0, 1e8)", "over 24 bits", "static double F([SmurfRange(0, 1e8)] int x) => x;")]
    [InlineData(
        "SMURF005", "SmurfRange(2, 1)", "the domain of 'y[0]' is 2 to 1",
        "static double F([SmurfLength(2)] float[] x, [SmurfLength(3), SmurfRange(2, 1)] float[] y) => y[2];")]
    [InlineData("SMURF004", "x", "can write to 'x'", "static double F(ref double x) => x;")]
    [InlineData("SMURF004", "F", "returns void", "static void F(double x) { }")]
    [InlineData("SMURF004", "F", "returns (double, int)", "static (double, int) F(double x) => (x, 1);")]
    [InlineData("SMURF004", "F", "is generic", "static double F<T>(double x) => x;")]
    [InlineData(
        "SMURF005", "SmurfRange(1, 1)", "the domain of 'x' is 1 to 1",
        "static double F([SmurfRange(1, 1)] double x) => x;")]
    [InlineData(
        "SMURF005", "SmurfRange(0, double.NaN)", "finite",
        "static double F([SmurfRange(0, double.NaN)] double x) => x;")]
    [InlineData(
        "SMURF005", "SmurfRange(2, -2)", "the output range",
        "[return: SmurfRange(2, -2)] static double F(double x) => x;")]
    [InlineData("SMURF005", "17", "Use 2 to 16", "static double F([SmurfStates(4, 17)] double x) => x;")]
    [InlineData("SMURF005", "5", "such as 4", "static double F([SmurfSegments(5)] double x) => x;")]
    [InlineData("SMURF005", "SmurfExact(0)", "there is none", "[SmurfExact(0)] static double F(double x) => x;")]
    [InlineData("SMURF005", "SmurfStates()", "no chain", "static double F([SmurfStates()] double x) => x;")]
    [InlineData(
        "SMURF007", "Random.Shared.NextDouble()", "Random",
        "static double F(double x) => x + Random.Shared.NextDouble();")]
    [InlineData("SMURF007", "gain", "readonly", "static double F(double x) => gain * x; static double gain = 2;")]
    [InlineData("SMURF008", "F", "NaN at x = -1", "static double F([SmurfRange(-1, 1)] double x) => Math.Sqrt(x);")]
    [InlineData("SMURF008", "F", "-infinity at x = 0", "static double F(double x) => Math.Log(x);")]
    [InlineData("SMURF008", "F", "x == 0 && y == 0 ? value", "static double F(double x, double y) => x / (x + y);")]
    [InlineData("SMURF008", "F", "near x = 1.5708", "static double F([SmurfRange(0, 2)] double x) => Math.Tan(x);")]
    [InlineData("SMURF008", "F", "x = 0.31", "static double F(double x) => 1 / (x * x - 0.1);")]
    [InlineData("SMURF008", "F", "x = 0.31", "static double F(double x) => Math.Log(Math.Abs(x * x - 0.1));")]
    [InlineData("SMURF008", "F", "x = ", "static double F(double x, double y) => 1 / (x * x + y * y - 0.7);")]
    [InlineData("SMURF009", "F", "at x = 0", "static double F(double x) => x > 0 ? x : throw new ArgumentException();")]
    [InlineData("SMURF009", "F", "steps", "static double F(double x) { while (true) x++; }")]
    [InlineData("SMURF009", "F", "calls", "static double F(double x) => 1 + F(x);")]
    [InlineData("SMURF009", "F", "MB", "static double F(double x) => new double[2_000_000_000].Length * x;")]
    [InlineData(
        "SMURF009", "F", "steps a call",
        "static double F(double x) { for (int i = 0; i < 1e6; i++) x += 1e-9; return x; }")]
    [InlineData(
        "SMURF013", "G", "a local function",
        "static double F(double x) { return x; [SmurfApprox] static double G(double y) => y; }")]
    public void AMethodIsRefusedAtItsFault(string id, string at, string says, string method) =>
        AssertRefused(id, at, says, $"{Approx} {method}");

    [Theory]
    [InlineData("SMURF005", "1", "States is 1", "States = 1")]
    [InlineData("SMURF005", "100", "such as 128", "StreamLength = 100")]
    [InlineData("SMURF005", "int.MinValue", "such as 16", "StreamLength = int.MinValue")]
    [InlineData("SMURF005", "(SmurfGate)7", "Gate is 7", "Gate = (SmurfGate)7")]
    [InlineData("SMURF005", "9", "can use only 8", "ThresholdBits = 9")]
    [InlineData("SMURF005", "-0.5", "positive", "TargetMeanError = -0.5")]
    [InlineData("SMURF005", "double.NaN", "positive", "TargetMaxError = double.NaN")]
    [InlineData("SMURF005", "SmurfCost.Area", "no target to search for", "Minimize = SmurfCost.Area")]
    [InlineData("SMURF005", "0", "Use 1 or more", "TargetMeanError = 0.1, MaxClocks = 0")]
    [InlineData("SMURF005", "4", "at least 16 clocks", "TargetMeanError = 0.1, MaxClocks = 4, States = 2")]
    [InlineData("SMURF005", "SmurfGate.Theta", "no stream", "Coding = SmurfCoding.Binary, Gate = SmurfGate.Theta")]
    [InlineData("SMURF005", "64", "use 1 to 24", "Coding = SmurfCoding.Binary, StreamLength = 64")]
    [InlineData("SMURF006", "16", "4096 weights", "States = 16")]
    [InlineData("SMURF010", "\"a b\"", "not a C# identifier", "Name = \"a b\"")]
    [InlineData("SMURF010", "\"X {} class Y\"", "not a C# identifier", "Name = \"X {} class Y\"")]
    [InlineData("SMURF010", "\"Machine\"", "has a member", "Name = \"Machine\"")]
    [InlineData("SMURF010", "\"C\"", "uses that name itself", "Name = \"C\"")]
    [InlineData("SMURF010", "\"Healthy\"", "has a member", "Name = \"Healthy\"")]
    public void ASettingIsRefusedAtItsValue(string id, string at, string says, string settings) =>
        AssertRefused(id, at, says, $"[SmurfApprox({settings})] static double F(double x, double y, double z) => x;");

    [Theory, Trait("Speed", "Slow")]
    [InlineData("n > 1", "how often this loop runs", "while (n > 1) n = n % 2 == 0 ? n / 2 : n - 1;")]
    [InlineData("new int[n]", "how many elements", "n = new int[n].Length;")]
    [InlineData("n + x[7] * Math.PI > 900", "jumps at this", "n = n + x[7] * Math.PI > 900 ? 255 : 0;")]
    [InlineData(
        "d - 0.3 * x[0]",
        "over 400 blocks",
        "double d = n; for (int i = 0; i < 300; i++) d = Math.Abs(d - 0.3 * x[0]); n = (int)d;")]
    public void WhatCannotBeCutIsPointedAt(string near, string says, string statement)
    {
        Diagnostic found = Assert.Single(new SampleJob("", "Rounding = SmurfRounding.Faithful", $$"""
            static byte F([SmurfLength(8)] byte[] x)
            {
                int n = x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6];
                {{statement}}
                return (byte)n;
            }
            """).Project().Analyze());
        Assert.Equal("SMURF031", found.Id);
        Assert.Contains(says, found.GetMessage(CultureInfo.InvariantCulture));
        Assert.Contains(near, found.Location.SourceTree!.GetText().ToString(found.Location.SourceSpan));
    }

    [Fact]
    public void APoorFitIsAWarningThatCanBeSilenced()
    {
        string source = UserProject.Class(new Example("", "double x", "Math.Sin(20 * x)").Method(""));
        var project = new UserProject(source);
        Diagnostic warning = Assert.Single(project.Analyze());
        Assert.Equal(("SMURF012", DiagnosticSeverity.Warning), (warning.Id, warning.Severity));
        Assert.Single(project.Generated);
        Assert.Empty(new UserProject("#pragma warning disable SMURF012\n" + source).Analyze());
    }

    [Fact]
    public void ATenThousandTermExpressionCompiles()
    {
        Smurf smurf = new Example("", "double x", string.Join(" + ", Enumerable.Repeat("x", 10_000))).Compile(
            "StreamLength = 16");
        Assert.Equal(10_000, smurf.Constant<double>("OutputMax"));
    }

    private static void AssertRefused(string id, string at, string says, string members)
    {
        var project = new UserProject($"public partial class C {{ {members} {Healthy} }}");
        Diagnostic error = Assert.Single(project.Analyze(), found => found.Severity == DiagnosticSeverity.Error);
        Assert.Equal(id, error.Id);
        Assert.Contains(says, error.GetMessage(CultureInfo.InvariantCulture));
        Assert.Equal(at, error.Location.SourceTree!.GetText().ToString(error.Location.SourceSpan));
        Assert.Contains(project.Generated, text => text.Contains("class HealthySmurf"));
    }
}
