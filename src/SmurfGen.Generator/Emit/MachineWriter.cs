using SmurfGen.Core;
using SmurfGen.Core.Circuits;

namespace SmurfGen.Generator.Emit;

/// <summary>
/// Writes the clock-by-clock model, register for register like the Verilog, and the wiring that it shares with the
/// kernel.
/// </summary>
internal sealed class MachineWriter(CodeWriter code, Circuit circuit, Identifiers names)
{
    private IEnumerable<int> Outputs => Enumerable.Range(0, circuit.Outputs.Count);

    /// <summary>The codeword and the accessor of a struct that holds the chains.</summary>
    public static void WriteStates(CodeWriter code, Circuit circuit)
    {
        var terms = new List<string>();
        for (int chain = 0, stride = 1; chain < circuit.Chains.Count; stride *= circuit.Chains[chain++].States)
        {
            terms.Add(chain == 0 ? "this.state0" : $"{stride} * this.state{chain}");
        }

        code.Line($"""

            /// <summary>The chains' states as one number, the first chain least significant.</summary>
            public int Codeword => {string.Join(" + ", terms)};

            /// <summary>One chain's state. Chains are numbered from 0, in the order of the inputs.</summary>
            """);
        using (code.Braces("public int State(int chain)"))
        using (code.Braces("switch (chain)"))
        {
            code.List(circuit.Chains.Select((_, chain) => $"case {chain}: return this.state{chain};"), "");
            code.Line(
                $"default: throw new global::System.ArgumentOutOfRangeException(nameof(chain), chain, \"The last chain is {circuit.Chains.Count - 1}.\");");
        }
    }

    public static string Fields(string name, int count) =>
        string.Join(", ", Enumerable.Range(0, count).Select(i => name + i));

    /// <summary>The index of an output's threshold for the present codeword.</summary>
    public static string ThresholdIndex(Circuit circuit, int output) =>
        output == 0 ? "this.Codeword" : $"{output * circuit.Codewords} + this.Codeword";

    public void Write()
    {
        code.Line(
            "\n/// <summary>The circuit, one clock at a time. It holds the same registers as the Verilog module.</summary>");
        using (code.Braces("public struct Machine"))
        {
            WriteRegisters();
            WriteStates(code, circuit);
            WriteStep();
        }

        WriteSources();
    }

    private string PerOutput(string name) => string.Join(", ", Outputs.Select(output => names.PerOutput(name, output)));

    private string Field(string name, int output) => "this." + names.PerOutput(name, output);

    private void WriteRegisters()
    {
        bool accumulates = circuit.Gate == Gate.SigmaDelta;
        code.Line($"""
            private readonly int {Fields("code", names.Inputs.Count)};
            private int clocksLeft, source, {Fields("state", circuit.Chains.Count)};
            private int {(accumulates ? PerOutput("accumulator") + ", " : "")}{PerOutput("count")};
            private bool {PerOutput("bit")};

            /// <summary>Starts an evaluation of the given input codes.</summary>
            """);
        using (code.Braces($"public Machine({names.Parameters(_ => "int")})\n    : this()"))
        {
            code.List(
                names.Inputs.Select((name, input) => $"this.code{input} = CheckCode({name}, nameof({name}));"), "");
            code.Line($"this.clocksLeft = StreamLength;\nthis.source = {circuit.Source.Start};");
            code.List(circuit.Chains.Select((chain, i) => $"this.state{i} = {chain.InitialState};"), "");
            if (accumulates)
            {
                code.List(
                    Outputs.Select(output => $"{Field("accumulator", output)} = {circuit.AccumulatorStart};"), "");
            }
        }

        code.Line($"""

            /// <summary>The clocks so far.</summary>
            public int Clock => StreamLength - this.clocksLeft;

            /// <summary>Whether <see cref="Count"/> is the result.</summary>
            public bool Done => this.clocksLeft == 0;

            /// <summary>The bit that the last clock gave.</summary>
            public {names.ResultType(_ => "bool")} OutputBit => {names.Result(output => Field("bit", output))};

            /// <summary>The ones so far.</summary>
            public {names.ResultType(_ => "int")} Count => {names.Result(output => Field("count", output))};
            """);
    }

    private void WriteStep()
    {
        code.Line(
            "\n/// <summary>One clock: the states select a threshold, the gate's bit is counted, and all registers step. Once done, it holds.</summary>");
        using (code.Braces("public void Step()"))
        {
            code.Line("if (this.Done)\n{\n    return;\n}\n");
            foreach (int output in Outputs)
            {
                string threshold = $"Data.Thresholds[{ThresholdIndex(circuit, output)}]", bit = Field("bit", output);
                string sum = Field("accumulator", output);
                int full = 1 << circuit.ThresholdBits;
                code.Line(circuit.Gate == Gate.Theta
                    ? $"{bit} = GateNumber(this.source) < {threshold};"
                    : $"{sum} += {threshold};\n{bit} = {sum} >= {full};\n{sum} &= {full - 1};");
                code.Line($"{Field("count", output)} += {bit} ? 1 : 0;\n");
            }

            code.List(
                circuit.Chains.Select((chain, i) =>
                    $"this.state{i} = StepChain(this.state{i}, {chain.States}, Chain{i}Number(this.source) < this.code{chain.Input});"), "");
            code.Line("this.source = NextSource(this.source);\nthis.clocksLeft--;");
        }
    }

    private void WriteSources()
    {
        SourceRegister source = circuit.Source;
        int mask = circuit.StreamLength - 1;
        code.Line("""

            private static int StepChain(int state, int states, bool up) =>
                up ? global::System.Math.Min(state + 1, states - 1) : global::System.Math.Max(state - 1, 0);

            """);
        if (source.IsCounter)
        {
            code.Line(
                $"// The only number source is a counter.\nprivate static int NextSource(int source) => (source + 1) & {mask};");
        }
        else
        {
            code.Line($$"""
                // The only number source is an LFSR, with the zero state inserted.
                private static int NextSource(int source)
                {
                    int feedback = {{string.Join(" ^ ", source.TapBits.Select(bit => bit == 0 ? "source" : $"(source >> {bit})"))}} ^ ((source & {{mask >> 1}}) == 0 ? 1 : 0);
                    return ((source << 1) & {{mask}}) | (feedback & 1);
                }
                """);
        }

        code.Line("\n// Each gate reads the source's bits in its own order, and inverts some.");
        code.List(
            circuit.Chains.Select((chain, i) => Number($"Chain{i}Number", chain.Number))
                .Concat(circuit.Gate == Gate.Theta ? [Number("GateNumber", circuit.GateNumber)] : []),
            "\n");
    }

    private static string Number(string name, Wiring wiring)
    {
        IEnumerable<string> bits =
            wiring.Order.Select((source, bit) => $"(source >> {source} & 1){(bit == 0 ? "" : $" << {bit}")}").Reverse();
        string lines = string.Join("\n    | ", bits.Select((text, i) => (text, i))
            .GroupBy(pair => pair.i / 4, pair => pair.text).Select(line => string.Join(" | ", line)));
        return $"private static int {name}(int source) =>\n    ({lines}) ^ 0b{Convert.ToString(wiring.Inversion, 2).PadLeft(wiring.Bits, '0')};";
    }
}
