using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets.Bits;

/// <summary>
/// Static timing analysis of a mapped netlist. Times are in nanoseconds from a register's output. A pass may time only
/// some nodes, and then takes all others for registers.
/// </summary>
internal sealed class Paths
{
    // A circuit this small is placed with every wire as short as it can be.
    private const int CellsWithoutDetours = 16;

    private readonly BitNetlist netlist;
    private readonly Mapping mapping;
    private readonly Device device;
    private readonly List<BitNode> nodes;

    // By input of each node: its delay from a register, and from a node that is timed too.
    private readonly (double Registered, double Chained)[] delays;
    private readonly Arrival[] arrivals;
    private readonly int[] passes;
    private readonly double detour;
    private int pass = 1;

    public Paths(BitNetlist netlist, Mapping mapping, Device device)
    {
        this.netlist = netlist;
        this.mapping = mapping;
        this.device = device;
        nodes = netlist.Graph.Nodes;
        detour = device.Delays.Detour * Doublings(mapping.Cells / CellsWithoutDetours);
        arrivals = new Arrival[nodes.Count];
        passes = new int[nodes.Count];
        delays = new (double, double)[BitGraph.MostInputs * nodes.Count];
        int[] inTables = new int[nodes.Count];
        foreach (int node in netlist.TableNodes.Where(node => netlist.IsLive[node]))
        {
            inTables[nodes[node].A >> 1]++;
        }

        for (int edge = 0; edge < delays.Length; edge++)
        {
            int node = edge / BitGraph.MostInputs;
            int input = edge % BitGraph.MostInputs;
            if (netlist.IsLive[node] && nodes[node][input] > BitGraph.True)
            {
                double delay = DelayOf(nodes[node], input);
                int from = nodes[node][input] >> 1;
                double loaded = delay + (Delays.PerReader * (mapping.Readers[from] - inTables[from]))
                    + (Delays.PerDoublingInTables * Doublings(inTables[from]));
                delays[edge] = (loaded, IsWithinOneCell(node, input) ? 0 : delay);
            }
        }
    }

    private Delays Delays => device.Delays;

    /// <summary>Forgets what has been timed.</summary>
    public void BeginPass() => pass++;

    /// <summary>
    /// Starts paths at those of a statement's bits that come from a memory, which is slower than a register.
    /// </summary>
    public void Launch(int statement, int[] literals)
    {
        foreach (int node in literals.Select(literal => literal >> 1).Where(node => nodes[node].Kind == BitKind.Stored))
        {
            arrivals[node] = new Arrival(Delays.MemoryRead, statement, Before: 0);
            passes[node] = pass;
        }
    }

    /// <summary>Times a statement's nodes, and returns the latest of them; 0 if it has none.</summary>
    [MethodImpl(Hot.Loop)]
    public int Arrive(int statement)
    {
        int latest = 0;
        foreach (int node in netlist.Cones[statement])
        {
            BitNode gate = nodes[node];
            if (!netlist.IsLive[node] || gate.StartsPaths)
            {
                continue;
            }

            Arrival arrival = new(0, statement, Before: 0);
            for (int input = 0; input < BitGraph.MostInputs; input++)
            {
                int from = gate[input] >> 1;
                (double registered, double chained) = delays[(BitGraph.MostInputs * node) + input];
                bool isTimed = passes[from] == pass;
                double time = isTimed ? arrivals[from].Time + chained : registered;
                if (time > arrival.Time)
                {
                    arrival = new Arrival(time, statement, isTimed ? from : 0);
                }
            }

            arrivals[node] = arrival;
            passes[node] = pass;
            latest = arrival.Time > arrivals[latest].Time ? node : latest;
        }

        return latest;
    }

    public double TimeAt(int node) => arrivals[node].Time;

    /// <summary>
    /// The statements on the longest path to a node, the last first, each with the time that it takes.
    /// </summary>
    public List<(int Statement, double Time)> PathTo(int node)
    {
        var path = new List<(int Statement, double Time)>();
        for (; node != 0; node = arrivals[node].Before)
        {
            Arrival arrival = arrivals[node];
            double time = arrival.Time - arrivals[arrival.Before].Time;
            if (path is [.., var last] && last.Statement == arrival.Statement)
            {
                path[path.Count - 1] = last with { Time = last.Time + time };
            }
            else
            {
                path.Add((arrival.Statement, time));
            }
        }

        return path;
    }

    private bool IsWithinOneCell(int node, int input) => mapping.Merges(node, input)
        || (mapping.IsFused[node] && nodes[nodes[node][input] >> 1].Kind == BitKind.Sum);

    private double DelayOf(BitNode node, int input)
    {
        int literal = node[input];
        bool isInternal = input == 2 && !node.IsLogic;
        if (node.Kind == BitKind.Data && (mapping.HasCellForOneReader(literal) || nodes[literal >> 1].IsCarryOut))
        {
            return Inverting(literal);
        }

        double wire = isInternal ? 0 : detour + (Delays.PerDoubling * Doublings(mapping.Readers[literal >> 1]));
        return wire + (node.IsLogic ? 0 : Inverting(literal)) + node.Kind switch
        {
            BitKind.And => Delays.Gate,
            BitKind.Xor or BitKind.Multiplexer => Delays.Multiplexer,
            BitKind.Majority => device.IsFpga ? Delays.Gate : Delays.Carry,
            BitKind.Carry => isInternal ? Delays.Carry : Delays.OntoChain,
            BitKind.Sum when node.IsCarryOut => Delays.OffChain + Delays.CarryOut,
            BitKind.Sum => isInternal ? Delays.OffChain : Delays.Gate,
            BitKind.Product => Delays.Product,
            BitKind.Total => Delays.Total,
            BitKind.Control => Delays.Control,
            BitKind.Address => Delays.Address,
            BitKind.Data => Delays.Wire,
            _ => 0,
        };
    }

    /// <summary>Where a gate is needed both ways up, synthesis may make either from the other.</summary>
    private double Inverting(int literal) =>
        mapping.NeedsInverter(nodes[literal >> 1].IsLogic ? literal | 1 : literal) ? Delays.Inverter : 0;

    /// <summary>log₂, by straight lines between the powers of two, so that every machine gets the same.</summary>
    private static double Doublings(int readers) =>
        readers < 2 ? 0 : Binary.Width(readers) - 2 + (readers / Binary.PowerBelow(readers));

    /// <summary>When a node settles, the statement that it was timed in, and the node before it; 0 for none.</summary>
    private readonly record struct Arrival(double Time, int Statement, int Before);
}
