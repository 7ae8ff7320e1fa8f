namespace SmurfGen.Testing;

/// <summary>The functions on which accuracy is measured.</summary>
internal static class Examples
{
    private const string X = "double x";
    private const string XY = "double x, double y";
    private const string XYZ = "double x, double y, double z";
    private const string XYZW = XYZ + ", double w";
    private const string Narrow = "[SmurfRange(-2, 2)] double x";
    private const string Wide = "[SmurfRange(-4, 4)] double x";

    public static readonly Example Tanh = new("tanh on [-2, 2]", Narrow, "Math.Tanh(x)");

    public static readonly Example Swish = new("swish on [-2, 2]", Narrow, "x / (1 + Math.Exp(-x))");

    public static readonly Example Distance = new("sqrt(x² + y²)", XY, "Math.Sqrt(x * x + y * y)");

    public static readonly Example Hartley = new("sin x · cas y", XY, "Math.Sin(x) * (Math.Sin(y) + Math.Cos(y))");

    public static readonly Example Softmax2 = new("softmax of 2", XY, "Math.Exp(x) / (Math.Exp(x) + Math.Exp(y))");

    public static readonly Example Softmax3 =
        new("softmax of 3", XYZ, "Math.Exp(x) / (Math.Exp(x) + Math.Exp(y) + Math.Exp(z))");

    public static readonly Example Gaussian = new(
        "exp(−(x² + y²)/2) on [−3, 3]",
        "[SmurfRange(-3, 3)] double x, [SmurfRange(-3, 3)] double y",
        "Math.Exp(-(x * x + y * y) / 2)");

    public static readonly Example Five =
        new("tanh(xy + zw - v)", XYZW + ", double v", "Math.Tanh(x * y + z * w - v)");

    public static readonly Example Bilinear = new(
        "bilinear blend of 4",
        XYZW + ", double u, double v",
        "(1 - u) * (1 - v) * x + u * (1 - v) * y + (1 - u) * v * z + u * v * w");

    /// <summary>The functions of the SMURF paper.</summary>
    public static readonly Example[] Paper = [Tanh, Swish, Distance, Hartley, Softmax2, Softmax3];

    /// <summary>Activations on [-4, 4], with the width of each one's range.</summary>
    public static readonly (Example Example, double Width)[] Activations =
    [
        (new("tanh", Wide, "Math.Tanh(x)"), 1.9986),
        (new("sigmoid", Wide, "1 / (1 + Math.Exp(-x))"), 0.9640),
        (new("swish", Wide, "x / (1 + Math.Exp(-x))"), 4.2065),
        (new("GELU", Wide, "x * (1 + MathNet.Numerics.SpecialFunctions.Erf(x / Math.Sqrt(2))) / 2"), 4.1698),
        (new("ReLU", Wide, "Math.Max(x, 0)"), 4),
    ];

    /// <summary>Functions unlike the paper's: with kinks, steep ends, waves and up to four inputs.</summary>
    public static readonly Example[] Others =
    [
        new("exp(-3x)", X, "Math.Exp(-3 * x)"),
        new("x^0.45", X, "Math.Pow(x, 0.45)"),
        new("sin πx", X, "Math.Sin(Math.PI * x)"),
        new("-x ln x", X, "-x * Math.Log(x)"),
        new("x · y", XY, "x * y"),
        new("max(x, y)", XY, "Math.Max(x, y)"),
        new("atan2(y, x + 0.2)", XY, "Math.Atan2(y, x + 0.2)"),
        new("exp(-2x² - y²)", XY, "Math.Exp(-2 * x * x - y * y)"),
        new("x + (y - x) z", XYZ, "x + (y - x) * z"),
        new("sqrt(x² + y² + z²)", XYZ, "Math.Sqrt(x * x + y * y + z * z)"),
        new("tanh(x + y - z - w)", XYZW, "Math.Tanh(x + y - z - w)"),
        new("ln(1 + xy + zw)", XYZW, "Math.Log(1 + x * y + z * w)"),
    ];

    public static Example Named(string name) =>
        Paper.Concat(Others).Concat(Activations.Select(activation => activation.Example)).Single(e => e.Name == name);
}
