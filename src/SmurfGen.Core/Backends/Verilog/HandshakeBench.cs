using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>The part of a test bench that drives start_i and watches busy_o and done_o.</summary>
internal static class HandshakeBench
{
    public static void Write(CodeWriter code, Module module, PortNames names, string releaseReset)
    {
        int[] widths = module.Circuit.PortWidths;
        code.Line($"""
            localparam integer Latency = {module.Timing.Latency};

            task pulse_start;
              begin
                start_i = 1'b1;
                @(negedge clk_i) start_i = 1'b0;
              end
            endtask

            """);
        WriteCheck(code, names, widths);
        using (code.Block("\ninitial begin", "end"))
        {
            code.Line($"""
                repeat (2) @(negedge clk_i);
                {FailIf("busy_o !== 1'b0 || done_o !== 1'b0", "reset left busy_o or done_o set")}
                {releaseReset}

                // The first vector interrupts this evaluation.
                pulse_start;
                repeat (Latency / 2) @(negedge clk_i);

                """);
            foreach ((int[] inputs, int[] results) in TestVectors.For(module.Circuit))
            {
                code.Line(
                    $"check({string.Join(", ", widths.Zip(inputs.Concat(results), (b, raw) => Number(b, raw)))});");
            }

            code.Line("\n$display(\"PASS: %0d vectors\", checked);\n$finish;");
        }
    }

    private static void WriteCheck(CodeWriter code, PortNames names, int[] widths)
    {
        IEnumerable<string> arguments = names.Inputs.Select((_, input) => $"code{input}")
            .Concat(names.Results.Select((_, output) => $"expected{output}"))
            .Zip(widths, (name, bits) => $"input {Range(bits)}{name}");
        using (code.Block($"task check({string.Join(", ", arguments)});", "endtask"))
        using (code.Block("begin", "end"))
        {
            code.List(names.Inputs.Select((name, input) => $"{name} = code{input};"), "");
            code.Line("pulse_start;");
            using (code.Block("repeat (Latency) begin", "end"))
            {
                code.Line(FailIf("busy_o !== 1'b1 || done_o !== 1'b0", "vector %0d ended early", "checked"));
                code.Line("@(negedge clk_i);");
            }

            using (code.Block("repeat (2) begin", "end"))
            {
                code.Line(FailIf("busy_o !== 1'b0 || done_o !== 1'b1", "vector %0d is not done", "checked"));
                code.List(names.Results.Select((port, output) => FailIf(
                    $"{port} !== expected{output}",
                    $"vector %0d gave {port} = %0d, not %0d",
                    "checked",
                    port,
                    $"expected{output}")), "");
                code.Line("\n// The results must hold although the inputs change.");
                code.List(names.Inputs.Select(name => $"{name} = ~{name};"), "");
                code.Line("@(negedge clk_i);");
            }

            code.Line("checked = checked + 1;");
        }
    }
}
