namespace SmurfGen;

/// <summary>
/// Turns a value into a stream: the bit is one when the source's number is below a threshold. The threshold is the
/// value rounded to the source's width, so the ends of the range give all zeros and all ones.
/// </summary>
public static class ThetaGate
{
    /// <summary>A stream whose <see cref="BitStream.Unipolar"/> value approaches a probability.</summary>
    /// <param name="probability">From 0 to 1.</param>
    /// <param name="length">The number of clocks, at least 1.</param>
    /// <param name="source">Read once per clock.</param>
    public static BitStream Unipolar(double probability, int length, NumberSource source)
    {
        int threshold = Threshold(probability, Argument.NotNull(source, nameof(source)), nameof(probability));
        return BitStream.Create(length, _ => source.Next(source.Bits) < threshold);
    }

    /// <summary>A stream whose <see cref="BitStream.Bipolar"/> value approaches a signed value.</summary>
    /// <param name="value">From -1 to 1.</param>
    /// <param name="length">The number of clocks, at least 1.</param>
    /// <param name="source">Read once per clock.</param>
    public static BitStream Bipolar(double value, int length, NumberSource source) =>
        Unipolar((Argument.InRange(value, -1, 1, nameof(value)) + 1) / 2, length, source);

    internal static int Threshold(double probability, NumberSource source, string name) =>
        (int)Math.Round(Argument.InRange(probability, 0, 1, name) * (1 << source.Bits));
}
