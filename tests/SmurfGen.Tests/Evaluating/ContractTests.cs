using System.Reflection;

namespace SmurfGen.Tests.Evaluating;

/// <summary>What the generated members promise to a program that calls them directly.</summary>
public class ContractTests
{
    private static readonly Lazy<Type> Calls = new(() => new UserProject(UserProject.Class($$"""
        {{Examples.Distance.Method("StreamLength = 64", "Small")}}
        {{Examples.Softmax3.Method("States = 2", "Large")}}
        """)).Load("""
        using static C;

        public static class Calls
        {
            public static void ShortInput() => SmallSmurf.Evaluate(new double[3], new double[2], new double[3]);
            public static void LongResults() => SmallSmurf.Evaluate(new double[3], new double[3], new double[4]);
            public static void PartlyOverlapping() { var a = new double[9]; SmallSmurf.Evaluate(a.AsSpan(0, 8), new double[8], a.AsSpan(1)); }
            public static void EncodeNaN() => SmallSmurf.Encode(0, double.NaN);
            public static void EncodeThirdInput() => SmallSmurf.Encode(2, 0);
            public static void CodeTooLarge() => SmallSmurf.EvaluateRaw(0, 64);
            public static void CodeNegative() => _ = new SmallSmurf.Machine(-1, 0);
            public static void NoClocks() => SmallSmurf.Simulate(0, 0, 0, 1);
            public static void RandomTooLarge() => new SmallSmurf.StreamCore().Step(true, true, 1 << SmallSmurf.StreamCore.RandomBits);

            public static int[] Encodings() => [.. Array.ConvertAll([-9, 0, 0.25, 0.9, 1, double.PositiveInfinity], x => SmallSmurf.Encode(1, x))];

            public static double[] InPlace()
            {
                double[] x = [0.3, 0.6], y = [0.4, 0.8];
                SmallSmurf.Evaluate([], [], []);
                SmallSmurf.Evaluate(x, y, x);
                return x;
            }

            public static int[] Stepping()
            {
                var machine = new SmallSmurf.Machine(20, 50);
                int ones = 0, wrongCodewords = 0;
                for (int clock = 0; clock < 64; clock++)
                {
                    machine.Step();
                    ones += machine.OutputBit ? 1 : 0;
                    wrongCodewords += machine.Codeword == machine.State(0) + 4 * machine.State(1) ? 0 : 1;
                }

                machine.Step();
                return [machine.Clock, machine.Count - ones, SmallSmurf.EvaluateRaw(20, 50) - ones, wrongCodewords];
            }

            public static long Allocated()
            {
                double[] x = new double[1000], y = new double[1000];
                long bytes = 0;
                for (int round = 0; round < 2; round++)
                {
                    bytes = GC.GetAllocatedBytesForCurrentThread();
                    SmallSmurf.Evaluate(x, x, y);
                    LargeSmurf.Evaluate(x, x, x, y);
                    var machine = new SmallSmurf.Machine(1, 2);
                    machine.Step();
                    y[0] = SmallSmurf.Evaluate(0.1, 0.2) + LargeSmurf.Evaluate(0.1, 0.2, 0.3) + SmallSmurf.Weights[0]
                        + SmallSmurf.Expected(0.1, 0.2) + SmallSmurf.Simulate(0.1, 0.2, 10, 1);
                }

                return GC.GetAllocatedBytesForCurrentThread() - bytes;
            }
        }
        """).GetType("Calls")!);

    [Theory]
    [InlineData("ShortInput", "y")]
    [InlineData("LongResults", "x")]
    [InlineData("PartlyOverlapping", "x")]
    [InlineData("EncodeNaN", "value")]
    [InlineData("EncodeThirdInput", "input")]
    [InlineData("CodeTooLarge", "y")]
    [InlineData("CodeNegative", "x")]
    [InlineData("NoClocks", "streamLength")]
    [InlineData("RandomTooLarge", "random")]
    public void AWrongArgumentIsNamed(string call, string parameter) =>
        Assert.Equal(parameter, Assert.ThrowsAny<ArgumentException>(() => Call<object>(call)).ParamName);

    [Fact]
    public void EncodeRoundsAndSaturates() => Assert.Equal([0, 0, 16, 57, 63, 63], Call<int[]>("Encodings"));

    [Fact]
    public void ResultsMayReplaceAnInput() =>
        Assert.Equal([0.5, 1], Call<double[]>("InPlace"), (a, b) => Math.Abs(a - b) < 0.06);

    [Fact]
    public void AMachineShowsEveryClockAndThenHolds() => Assert.Equal([64, 0, 0, 0], Call<int[]>("Stepping"));

    [Fact]
    public void NothingIsAllocatedAfterFirstUse() => Assert.Equal(0, Call<long>("Allocated"));

    [Fact]
    public void ThreadsMayShareTheFirstUse()
    {
        Smurf smurf = Examples.Softmax3.Compile("States = 2");
        int[][] codes = RandomExample.Codes(smurf, 2000);
        Assert.Equal(
            codes.Select(smurf.RunMachine),
            codes.AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(smurf.EvaluateRaw));
    }

    private static T Call<T>(string name) =>
        (T)Calls.Value.GetMethod(name)!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null)!;
}
