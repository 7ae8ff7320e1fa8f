using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using static SmurfGen.Generator.Emit.CSharpText;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes the clock-by-clock model, register for register like the Verilog, and the wiring that it shares with the
/// kernel.
/// </summary>
internal sealed class MachineWriter(CodeWriter code, Circuit circuit, Identifiers names)
{
    private const int BitsPerLine = 4;

    /// <summary>The codeword and the accessor of a struct that holds the chains.</summary>
    public static void WriteStates(CodeWriter code, Circuit circuit)
    {
        var terms = new List<string>();
        for (int chain = 0, stride = 1; chain < circuit.Chains.Count; stride *= circuit.Chains[chain++].States)
        {
            terms.Add(chain == 0 ? "this.state0" : $"{stride} * this.state{chain}");
        }

        code.Member(
            "The chains' states as one number, the first chain least significant.",
            $"public int Codeword => {string.Join(" + ", terms)};");
        code.Summary("One chain's state. Chains count from 0, in the order of the inputs.");
        using (code.Braces("public int State(int chain)"))
        {
            code.Switch("chain", circuit.Chains.Select((_, chain) => $"this.state{chain}"));
        }
    }

    public static void StepChains(CodeWriter code, Circuit circuit, Func<int, string> up) =>
        code.Each(circuit.Chains, (chain, i) => $"this.state{i} = StepChain(this.state{i}, {chain.States}, {up(i)});");

    public static string Fields(string name, int count) => string.Join(", ", Arrays.Of(count, i => name + i));

    /// <summary>Where an output's threshold for a codeword is.</summary>
    public static string Index(Circuit circuit, int output, string codeword) =>
        output == 0 ? codeword : $"{output * circuit.Codewords} + {codeword}";

    public void Write()
    {
        code.Summary("The circuit, one clock at a time. It holds the same registers as the Verilog module.");
        using (code.Braces("public struct Machine"))
        {
            WriteRegisters();
            WriteStates(code, circuit);
            WriteStep();
        }

        code.Line($"""

            private static int StepChain(int state, int states, bool up) =>
                up ? {Bcl}.Math.Min(state + 1, states - 1) : {Bcl}.Math.Max(state - 1, 0);

            """);
        WriteSource(circuit.Source);
        code.Line("\n// Each gate reads the source's bits in its own order, and inverts some.");
        code.List(
            circuit.Chains.Select((chain, i) => Number($"Chain{i}Number", chain.Number))
                .Concat(circuit.Gate == Gate.Theta ? [Number("GateNumber", circuit.GateNumber)] : []),
            "\n");
    }

    private static string Number(string name, Wiring wiring)
    {
        string[] bits =
            [.. wiring.Order.Select((from, to) => $"(source >> {from} & 1){(to == 0 ? "" : $" << {to}")}").Reverse()];
        IEnumerable<string> lines = Arrays.Of(
            (bits.Length + BitsPerLine - 1) / BitsPerLine,
            line => string.Join(" | ", bits.Skip(line * BitsPerLine).Take(BitsPerLine)));
        string inversion = Convert.ToString(wiring.Inversion, 2).PadLeft(wiring.Bits, '0');
        return $"private static int {name}(int source) =>\n    ({string.Join("\n    | ", lines)}) ^ 0b{inversion};";
    }

    private string PerOutput(string name) => names.IsTuple ? Fields(name, circuit.Outputs.Count) : name;

    private string Field(string name, int output) => names.IsTuple ? $"this.{name}{output}" : $"this.{name}";

    private void WriteRegisters()
    {
        bool accumulates = circuit.Gate == Gate.SigmaDelta;
        code.Line($"""
            private readonly int {Fields("code", names.Inputs.Count)};
            private int clocksLeft, source, {Fields("state", circuit.Chains.Count)};
            private int {(accumulates ? PerOutput("accumulator") + ", " : "")}{PerOutput("count")};
            private bool {PerOutput("bit")};
            """);
        code.Summary("Starts an evaluation of the given input codes.");
        using (code.Braces(code.Call("public Machine", names.Parameters(_ => "int")) + "\n    : this()"))
        {
            code.Each(names.Inputs, (name, input) => $"this.code{input} = CheckCode({name}, nameof({name}));");
            code.Line($"this.clocksLeft = StreamLength;\nthis.source = {circuit.Source.Start};");
            code.Each(circuit.Chains, (chain, i) => $"this.state{i} = {chain.InitialState};");
            if (accumulates)
            {
                code.Each(circuit.Outputs, (_, i) => $"{Field("accumulator", i)} = {circuit.AccumulatorStart};");
            }
        }

        code.Member("The clocks so far.", "public int Clock => StreamLength - this.clocksLeft;");
        code.Member("Whether <see cref=\"Count\"/> is the result.", "public bool Done => this.clocksLeft == 0;");
        code.Member("The bit that the last clock gave.", Property("bool", "OutputBit", "bit"));
        code.Member("The ones so far.", Property("int", "Count", "count"));

        string Property(string type, string name, string field) =>
            $"public {names.ResultType(_ => type)} {name} => {names.Result(output => Field(field, output))};";
    }

    private void WriteStep()
    {
        code.Summary("One clock: the states select a threshold, the gate's bit is counted, and all registers step. "
            + "Once done, it holds.");
        using (code.Braces("public void Step()"))
        {
            code.Line("if (this.Done)\n{\n    return;\n}\n");
            for (int output = 0; output < circuit.Outputs.Count; output++)
            {
                string threshold = $"Data.Thresholds[{Index(circuit, output, "this.Codeword")}]";
                string bit = Field("bit", output), sum = Field("accumulator", output);
                int full = 1 << circuit.ThresholdBits;
                code.Line(circuit.Gate == Gate.Theta
                    ? $"{bit} = GateNumber(this.source) < {threshold};"
                    : $"{sum} += {threshold};\n{bit} = {sum} >= {full};\n{sum} &= {full - 1};");
                code.Line($"{Field("count", output)} += {bit} ? 1 : 0;\n");
            }

            StepChains(code, circuit, i => $"Chain{i}Number(this.source) < this.code{circuit.Chains[i].Input}");
            code.Line("this.source = NextSource(this.source);\nthis.clocksLeft--;");
        }
    }

    private void WriteSource(SourceRegister source)
    {
        int mask = circuit.StreamLength - 1;
        if (source.IsCounter)
        {
            code.Line("// The only number source is a counter.");
            code.Line($"private static int NextSource(int source) => (source + 1) & {mask};");
            return;
        }

        string taps = string.Join(" ^ ", source.TapBits.Select(bit => bit == 0 ? "source" : $"(source >> {bit})"));
        code.Line("// The only number source is an LFSR, with the zero state inserted.");
        using (code.Braces("private static int NextSource(int source)"))
        {
            code.Line($"int feedback = {taps} ^ ((source & {mask >> 1}) == 0 ? 1 : 0);");
            code.Line($"return ((source << 1) & {mask}) | (feedback & 1);");
        }
    }
}
