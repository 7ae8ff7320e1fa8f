namespace SmurfGen.Core;

/// <summary>The bounds and defaults of the settings.</summary>
public static class Limits
{
    public const int MaxInputs = 6;
    public const int MaxOutputs = 8;
    public const int MaxWeights = 1024;

    public const int MinStates = 2;
    public const int DefaultStates = 4;
    public const int MaxStates = 16;

    public const int MinStreamLength = 16;
    public const int DefaultStreamLength = 256;
    public const int MaxStreamLength = 4096;

    public const int MinThresholdBits = 2;
    public const int MaxThresholdBits = 12;

    /// <summary>Every allowed stream length, shortest first.</summary>
    public static IEnumerable<int> StreamLengths =>
        Enumerable.Range(0, Binary.Width(MaxStreamLength)).Select(bits => 1 << bits)
            .Where(length => length >= MinStreamLength);
}
