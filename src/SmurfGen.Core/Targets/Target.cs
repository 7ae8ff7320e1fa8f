namespace SmurfGen.Core.Targets;

/// <summary>
/// A device, and how it may be used. A search is handed the target, so that another technology needs no change to a
/// search.
/// </summary>
public sealed record Target(Device Device)
{
    public const double LeastMhz = 0.001;

    /// <summary>Far beyond any device here, and low enough that a figure in Hz or kHz is noticed.</summary>
    public const double MostMhz = 10_000;

    public static Target Cells { get; } = new(Device.Cells);

    /// <summary>The clock that every path must meet, if there is one.</summary>
    public double? Mhz { get; init; }

    /// <summary>The memories that may be used, at no cost; null if each has its price.</summary>
    public int? Memories { get; init; }

    /// <summary>The same for multipliers.</summary>
    public int? Multipliers { get; init; }

    public FitPrices Fits => Device.Fits;

    /// <summary>The area of one gate of a table, which is the unit in which searches weigh small changes.</summary>
    public double GateArea => PriceOf(Resource.TableGate);

    public int MostMemories => Memories ?? Device.Memory?.Count ?? 0;

    public int MostMultipliers => Multipliers ?? Device.Multiplier?.Count ?? 0;

    public double MemoryPrice => Memories is null ? Device.Memory?.Price ?? 0 : 0;

    public double MultiplierPrice => Multipliers is null ? Device.Multiplier?.Price ?? 0 : 0;

    public double PriceOf(Resource resource) => Device.Prices[(int)resource];

    /// <summary>The area of so many of each resource, counting only a share of the tables' gates.</summary>
    public double AreaOf(IReadOnlyList<int> counts, double tableShare = 1)
    {
        double area = 0;
        for (int resource = 0; resource < counts.Count; resource++)
        {
            double share = resource >= (int)Resource.TableGate ? tableShare : 1;
            area += counts[resource] * Device.Prices[resource] * share;
        }

        return area;
    }

    /// <summary>What the device charges for a lowered module, counting only a share of the tables' gates.</summary>
    public double CostOf(Usage usage, double tableShare = 1) => usage.SizeWith(tableShare)
        + (usage.FlipFlops * Device.FlipFlopPrice)
        + (usage.Memories * MemoryPrice)
        + (usage.Multipliers * MultiplierPrice);

    internal TableLogic NewTableLogic() => new(Device.LutInputs);

    internal double AreaOf(TableLogic tables) =>
        (tables.Gates.Simple * GateArea) + (tables.Gates.Multiplexers * PriceOf(Resource.TableMultiplexer));
}
