using static Paper.Maths;
using static Paper.Softmax3;

namespace Paper;

/// <summary>The generated classes, as values that the experiments can loop over.</summary>
internal static class Machines
{
    public static readonly Machine Tanh = new(
        "tanh",
        Inputs: 1,
        Domain: (-2, 2),
        Range: (TanhSmurf.OutputMin, TanhSmurf.OutputMax),
        p => Maths.Tanh(p[0]),
        p => TanhSmurf.Expected(p[0]),
        (p, clocks, seed) => TanhSmurf.Simulate(p[0], clocks, seed),
        (bits, source) => TanhSmurf.Transform(bits[0], source),
        new()
        {
            [64] = p => TanhAt64Smurf.Evaluate(p[0]),
            [256] = p => TanhSmurf.Evaluate(p[0]),
        });

    public static readonly Machine Swish = new(
        "swish",
        Inputs: 1,
        Domain: (-2, 2),
        Range: (SwishSmurf.OutputMin, SwishSmurf.OutputMax),
        p => Maths.Swish(p[0]),
        p => SwishSmurf.Expected(p[0]),
        (p, clocks, seed) => SwishSmurf.Simulate(p[0], clocks, seed),
        (bits, source) => SwishSmurf.Transform(bits[0], source),
        new()
        {
            [64] = p => SwishAt64Smurf.Evaluate(p[0]),
            [256] = p => SwishSmurf.Evaluate(p[0]),
        });

    public static readonly Machine Distance = new(
        "distance",
        Inputs: 2,
        Domain: (0, 1),
        Range: (DistanceSmurf.OutputMin, DistanceSmurf.OutputMax),
        p => Maths.Distance(p[0], p[1]),
        p => DistanceSmurf.Expected(p[0], p[1]),
        (p, clocks, seed) => DistanceSmurf.Simulate(p[0], p[1], clocks, seed),
        (bits, source) => DistanceSmurf.Transform(bits[0], bits[1], source),
        new()
        {
            [64] = p => DistanceAt64Smurf.Evaluate(p[0], p[1]),
            [256] = p => DistanceSmurf.Evaluate(p[0], p[1]),
        });

    public static readonly Machine Hartley = new(
        "Hartley kernel",
        Inputs: 2,
        Domain: (0, 1),
        Range: (HartleySmurf.OutputMin, HartleySmurf.OutputMax),
        p => Maths.Hartley(p[0], p[1]),
        p => HartleySmurf.Expected(p[0], p[1]),
        (p, clocks, seed) => HartleySmurf.Simulate(p[0], p[1], clocks, seed),
        (bits, source) => HartleySmurf.Transform(bits[0], bits[1], source),
        new()
        {
            [64] = p => HartleyAt64Smurf.Evaluate(p[0], p[1]),
            [256] = p => HartleySmurf.Evaluate(p[0], p[1]),
        });

    public static readonly Machine Softmax = new(
        "softmax of 2",
        Inputs: 2,
        Domain: (0, 1),
        Range: (SoftmaxSmurf.OutputMin, SoftmaxSmurf.OutputMax),
        p => Maths.Softmax(p[0], p[1]),
        p => SoftmaxSmurf.Expected(p[0], p[1]),
        (p, clocks, seed) => SoftmaxSmurf.Simulate(p[0], p[1], clocks, seed),
        (bits, source) => SoftmaxSmurf.Transform(bits[0], bits[1], source),
        new()
        {
            [64] = p => SoftmaxAt64Smurf.Evaluate(p[0], p[1]),
            [256] = p => SoftmaxSmurf.Evaluate(p[0], p[1]),
        });

    public static readonly Machine Softmax3With3States = new(
        "3 states",
        Inputs: 3,
        Domain: (0, 1),
        Range: (ThreeAt256Smurf.OutputMin, ThreeAt256Smurf.OutputMax),
        p => Exact(p[0], p[1], p[2]),
        p => ThreeAt256Smurf.Expected(p[0], p[1], p[2]),
        (p, clocks, seed) => ThreeAt256Smurf.Simulate(p[0], p[1], p[2], clocks, seed),
        (bits, source) => ThreeAt256Smurf.Transform(bits[0], bits[1], bits[2], source),
        new()
        {
            [16] = p => ThreeAt16Smurf.Evaluate(p[0], p[1], p[2]),
            [64] = p => ThreeAt64Smurf.Evaluate(p[0], p[1], p[2]),
            [256] = p => ThreeAt256Smurf.Evaluate(p[0], p[1], p[2]),
        });

    public static readonly Machine Softmax3With4States = new(
        "4 states",
        Inputs: 3,
        Domain: (0, 1),
        Range: (FourAt256Smurf.OutputMin, FourAt256Smurf.OutputMax),
        p => Exact(p[0], p[1], p[2]),
        p => FourAt256Smurf.Expected(p[0], p[1], p[2]),
        (p, clocks, seed) => FourAt256Smurf.Simulate(p[0], p[1], p[2], clocks, seed),
        (bits, source) => FourAt256Smurf.Transform(bits[0], bits[1], bits[2], source),
        new()
        {
            [16] = p => FourAt16Smurf.Evaluate(p[0], p[1], p[2]),
            [64] = p => FourAt64Smurf.Evaluate(p[0], p[1], p[2]),
            [256] = p => FourAt256Smurf.Evaluate(p[0], p[1], p[2]),
        });

    public static readonly Machine Softmax3With8States = new(
        "8 states",
        Inputs: 3,
        Domain: (0, 1),
        Range: (EightAt256Smurf.OutputMin, EightAt256Smurf.OutputMax),
        p => Exact(p[0], p[1], p[2]),
        p => EightAt256Smurf.Expected(p[0], p[1], p[2]),
        (p, clocks, seed) => EightAt256Smurf.Simulate(p[0], p[1], p[2], clocks, seed),
        (bits, source) => EightAt256Smurf.Transform(bits[0], bits[1], bits[2], source),
        new()
        {
            [16] = p => EightAt16Smurf.Evaluate(p[0], p[1], p[2]),
            [64] = p => EightAt64Smurf.Evaluate(p[0], p[1], p[2]),
            [256] = p => EightAt256Smurf.Evaluate(p[0], p[1], p[2]),
        });
}
