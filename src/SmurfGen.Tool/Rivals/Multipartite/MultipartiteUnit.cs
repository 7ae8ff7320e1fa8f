using SmurfGen.Core;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Rivals.Tables;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>Writes a sum of tables for each result, built as logic, with a register for the result.</summary>
internal sealed class MultipartiteUnit(Challenge challenge, IReadOnlyList<(TableSum Sum, Scale Scale)> outputs)
{
    private readonly int[] inputBits =
        Arrays.Of(challenge.Inputs, input => Math.Max(outputs.Max(output => output.Sum.Shape.InputBits(input)), 1));

    public Draft Draft() => new(
        "multipartite",
        string.Join("; ", outputs.Select(output => Describe(output.Sum))),
        inputBits,
        [.. outputs.Select(output => (output.Sum.Shape.ResultBits, output.Scale))],
        new Pace(Latency: 1),
        string.Join("\n", outputs.SelectMany((output, index) => Write(output.Sum, index))),
        Model);

    private static string Describe(TableSum sum) =>
        $"{sum.Addends.Length} table(s) of {string.Join(", ", sum.Addends.Select(addend => addend.Address.Length))} "
        + $"address bits, {sum.Shape.ResultBits} result bits and {sum.Shape.GuardBits} guard bit(s)";

    private static string Join(IEnumerable<string> bits) => $"{{{string.Join(", ", bits)}}}";

    private int[] Model(int[] codes)
    {
        int[][] widened =
            [.. codes.Zip(inputBits, (code, bits) => new[] { code << (Decomposition.WidestWord - bits) })];
        return [.. outputs.Select(output => output.Sum.Results(widened)[0])];
    }

    private List<string> Write(TableSum sum, int output)
    {
        string[] names = [.. sum.Addends.Select((_, i) => i == 0 ? $"initial{output}" : $"offset{output}_{i}")];
        int width = sum.Shape.SumBits;
        return
        [
            .. sum.Addends.Zip(names).SelectMany(table => Write(table.First, table.Second, width)),
            "// The initial values allow for the offsets' bias and for the guard bits that are dropped.",
            $"wire [{width - 1}:0] sum{output} = {string.Join(" + ", names)};",
            $"always @(posedge clk_i) {challenge.OutputPort(output)} <= sum{output}[{width - 1}:{sum.Shape.GuardBits}];",
            "",
        ];
    }

    private List<string> Write(Addend table, string name, int width)
    {
        string[] address =
            [.. table.Address.Select(bit => $"{challenge.InputPort(bit.Input)}[{inputBits[bit.Input] - 1 - bit.Place}]")];
        var diagram = new DecisionDiagram($"{name}_mux");
        bool folded = table.IsFolded;
        string[] bits = diagram.Add(folded ? table.Half : table.Entries, table.Bits);
        if (folded)
        {
            string upper = address[^table.WordBits], rises = $"({bits[0]} ~^ {upper})";
            address = [.. address[..^table.WordBits], .. address[^table.WordBits..][1..].Select(Mirror(upper))];
            bits = [rises, .. bits[1..].Select(Mirror(rises))];
        }

        string[] padding = width > table.Bits ? [$"{width - table.Bits}'d0"] : [];
        return
        [
            table.WordBits == 0 ? "// The initial values."
                : folded ? "// Offsets. The sub-word's lower half mirrors its upper half, so only that is stored."
                : "// Offsets.",
            .. diagram.Wires(place => address[place]),
            $"wire [{width - 1}:0] {name} = {Join([.. padding, .. bits])};",
            "",
        ];

        static Func<string, string> Mirror(string keep) => bit => $"({bit} ~^ {keep})";
    }
}
