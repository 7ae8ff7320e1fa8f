using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>The part of a test bench that is an AXI4-Stream source and sink, which both stall at random.</summary>
internal static class AxiStreamBench
{
    public static void Write(CodeWriter code, Module module, AxiStream protocol, string releaseReset)
    {
        IReadOnlyList<TestVector> vectors = TestVectors.For(module.Circuit);
        IReadOnlyList<Field> inputs = AxiStream.InputFields(module.Circuit);
        IReadOnlyList<Field> results = AxiStream.ResultFields(module.Circuit);
        int beside = protocol.Sidebands.Sum(sideband => sideband.Bits);
        string offered = Bus(protocol, "s_axis");
        string given = Bus(protocol, "m_axis");
        code.Line($$"""
            localparam integer Vectors = {{vectors.Count}};
            localparam integer Latency = {{module.Timing.Latency}}, Interval = {{module.Timing.Interval}};

            // So many vectors come first, with no gap and no stall. Each result must then be on time.
            localparam integer Eager = Vectors / 2;

            // Each word is {{given}}.
            reg  {{Range(inputs.Sum(field => field.Span) + beside)}}stimulus [0:Vectors-1];
            reg  {{Range(results.Sum(field => field.Span) + beside)}}expected [0:Vectors-1];
            reg  running = 1'b0, waiting = 1'b0;
            integer now = -1, sent = 0, quiet = 0, pause = 0, stall = 0, seed = 1;

            // Half of the gaps are none at all, and the rest are up to twice an evaluation.
            function integer gap(input integer chance, input integer length);
              gap = chance % 2 == 0 ? 0 : {length} % (2 * Interval + 2);
            endfunction

            """);
        using (code.Block("always @(posedge clk_i) if (running) begin", "end"))
        {
            code.Line($$"""
                // The source holds each word until it is taken, and shows noise between words.
                if (s_axis_tvalid && s_axis_tready) begin
                  sent = sent + 1;
                  if (sent >= Eager) pause = gap($random(seed), $random(seed));
                end
                if (!s_axis_tvalid || s_axis_tready) begin
                  s_axis_tvalid <= pause == 0 && sent < Vectors;
                  {{offered}} <= pause == 0 && sent < Vectors ? stimulus[sent] : $random(seed);
                  if (pause > 0) pause = pause - 1;
                end

                // The sink.
                {{FailIf("waiting && m_axis_tvalid !== 1'b1", "vector %0d was withdrawn", "checked")}}
                {{FailIf("m_axis_tvalid !== 1'b0 && checked >= sent", "vector %0d was never taken", "checked")}}
                {{FailIf(
                    $"m_axis_tvalid !== 1'b0 && {given} !== expected[checked]",
                    "vector %0d gave %h, not %h",
                    "checked",
                    given,
                    "expected[checked]")}}
                {{FailIf(
                    "checked < Eager && m_axis_tvalid !== (now == Latency + checked * Interval)",
                    "vector %0d is not on time",
                    "checked")}}
                waiting = m_axis_tvalid && !m_axis_tready;
                now = now + 1;
                quiet = quiet + 1;
                if (m_axis_tvalid && m_axis_tready) begin
                  checked = checked + 1;
                  quiet = 0;
                  if (checked >= Eager) stall = gap($random(seed), $random(seed));
                end
                m_axis_tready <= stall == 0;
                if (stall > 0) stall = stall - 1;
                """);
            using (code.Block("if (quiet > Latency + 8 * Interval + 8) begin", "end"))
            {
                code.Line(FailIf("checked != Vectors", "vector %0d never came", "checked"));
                code.Line("$display(\"PASS: %0d vectors\", checked);\n$finish;");
            }
        }

        using (code.Block("\ninitial begin", "end"))
        {
            for (int index = 0; index < vectors.Count; index++)
            {
                string[] marks =
                    [.. protocol.Sidebands.Select(one => Number(one.Bits, TestVectors.Sideband(one.Name, index)))];
                code.Line($"stimulus[{index}] = {Word(marks, inputs, vectors[index].Inputs)}; "
                    + $"expected[{index}] = {Word(marks, results, vectors[index].Results)};");
            }

            code.Line($"""

                repeat (2) @(negedge clk_i);
                {FailIf("m_axis_tvalid !== 1'b0", "reset left m_axis_tvalid set")}
                {releaseReset}
                running = 1'b1;
                """);
        }
    }

    private static string Bus(AxiStream protocol, string bus) =>
        Joined([.. protocol.Sidebands.Select(sideband => $"{bus}_{sideband.Name}"), $"{bus}_tdata"]);

    private static string Word(string[] marks, IEnumerable<Field> fields, int[] values) =>
        Joined([.. marks, .. fields.Zip(values, (field, value) => Number(field.Span, value)).Reverse()]);
}
