using SmurfGen;

namespace Paper;

/// <summary>The paper's functions. A circuit is tuned for one stream length, so each length has a method.</summary>
internal static partial class Maths
{
    [SmurfApprox(StreamLength = 256)]
    public static double Tanh([SmurfRange(-2, 2)] double x) => Math.Tanh(x);

    [SmurfApprox(StreamLength = 64)]
    public static double TanhAt64([SmurfRange(-2, 2)] double x) => Tanh(x);

    [SmurfApprox(StreamLength = 256)]
    public static double Swish([SmurfRange(-2, 2)] double x) => x / (1 + Math.Exp(-x));

    [SmurfApprox(StreamLength = 64)]
    public static double SwishAt64([SmurfRange(-2, 2)] double x) => Swish(x);

    [SmurfApprox(StreamLength = 256)]
    public static double Distance(double x, double y) => Math.Sqrt((x * x) + (y * y));

    [SmurfApprox(StreamLength = 64)]
    public static double DistanceAt64(double x, double y) => Distance(x, y);

    [SmurfApprox(StreamLength = 256)]
    public static double Hartley(double x, double y) => Math.Sin(x) * (Math.Sin(y) + Math.Cos(y));

    [SmurfApprox(StreamLength = 64)]
    public static double HartleyAt64(double x, double y) => Hartley(x, y);

    [SmurfApprox(StreamLength = 256)]
    public static double Softmax(double x, double y) => Math.Exp(x) / (Math.Exp(x) + Math.Exp(y));

    [SmurfApprox(StreamLength = 64)]
    public static double SoftmaxAt64(double x, double y) => Softmax(x, y);
}
