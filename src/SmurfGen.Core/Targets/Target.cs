using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets;

/// <summary>
/// What hardware costs in one technology. Every price is here, and a search is handed the target, so that another
/// technology needs no change to a search.
/// </summary>
/// <param name="Prices">The area of one of each <see cref="Resource"/>, in that order.</param>
/// <param name="Fits">What fitted tables are seen to cost, for estimates that are made before a fit.</param>
public sealed record Target(EquatableArray<double> Prices, FitPrices Fits)
{
    /// <summary>
    /// Standard cells of the OSU 0.18 µm library, in µm². The benchmark "area-fit" fits the prices to what Yosys makes
    /// of our modules. Few of its circuits have a shifter, so that price is from the curves of "last-bit".
    /// </summary>
    public static Target Cells { get; } = new(
        [87, 189, 51, 52, 24, 76, 100, 27, 36],
        new FitPrices(
            LeastPerEntry: 6,
            PerRunBit: 11,
            Lines: 750,
            Horner: 560,
            PerPortBit: 30,
            PerShiftedBit: 300,
            PerSurfaceLevel: 250));

    /// <summary>The area of one gate of a table, which is the unit in which searches weigh small changes.</summary>
    public double GateArea => PriceOf(Resource.TableGate);

    public double PriceOf(Resource resource) => Prices[(int)resource];

    /// <summary>The area of so many of each resource, counting only a share of the tables' gates.</summary>
    public double AreaOf(IReadOnlyList<int> counts, double tableShare = 1)
    {
        double area = 0;
        for (int resource = 0; resource < counts.Count; resource++)
        {
            double share = resource >= (int)Resource.TableGate ? tableShare : 1;
            area += counts[resource] * Prices[resource] * share;
        }

        return area;
    }

    internal double AreaOf(TableLogic tables) =>
        (tables.Gates.Simple * GateArea) + (tables.Gates.Multiplexers * PriceOf(Resource.TableMultiplexer));
}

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
    double PerSurfaceLevel);
