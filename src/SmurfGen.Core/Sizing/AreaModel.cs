using SmurfGen.Core.Circuits;
using SmurfGen.Core.Hardware;

namespace SmurfGen.Core.Sizing;

/// <summary>
/// Cell area in µm² of the OSU 0.18 µm library, from the parts of a circuit's netlist. A new stage thus has a cost as
/// soon as it has hardware.
/// </summary>
public static class AreaModel
{
    // The area of each Part, fitted to what Yosys makes of our modules by the benchmark "area-fit".
    private static readonly double[] Prices = [87, 189, 51, 52, 24, 76, 27, 36];

    /// <summary>The area, counting only a share of the tables' gates.</summary>
    public static double Estimate(Circuit circuit, double tableShare = 1) => Census(circuit)
        .Select((count, part) => count * Prices[part] * (part >= (int)Part.TableGate ? tableShare : 1)).Sum();

    /// <summary>Each block's share of the area. A circuit's only block has all of it.</summary>
    public static double[] Shares(Circuit circuit)
    {
        if (circuit.Blocks.Count == 1)
        {
            return [1];
        }

        (var areas, double total) = (new List<(string Block, double Area)>(), 0.0);
        _ = new Census(Protocol.Handshake.Elaborate(circuit, Models.PlainNames(circuit)), (signal, counts) =>
        {
            (double before, total) = (total, counts.Zip(Prices, (count, price) => count * price).Sum());
            areas.Add((signal.Name.Split('_')[0], total - before));
        });
        return [.. circuit.Blocks.Select((block, at) =>
            areas.Sum(own => own.Block == block.NameAt(at) ? own.Area : 0) / total)];
    }

    /// <summary>The parts of the module with a handshake.</summary>
    public static IReadOnlyList<int> Census(Circuit circuit) =>
        Sizing.Census.Of(Protocol.Handshake.Elaborate(circuit, Models.PlainNames(circuit)));

    internal static double PriceOf(Part part) => Prices[(int)part];

    internal static double OfTables((int Simple, int Multiplexers) gates) =>
        (gates.Simple * Prices[(int)Part.TableGate]) + (gates.Multiplexers * Prices[(int)Part.TableMultiplexer]);
}
