using SmurfGen.Core.Circuits;
using static SmurfGen.Core.CodeWriter;
using static SmurfGen.Core.Verilog.Datapath;
using static SmurfGen.Core.Verilog.VerilogText;

namespace SmurfGen.Core.Verilog;

/// <summary>Writes the self-contained circuit as a Verilog-2005 module.</summary>
public sealed class ModuleWriter
{
    private readonly Circuit circuit;
    private readonly VerilogNames names;
    private readonly bool asyncReset;
    private readonly CodeWriter code;

    private ModuleWriter(Circuit circuit, VerilogOptions options)
    {
        this.circuit = circuit;
        names = new VerilogNames(options);
        asyncReset = options.AsyncReset;
        code = Header($"Module {names.Module}: a SMURF stochastic circuit.", options);
    }

    private int GateBits => TableBits(circuit.Outputs.SelectMany(output => output.Thresholds), circuit.ThresholdBits);

    public static string Write(Design design, VerilogOptions options)
    {
        var writer = new ModuleWriter(design.Circuit, options);
        writer.Describe(design.Accuracy);
        writer.WriteModule();
        return writer.code.ToString();
    }

    private void Describe(Accuracy accuracy)
    {
        code.Line($"// Inputs: unsigned codes, code = round((value - low) / (high - low) * {circuit.MaxCode})");
        for (int input = 0; input < names.Inputs.Count; input++)
        {
            string states = string.Join(" x ", circuit.StatesOf(input));
            code.Line($"//   - {names.Inputs[input]}: {Ends(circuit.Domains[input])}; {states} states");
        }

        string searched = accuracy.MaxIsExhaustive ? "over every input code" : "sampled";
        code.Line("// Results: unsigned counts of ones. Errors include the rounding of the inputs.");
        for (int output = 0; output < circuit.Outputs.Count; output++)
        {
            Interval scale = circuit.Outputs[output].Scale;
            OutputError error = accuracy.Outputs[output];
            code.Line($"""
                //   - value = {Exact(scale.Min)} + {names.Result(output)} * {Exact(circuit.StepOf(output))}
                //     mean error {Short(error.Mean)}, largest {Short(error.Max)} ({searched})
                """);
        }

        code.Line($"""
            // Latency: {circuit.StreamLength} clocks
            //   Pulse start_i for one clock and hold the inputs. done_o rises that many edges after the
            //   one that saw start_i; it and the results then hold until the next start. A start while
            //   busy_o is high abandons the evaluation and begins again.
            // Reset: rst_ni is active low and {(asyncReset ? "asynchronous" : "synchronous")}. It clears every output.
            """);
    }

    private void WriteModule()
    {
        string[] ports =
        [
            "input  wire clk_i",
            "input  wire rst_ni",
            "input  wire start_i",
            .. names.Inputs.Select(name => $"input  wire {Range(circuit.InputBits)}{name}"),
            "output reg  busy_o",
            "output reg  done_o",
            .. circuit.Outputs.Select((_, output) => $"output wire {Range(circuit.OutputBits)}{names.Result(output)}"),
        ];
        using (Module(code, names.Module, ports))
        {
            WriteSource();
            WriteControl();
            ThetaGate(code, "input_gate", circuit.InputBits);
            for (int index = 0; index < circuit.Chains.Count; index++)
            {
                WriteChain(index, circuit.Chains[index]);
            }

            if (circuit.Gate == Gate.Theta)
            {
                ThetaGate(code, "output_gate", GateBits);
                code.Line($"\nwire {Range(circuit.ThresholdBits)}gate_number = {GateNumber(circuit.GateNumber)};");
            }

            for (int output = 0; output < circuit.Outputs.Count; output++)
            {
                WriteOutput(output, names.Suffixes[output]);
            }
        }
    }

