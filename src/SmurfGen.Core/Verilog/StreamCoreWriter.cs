using SmurfGen.Core.Circuits;
using static SmurfGen.Core.CodeWriter;
using static SmurfGen.Core.Verilog.Datapath;
using static SmurfGen.Core.Verilog.VerilogText;

namespace SmurfGen.Core.Verilog;

/// <summary>
/// Writes the bare chains and θ-gate with steady-state weights, to sit inside a larger stochastic design.
/// </summary>
public static class StreamCoreWriter
{
    public static string Write(Design design, VerilogOptions options)
    {
        var names = new VerilogNames(options);
        Circuit circuit = design.Circuit;
        SteadyState steady = design.SteadyState;
        CodeWriter code = Header($"Module {names.StreamCore}: a SMURF stream core, bits in and bits out.", options);
        Describe(code, design, names, options.AsyncReset);
        string[] ports =
        [
            "input  wire clk_i",
            "input  wire rst_ni",
            .. names.Inputs.Select((name, input) => $"input  wire {Range(circuit.StatesOf(input).Count)}{name}"),
            $"input  wire {Range(steady.RandomBits)}random_i",
            .. names.Suffixes.Select(suffix => $"output wire bit{suffix}_o"),
        ];
        using (Module(code, names.StreamCore, ports))
        {
            for (int index = 0; index < circuit.Chains.Count; index++)
            {
                Chain chain = circuit.Chains[index];
                string up = names.Inputs[chain.Input]
                    + (circuit.StatesOf(chain.Input).Count > 1 ? $"[{circuit.PlaceInInput(index)}]" : "");
                code.Line($"\n// Chain {index}: {chain.States} states.");
                ChainRegister(code, index, chain, up, Clocked(options.AsyncReset), "!rst_ni", initial: 0);
            }

            int width = TableBits(steady.Thresholds.SelectMany(thresholds => thresholds), steady.RandomBits);
            ThetaGate(code, "output_gate", width);
            for (int output = 0; output < names.Suffixes.Count; output++)
            {
                string suffix = names.Suffixes[output], threshold = $"out{suffix}_threshold";
                code.Line($"\n// The steady-state weights of bit{suffix}_o, times {1 << steady.RandomBits}.");
                ThresholdTable(code, threshold, circuit.Chains, steady.Thresholds[output], width);
                code.Line(
                    $"assign bit{suffix}_o = output_gate({Widen("random_i", steady.RandomBits, width)}, {threshold});");
            }
        }

        return code.ToString();
    }

    private static void Describe(CodeWriter code, Design design, VerilogNames names, bool asyncReset)
    {
        Interval range = design.SteadyState.Range;
        code.Line("// Inputs: an independent stream for each chain, share of ones = (value - low) / (high - low)");
        code.List(names.Inputs.Select((name, input) => $"//   - {name}: {Ends(design.Circuit.Domains[input])}"), "");
        code.Line($"""
            //   - random_i: a fresh uniform number on every clock, independent of the streams
            // Outputs: value = {Exact(range.Min)} + share of ones * {Exact(range.Width)}
            //   An output bit follows from random_i and the present states; the inputs act at the next edge.
            // Reset: rst_ni is active low and {(asyncReset ? "asynchronous" : "synchronous")}. Chains go to state 0.
            """);
    }
}
