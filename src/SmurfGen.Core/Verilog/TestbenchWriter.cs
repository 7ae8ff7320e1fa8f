using SmurfGen.Core.Circuits;
using SmurfGen.Core.Measuring;
using static SmurfGen.Core.Verilog.VerilogText;

namespace SmurfGen.Core.Verilog;

/// <summary>
/// Writes a self-checking test bench for the main module, with the software model's results as its vectors.
/// </summary>
public static class TestbenchWriter
{
    // Keeps a run in Icarus Verilog to a few seconds.
    private const int MostClocks = 1 << 17;
    private const int MostVectors = 256;

    public static string Write(Design design, VerilogOptions options)
    {
        var names = new VerilogNames(options);
        Circuit circuit = design.Circuit;
        int[] outputs = Arrays.Of(circuit.Outputs.Count, output => output);
        CodeWriter code = Header($"Module {names.Testbench}: a self-checking test bench for {names.Module}.", options);
        code.Line($"""
            // It checks reset, restart, latency, holding and results, prints PASS, and otherwise ends with $fatal:
            //   iverilog -g2005 -o sim {names.Testbench}.v {names.Module}.v && vvp sim
            """);
        using (Module(code, names.Testbench, []))
        {
            code.Line($"\nlocalparam integer Latency = {circuit.StreamLength};\n");
            code.Line("reg  clk_i = 1'b0;\nreg  rst_ni = 1'b0;\nreg  start_i = 1'b0;");
            code.List(
                names.Inputs.Select(name => $"reg  {Range(circuit.InputBits)}{name} = {Number(circuit.InputBits, 0)};"),
                "");
            code.Line("wire busy_o;\nwire done_o;");
            code.List(outputs.Select(output => $"wire {Range(circuit.OutputBits)}{names.Result(output)};"), "");
            code.Line("integer checked = 0;\n");
            using (code.Block($"{names.Module} dut (", ");"))
            {
                string[] ports =
                [
                    "clk_i", "rst_ni", "start_i", .. names.Inputs, "busy_o", "done_o", .. outputs.Select(names.Result),
                ];
                code.List(ports.Select(port => $".{port}({port})"));
            }

            WriteTasks(code, circuit, names, outputs);
            WriteRun(code, circuit);
        }

        return code.ToString();
    }

    private static void WriteTasks(CodeWriter code, Circuit circuit, VerilogNames names, int[] outputs)
    {
        code.Line("""

            always #5 clk_i = !clk_i;

            task pulse_start;
              begin
                start_i = 1'b1;
                @(negedge clk_i) start_i = 1'b0;
              end
            endtask

            """);
        IEnumerable<string> arguments = names.Inputs.Select((_, input) =>
            $"input {Range(circuit.InputBits)}code{input}")
            .Concat(outputs.Select(output => $"input {Range(circuit.OutputBits)}expected{output}"));
        using (code.Block($"task check({string.Join(", ", arguments)});", "endtask"))
        using (code.Block("begin", "end"))
        {
            code.List(names.Inputs.Select((name, input) => $"{name} = code{input};"), "");
            code.Line("""
                pulse_start;
                repeat (Latency) begin
                  if (busy_o !== 1'b1 || done_o !== 1'b0) $fatal(1, "FAIL: vector %0d ended early", checked);
                  @(negedge clk_i);
                end
                """);
            using (code.Block("repeat (2) begin", "end"))
            {
                code.Line(
                    """if (busy_o !== 1'b0 || done_o !== 1'b1) $fatal(1, "FAIL: vector %0d is not done", checked);""");
                code.List(outputs.Select(output => $"""
                    if ({names.Result(output)} !== expected{output})
                      $fatal(1, "FAIL: vector %0d gave {names.Result(output)} = %0d, not %0d",
                             checked, {names.Result(output)}, expected{output});
                    """), "");
                code.Line("@(negedge clk_i);");
            }

            code.Line("checked = checked + 1;");
        }
    }

    private static void WriteRun(CodeWriter code, Circuit circuit)
    {
        using (code.Block("\ninitial begin", "end"))
        {
            code.Line("""
                repeat (2) @(negedge clk_i);
                if (busy_o !== 1'b0 || done_o !== 1'b0) $fatal(1, "FAIL: reset left busy_o or done_o set");
                rst_ni = 1'b1;

                // The first vector interrupts this evaluation.
                pulse_start;
                repeat (Latency / 2) @(negedge clk_i);

                """);
            var evaluator = new LineEvaluator(circuit);
            foreach (int[] codes in Vectors(circuit))
            {
                IEnumerable<string> results =
                    evaluator.CountsAt(codes).Select(count => Number(circuit.OutputBits, count));
                IEnumerable<string> inputs = codes.Select(value => Number(circuit.InputBits, value));
                code.Line($"check({string.Join(", ", inputs.Concat(results))});");
            }

            code.Line("\n$display(\"PASS: %0d vectors\", checked);\n$finish;");
        }
    }

    /// <summary>Every combination of codes if there are few; otherwise the corners, then a Latin hypercube.</summary>
    private static IEnumerable<int[]> Vectors(Circuit circuit)
    {
        int inputs = circuit.Domains.Count;
        int count = Math.Min(MostVectors, MostClocks / circuit.StreamLength);
        if (inputs * circuit.InputBits <= Binary.Log2(count))
        {
            return Arrays.Of(1 << (inputs * circuit.InputBits), i =>
                Arrays.Of(inputs, input => (i >> (input * circuit.InputBits)) & circuit.MaxCode));
        }

        var random = new SeededRandom(5);
        double[][] shares = Arrays.Of(inputs, _ => random.Stratified(count));
        return Arrays.Of(1 << inputs, corner => Arrays.Of(inputs, input => ((corner >> input) & 1) * circuit.MaxCode))
            .Concat(Arrays.Of(count, i => Arrays.Of(inputs, input => circuit.CodeOf(shares[input][i]))));
    }
}