    private void WriteSource()
    {
        SourceRegister source = circuit.Source;
        int bits = source.Bits;
        string kind = source.IsCounter ? "a counter" : "an LFSR with the zero state inserted";
        code.Line($"""

            // Between evaluations the datapath rests in its initial state, so it needs no reset and does not toggle.
            wire load = start_i || !busy_o;

            // The only number source, which also counts the clocks: {kind}.
            reg  {Range(bits)}source_q;
            """);
        string next = $"source_q + {Number(bits, 1)}";
        if (!source.IsCounter)
        {
            IEnumerable<string> taps = source.TapBits.Select(bit => $"source_q[{bit}]");
            code.Line(
                $"wire feedback = {string.Join(" ^ ", taps)} ^ (source_q[{bits - 2}:0] == {Number(bits - 1, 0)});");
            next = $"{{source_q[{bits - 2}:0], feedback}}";
        }

        code.Line($"""
            always @(posedge clk_i) begin
              if (load) source_q <= {Number(bits, source.Start)};
              else source_q <= {next};
            end
            """);
    }

    private void WriteControl() => code.Line($"""

        wire last_clock = busy_o && source_q == {Number(circuit.Source.Bits, circuit.Source.Last)};
        {Clocked(asyncReset)} begin
          if (!rst_ni) begin
            busy_o <= 1'b0;
            done_o <= 1'b0;
          end else begin
            busy_o <= start_i || (busy_o && !last_clock);
            done_o <= !start_i && (done_o || last_clock);
          end
        end
        """);

    private void WriteChain(int index, Chain chain)
    {
        code.Line($"""

            // Chain {index}: {chain.States} states, stepping up on each one of {names.Inputs[chain.Input]}.
            wire {Range(circuit.InputBits)}chain{index}_number = {GateNumber(chain.Number)};
            wire chain{index}_up = input_gate(chain{index}_number, {names.Inputs[chain.Input]});
            """);
        ChainRegister(code, index, chain, $"chain{index}_up", Clocked(asyncReset: false), "load", chain.InitialState);
    }

    private void WriteOutput(int output, string suffix)
    {
        int bits = circuit.ThresholdBits;

        // Fixed endings keep any tuple element's signals from clashing with a port or with another element's.
        string threshold = $"out{suffix}_threshold", one = $"out{suffix}_one", count = $"out{suffix}_count_q";
        code.Line($"\n// The states select a threshold for {names.Result(output)}, out of {1 << bits}.");
        int width = GateBits;
        ThresholdTable(code, threshold, circuit.Chains, circuit.Outputs[output].Thresholds, width);
        if (circuit.Gate == Gate.Theta)
        {
            code.Line($"wire {one} = busy_o && output_gate({Widen("gate_number", bits, width)}, {threshold});");
        }
        else
        {
            string accumulator = $"out{suffix}_accumulator_q", sum = $"out{suffix}_sum";
            string addition = $"{Widen(accumulator, bits, bits + 1)} + {Widen(threshold, width, bits + 1)}";
            code.Line($"""

                // Sigma-delta gate: the output bit is the accumulator's carry. Starting half full rounds the count.
                reg  {Range(bits)}{accumulator};
                wire {Range(bits + 1)}{sum} = {addition};
                wire {one} = busy_o && {sum}[{bits}];
                always @(posedge clk_i) begin
                  if (load) {accumulator} <= {Number(bits, circuit.AccumulatorStart)};
                  else {accumulator} <= {sum}[{bits - 1}:0];
                end
                """);
        }

        int countBits = circuit.CountBits(output);
        code.Line($"""

            // These thresholds give at most {circuit.MaxCount(output)} ones.
            reg  {Range(countBits)}{count};
            {Clocked(asyncReset)} begin
              if (!rst_ni) {count} <= {Number(countBits, 0)};
              else if (start_i) {count} <= {Number(countBits, 0)};
              else {count} <= {count} + {Widen(one, 1, countBits)};
            end
            assign {names.Result(output)} = {Widen(count, countBits, circuit.OutputBits)};
            """);
    }
}
