namespace SmurfGen.Core.Targets.Bits;

/// <summary>What a node makes of its inputs a, b and c.</summary>
internal enum BitKind
{
    /// <summary>The constant 0, which is node 0, or an input port's bit.</summary>
    Source,

    /// <summary>A register's bit. Its inputs are those of its data, its enable and its reset.</summary>
    FlipFlop,

    /// <summary>A bit of a memory's registered word. Its inputs are those of the address and the enable.</summary>
    Stored,

    And,
    Xor,

    /// <summary>b if a is set, or else c.</summary>
    Multiplexer,
    Majority,

    /// <summary>On an FPGA's carry chain, the carry and the sum of a, b and the carry c.</summary>
    Carry,
    Sum,

    /// <summary>Gathers the inputs of a memory, a multiplier or its adder: a, and the earlier ones in c.</summary>
    Bundle,

    /// <summary>A bit of a multiplier's product, or of the adder after that, given the bundle c.</summary>
    Product,
    Total,

    /// <summary>Where paths end: a register's data or an output port, an enable or a reset, and an address.</summary>
    Data,
    Control,
    Address,
}

/// <summary>A node's inputs are literals: twice a node's number, plus 1 if it is inverted. 0 is none.</summary>
internal readonly record struct BitNode(BitKind Kind, int A = 0, int B = 0, int C = 0)
{
    /// <summary>Whether synthesis may merge it with other gates, and invert its inputs for nothing.</summary>
    public bool IsLogic => Kind is >= BitKind.And and <= BitKind.Majority;

    public bool StartsPaths => Kind <= BitKind.Stored;

    /// <summary>Whether it is only a chain's last carry, which has no look-up table of its own.</summary>
    public bool IsCarryOut => this is { Kind: BitKind.Sum, A: <= BitGraph.True };

    /// <summary>Whether it comes from a look-up table, in whose cell a flip-flop could follow.</summary>
    public bool HasTable => IsLogic || (Kind == BitKind.Sum && !IsCarryOut);

    public int this[int input] => input == 0 ? A : input == 1 ? B : C;
}

/// <summary>Single-bit logic with structural hashing, as synthesis first builds it. Constants fold away.</summary>
internal sealed class BitGraph
{
    public const int False = 0;
    public const int True = 1;
    public const int MostInputs = 3;

    private readonly Dictionary<BitNode, int> known = [];

    public List<BitNode> Nodes { get; } = [default];

    /// <summary>The nodes that were made or found again since this was cleared, each after its inputs.</summary>
    public List<int> Touched { get; } = [];

    /// <summary>A node that is like no other.</summary>
    public int New(BitNode node)
    {
        Touched.Add(Nodes.Count);
        Nodes.Add(node);
        return 2 * (Nodes.Count - 1);
    }

    /// <summary>A node that an equal one may stand for.</summary>
    public int Add(BitNode node)
    {
        if (known.TryGetValue(node, out int literal))
        {
            Touched.Add(literal >> 1);
            return literal;
        }

        literal = New(node);
        known[node] = literal;
        return literal;
    }

    public int And(int a, int b)
    {
        (a, b) = (Math.Min(a, b), Math.Max(a, b));
        if (a == False || a == (b ^ 1))
        {
            return False;
        }

        return a == True || a == b ? b : Add(new BitNode(BitKind.And, a, b));
    }

    public int Or(int a, int b) => And(a ^ 1, b ^ 1) ^ 1;

    public int Xor(int a, int b)
    {
        int inverted = (a ^ b) & 1;
        (a, b) = (Math.Min(a, b) & ~1, Math.Max(a, b) & ~1);
        if (a == b)
        {
            return inverted;
        }

        return (a == False ? b : Add(new BitNode(BitKind.Xor, a, b))) ^ inverted;
    }

    public int Choose(int select, int ifSet, int ifClear)
    {
        if (ifSet == ifClear || select <= True)
        {
            return select == True ? ifSet : ifClear;
        }

        if ((select & 1) == 1)
        {
            return Choose(select ^ 1, ifClear, ifSet);
        }

        int inverted = ifClear & 1;
        ifSet ^= inverted;
        ifClear ^= inverted;
        return inverted ^ (ifSet, ifClear) switch
        {
            (_, False) => And(select, ifSet),
            (False, _) => And(select ^ 1, ifClear),
            (True, _) => Or(select, ifClear),
            _ when ifSet == (ifClear ^ 1) => Xor(select, ifClear),
            _ => Add(new BitNode(BitKind.Multiplexer, select, ifSet, ifClear)),
        };
    }

    public int Majority(int a, int b, int c)
    {
        int least = Math.Min(a, Math.Min(b, c));
        int most = Math.Max(a, Math.Max(b, c));
        int middle = a + b + c - least - most;
        return least switch
        {
            False => And(middle, most),
            True => Or(middle, most),
            _ => Add(new BitNode(BitKind.Majority, least, middle, most)),
        };
    }
}
