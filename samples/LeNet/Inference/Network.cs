using System.Numerics.Tensors;
using LeNet.Data;

namespace LeNet.Inference;

/// <summary>LeNet-5's forward pass in one arithmetic. Thread-safe.</summary>
internal sealed class Network
{
    private readonly Model model;
    private readonly Arithmetic arithmetic;
    private readonly List<Convolution> convolutions = [];

    public Network(Model model, Arithmetic arithmetic)
    {
        this.model = model;
        this.arithmetic = arithmetic;
        int side = Model.InputSide;
        foreach (Layer layer in model.Convolutions)
        {
            convolutions.Add(arithmetic.Convolution(layer, side));
            side = convolutions[^1].OutputSide / 2;
        }
    }

    /// <summary>The most probable class. A tie goes to the lower digit, without a look at the logits.</summary>
    public int Classify(ReadOnlySpan<byte> image)
    {
        float[] probabilities = arithmetic.Softmax(Logits(image));
        return Array.IndexOf(probabilities, probabilities.Max());
    }

    public float[] Logits(ReadOnlySpan<byte> image)
    {
        float[] values = Pad(image);
        foreach (Convolution convolution in convolutions)
        {
            values = Pool(Activate(convolution.Apply(values)), convolution.OutputSide);
        }

        foreach (Layer layer in model.Dense[..^1])
        {
            values = Activate(Multiply(layer, values));
        }

        return Multiply(model.Dense[^1], values);
    }

    public static float[] Pad(ReadOnlySpan<byte> image)
    {
        const int Margin = (Model.InputSide - Digits.Side) / 2;
        float[] map = new float[Model.InputSide * Model.InputSide];
        for (int pixel = 0; pixel < image.Length; pixel++)
        {
            (int row, int column) = Math.DivRem(pixel, Digits.Side);
            map[((row + Margin) * Model.InputSide) + column + Margin] = image[pixel] / (float)byte.MaxValue;
        }

        return map;
    }

    // The mean of each 2 × 2 block. Sides are even, so the maps can be treated as one tall map.
    private static float[] Pool(float[] maps, int side)
    {
        float[] means = new float[maps.Length / 4];
        for (int i = 0; i < means.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, side / 2);
            int corner = 2 * ((row * side) + column);
            means[i] = (maps[corner] + maps[corner + 1] + maps[corner + side] + maps[corner + side + 1]) / 4;
        }

        return means;
    }

    private static float[] Multiply(Layer layer, float[] inputs)
    {
        float[] outputs = new float[layer.Outputs];
        for (int output = 0; output < outputs.Length; output++)
        {
            ReadOnlySpan<float> weights = layer.Weights.AsSpan(output * layer.Inputs, layer.Inputs);
            outputs[output] = TensorPrimitives.Dot(weights, inputs) + layer.Biases[output];
        }

        return outputs;
    }

    private float[] Activate(float[] values)
    {
        float[] results = new float[values.Length];
        arithmetic.Activation(values, results);
        return results;
    }
}
