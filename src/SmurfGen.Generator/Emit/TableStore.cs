using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Where a generated class keeps each table, so that every member that reads one reads the same array.
/// </summary>
internal sealed class TableStore
{
    // Each table's array, and its offset there.
    private readonly Dictionary<EquatableArray<int>, (string Array, int Offset)> places = [];
    private readonly List<(string Array, Table Table)> unshared = [];

    public TableStore(Design design)
    {
        int offset = 0;
        foreach ((Output output, TablePart part, int start) in
            from block in design.Circuit.Fitted
            from output in block.Outputs
            from placed in block.Datapath.PlacedParts
            select (output, placed.Part, placed.Start))
        {
            places[EquatableArray.Create(output.Entries.Span.Slice(start, part.Length))] = ("Thresholds", offset);
            offset += part.Length;
        }

        EquatableArray<EquatableArray<int>> core = design.SteadyState?.Thresholds ?? [];
        for (int output = 0; output < core.Count; output++)
        {
            places[core[output]] = ("CoreThresholds", output * core[output].Count);
        }
    }

    /// <summary>The tables that have been read and are part of no other array.</summary>
    public IReadOnlyList<(string Array, Table Table)> Unshared => unshared;

    /// <summary>The text that reads a table at an index.</summary>
    public string LookUp(Table table, string index)
    {
        if (!places.TryGetValue(table.Entries, out (string Array, int Offset) place))
        {
            string name = table.Signal.Name + "_table";
            bool isTaken = unshared.Exists(other => other.Array == name);
            place = (isTaken ? name + unshared.Count : name, 0);
            places[table.Entries] = place;
            unshared.Add((place.Array, table));
        }

        return $"Data.{place.Array}[{(place.Offset > 0 ? $"{place.Offset} + " : "")}{index}]";
    }
}
