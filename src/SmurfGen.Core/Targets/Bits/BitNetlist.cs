using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets.Bits;

/// <summary>
/// A lowered netlist as single bits. Such a netlist's only arithmetic is additions and an FPGA's multipliers, and each
/// of its tables has one digit.
/// </summary>
internal sealed class BitNetlist
{
    private readonly Device device;
    private readonly Dictionary<string, int[]> words = [];
    private readonly HashSet<string> memories = [];

    // The lowest bit of each multiplier's product, and of a register that holds one.
    private readonly HashSet<int> products = [];
    private readonly int reset;

    public BitNetlist(Netlist netlist, Device device)
    {
        this.device = device;
        reset = Graph.New(default);
        memories.UnionWith(
            from table in netlist.Statements.OfType<Table>()
            where table.Form == TableForm.Memory
            select table.Signal.Name);
        foreach (Signal port in netlist.Inputs)
        {
            words[port.Name] = Arrays.Of(port.Bits, _ => Graph.New(default));
        }

        foreach (Signal register in netlist.Registers.Select(register => register.Signal))
        {
            words[register.Name] = Arrays.Of(register.Bits, _ => Graph.New(new BitNode(BitKind.FlipFlop)));
        }

        HashSet<string> ports = [.. netlist.Outputs.Select(port => port.Name)];
        Cones = new int[netlist.Statements.Count][];
        for (int index = 0; index < Cones.Length; index++)
        {
            Statement statement = netlist.Statements[index];
            Graph.Touched.Clear();
            Add(statement);
            if (ports.Contains(statement.Signal.Name))
            {
                Ends.AddRange(BitsOf(statement.Signal).Select(bit => Graph.New(new BitNode(BitKind.Data, bit)) >> 1));
            }

            Cones[index] = [.. Graph.Touched.Distinct()];
            if (statement is Table)
            {
                TableNodes.UnionWith(Cones[index]);
            }
        }

        IsLive = FindLive();
    }

    public BitGraph Graph { get; } = new();

    /// <summary>The nodes that each statement needs, each after its inputs. Statements may share some.</summary>
    public int[][] Cones { get; }

    /// <summary>The nodes of the output ports.</summary>
    public List<int> Ends { get; } = [];

    public HashSet<int> TableNodes { get; } = [];

    /// <summary>Whether an output depends on each node.</summary>
    public bool[] IsLive { get; }

    public int[] BitsOf(Signal signal) => words[signal.Name];

    /// <summary>The literal of each bit, the lowest first.</summary>
    public int[] BitsOf(Expression word) => word switch
    {
        Constant constant => Arrays.Of(word.Bits, bit => bit < 63 ? (int)(constant.Value >> bit) & 1 : 0),
        Signal signal => words[signal.Name],
        Slice slice => words[slice.Source.Name].AsSpan(slice.Low, slice.Bits).ToArray(),
        Concatenation whole => [.. whole.Parts.Reverse().SelectMany(BitsOf)],
        Copies copies => [.. Enumerable.Repeat(BitsOf(copies.Bit)[0], word.Bits)],
        Inverse inverse => Array.ConvertAll(BitsOf(inverse.Operand), bit => bit ^ 1),
        Choice choice => Choose(BitsOf(choice.Condition)[0], BitsOf(choice.Then), BitsOf(choice.Otherwise)),
        Multiplication product => Multiply(product),
        _ => Operate((Operation)word),
    };

    private void Add(Statement statement)
    {
        string name = statement.Signal.Name;
        switch (statement)
        {
            case Wire wire:
                words[name] = BitsOf(wire.Value);
                break;
            case Table { Form: TableForm.Memory } memory:
                int address = Graph.New(new BitNode(BitKind.Address, C: Bundle(BitsOf(memory.Selectors[0].Digit))));
                words[name] = Arrays.Of(memory.Signal.Bits, _ => Graph.New(new BitNode(BitKind.Stored, address)));
                break;
            case Table table:
                words[name] = LookUp(table);
                break;
            case Register { Rules: [{ Value: Signal read } rule] } when memories.Contains(read.Name):
                int enable = End(BitKind.Control, BitsOf(rule.When)[0]);
                Drive(statement.Signal, bit => Graph.Nodes[words[read.Name][bit] >> 1] with { B = enable });
                break;
            case Register register:
                Add(register);
                break;
        }
    }

    /// <summary>
    /// An FPGA's flip-flop has an enable, and a reset for the first rules if they give one constant. A cell has
    /// neither.
    /// </summary>
    private void Add(Register register)
    {
        List<(int When, int[] Value)> rules =
            [.. register.Rules.Select(rule => (BitsOf(rule.When)[0], BitsOf(rule.Value)))];
        if (register.Resets)
        {
            rules.Insert(0, (reset, BitsOf(register.Signal.Literal(register.Initial))));
        }

        int[] next = BitsOf(register.Signal);
        int enable = BitGraph.True;
        int clear = BitGraph.False;
        if (device.IsFpga && rules.Count > 0)
        {
            int[] first = rules[0].Value;
            enable = rules.Aggregate(BitGraph.False, (any, rule) => Graph.Or(any, rule.When));
            while (rules.Count > 1 && first.Max() <= BitGraph.True && rules[0].Value.SequenceEqual(first))
            {
                clear = Graph.Or(clear, rules[0].When);
                rules.RemoveAt(0);
            }

            next = rules[rules.Count - 1].Value;
        }

        foreach ((int when, int[] value) in Enumerable.Reverse(rules))
        {
            next = Choose(when, value, next);
        }

        enable = End(BitKind.Control, enable);
        clear = End(BitKind.Control, clear);
        Drive(register.Signal, bit => new BitNode(BitKind.FlipFlop, End(BitKind.Data, next[bit]), enable, clear));
        if (products.Contains(next[0]))
        {
            products.Add(BitsOf(register.Signal)[0]);
        }
    }

