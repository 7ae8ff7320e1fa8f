using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Verifying;

/// <summary>Methods whose right results lie where no random input goes.</summary>
public class RareBranchTests
{
    private const string Eight = "[SmurfLength(8)] ReadOnlySpan<byte> p";

    [Theory]
    [InlineData("byte F(byte r, byte g, byte b) => r == 10 && g == 200 && b == 30 ? (byte)0 : g;", 0, 10, 200, 30)]
    [InlineData(
        "byte F(short x, short y) => (byte)(Math.Abs(x - 20000) < 60 && y == -7000 ? 255 : 0);", 255, 20059, -7000)]
    [InlineData("ushort F(ushort x) => x == 12345 ? (ushort)0 : (ushort)(x / 2);", 0, 12345)]
    public void AnExactCircuitHasTheBranch(string method, int right, params int[] input)
    {
        Smurf smurf = Compile("MaxClocks = 1", $"public static {method}");

        Assert.Equal([right], smurf.EvaluateRaw(input));
        Assert.Equal(0, smurf.Design.Accuracy.MaxError);
        Assert.NotEqual(Coverage.Sampled, smurf.Design.Accuracy.Coverage);
    }

    [Theory]
    [InlineData("double.IsNaN(r) ? -100 : 100 * r")]
    [InlineData("r >= 0 ? 100 * r : -100")]
    [InlineData("double.MaxNumber(100 * r, -100)")]
    public void AGuardAgainstNaNIsBuilt(string guarded) => AssertWithinBound(
        $$"""
        double F({{Eight}})
        {
            double a = Math.Abs(p[0] - 100) + Math.Abs(p[1] - 100), r = a / (a + Math.Abs(p[2] - 90));
            return ({{guarded}}) + p[7] / 16.0;
        }
        """,
        -100, 100, 100, 90, 0, 0, 0, 0, 0);

    [Theory]
    [InlineData("Math.CopySign(p[0] / 2.0, -0.5 * (p[1] + p[2] - 300))", -100)]
    [InlineData("Math.CopySign(p[0] / 2.0, (double)(p[1] - 200) * -p[2])", -100)]
    [InlineData("Math.CopySign(p[0] / 2.0, (p[1] - 200) * -p[2])", 100)]
    public void AZeroKeepsItsSign(string value, double right) =>
        AssertWithinBound($"double F({Eight}) => {value};", right, 200, 200, 100, 0, 0, 0, 0, 0);

    [Theory]
    [InlineData("1e-7", 97.65625)]
    [InlineData("-1e-9", 0)]
    public void AHairDecidesATie(string hair, double right) => AssertWithinBound(
        $"double F({Eight}) => p[0] + p[1] > p[2] + {hair} ? 0 : p[3] * p[4] / 512.0;",
        right, 20, 30, 50, 200, 250, 0, 0, 0);

    [Theory]
    [InlineData("MathF.Abs(p[0] * 0.001f) > 30f", -30000, 100)]
    [InlineData("Math.Abs(p[0] * 0.1) > 0.7", 7, 100)]
    [InlineData("Math.Abs(p[0] * 0.1) > 0.8", -8, 0)]
    [InlineData("Math.Sin(p[0] / 9000.0) > 0.5", 4713, 100)]
    public void ATestOnOneValueGoesTheMethodsWay(string test, int first, double right) => AssertWithinBound(
        $"double F([SmurfLength(7)] ReadOnlySpan<short> p) => {test} ? 100 : p[1] / 512.0;",
        right, first, 0, 0, 0, 0, 0, 0);

    [Theory, Trait("Speed", "Slow")]
    [InlineData("Math.Abs(p[0]) < 3 && Math.Abs(p[1]) < 3 ? 0 : 40 * Math.Atan2(p[1], p[0])", 0, -1)]
    [InlineData("40 * Math.Atan2(-p[1], p[0])", 40 * Math.PI, -20000)]
    [InlineData("40 * Math.Atan2(-(double)p[1], p[0])", -40 * Math.PI, -20000)]
    public void AFoldLeavesBranchesAndTheCutAlone(string value, double right, int first) => AssertWithinBound(
        $"double F([SmurfLength(7), SmurfRange(-30000, 30000)] ReadOnlySpan<short> p) => {value};",
        right, first, 0, 0, 0, 0, 0, 0);

