using System.Numerics.Tensors;

namespace LeNet.Inference;

/// <summary>Convolution by its definition, in floating point.</summary>
internal sealed class DirectConvolution(Layer layer, int side) : Convolution(layer, side)
{
    public override float[] Apply(float[] maps)
    {
        int area = OutputSide * OutputSide;
        float[] results = new float[Layer.Outputs * area];
        for (int output = 0; output < Layer.Outputs; output++)
        {
            Span<float> result = results.AsSpan(output * area, area);
            result.Fill(Layer.Biases[output]);
            for (int input = 0; input < Layer.Inputs; input++)
            {
                Add(maps.AsSpan(input * Side * Side, Side * Side), Layer.Filter(output, input), result);
            }
        }

        return results;
    }

    private void Add(ReadOnlySpan<float> map, ReadOnlySpan<float> filter, Span<float> result)
    {
        int outputSide = OutputSide;
        for (int tap = 0; tap < filter.Length; tap++)
        {
            (int down, int right) = Math.DivRem(tap, Layer.FilterSide);
            for (int row = 0; row < outputSide; row++)
            {
                ReadOnlySpan<float> from = map.Slice(((row + down) * Side) + right, outputSide);
                Span<float> to = result.Slice(row * outputSide, outputSide);
                TensorPrimitives.MultiplyAdd(from, filter[tap], to, to);
            }
        }
    }
}
