using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>The part of a test bench that drives valid_i, and expects valid_o on just the right clocks.</summary>
internal static class PipelineBench
{
    public static void Write(CodeWriter code, Module module, PortNames names, string releaseReset)
    {
        IReadOnlyList<TestVector> vectors = TestVectors.For(module.Circuit);
        int[] inputs = [.. module.Circuit.Inputs.Select(input => input.Bits)];
        int[] results = [.. module.Circuit.Results.Select(result => result.Bits)];
        string offered = Joined(names.Inputs);
        string given = Joined(names.Results);
        code.Line($$"""
            localparam integer Vectors = {{vectors.Count}};
            localparam integer Latency = {{module.Timing.Latency}}, Interval = {{module.Timing.Interval}};

            reg  {{Range(inputs.Sum())}}stimulus [0:Vectors-1];
            reg  {{Range(results.Sum())}}expected [0:Vectors-1];
            integer due [0:Vectors-1];
            reg  running = 1'b0;
            integer now = 0, sent = 0, pause = 0, seed = 1;

            """);
        using (code.Block("always @(posedge clk_i) if (running) begin", "end"))
        {
            code.Line(FailIf(
                "valid_o !== (checked < sent && due[checked] == now)", "vector %0d is not on time", "checked"));
            code.Line(FailIf(
                $"valid_o && {given} !== expected[checked]",
                "vector %0d gave %h, not %h",
                "checked",
                given,
                "expected[checked]"));
            code.Line($$"""
                if (valid_o) checked = checked + 1;

                // The first half of the vectors come as fast as they may, and the rest with gaps.
                if (valid_i) begin
                  due[sent] = now + Latency;
                  sent = sent + 1;
                  pause = Interval - 1 + (sent < Vectors / 2 ? 0 : {$random(seed)} % 3);
                end
                valid_i <= pause == 0 && sent < Vectors;
                {{offered}} <= pause == 0 && sent < Vectors ? stimulus[sent] : ~{{offered}};
                if (pause > 0) pause = pause - 1;
                now = now + 1;
                """);
            using (code.Block("if (checked == Vectors && now > due[Vectors-1] + Latency) begin", "end"))
            {
                code.Line("$display(\"PASS: %0d vectors\", checked);\n$finish;");
            }
        }

        using (code.Block("\ninitial begin", "end"))
        {
            for (int index = 0; index < vectors.Count; index++)
            {
                code.Line($"stimulus[{index}] = {Word(inputs, vectors[index].Inputs)}; "
                    + $"expected[{index}] = {Word(results, vectors[index].Results)};");
            }

            code.Line($"""

                repeat (2) @(negedge clk_i);
                {FailIf("valid_o !== 1'b0", "reset left valid_o set")}
                {releaseReset}
                running = 1'b1;
                """);
        }
    }

    private static string Word(int[] widths, int[] values) =>
        Joined(widths.Zip(values, (bits, value) => Number(bits, value)));
}