    [Theory]
    [InlineData("(double x) => Math.Abs(x - 0.30001) < 1e-6 ? 5 : x;", 0.30001)]
    [InlineData("(double x) => x + 3 * Math.Exp(-(x - 0.30071) * (x - 0.30071) * 1e13);", 0.30071)]
    [InlineData("(byte r, byte g, byte b) => r == 10 && g == 200 && b == 30 ? 900 : g;", 10.0, 200.0, 30.0)]
    [InlineData("(short x, short y) => Math.Exp(-(x - 200.0) * (x - 200) - (y - 777.0) * (y - 777));", 200.0, 777.0)]
    [InlineData(
        "(short x, short y) { int n = 0; while (n < x) n += 999; return x == 432 && y == 12 ? 9e5 : n; }", 432.0, 12.0)]
    public void ThePapersMachineStatesTheErrorOfASpike(string method, params double[] peak)
    {
        Smurf smurf = Compile("StreamLength = 16", $"public static double F{method}");
        double error = Math.Abs(smurf.Evaluate(peak)[0] - smurf.Exact(peak)[0]);

        Assert.InRange(smurf.Design.Accuracy.MaxError / error, 1, 1.01);
    }

    /// <summary>The root is steepest where all the pixels are alike, and rounding can take the sum below 0.</summary>
    [Fact, Trait("Speed", "Slow")]
    public void ARootOfAWideSumHasABound()
    {
        Smurf smurf = Compile("TargetMaxError = 2, MaxClocks = 48", """
            [return: SmurfFormat("u8")] public static double F([SmurfLength(9)] ReadOnlySpan<byte> window)
            {
                double mean = 0, sum = 0;
                foreach (byte pixel in window) mean += pixel / 9.0;
                foreach (byte pixel in window) sum += (pixel - mean) * (pixel - mean);
                return Math.Sqrt(sum / 9);
            }
            """);

        Assert.Equal(Coverage.Bounded, smurf.Design.Accuracy.Coverage);
        Assert.All(Enumerable.Range(0, 256), level =>
            Assert.InRange(smurf.Evaluate(Arrays.Of<double>(9, _ => level))[0], 0, smurf.Design.Accuracy.MaxError));
    }

    /// <summary>A coarse comparison goes wrong too seldom for the search's samples to see its mean.</summary>
    [Fact, Trait("Speed", "Slow")]
    public void AMeanThatCoarseCandidatesMissIsMetByAFineOne()
    {
        Smurf smurf = Compile("TargetMeanError = 1", """
            public static byte F([SmurfLength(7)] ReadOnlySpan<short> p)
            {
                int u = (p[6] + 32768) >> 8, v = (p[5] + 32768) >> 8;
                return (byte)(p[0] + p[1] < p[2] + 1e-7 ? 255 : 127 + 120 * Math.Tanh((u - v) / 90.0));
            }
            """);

        Assert.InRange(smurf.Design.Accuracy.MeanError, 0, 1);
        Assert.InRange(255 - smurf.EvaluateRaw([-9000, 100, 20000, 0, 0, 0, 0])[0], 0, smurf.Design.Accuracy.MaxError);
    }

    private static Smurf Compile(string settings, string method) =>
        Probe.Attach(new SampleJob("", settings, method).Project());

    private static void AssertWithinBound(string method, double right, params double[] input)
    {
        Smurf smurf =
            Compile("TargetMaxError = 2, MaxClocks = 1", $"[return: SmurfFormat(\"s8\")] public static {method}");

        Assert.Equal(right, smurf.Exact(input)[0], 1e-9);
        Assert.Equal(Coverage.Bounded, smurf.Design.Accuracy.Coverage);
        Assert.InRange(Math.Abs(smurf.Evaluate(input)[0] - right), 0, Math.Min(smurf.Design.Accuracy.MaxError, 2));
    }
}
