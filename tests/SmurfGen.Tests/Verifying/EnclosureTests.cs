using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Verifying;

/// <summary>The intervals on which bounds rest, against the really compiled operations.</summary>
public class EnclosureTests
{
    private static readonly string[] Values =
    [
        .. "Sqrt Cbrt Exp Log Log2 Log10 Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh Acosh Atanh Round Ceiling"
            .Split(' ').SelectMany(name => (string[])[$"Math.{name}(x)", $"MathF.{name}((float)x)"]),
        "double.SinPi(x)", "double.CosPi(x)", "double.LogP1(x)", "double.ExpM1(x)", "double.Hypot(x, y)",
        "Math.Atan2(x, y)", "MathF.Atan2((float)x, (float)y)", "Math.Atan2(x, -1)", "Math.Atan2(2, y)",
        "Math.Pow(x, 2)", "Math.Pow(x, -3)", "Math.Pow(x, 0.45)", "Math.Pow(0.5, y)", "Math.Pow(Math.Abs(x), y)",
        "Math.Pow(x, y)", "Math.Log(x, 3)", "Math.Round(x, 1)", "x % 1.5", "x % y", "x / y", "x / 3", "(float)x * y",
        "MathNet.Numerics.SpecialFunctions.Erf(x)", "MathNet.Numerics.SpecialFunctions.Gamma(x)",
        "(int)(40 * x) & (int)(40 * y)", "(int)(40 * x) | (int)(40 * y)", "(int)(40 * x) ^ (int)(40 * y)",
        "(int)(40 * x) >> (int)y", "(int)(40 * x) << (int)y", "(int)(40 * x) >>> (int)y", "(byte)(int)(90 * x)",
    ];

    [Fact]
    public void EveryValueInABoxIsWithinItsBounds()
    {
        const string Range = "[SmurfRange(-8, 8)]";
        string Method(int index, string name) =>
            $"public static double {name}({Range} double x, {Range} double y) => {Values[index]};";
        Type compiled = new UserProject(UserProject.Class(string.Concat(Values.Select((_, i) => Method(i, $"F{i}")))))
            .Load().GetType("C")!;

        Assert.All(Values, (_, index) =>
        {
            var exact = compiled.GetMethod($"F{index}")!.CreateDelegate<Func<double, double, double>>();
            Trace trace = Tracer.Run(
                new SampleJob("", "", Method(index, "F")).Open().Request.Function!,
                [new ScaledInput(new(-8, 8)), new ScaledInput(new(-8, 8))],
                default);
            var region = new Region(trace.Results, trace.Inputs);
            var random = new Random(index);
            for (int trial = 0; trial < 1000; trial++)
            {
                Interval[] box = [Side(random), Side(random)];
                double x = Within(box[0], random);
                double y = Within(box[1], random);
                Assert.True(
                    double.IsNaN(exact(x, y)) || region.Over(box).Contains(exact(x, y)),
                    $"It is {exact(x, y)} at ({x}, {y}), but {region.Over(box)} over {box[0]} and {box[1]}.");
            }
        });
    }

    private static Interval Side(Random random)
    {
        double middle = random.Next(2) == 0 ? random.Next(-8, 9) : (16 * random.NextDouble()) - 8;
        return new Interval(-8, 8).Within(new(middle - Reach(), middle + Reach()));

        double Reach() => random.Next(4) == 0 ? 0 : Math.ScaleB(random.NextDouble(), 3 - random.Next(10));
    }

    private static double Within(Interval side, Random random) => 0.0 + random.Next(4) switch
    {
        0 => side.At(random.Next(2)),
        1 => side.Clamp(0),
        _ => side.At(random.NextDouble()),
    };
}
