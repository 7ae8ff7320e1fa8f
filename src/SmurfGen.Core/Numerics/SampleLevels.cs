namespace SmurfGen.Core.Numerics;

/// <summary>
/// Rounds samples to whole multiples of a power of two. A last-bit difference between platforms' <see cref="Math"/>
/// then almost never reaches a fit, and sums of samples are exact in any order.
/// </summary>
internal sealed class SampleLevels
{
    private readonly double origin;

    /// <summary>Gives the range about 2^bits levels, centred on zero.</summary>
    public SampleLevels(Interval range, int bits)
    {
        // 1.1 keeps the common widths, which are powers of two, away from the point where the quantum doubles.
        double width = 1.1 * (range.Width > 0 ? range.Width : Math.Max(Math.Abs(range.Max), 1));
        Quantum = Binary.PowerBelow(width) / (1L << bits);
        origin = Math.Floor((range.At(0.5) / Quantum) + 0.3) * Quantum;
    }

    public double Quantum { get; }

    public double Round(double value) => Math.Round(ToLevel(value));

    public double ToLevel(double value) => (value - origin) / Quantum;

    public double ToValue(double level) => origin + (level * Quantum);
}
