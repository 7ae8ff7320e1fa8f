using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets.Bits;

/// <summary>
/// Which gates of a netlist synthesis is likely to merge into one look-up table of an FPGA. Each gate takes the cut of
/// the least area flow, as in Mishchenko, Cho, Chatterjee and Brayton's priority cuts with one cut a node. On cells,
/// nothing is merged.
/// </summary>
internal sealed class Mapping
{
    private readonly List<BitNode> nodes;
    private readonly Device device;
    private readonly bool[] isLive;

    // By node: the leaves of its cut, a bit for each input that lies within that, and its area flow and depth.
    private readonly int[][] cuts;
    private readonly int[] merged;
    private readonly double[] flows;
    private readonly int[] depths;

    // By literal: the readers that cannot invert it themselves.
    private readonly int[] plainReaders;

    public Mapping(BitNetlist netlist, Device device)
    {
        this.device = device;
        nodes = netlist.Graph.Nodes;
        isLive = netlist.IsLive;
        cuts = new int[nodes.Count][];
        merged = new int[nodes.Count];
        flows = new double[nodes.Count];
        depths = new int[nodes.Count];
        plainReaders = new int[2 * nodes.Count];
        Readers = new int[nodes.Count];
        IsFused = new bool[nodes.Count];
        IsOperand = new bool[nodes.Count];
        int[] live = [.. Enumerable.Range(1, nodes.Count - 1).Where(node => isLive[node])];
        foreach (int node in live)
        {
            cuts[node] = InputsOf(node);
            Array.ForEach(cuts[node], input => Readers[input]++);
        }

        if (device.IsFpga)
        {
            Array.ForEach(Array.FindAll(live, node => nodes[node].IsLogic), ChooseCut);
            Cover(live);
        }
    }

    /// <summary>How many cells read each node. A gate with none lies within other gates' tables.</summary>
    public int[] Readers { get; }

    /// <summary>Whether a gate shares the table of the sum bit that it reads.</summary>
    public bool[] IsFused { get; }

    /// <summary>Whether a gate is a <see cref="Primitive.OperandGate"/>. A column has at most one.</summary>
    public bool[] IsOperand { get; }

    /// <summary>How many look-up tables, or cells, compute something.</summary>
    public int Cells => Readers.Where((readers, node) => readers > 0 && nodes[node].HasTable).Count();

    public bool Merges(int node, int input) => ((merged[node] >> input) & 1) == 1;

    /// <summary>Whether a literal needs a table of its own, because its node's has the other polarity.</summary>
    public bool NeedsInverter(int literal)
    {
        BitNode node = nodes[literal >> 1];
        if (literal <= BitGraph.True || (literal & 1) == 0 || plainReaders[literal] == 0)
        {
            return false;
        }

        return node.IsLogic ? plainReaders[literal ^ 1] > 0
            : node.Kind != BitKind.Sum || plainReaders[literal] < Readers[literal >> 1];
    }

    /// <summary>Whether a node's only reader can share a logic cell with it.</summary>
    public bool HasCellForOneReader(int literal) =>
        NeedsInverter(literal) ? plainReaders[literal] == 1
        : nodes[literal >> 1].HasTable && Readers[literal >> 1] == 1;

    /// <summary>The nodes that a node reads. A column of a carry chain reads its operands once, for its sum.</summary>
    private int[] InputsOf(int node)
    {
        BitNode gate = nodes[node];
        bool sharesColumn = gate.Kind == BitKind.Carry && isLive[node - 1] && nodes[node - 1].Kind == BitKind.Sum;
        var inputs = new List<int>(BitGraph.MostInputs);
        for (int input = 0; input < BitGraph.MostInputs && !sharesColumn; input++)
        {
            if (gate[input] > BitGraph.True && !inputs.Contains(gate[input] >> 1))
            {
                inputs.Add(gate[input] >> 1);
                plainReaders[gate[input]] += gate.IsLogic ? 0 : 1;
            }
        }

        return [.. inputs];
    }

    [MethodImpl(Hot.Loop)]
    private void ChooseCut(int node)
    {
        BitNode gate = nodes[node];
        int gates = 0;
        for (int input = 0; input < BitGraph.MostInputs; input++)
        {
            gates |= nodes[gate[input] >> 1].IsLogic ? 1 << input : 0;
        }

        Span<int> leaves = stackalloc int[BitGraph.MostInputs * device.LutInputs];
        (double Flow, int Depth, int Leaves) best = (double.PositiveInfinity, 0, 0);
        for (int within = 0; within <= gates; within++)
        {
            int count = (within & ~gates) == 0 ? Gather(gate, within, leaves) : int.MaxValue;
            if (count > device.LutInputs)
            {
                continue;
            }

            (double Flow, int Depth, int Leaves) cost = (1, 0, count);
            foreach (int leaf in leaves.Slice(0, count))
            {
                cost.Flow += flows[leaf] / Readers[leaf];
                cost.Depth = Math.Max(cost.Depth, depths[leaf] + 1);
            }

            if (cost.CompareTo(best) < 0)
            {
                best = cost;
                merged[node] = within;
                cuts[node] = leaves.Slice(0, count).ToArray();
            }
        }

        flows[node] = best.Flow;
        depths[node] = best.Depth;
    }

    /// <summary>Lists the leaves of the cut that has some of a gate's inputs within it, and counts them.</summary>
    [MethodImpl(Hot.Loop)]
    private int Gather(BitNode gate, int within, Span<int> leaves)
    {
        int count = 0;
        Span<int> single = stackalloc int[1];
        for (int input = 0; input < BitGraph.MostInputs; input++)
        {
            single[0] = gate[input] >> 1;
            foreach (int leaf in ((within >> input) & 1) == 1 ? cuts[single[0]] : single)
            {
                if (leaf != 0 && leaves.Slice(0, count).IndexOf(leaf) < 0)
                {
                    leaves[count++] = leaf;
                }
            }
        }

        return count;
    }

    private void Cover(int[] live)
    {
        Array.Clear(Readers, 0, Readers.Length);
        foreach (int node in live.Where(node => !nodes[node].IsLogic))
        {
            Array.ForEach(cuts[node], leaf => Readers[leaf]++);
        }

        int[] gates = Array.FindAll(live, node => nodes[node].IsLogic);
        foreach (int gate in Enumerable.Reverse(gates).Where(gate => Readers[gate] > 0))
        {
            Array.ForEach(cuts[gate], leaf => Readers[leaf]++);
        }

        foreach (int gate in gates.Where(gate => device.HasSpareSumInput && Readers[gate] > 0))
        {
            IsFused[gate] = Array.Exists(cuts[gate], leaf => CanFuse(gate, leaf));
        }

        foreach (BitNode sum in live.Select(node => nodes[node]).Where(node => node.Kind == BitKind.Sum))
        {
            int operand = Array.Find([sum.A >> 1, sum.B >> 1], gate =>
                nodes[gate].IsLogic && Readers[gate] == 1 && cuts[gate].Length < device.LutInputs);
            IsOperand[operand] = operand > 0 && sum.B > BitGraph.True;
        }
    }

    /// <summary>A sum bit's table has the two operands, the carry, and room for one more input.</summary>
    private bool CanFuse(int gate, int leaf)
    {
        BitNode sum = nodes[leaf];
        return sum is { Kind: BitKind.Sum, IsCarryOut: false } && Readers[leaf] == 1
            && cuts[gate].Count(other => other != leaf && other != sum.A >> 1 && other != sum.B >> 1) <= 1;
    }
}
