using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Verilog;
using SmurfGen.Tool.Hardware;

namespace SmurfGen.Tool.Rivals.Bernstein;

/// <summary>Writes a Bernstein circuit as a module with a SMURF's handshake.</summary>
internal static class BernsteinUnit
{
    /// <summary>
    /// The circuit with a counter or an LFSR, and with the SMURF's ripple comparators or plain operators. All give
    /// the same results, and any can be the smallest.
    /// </summary>
    public static IEnumerable<Draft> Spellings(Problem problem, TunedBernstein tuned)
    {
        int bits = tuned.Circuit.Shape.SourceBits, taps = SourceRegister.MaximalTaps(bits).MinBy(int.PopCount);
        return from source in (SourceRegister[])[new(bits, 0, 0), new(bits, taps, 1)]
               from ripple in (bool[])[true, false]
               select Draft(problem, tuned, source, ripple);
    }

    private static Draft Draft(Problem problem, TunedBernstein tuned, SourceRegister source, bool ripple)
    {
        BernsteinShape shape = tuned.Circuit.Shape;
        var code = new CodeWriter(2);
        WriteControl(code, source);
        WriteGate(code, "input_gate", shape.InputBits, ripple);
        if (shape.Gate == Gate.Theta)
        {
            WriteGate(code, "output_gate", shape.ThresholdBits, ripple);
        }

        int[] used = [.. Enumerable.Range(0, problem.Inputs).Where(input => shape.Degrees[input] > 0)];
        code.Line("\n// The number of ones among each input's comparators selects a coefficient.");
        foreach (int input in used)
        {
            int bits = Binary.Width(shape.Degrees[input]);
            IEnumerable<string> ones = tuned.Circuit.Wirings
                .Skip(shape.Degrees.Take(input).Sum())
                .Take(shape.Degrees[input])
                .Select(wiring => $"input_gate({Datapath.GateNumber(wiring)}, {problem.InputPort(input)})");
            code.Line($"wire [{bits - 1}:0] ones{input} =\n    {string.Join("\n    + ", ones)};");
        }

        for (int output = 0; output < problem.Outputs; output++)
        {
            WriteCoefficients(code, $"out{output}_threshold", shape, used, tuned.Thresholds[output]);
            WriteCount(code, $"out{output}", problem.OutputPort(output), tuned.Circuit);
        }

        return new Draft(
            "bernstein",
            $"degree {string.Join(" × ", shape.Degrees)}, {shape.InputBits}-bit inputs, "
                + $"{shape.Gate.Name()} with {shape.ThresholdBits}-bit thresholds",
            Arrays.Of(problem.Inputs, _ => shape.InputBits),
            [.. tuned.Scales.Select(scale => (shape.SourceBits, scale))],
            new Protocol(shape.Clocks, Handshake: true),
            code.ToString(),
            codes => tuned.Circuit.Evaluate(codes, tuned.Thresholds));
    }

    private static void WriteGate(CodeWriter code, string name, int bits, bool ripple)
    {
        // The ripple indexes its arguments, which a single bit does not allow.
        if (ripple && bits > 1)
        {
            Datapath.ThetaGate(code, name, bits);
            return;
        }

        code.Line($"""

            function {name}(input [{bits - 1}:0] number, input [{bits - 1}:0] level);
              {name} = number < level;
            endfunction
            """);
    }

    private static void WriteControl(CodeWriter code, SourceRegister source)
    {
        int bits = source.Bits;
        string rest = $"source_q[{bits - 2}:0]";
        string taps = string.Join(" ^ ", source.TapBits.Select(bit => $"source_q[{bit}]"));
        string next = source.IsCounter ? $"source_q + {bits}'d1" : $"{{{rest}, {taps} ^ ({rest} == {bits - 1}'d0)}}";
        code.Line($"""
            // The only number source, which also counts the clocks.
            reg  [{bits - 1}:0] source_q;
            wire load = start_i || !busy_o;
            wire last_clock = busy_o && source_q == {bits}'d{source.Last};
            always @(posedge clk_i) begin
              source_q <= load ? {bits}'d{source.Start} : {next};
              busy_o <= rst_ni && (start_i || (busy_o && !last_clock));
              done_o <= rst_ni && !start_i && (done_o || last_clock);
            end
            """);
    }

    private static void WriteCoefficients(CodeWriter code, string name, BernsteinShape shape, int[] used, int[] table)
    {
        code.Line($"\nreg  [{shape.ThresholdBits - 1}:0] {name};");
        using (code.Block($"always @* case ({{{string.Join(", ", used.Select(input => $"ones{input}"))}}})", "endcase"))
        {
            for (int index = 0; index < table.Length; index++)
            {
                var sums = new List<string>();
                int rest = index;
                foreach (int degree in used.Select(input => shape.Degrees[input]))
                {
                    (rest, int sum) = Math.DivRem(rest, degree + 1);
                    sums.Add($"{Binary.Width(degree)}'d{sum}");
                }

                code.Line($"{{{string.Join(", ", sums)}}}: {name} = {shape.ThresholdBits}'d{table[index]};");
            }

            code.Line($"default: {name} = {shape.ThresholdBits}'bx;");
        }
    }

    private static void WriteCount(CodeWriter code, string name, string port, BernsteinCircuit circuit)
    {
        int bits = circuit.Shape.ThresholdBits;
        code.Line(circuit.Shape.Gate == Gate.Theta
            ? $"wire {name}_one = output_gate({Datapath.GateNumber(circuit.Wirings[^1])}, {name}_threshold);"
            : $"""
                reg  [{bits - 1}:0] {name}_accumulator_q;
                wire [{bits}:0] {name}_sum = {name}_accumulator_q + {name}_threshold;
                wire {name}_one = {name}_sum[{bits}];
                always @(posedge clk_i) {name}_accumulator_q <= start_i ? {bits}'d0 : {name}_sum[{bits - 1}:0];
                """);
        code.Line($"always @(posedge clk_i) {port} <= start_i ? 1'b0 : {port} + (busy_o && {name}_one);");
    }
}
