using SmurfGen;

namespace Quickstart;

/// <summary>The functions of the SMURF paper.</summary>
internal static partial class Maths
{
    [SmurfApprox]
    public static double Tanh([SmurfRange(-2, 2)] double x) => Math.Tanh(x);

    [SmurfApprox]
    public static double Swish([SmurfRange(-2, 2)] double x) => x / (1 + Math.Exp(-x));

    [SmurfApprox(States = 4, Verilog = true)]
    public static double Distance(double x, double y) => Math.Sqrt(x * x + y * y);

    [SmurfApprox]
    public static double Hartley(double x, double y) => Math.Sin(x) * (Math.Sin(y) + Math.Cos(y));

    [SmurfApprox]
    public static double Softmax2(double x, double y) => Math.Exp(x) / (Math.Exp(x) + Math.Exp(y));

    [SmurfApprox(Gate = SmurfGate.SigmaDelta)]
    public static (double X, double Y, double Z) Softmax3(double x, double y, double z)
    {
        double sum = Math.Exp(x) + Math.Exp(y) + Math.Exp(z);
        return (Math.Exp(x) / sum, Math.Exp(y) / sum, Math.Exp(z) / sum);
    }
}
