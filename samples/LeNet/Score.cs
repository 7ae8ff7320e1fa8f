using LeNet.Inference;

namespace LeNet;

/// <summary>The class that one arithmetic gave each digit, beside the digit's label.</summary>
internal sealed record Score(Arithmetic Arithmetic, int[] Classes, byte[] Labels)
{
    public int Count => Labels.Length;

    public int Errors => Classes.Zip(Labels).Count(pair => pair.First != pair.Second);

    public double Percent => 100.0 * (Count - Errors) / Count;

    /// <summary>Shows an arithmetic's effect better than the errors do, where gains and losses cancel.</summary>
    public int Disagreements(Score other) => Classes.Zip(other.Classes).Count(pair => pair.First != pair.Second);
}
