using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>The part of a test bench that is an AXI4-Stream source and sink, which both stall at random.</summary>
internal static class AxiStreamBench
{
    public static void Write(CodeWriter code, Circuit circuit, string releaseReset)
    {
        IReadOnlyList<TestVector> vectors = TestVectors.For(circuit);
        IReadOnlyList<Field> inputs = AxiStream.InputFields(circuit);
        IReadOnlyList<Field> results = AxiStream.ResultFields(circuit);
        code.Line($$"""
            localparam integer Vectors = {{vectors.Count}}, Period = {{AxiStream.Period(circuit)}};

            // Each word has tlast above its tdata.
            reg  {{Range(inputs.Sum(field => field.Span) + 1)}}stimulus [0:Vectors-1];
            reg  {{Range(results.Sum(field => field.Span) + 1)}}expected [0:Vectors-1];
            reg  running = 1'b0, waiting = 1'b0;
            integer sent = 0, quiet = 0, pause = 0, stall = 0, seed = 1;

            // Half of the gaps are none at all, and the rest are up to twice an evaluation.
            function integer gap(input integer chance, input integer length);
              gap = chance % 2 == 0 ? 0 : {length} % (2 * Period + 1);
            endfunction

            """);
        using (code.Block("always @(posedge clk_i) if (running) begin", "end"))
        {
            code.Line($$"""
                // The source holds each word until it is taken, and shows noise between words.
                if (s_axis_tvalid && s_axis_tready) begin
                  sent = sent + 1;
                  pause = gap($random(seed), $random(seed));
                end
                if (!s_axis_tvalid || s_axis_tready) begin
                  s_axis_tvalid <= pause == 0 && sent < Vectors;
                  {s_axis_tlast, s_axis_tdata} <= pause == 0 && sent < Vectors ? stimulus[sent] : $random(seed);
                  if (pause > 0) pause = pause - 1;
                end

                // The sink.
                {{FailIf("waiting && m_axis_tvalid !== 1'b1", "vector %0d was withdrawn", "checked")}}
                {{FailIf("m_axis_tvalid !== 1'b0 && checked >= sent", "vector %0d was never taken", "checked")}}
                {{FailIf(
                    "m_axis_tvalid !== 1'b0 && {m_axis_tlast, m_axis_tdata} !== expected[checked]",
                    "vector %0d gave %h, not %h",
                    "checked",
                    "{m_axis_tlast, m_axis_tdata}",
                    "expected[checked]")}}
                waiting = m_axis_tvalid && !m_axis_tready;
                quiet = quiet + 1;
                if (m_axis_tvalid && m_axis_tready) begin
                  checked = checked + 1;
                  quiet = 0;
                  stall = gap($random(seed), $random(seed));
                end
                m_axis_tready <= stall == 0;
                if (stall > 0) stall = stall - 1;
                """);
            using (code.Block("if (quiet > 8 * Period + 8) begin", "end"))
            {
                code.Line(FailIf("checked != Vectors", "vector %0d never came", "checked"));
                code.Line("$display(\"PASS: %0d vectors\", checked);\n$finish;");
            }
        }

        using (code.Block("\ninitial begin", "end"))
        {
            for (int index = 0; index < vectors.Count; index++)
            {
                bool last = TestVectors.EndsPacket(index);
                code.Line($"stimulus[{index}] = {Word(last, inputs, vectors[index].Inputs)}; "
                    + $"expected[{index}] = {Word(last, results, vectors[index].Results)};");
            }

            code.Line($"""

                repeat (2) @(negedge clk_i);
                {FailIf("m_axis_tvalid !== 1'b0", "reset left m_axis_tvalid set")}
                {releaseReset}
                running = 1'b1;
                """);
        }
    }

    private static string Word(bool last, IEnumerable<Field> fields, int[] values) =>
        $"{{1'b{(last ? 1 : 0)}, "
        + $"{string.Join(", ", fields.Zip(values, (field, value) => Number(field.Span, value)).Reverse())}}}";
}
