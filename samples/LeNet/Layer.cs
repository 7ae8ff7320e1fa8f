namespace LeNet;

/// <summary>
/// One layer's parameters. Weights are ordered by output, input, row and column; a dense layer has filters of side 1.
/// </summary>
internal sealed record Layer(int Inputs, int Outputs, int FilterSide)
{
    public float[] Weights { get; } = new float[Outputs * Inputs * FilterSide * FilterSide];

    public float[] Biases { get; } = new float[Outputs];

    public int OutputSide(int inputSide) => inputSide - FilterSide + 1;

    public ReadOnlySpan<float> Filter(int output, int input) =>
        Weights.AsSpan(((output * Inputs) + input) * FilterSide * FilterSide, FilterSide * FilterSide);
}
