using SmurfGen.Core.Circuits;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Exact;

/// <summary>Bools, enums, results that are parameters, and formats of over 16 bits.</summary>
public class PortTypeTests
{
    [Fact]
    public void EachPortHasTheBitsOfItsValues()
    {
        Smurf smurf = WholeNumberTests.AssertExact(new SampleJob("", "", """
            public static Step F(out bool moves, Gear gear, [SmurfLength(2)] bool[] keys, out Gear next)
            {
                moves = keys[0] ^ keys[1];
                next = moves ? Gear.High : gear;
                return !moves ? Step.Stay : gear == Gear.High ? Step.On : Step.Back;
            }
            public enum Step : sbyte { Back = -2, Stay = 0, On = 1 }
            public enum Gear { Low = 1, High = 5 }
            """));
        Assert.Equal([3, 1, 1], smurf.Design.Circuit.Inputs.Select(input => input.Bits));
        Assert.Equal([2, 1, 3], smurf.Design.Circuit.Results.Select(result => result.Bits));
        Assert.Equal([1, 1, 5], smurf.EvaluateRaw([5, 0, 1]));
    }

    [Fact]
    public void ANumberThatIsNoMemberAndThrowsCountsAsTheMemberBelow()
    {
        Smurf smurf = Probe.Attach(new SampleJob("", "", """
            public static byte F(Size size) => size switch
            {
                Size.Small => 10, Size.Large => 20, Size.Huge => 30, _ => throw new ArgumentException(),
            };
            public enum Size { Small = 1, Large = 4, Huge = 6 }
            """).Project());
        Assert.Equal([10, 10, 10, 10, 20, 20, 30, 30], Enumerable.Range(0, 8).Select(x => smurf.EvaluateRaw([x])[0]));
        smurf.Generated.GetMethod("CheckAgainstMethod")!.Invoke(null, null);
    }

    [Fact]
    public void FlagsKeepTheirCombinationsBesideThoseThatThrow()
    {
        Smurf smurf = Probe.Attach(new SampleJob("", "", """
            public static byte F(Way way, Keys keys) => (way, (int)keys) switch
            {
                (_, 7) => throw new ArgumentException(),
                (Way.Up, _) => (byte)keys,
                (Way.Down, _) => (byte)(100 + keys),
                _ => throw new ArgumentException(),
            };
            public enum Way { Up = 0, Down = 200 }
            [Flags] public enum Keys { None = 0, A = 1, B = 2, C = 4 }
            """).Project());
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 4], Enumerable.Range(0, 8).Select(x => smurf.EvaluateRaw([199, x])[0]));
        Assert.Equal([103], smurf.EvaluateRaw([255, 3]));
    }

    [Fact]
    public void APrivateEnumAndOutParametersLeaveNothingToReport()
    {
        var project = new UserProject(UserProject.Class("""
            enum Way { Up, Down }
            [SmurfApprox] static void F(Way way, byte x, out byte y, out Way back)
            {
                y = (byte)(way == Way.Up ? x + 1 : x - 1);
                back = way ^ Way.Down;
            }
            public static int Try()
            {
                FSmurf.CheckAgainstMethod();
                FSmurf.Evaluate(Way.Down, 0, out byte y, out Way back);
                return y + 1000 * (int)back;
            }
            """));
        Assert.Empty(project.Analyze().Concat(project.Complaints()));
        Assert.Equal(255, project.Load("").GetType("C")!.GetMethod("Try")!.Invoke(null, null));
    }

    [Fact]
    public void CurvesThatAnEnumChoosesShareOneBlock()
    {
        Smurf smurf = AssertWithin(1, """
            [return: SmurfFormat("s2.8")] public static double F(Shape shape, [SmurfFormat("s3.7")] double x) =>
                shape switch
                {
                    Shape.Sigmoid => 1 / (1 + Math.Exp(-x)),
                    Shape.Tanh => Math.Tanh(x),
                    _ => Math.Exp(-x * x),
                };
            public enum Shape { Sigmoid, Tanh, Bell }
            """);
        Assert.Single(smurf.Design.Circuit.Blocks.OfType<FittedBlock>());
    }

    [Theory, Trait("Speed", "Slow")]
    [InlineData("""
        [return: SmurfFormat("s1.23")]
        public static double F([SmurfFormat("s1.23")] double x, [SmurfFormat("u0.18")] double gain) => x * gain;
        """)]
    [InlineData("""
        [return: SmurfFormat("s2.18")] public static double F([SmurfFormat("u0.12")] double x) => Math.Sin(x);
        """)]
    [InlineData("""
        [return: SmurfFormat("u1.9")]
        public static double F(ushort a, ushort b) => Math.Pow(((a ^ b) >> 5 & 63) / 63.0, 2.2);
        """)]
    [InlineData("""
        [return: SmurfFormat("u12")]
        public static double F([SmurfLength(3), SmurfFormat("s12")] int[] v) =>
            Math.Sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
        """)]
    [InlineData("""
        [return: SmurfFormat("u16")]
        public static double F(short x, short y) => Math.Sqrt((double)x * x + (double)y * y);
        """)]
    [InlineData("""
        [return: SmurfFormat("u2.10")] public static double F([SmurfFormat("u12")] int a, [SmurfFormat("u12")] int b) =>
            b == 0 ? 3.999 : Math.Min((double)a / b, 3.999);
        """)]
    public void WideFormatsFieldsRootsAndRatiosAreFaithful(string method) => AssertWithin(1, method);

    [Fact]
    public void ASoftmaxOfEightIsWithinTwoCodes() => AssertWithin(2, """
        [return: SmurfFormat("u1.8")] public static double F([SmurfLength(8), SmurfFormat("s4.4")] double[] x)
        {
            double total = 0;
            foreach (double one in x) total += Math.Exp(one);
            return Math.Exp(x[0]) / total;
        }
        """, "TargetMaxError = 2 / 256.0");

    private static Smurf AssertWithin(double codes, string method, string settings = "")
    {
        Smurf smurf = Probe.Attach(new SampleJob("", settings, method).Project());
        double[][] points = [.. smurf.RandomPoints(3000, seed: 1).Concat(smurf.Corners()).Select(OnCodes)];
        double step = smurf.Design.Circuit.Results[0].Format!.Step;
        double error = points.Max(point => Math.Abs(smurf.Evaluate(point)[0] - smurf.Exact(point)[0]));
        Assert.InRange(error, 0, smurf.Design.Accuracy.MaxError);
        Assert.InRange(smurf.Design.Accuracy.MaxError / step, 0, codes);
        Assert.NotEqual(Coverage.Sampled, smurf.Design.Accuracy.Coverage);
        return smurf;

        double[] OnCodes(double[] point) =>
            [.. point.Select((x, input) => smurf.Encode(input, x) * smurf.Design.Circuit.Inputs[input].Carrier.Step)];
    }
}
