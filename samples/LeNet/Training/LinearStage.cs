using System.Numerics.Tensors;

namespace LeNet.Training;

/// <summary>A convolution, or a dense layer when the maps and filters have side 1.</summary>
/// <param name="input">The previous stage's values.</param>
/// <param name="side">The side of an input map.</param>
/// <param name="layer">The parameters.</param>
/// <param name="gradient">Receives the loss's gradient in each parameter, summed over the lanes.</param>
/// <param name="isFirst">Whether the input is the image, whose gradient nothing needs.</param>
internal sealed class LinearStage(Signal input, int side, Layer layer, Layer gradient, bool isFirst)
    : Stage(input, layer.Outputs * layer.OutputSide(side) * layer.OutputSide(side))
{
    private readonly int rows = layer.OutputSide(side);

    // Where each weight of a filter meets the input when it makes the first output value.
    private readonly int[] taps =
    [
        .. from map in Enumerable.Range(0, layer.Inputs)
           from row in Enumerable.Range(0, layer.FilterSide)
           from column in Enumerable.Range(0, layer.FilterSide)
           select ((((map * side) + row) * side) + column) * Lanes,
    ];

    public override void Forward()
    {
        for (int line = 0; line < layer.Outputs * rows; line++)
        {
            (int row, int map) = Math.DivRem(line, layer.Outputs);
            Span<float> sums = OutputRow(Output.Values, map, row);
            sums.Fill(layer.Biases[map]);
            for (int tap = 0; tap < taps.Length; tap++)
            {
                float weight = layer.Weights[(map * taps.Length) + tap];
                TensorPrimitives.MultiplyAdd(InputRow(Input.Values, tap, row), weight, sums, sums);
            }
        }
    }

    public override void Backward()
    {
        Array.Clear(Input.Gradients);
        Array.Clear(gradient.Weights);
        Array.Clear(gradient.Biases);
        for (int line = 0; line < layer.Outputs * rows; line++)
        {
            (int row, int map) = Math.DivRem(line, layer.Outputs);
            ReadOnlySpan<float> slopes = OutputRow(Output.Gradients, map, row);
            gradient.Biases[map] += TensorPrimitives.Sum(slopes);
            for (int tap = 0; tap < taps.Length; tap++)
            {
                int weight = (map * taps.Length) + tap;
                gradient.Weights[weight] += TensorPrimitives.Dot(slopes, InputRow(Input.Values, tap, row));
                if (!isFirst)
                {
                    Span<float> sums = InputRow(Input.Gradients, tap, row);
                    TensorPrimitives.MultiplyAdd(slopes, layer.Weights[weight], sums, sums);
                }
            }
        }
    }

    private Span<float> InputRow(float[] maps, int tap, int row) =>
        maps.AsSpan(taps[tap] + (row * side * Lanes), rows * Lanes);

    private Span<float> OutputRow(float[] maps, int map, int row) =>
        maps.AsSpan(((map * rows) + row) * rows * Lanes, rows * Lanes);
}
