using SmurfGen;

namespace Paper;

/// <summary>The first component of a three-input softmax, for each number of states and stream length.</summary>
internal static partial class Softmax3
{
    public static double Exact(double x, double y, double z) => Math.Exp(x) / (Math.Exp(x) + Math.Exp(y) + Math.Exp(z));

    [SmurfApprox(States = 3, StreamLength = 16)]
    public static double ThreeAt16(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 3, StreamLength = 64)]
    public static double ThreeAt64(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 3, StreamLength = 256)]
    public static double ThreeAt256(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 4, StreamLength = 16)]
    public static double FourAt16(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 4, StreamLength = 64)]
    public static double FourAt64(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 4, StreamLength = 256)]
    public static double FourAt256(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 8, StreamLength = 16)]
    public static double EightAt16(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 8, StreamLength = 64)]
    public static double EightAt64(double x, double y, double z) => Exact(x, y, z);

    [SmurfApprox(States = 8, StreamLength = 256)]
    public static double EightAt256(double x, double y, double z) => Exact(x, y, z);
}
