using System.Numerics.Tensors;

namespace LeNet.Training;

/// <summary>The mean of each 2 × 2 block of maps with an even side.</summary>
internal sealed class PoolStage(Signal input, int side) : Stage(input, input.Values.Length / Lanes / 4)
{
    private readonly int[] corners = [0, 1, side, side + 1];

    public override void Forward()
    {
        Array.Clear(Output.Values);
        for (int block = 0; block < Output.Values.Length / Lanes; block++)
        {
            Span<float> mean = Output.Values.AsSpan(block * Lanes, Lanes);
            foreach (int corner in corners)
            {
                TensorPrimitives.MultiplyAdd(Corner(Input.Values, block, corner), 0.25f, mean, mean);
            }
        }
    }

    public override void Backward()
    {
        for (int block = 0; block < Output.Values.Length / Lanes; block++)
        {
            ReadOnlySpan<float> slopes = Output.Gradients.AsSpan(block * Lanes, Lanes);
            foreach (int corner in corners)
            {
                TensorPrimitives.Multiply(slopes, 0.25f, Corner(Input.Gradients, block, corner));
            }
        }
    }

    private Span<float> Corner(float[] maps, int block, int corner)
    {
        (int row, int column) = Math.DivRem(block, side / 2);
        return maps.AsSpan(((2 * ((row * side) + column)) + corner) * Lanes, Lanes);
    }
}
