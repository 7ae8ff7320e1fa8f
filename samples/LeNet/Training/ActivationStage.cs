using System.Numerics.Tensors;

namespace LeNet.Training;

/// <summary><see cref="Functions.Activation"/> of every value.</summary>
internal sealed class ActivationStage(Signal input) : Stage(input, input.Values.Length / Lanes)
{
    public override void Forward() =>
        TensorPrimitives.Clamp<float>(Input.Values, 0, Functions.ActivationLimit, Output.Values);

    public override void Backward()
    {
        float[] values = Output.Values;
        float[] slopes = Output.Gradients;
        float[] results = Input.Gradients;
        for (int i = 0; i < values.Length; i++)
        {
            // Multiplying by 0 or 1 avoids a branch that is taken at random.
            results[i] = slopes[i] * Convert.ToInt32(values[i] > 0 & values[i] < Functions.ActivationLimit);
        }
    }
}
