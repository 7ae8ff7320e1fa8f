using LeNet.Data;
using SmurfGen;

namespace LeNet;

/// <summary>The four functions that SmurfGen compiles into circuits, with the paper's 4 states and θ-gate.</summary>
internal static partial class Functions
{
    /// <summary>Where ReLU is clipped, because a stream cannot carry an unbounded value.</summary>
    public const float ActivationLimit = 2;

    private const int Clocks = 64;

    [SmurfApprox(StreamLength = Clocks)]
    public static float Activation([SmurfRange(-ActivationLimit, ActivationLimit)] float x) =>
        Math.Clamp(x, 0, ActivationLimit);

    /// <summary>The paper's sin x₁ · cas x₂, with x₂ moved to the quarter turn that every angle folds onto.</summary>
    [SmurfApprox(StreamLength = Clocks)]
    public static float HartleyTerm(float x1, [SmurfRange(-Math.PI / 4, Math.PI / 4)] float x2) =>
        MathF.Sin(x1) * (MathF.Cos(x2) + MathF.Sin(x2));

    /// <summary>Lower inputs saturate, which is harmless: exp(-5) is under half of one count.</summary>
    /// <remarks>The softmax passes through three circuits in a row, so its two get a second chain each.</remarks>
    [SmurfApprox(StreamLength = Clocks)]
    public static float Exp([SmurfRange(-5, 0), SmurfStates(4, 4)] float x) => MathF.Exp(x);

    [SmurfApprox(StreamLength = Clocks)]
    public static float Log([SmurfRange(1, Digits.Classes), SmurfStates(4, 4)] float x) => MathF.Log(x);
}
