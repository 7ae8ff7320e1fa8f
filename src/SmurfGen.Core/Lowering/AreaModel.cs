using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering;

/// <summary>
/// A circuit's area on a target, from the resources of its module with a handshake. A new block thus has a cost as soon
/// as it has a netlist.
/// </summary>
public static class AreaModel
{
    /// <summary>The area, counting only a share of the tables' gates.</summary>
    public static double AreaOf(this Target target, Circuit circuit, double tableShare = 1) =>
        target.AreaOf(ResourcesOf(circuit), tableShare);

    /// <summary>Each block's share of the area. A circuit's only block has all of it.</summary>
    public static double[] SharesOf(this Target target, Circuit circuit)
    {
        if (circuit.Blocks.Count == 1)
        {
            return [1];
        }

        ILookup<string, double> areas = ResourceCount.ByStatement(ModuleOf(circuit))
            .ToLookup(entry => entry.Statement.Origin, entry => target.AreaOf(entry.Counts));
        double total = areas.Sum(origin => origin.Sum());
        return [.. circuit.Blocks.Select((block, index) => areas[block.NameAt(index)].Sum() / total)];
    }

    /// <summary>How many of each <see cref="Resource"/> a circuit has.</summary>
    public static IReadOnlyList<int> ResourcesOf(Circuit circuit) => ResourceCount.Of(ModuleOf(circuit));

    private static Netlist ModuleOf(Circuit circuit) =>
        Protocol.Handshake.Elaborate(circuit, Models.PlainNames(circuit));
}
