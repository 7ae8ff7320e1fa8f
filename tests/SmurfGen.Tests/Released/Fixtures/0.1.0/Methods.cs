using System;
using SmurfGen;

public static partial class Pinned
{
    [SmurfApprox(Name = "Tanh", Verilog = Options.Verilog)]
    public static double A([SmurfRange(-2, 2)] double x) => Math.Tanh(x);

    [SmurfApprox(Name = "Short", StreamLength = 16, States = 3, AsyncReset = true, Verilog = Options.Verilog)]
    public static float B(float x) => x * x;

    [SmurfApprox(Name = "Long", StreamLength = 1024, Verilog = Options.Verilog)]
    public static double C([SmurfRange(-3, 3), SmurfStates(4, 3)] double x) => 1 / (1 + x * x);

    [SmurfApprox(Name = "Saturating", StreamLength = 128, ThresholdBits = 4, Verilog = Options.Verilog)]
    [return: SmurfRange(-1, 1)]
    public static double D([SmurfRange(-1.5, 1.25), SmurfStates(7)] double x) => x * Math.Abs(x);

    [SmurfApprox(Name = "Distance", StreamLength = 64, Verilog = Options.Verilog)]
    public static double E(double x, double y) => Math.Sqrt(x * x + y * y);

    [SmurfApprox(Name = "Pair", StreamLength = 32, Gate = SmurfGate.SigmaDelta, Verilog = Options.Verilog)]
    public static (float Product, float Ratio) F(
        [SmurfStates(3)] float a, [SmurfRange(-1, 2), SmurfStates(2, 2)] float b) => (a * b, b / (1 + a));

    [SmurfApprox(Name = "Powers", StreamLength = 64, Verilog = Options.Verilog)]
    [return: SmurfRange(-1, 1)]
    public static (double, double, double) G([SmurfRange(-1, 1)] double x) => (-x, x * x, x * x * x);

    [SmurfApprox(Name = "Blend", States = 2, Gate = SmurfGate.SigmaDelta, AsyncReset = true, Verilog = Options.Verilog)]
    public static double H(double x, double y, [SmurfStates(3)] double t) => x + (y - x) * t;

    [SmurfApprox(Name = "Dot", StreamLength = 16, States = 2, Verilog = Options.Verilog)]
    public static double I(double a, double b, double c, float d) => a * b + c * d;

    [SmurfApprox(Name = "Share", StreamLength = 512, Verilog = Options.Verilog)]
    public static double J(double x, double y, double z) => (1 + x) / (3 + x + y + z * z);

    [SmurfApprox(
        Name = "Root", StreamLength = 128, Gate = SmurfGate.SigmaDelta, ThresholdBits = 10, Verilog = Options.Verilog)]
    public static double K([SmurfRange(0, 100), SmurfStates(16)] double x) => Math.Sqrt(x);
}
