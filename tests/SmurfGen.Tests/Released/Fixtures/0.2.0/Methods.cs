using System;
using SmurfGen;

public static partial class Pinned
{
    [SmurfApprox(Name = "Unary", Design = "Unary.design.json", Verilog = Options.Verilog)]
    public static double A(double x, double y) => Math.Sqrt(x * x + y * y);

    [SmurfApprox(Name = "Serial", Design = "Serial.design.json", Verilog = Options.Verilog)]
    public static (double s, double p) B(double x, double y) => (Math.Sin(x) * Math.Cos(y), x * y);

    [SmurfApprox(Name = "Plane", Design = "Plane.design.json", Verilog = Options.Verilog)]
    public static float C(float x, float y) => (float)(Math.Exp(-x) * y);

    [SmurfApprox(Name = "TableSum", Design = "TableSum.design.json", Verilog = Options.Verilog)]
    public static double D(double x) => Math.Sin(x);
}
