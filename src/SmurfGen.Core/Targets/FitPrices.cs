namespace SmurfGen.Core.Targets;

/// <summary>The areas that fits of 6 to 16 bits are seen to have. A level is a rise by twice the tolerance.</summary>
/// <param name="LeastPerEntry">The least that a table takes for each entry, however simple it is.</param>
/// <param name="PerRunBit">
/// A plain table, for each bit that changes between one run of equal entries and the next.
/// </param>
/// <param name="Lines">A curve in one clock, for each unit of the cube root of its levels.</param>
/// <param name="Horner">The same for a curve of several clocks.</param>
/// <param name="PerPortBit">Each bit of a curve's argument and result.</param>
/// <param name="PerShiftedBit">Each bit of the shifter that a very steep curve needs.</param>
/// <param name="PerSurfaceLevel">Each level of a function of two inputs, in one clock.</param>
public sealed record FitPrices(
    double LeastPerEntry,
    double PerRunBit,
    double Lines,
    double Horner,
    double PerPortBit,
    double PerShiftedBit,
    double PerSurfaceLevel)
{
    /// <summary>The same in another unit.</summary>
    public FitPrices Times(double factor) => new(
        factor * LeastPerEntry,
        factor * PerRunBit,
        factor * Lines,
        factor * Horner,
        factor * PerPortBit,
        factor * PerShiftedBit,
        factor * PerSurfaceLevel);
}
