using System.Reflection;
using SmurfGen.Core.Numerics;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Planning;

/// <summary>Whole numbers, arrays and spans, in methods that a circuit can match exactly.</summary>
public class SignatureTests
{
    private const string Exact =
        "Rounding = SmurfRounding.Faithful, Verilog = true, Interface = SmurfInterface.AxiStream";

    private const string Mean = """
        public static byte F([SmurfLength(9)] ReadOnlySpan<byte> p)
        {
            int sum = 0;
            foreach (byte one in p) sum += one;
            return (byte)(sum / 9.0);
        }
        """;

    [TheoryNeeding("iverilog"), Trait("Speed", "Slow")]
    [InlineData(Mean)]
    [InlineData("""
        public static byte F([SmurfLength(7)] byte[] p) { var copy = (byte[])p.Clone(); Array.Sort(copy); return copy[3]; }
        """)]
    [InlineData("""
        [return: SmurfRange(0, 31)] public static int F([SmurfLength(32)] Span<sbyte> x)
        {
            int count = 0;
            foreach (sbyte one in x) count += one < 0 && one != x[31] ? 1 : 0;
            return count;
        }
        """)]
    [InlineData("""
        [return: SmurfFormat("s14", "u16", "u2.6")] public static (short Mean, ushort Top, float Sum) F(
            [SmurfLength(3), SmurfRange(-999, 999)] in int[] x, short x1, ushort start,
            [SmurfLength(2), SmurfFormat("u1.6")] float[] results) =>
            ((short)((x[0] + x[1] + x[2] + x1) / 7), (ushort)Math.Max(start, x1 << 1), results[0] + results[1]);
        """)]
    [InlineData("""
        public static byte F([SmurfLength(8)] ReadOnlySpan<byte> p) => (byte)Math.Round((p[0] + 2 * p[3] + p[7]) / 4.0);
        """)]
    public void EveryWayToAResultGivesTheMethods(string method)
    {
        UserProject project = new SampleJob("", Exact, method).Project();
        Assert.Empty(project.Analyze().Concat(project.Complaints()));
        Smurf smurf = Probe.Attach(project);
        double[][] points = [.. smurf.RandomPoints(3000, seed: 1), .. smurf.Corners()];
        double[][] expected = Array.ConvertAll(points, smurf.Exact);

        Assert.Equal(expected, points.Select(smurf.Evaluate));
        Assert.Equal(expected, Arrays.Transpose(smurf.EvaluateBatch(Arrays.Transpose(points))));
        Assert.Equal(expected[..20], points[..20].Select(point =>
            smurf.RunMachine([.. point.Select((x, i) => smurf.Encode(i, x))])
                .Select((raw, i) => smurf.Decode(i, raw))));
        Assert.StartsWith(
            "PASS", Icarus.Run(smurf.Constant<string>("Verilog"), smurf.Constant<string>("VerilogTestbench")).Text);
        smurf.Generated.GetMethod("CheckAgainstMethod")!.Invoke(null, null);

        MethodInfo written = smurf.Generated.DeclaringType!.GetMethod("F")!;
        Type[] types = [.. written.GetParameters().Select(parameter => parameter.ParameterType)
            .Select(type => type.IsByRef ? type.GetElementType()! : type)];
        const BindingFlags exactly = BindingFlags.Public | BindingFlags.Static | BindingFlags.ExactBinding;
        Assert.Equal(written.ReturnType, smurf.Generated.GetMethod("Evaluate", exactly, types)!.ReturnType);
    }

    [Fact]
    public void SpansOfTheWrongLengthAreRefusedAndABatchAllocatesNothing()
    {
        Type calls = new SampleJob("", Exact, Mean).Project().Load("""
            public static class Calls
            {
                public static void Short() => C.FSmurf.Evaluate(new byte[8]);
                public static void Ragged() => C.FSmurf.Evaluate(new byte[19], new byte[2]);
                public static void Overlapping() { var all = new byte[18]; C.FSmurf.Evaluate(all, all.AsSpan(0, 2)); }
                public static long Allocated()
                {
                    (byte[] windows, byte[] results) = (new byte[9000], new byte[1000]);
                    C.FSmurf.Evaluate(windows, results);
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    C.FSmurf.Evaluate(windows, results);
                    return GC.GetAllocatedBytesForCurrentThread() - before;
                }
            }
            """).GetType("Calls")!;

        Assert.All((string[])["Short", "Ragged", "Overlapping"], name => Assert.IsType<ArgumentException>(
            Assert.Throws<TargetInvocationException>(() => calls.GetMethod(name)!.Invoke(null, null)).InnerException));
        Assert.Equal(0L, calls.GetMethod("Allocated")!.Invoke(null, null));
    }

    [Fact]
    public void NaNGivesNaNAndLeavesItsNeighboursAlone()
    {
        Smurf smurf = Probe.Attach(new SampleJob("", "TargetMaxError = 0.05, Minimize = SmurfCost.Area", """
            public static float F([SmurfLength(7)] float[] x) => x[0] - x[6];
            """).Project());
        double[][] points = smurf.RandomPoints(700, seed: 2);
        (points[3][6], points[699][1], points[400][0]) = (double.NaN, double.NaN, double.PositiveInfinity);
        double[] results = smurf.EvaluateBatch(Arrays.Transpose(points))[0];

        Assert.Equal(points.Select(point => smurf.Evaluate(point)[0]), results);
        Assert.Equal(
            [3, 699], results.Index().Where(result => double.IsNaN(result.Item)).Select(result => result.Index));
    }

    [Fact]
    public void AByteNeedsNoAttributeOfItsOwn()
    {
        Smurf smurf = Probe.Attach(new SampleJob("", "Coding = SmurfCoding.Binary, MaxClocks = 1", """
            public static byte F(byte level) => (byte)Math.Round(255 * Math.Pow(level / 255.0, 1 / 2.2));
            """).Project());

        Assert.InRange(Enumerable.Range(0, 256).Average(x => Math.Abs(smurf.Evaluate(x)[0] - smurf.Exact(x)[0])), 0, 1);
    }
}
