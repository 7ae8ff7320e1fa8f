namespace LeNet.Training;

/// <summary>
/// One differentiable step of the network, over <see cref="Lanes"/> digits at once. Values are ordered by map, row,
/// column and then digit, so that every inner loop is a long contiguous run.
/// </summary>
/// <param name="input">The previous stage's values.</param>
/// <param name="outputs">How many values this stage makes per digit.</param>
internal abstract class Stage(Signal input, int outputs)
{
    public const int Lanes = 32;

    public Signal Output { get; } = new(outputs * Lanes);

    protected Signal Input { get; } = input;

    /// <summary>Sets the output's values from the input's.</summary>
    public abstract void Forward();

    /// <summary>Sets the input's gradients from the output's.</summary>
    public abstract void Backward();
}

/// <summary>What passes between two stages: values forwards, and the loss's gradient in each backwards.</summary>
internal sealed class Signal(int length)
{
    public float[] Values { get; } = new float[length];

    public float[] Gradients { get; } = new float[length];
}
