using LeNet.Inference.Hartley;

namespace LeNet.Inference;

/// <summary>Applies a function to many values.</summary>
internal delegate void Activation(ReadOnlySpan<float> values, Span<float> results);

/// <summary>One way to compute the network: a row of the results table.</summary>
/// <param name="Name">The row's title.</param>
/// <param name="Convolution">Prepares a layer for input maps of a given side.</param>
/// <param name="Activation">Follows every layer but the last.</param>
/// <param name="Exp">For the softmax, which passes it nothing above 0.</param>
/// <param name="Log">For the softmax, which passes it 1 to 10.</param>
internal sealed record Arithmetic(
    string Name,
    Func<Layer, int, Convolution> Convolution,
    Activation Activation,
    Func<float, float> Exp,
    Func<float, float> Log)
{
    public static Arithmetic Float { get; } =
        new("Floating point", (layer, side) => new DirectConvolution(layer, side), Activate, MathF.Exp, MathF.Log);

    public static Arithmetic SmurfActivations { get; } = Float with
    {
        Name = "SMURF activations",
        Activation = Functions.ActivationSmurf.Evaluate,
        Exp = Functions.ExpSmurf.Evaluate,
        Log = Functions.LogSmurf.Evaluate,
    };

    public static Arithmetic Hsc { get; } = Float.ByHartley("CNN/HSC", Kernels.Table, Products.Stochastic);

    public static Arithmetic Smurf { get; } =
        SmurfActivations.ByHartley("CNN/SMURF", Kernels.Smurf, Products.Stochastic);

    /// <summary>Differs from <see cref="Float"/> by rounding alone, which checks the Hartley convolution.</summary>
    public static Arithmetic ExactHartley { get; } = Float.ByHartley("Exact Hartley", Kernels.Exact, Products.Exact);

    /// <summary>
    /// exp(z - max z - log Σ exp(z - max z)). Ten inputs are too many for one SMURF, and this form needs only two
    /// functions of one bounded input, with no division.
    /// </summary>
    public float[] Softmax(float[] logits)
    {
        float largest = logits.Max();
        float offset = largest + Log(logits.Sum(logit => Exp(logit - largest)));
        return Array.ConvertAll(logits, logit => Exp(logit - offset));
    }

    private static void Activate(ReadOnlySpan<float> values, Span<float> results)
    {
        for (int i = 0; i < values.Length; i++)
        {
            results[i] = Functions.Activation(values[i]);
        }
    }

    private Arithmetic ByHartley(string name, Kernel kernel, Product product) =>
        this with { Name = name, Convolution = (layer, side) => new HartleyConvolution(layer, side, kernel, product) };
}
