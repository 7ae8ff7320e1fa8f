using System.Numerics.Tensors;

namespace LeNet.Training;

/// <summary><see cref="Functions.Activation"/>, after noise that stands in for the errors of the circuits.</summary>
internal sealed class ActivationStage : Stage
{
    private readonly Random random;

    // Reading one long table from a random offset is much cheaper than drawing a number per value.
    private readonly float[] noise;

    /// <summary>Prepares the stage, with noise uniform within ±<paramref name="reach"/>.</summary>
    public ActivationStage(Signal input, float reach, Random random)
        : base(input, input.Values.Length / Lanes)
    {
        this.random = random;
        noise = [.. Enumerable.Range(0, 2 * input.Values.Length).Select(_ => random.Within(reach))];
    }

    public override void Forward()
    {
        float[] values = Output.Values;
        TensorPrimitives.Add(Input.Values, noise.AsSpan(random.Next(values.Length), values.Length), values);
        TensorPrimitives.Clamp<float>(values, 0, Functions.ActivationLimit, values);
    }

    public override void Backward()
    {
        float[] values = Output.Values, slopes = Output.Gradients, results = Input.Gradients;
        for (int i = 0; i < values.Length; i++)
        {
            // Multiplying by 0 or 1 avoids a branch that is taken at random.
            results[i] = slopes[i] * Convert.ToInt32(values[i] > 0 & values[i] < Functions.ActivationLimit);
        }
    }
}
