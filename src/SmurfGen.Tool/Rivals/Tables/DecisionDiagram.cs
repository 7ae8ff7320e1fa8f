namespace SmurfGen.Tool.Rivals.Tables;

/// <summary>Tables as multiplexers over the address bits, with every repeated part shared.</summary>
internal sealed class DecisionDiagram(string prefix = "mux")
{
    private const int Constants = 2;

    private readonly OrderedDictionary<(int Place, int IfZero, int IfOne), int> nodes = [];

    public int Multiplexers => nodes.Count;

    /// <summary>Adds a table, and returns the signals of its result, top bit first.</summary>
    public string[] Add(int[] table, int bits) =>
        [.. Enumerable.Range(0, bits).Reverse().Select(bit => Name(Add(table, bit, place: 0)))];

    /// <summary>The wires, given the signal of each address bit from the top.</summary>
    public IEnumerable<string> Wires(Func<int, string> select) => nodes.Select(node =>
        $"wire {Name(node.Value)} = {select(node.Key.Place)} ? {Name(node.Key.IfOne)} : {Name(node.Key.IfZero)};");

    private string Name(int node) => node < Constants ? $"1'b{node}" : $"{prefix}{node - Constants}";

    private int Add(ReadOnlySpan<int> part, int bit, int place)
    {
        if (part.Length == 1)
        {
            return (part[0] >> bit) & 1;
        }

        int half = part.Length / 2;
        int ifZero = Add(part[..half], bit, place + 1), ifOne = Add(part[half..], bit, place + 1);
        if (ifZero == ifOne)
        {
            return ifZero;
        }

        nodes.TryAdd((place, ifZero, ifOne), nodes.Count + Constants);
        return nodes[(place, ifZero, ifOne)];
    }
}
