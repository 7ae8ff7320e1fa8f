namespace SmurfGen.Core.Targets.Bits;

/// <summary>Counts the primitives of a mapped netlist.</summary>
internal sealed class PrimitiveCount
{
    // Synthesis makes a look-up table of so many flip-flops in a row, on a device that can shift in one.
    private const int ShortestShiftRegister = 3;

    private readonly int[] counts = new int[Enum.GetValues(typeof(Primitive)).Length];
    private readonly BitNetlist netlist;
    private readonly Mapping mapping;
    private readonly Device device;
    private readonly List<BitNode> nodes;

    // The nodes that a multiplier or its adder reads.
    private readonly HashSet<int> factors;

    private PrimitiveCount(BitNetlist netlist, Mapping mapping, Device device)
    {
        this.netlist = netlist;
        this.mapping = mapping;
        this.device = device;
        nodes = netlist.Graph.Nodes;
        factors = [];
        foreach (int first in nodes.Where(node => node.Kind >= BitKind.Product && node.Kind <= BitKind.Total)
            .Select(node => node.C).Distinct())
        {
            for (int bundle = first; bundle != BitGraph.False; bundle = nodes[bundle >> 1].C)
            {
                factors.Add(nodes[bundle >> 1].A >> 1);
            }
        }
    }

    /// <summary>How many there are of each <see cref="Primitive"/>, in order.</summary>
    public static int[] Of(BitNetlist netlist, Mapping mapping, Device device)
    {
        var count = new PrimitiveCount(netlist, mapping, device);
        var multipliers = new HashSet<int>();
        for (int node = 1; node < count.nodes.Count; node++)
        {
            if (netlist.IsLive[node])
            {
                count.Add(node);
                if (count.nodes[node].Kind == BitKind.Product && multipliers.Add(count.nodes[node].C))
                {
                    count.Add(Primitive.Multiplier);
                }
            }
        }

        return count.counts;
    }

    private void Add(Primitive primitive, int count = 1) => counts[(int)primitive] += count;

    private void Add(int node)
    {
        BitNode gate = nodes[node];
        if (mapping.NeedsInverter((2 * node) + 1))
        {
            Add(Primitive.Inverter);
        }

        switch (gate.Kind)
        {
            case BitKind.FlipFlop:
                AddFlipFlop(node);
                break;
            case BitKind.Address:
                Add(Primitive.Memory);
                break;
            case BitKind.Sum:
                Add(gate.B > BitGraph.True ? Primitive.AdderBit : Primitive.CounterBit);
                break;
            case BitKind.Carry when !netlist.IsLive[node - 1]:
                Add(Primitive.CarryBit);
                break;
            case var _ when gate.IsLogic && mapping.Readers[node] > 0 && !mapping.IsFused[node]:
                Add(PrimitiveOf(node, netlist.TableNodes.Contains(node)));
                break;
        }
    }

    private Primitive PrimitiveOf(int node, bool isInTable) => nodes[node].Kind switch
    {
        _ when mapping.IsOperand[node] && !isInTable => Primitive.OperandGate,
        _ when device.IsFpga => isInTable ? Primitive.TableGate : Primitive.Gate,
        BitKind.And => isInTable ? Primitive.TableGate : Primitive.Gate,
        _ when isInTable => Primitive.TableMultiplexer,
        BitKind.Xor => Primitive.Xor,
        BitKind.Majority => Primitive.CarryBit,
        _ => Primitive.Multiplexer,
    };

    private void AddFlipFlop(int node)
    {
        int data = DataOf(node);
        bool isInMultiplier = nodes[data >> 1].Kind is BitKind.Product or BitKind.Total
            || (factors.Contains(node) && nodes[node].C == BitGraph.False);
        if (isInMultiplier || data <= BitGraph.True)
        {
            return;
        }

        int row = device.HasShiftRegisters ? RowEndingAt(node) : 1;
        if (row < ShortestShiftRegister)
        {
            Add(mapping.HasCellForOneReader(data) ? Primitive.PackedFlipFlop : Primitive.FlipFlop);
        }
        else if (row == ShortestShiftRegister)
        {
            Add(Primitive.ShiftRegister);
            Add(Primitive.FlipFlop, 1 - ShortestShiftRegister);
        }
    }

    private int DataOf(int flipFlop) => nodes[nodes[flipFlop].A >> 1].A;

    /// <summary>
    /// How many flip-flops with no reset and no other reader lead to one, up to one more than matters.
    /// </summary>
    private int RowEndingAt(int node)
    {
        int row = 0;
        while (row <= ShortestShiftRegister && nodes[node] is { Kind: BitKind.FlipFlop, C: BitGraph.False }
            && (row == 0 || mapping.Readers[node] == 1))
        {
            row++;
            node = DataOf(node) >> 1;
        }

        return row;
    }
}
