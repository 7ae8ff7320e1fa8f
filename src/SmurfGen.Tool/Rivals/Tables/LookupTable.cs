using SmurfGen.Core;
using SmurfGen.Tool.Hardware;

namespace SmurfGen.Tool.Rivals.Tables;

/// <summary>One output's entries, in address order.</summary>
public sealed record Column(int[] Entries, int Bits, Scale Scale)
{
    /// <summary>Roughly its area, in multiplexers; enough to rank columns for synthesis.</summary>
    public int Cost
    {
        get
        {
            var diagram = new DecisionDiagram();
            diagram.Add(Entries, Bits);
            return diagram.Multiplexers + (3 * Bits);
        }
    }
}

/// <summary>A table built as logic, with a register for the result.</summary>
public sealed record LookupTable(Address Address, IReadOnlyList<Column> Columns)
{
    /// <summary>The table that one would write without searching: given widths, and each cell's middle value.</summary>
    public static Rival Plain(Challenge challenge, int inputBits, int outputBits)
    {
        var address = new Address(challenge.Inputs, Arrays.Of(challenge.Inputs * inputBits, bit => bit % challenge.Inputs));
        double[] middle = Arrays.Of(challenge.Inputs, _ => 0.5);
        int top = (1 << outputBits) - 1;
        Samples samples = challenge.Sample(Arrays.Of(1 << address.Bits, entry => address.PointIn(entry, middle)));
        Column[] columns = Array.ConvertAll(samples.Values, values => new Column(
            Array.ConvertAll(values, value => Math.Clamp((int)Math.Round(value * top), 0, top)),
            outputBits,
            new Scale(0, 1.0 / top)));
        return challenge.Finish(new LookupTable(address, columns).Draft(challenge));
    }

    public Draft Draft(Challenge challenge)
    {
        var diagram = new DecisionDiagram();
        string[] registers =
        [
            .. Columns.Select((column, output) => $"always @(posedge clk_i) {challenge.OutputPort(output)} <= "
                + $"{{{string.Join(", ", diagram.Add(column.Entries, column.Bits))}}};"),
        ];
        IEnumerable<string> wires =
            diagram.Wires(place => $"{challenge.InputPort(Address.Sources[place].Input)}[{Address.Sources[place].Bit}]");
        return new Draft(
            "table",
            $"{string.Join(" + ", Address.InputBits)} address bits, {string.Join(" + ", Columns.Select(c => c.Bits))} "
                + "result bits",
            Array.ConvertAll(Address.InputBits, bits => Math.Max(bits, 1)),
            [.. Columns.Select(column => (column.Bits, column.Scale))],
            new Pace(Latency: 1),
            string.Join("\n", ["// The table, with its repeated parts shared.", .. wires, "", .. registers]),
            codes => [.. Columns.Select(column => column.Entries[Address.Of(codes)])]);
    }
}
