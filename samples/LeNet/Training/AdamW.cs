namespace LeNet.Training;

/// <summary>Adam with decoupled weight decay, for one array of parameters.</summary>
internal sealed class AdamW(float[] parameters, float decay)
{
    private const float Beta1 = 0.9f;
    private const float Beta2 = 0.999f;
    private const float Epsilon = 1e-8f;

    private readonly float[] means = new float[parameters.Length];
    private readonly float[] squares = new float[parameters.Length];
    private int steps;

    public void Step(ReadOnlySpan<float> gradient, float rate)
    {
        steps++;
        float meanGain = 1 / (1 - MathF.Pow(Beta1, steps));
        float squareGain = 1 / (1 - MathF.Pow(Beta2, steps));
        for (int i = 0; i < parameters.Length; i++)
        {
            means[i] += (1 - Beta1) * (gradient[i] - means[i]);
            squares[i] += (1 - Beta2) * ((gradient[i] * gradient[i]) - squares[i]);
            float direction = means[i] * meanGain / (MathF.Sqrt(squares[i] * squareGain) + Epsilon);
            parameters[i] -= rate * (direction + (decay * parameters[i]));
        }
    }
}
