using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using static SmurfGen.Generator.Emit.CSharpText;

namespace SmurfGen.Generator.Emit;

/// <summary>Writes the clock-by-clock model, register for register like the hardware.</summary>
internal sealed class MachineWriter(CodeWriter code, Circuit circuit, Identifiers names, TableStore tables)
{
    /// <summary>The codeword and its digits, for a struct whose netlist has these outputs for them.</summary>
    public static void WriteStates(
        CodeWriter code, NetlistWriter writer, IEnumerable<Signal> digits, IReadOnlyList<int> radices)
    {
        IEnumerable<string> terms = Arrays.Strides(radices)
            .Select((stride, digit) => $"{(digit == 0 ? "" : $"{stride} * ")}this.State({digit})").DefaultIfEmpty("0");
        code.Summary("The digits as one number, the first least significant.");
        code.Line(code.Wrap($"public int Codeword => {string.Join(" + ", terms)};"));
        code.Summary("One digit: a chain's state, plus its segment's place if it has segments. "
            + "Digits count from 0, in the order of the inputs.");
        using (code.Braces("public int State(int chain)"))
        {
            code.Switch("chain", writer.Read(digits));
        }
    }

    public void Write()
    {
        Netlist netlist = Models.Machine(circuit, probes: true);
        int[] radices = [.. circuit.Fitted.Take(1).SelectMany(block => block.Datapath.Radices).Select(d => d.Radix)];
        int outputs = circuit.Results.Count;
        int digits = radices.Length;
        var writer = new NetlistWriter(code, netlist, names, tables, holdsInputs: true);
        code.Summary(OfCircuit + "one clock at a time, with the registers and signals of the hardware.");
        using (code.Braces("public struct Machine"))
        {
            writer.WriteFields();
            code.Line(
                code.Wrap($"private {writer.Word} {string.Join(", ", netlist.Inputs.Select(input => input.Name))};"));
            code.Line("private int clocksLeft;");
            code.Summary("Starts an evaluation of the given raw inputs.");
            using (code.Braces(code.Call("public Machine", names.Parameters(_ => "int")) + "\n    : this()"))
            {
                code.Each(
                    netlist.Inputs,
                    (port, input) => $"this.{port.Name} = {EvaluatorWriter.Checked(circuit, names, input)}"
                    + (port.IsSigned ? $" & {port.Mask};" : ";"));
                code.Line("this.clocksLeft = StreamLength;");
                writer.WriteInitialState();
            }

            code.Member("The clocks so far.", "public int Clock => StreamLength - this.clocksLeft;");
            code.Member("Whether <see cref=\"Count\"/> is the result.", "public bool Done => this.clocksLeft == 0;");
            if (netlist.Outputs.Count > outputs + digits)
            {
                Property(
                    "The bit that the last clock gave.",
                    "bool",
                    "OutputBit",
                    netlist.Outputs.Skip(outputs + digits),
                    " != 0");
            }

            Property("What the result port shows so far.", "int", "Count", netlist.Outputs.Take(outputs), "");
            WriteStates(
                code,
                writer,
                netlist.Outputs.Skip(outputs).Take(digits),
                radices);
            code.Summary(
                "One clock: the digits select a threshold, it is added, and all registers step. Once done, it holds.");
            using (code.Braces("public void Step()"))
            {
                code.Line("if (this.Done)\n{\n    return;\n}");
                writer.WriteStep("Machine");
                code.Line("this.clocksLeft--;");
            }
        }

        void Property(string summary, string type, string name, IEnumerable<Signal> ports, string test)
        {
            code.Summary(summary);
            using (code.Braces($"public {names.ResultType(_ => type)} {name}"))
            using (code.Braces("get"))
            {
                string[] values = writer.Read(ports);
                names.Return(code, output => values[output] + test);
            }
        }
    }
}
