using LeNet.Data;

namespace LeNet;

/// <summary>The parameters of LeNet-5, all zero until they are trained or loaded.</summary>
internal sealed class Model
{
    /// <summary>The side of an image once it is padded.</summary>
    public const int InputSide = 32;

    public Layer[] Convolutions { get; } = [new(1, 6, 5), new(6, 16, 5)];

    public Layer[] Dense { get; } = [new(16 * 5 * 5, 120, 1), new(120, 84, 1), new(84, Digits.Classes, 1)];

    public IEnumerable<Layer> Layers => Convolutions.Concat(Dense);

    /// <summary>Each layer's weights and then its biases, from input to output.</summary>
    public IEnumerable<float[]> Parameters => Layers.SelectMany(layer => new[] { layer.Weights, layer.Biases });

    public int ParameterCount => Parameters.Sum(values => values.Length);

    /// <summary>Weights uniform with variance 1 / fan-in, which keeps sums in the activation's range.</summary>
    public static Model Random(Random random)
    {
        var model = new Model();
        foreach (Layer layer in model.Layers)
        {
            float reach = MathF.Sqrt(3f * layer.Outputs / layer.Weights.Length);
            foreach (ref float weight in layer.Weights.AsSpan())
            {
                weight = random.Within(reach);
            }
        }

        return model;
    }
}