    private void Drive(Signal register, Func<int, BitNode> nodeOf)
    {
        for (int bit = 0; bit < register.Bits; bit++)
        {
            BitNode node = nodeOf(bit);
            Graph.Nodes[words[register.Name][bit] >> 1] = node;
        }
    }

    private int End(BitKind kind, int literal) =>
        literal <= BitGraph.True ? BitGraph.False : Graph.New(new BitNode(kind, literal));

    private int Bundle(IEnumerable<int> bits) => bits.Where(bit => bit > BitGraph.True)
        .Aggregate(BitGraph.False, (earlier, bit) => Graph.New(new BitNode(BitKind.Bundle, bit, C: earlier)));

    private int[] Choose(int select, int[] ifSet, int[] ifClear) =>
        Arrays.Of(ifSet.Length, bit => Graph.Choose(select, ifSet[bit], ifClear[bit]));

    /// <summary>For each bit of an entry, a tree of multiplexers with the address's lowest bit at its leaves.</summary>
    private int[] LookUp(Table table)
    {
        int[] address = BitsOf(table.Selectors[0].Digit);
        int[] level = new int[table.Entries.Count];
        return Arrays.Of(table.Signal.Bits, Column);

        int Column(int bit)
        {
            for (int entry = 0; entry < level.Length; entry++)
            {
                level[entry] = (table.Entries[entry] >> bit) & 1;
            }

            for (int place = 0; place < address.Length; place++)
            {
                for (int pair = 0; pair < level.Length >> (place + 1); pair++)
                {
                    level[pair] = Graph.Choose(address[place], level[(2 * pair) + 1], level[2 * pair]);
                }
            }

            return level[0];
        }
    }

    private int[] Multiply(Multiplication product)
    {
        int factors = Bundle(product.Operands.SelectMany(BitsOf));
        int[] bits = Arrays.Of(product.Bits, _ => Graph.New(new BitNode(BitKind.Product, C: factors)));
        products.Add(bits[0]);
        return bits;
    }

    private int[] Operate(Operation operation)
    {
        int[] left = BitsOf(operation.Left);
        int[] right = BitsOf(operation.Right);
        return operation.Operator switch
        {
            Operator.And => [.. left.Zip(right, Graph.And)],
            Operator.Or => [.. left.Zip(right, Graph.Or)],
            Operator.Xor => [.. left.Zip(right, Graph.Xor)],
            Operator.Equal => [All([.. left.Zip(right, (a, b) => Graph.Xor(a, b) ^ 1)])],
            Operator.Add when products.Contains(left[0]) => AddToProduct(left, right),
            Operator.Add => Add(left, right, onChain: device.IsFpga && !operation.Ripples),
            _ => throw new ArgumentException($"{operation.Operator} has not been lowered."),
        };
    }

    private int All(ReadOnlySpan<int> bits) => bits.Length == 1
        ? bits[0]
        : Graph.And(All(bits.Slice(0, bits.Length / 2)), All(bits.Slice(bits.Length / 2)));

    private int[] AddToProduct(int[] product, int[] addend)
    {
        int both = Bundle(product.Concat(addend));
        return Arrays.Of(product.Length, _ => Graph.New(new BitNode(BitKind.Total, C: both)));
    }

    private int[] Add(int[] left, int[] right, bool onChain)
    {
        int[] sum = new int[left.Length];
        int carry = BitGraph.False;
        for (int bit = 0; bit < sum.Length; bit++)
        {
            int a = Math.Max(left[bit], right[bit]);
            int b = Math.Min(left[bit], right[bit]);
            if (onChain && (carry > BitGraph.True || (a > BitGraph.True && b != carry)))
            {
                sum[bit] = Graph.Add(new BitNode(BitKind.Sum, a, b, carry));
                carry = a == b && a <= BitGraph.True ? a : Graph.Add(new BitNode(BitKind.Carry, a, b, carry));
            }
            else
            {
                sum[bit] = Graph.Xor(Graph.Xor(a, b), carry);
                carry = Graph.Majority(a, b, carry);
            }
        }

        return sum;
    }

    private bool[] FindLive()
    {
        bool[] isLive = new bool[Graph.Nodes.Count];
        for (var pending = new Stack<int>(Ends); pending.Count > 0;)
        {
            int node = pending.Pop();
            for (int input = 0; input < BitGraph.MostInputs && !isLive[node]; input++)
            {
                pending.Push(Graph.Nodes[node][input] >> 1);
            }

            isLive[node] = true;
        }

        return isLive;
    }
}
