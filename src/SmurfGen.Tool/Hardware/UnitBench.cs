using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Tool.Common;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Tool.Hardware;

/// <summary>Writes a test bench that checks a unit against its model, at full rate on random codes.</summary>
internal static class UnitBench
{
    /// <summary>The macro that makes the bench record the unit's nets.</summary>
    public const string DumpMacro = "DUMP";

    public const string DumpFile = "nets.vcd";

    private const int MostClocks = 16384;
    private const int MostVectors = 1024;
    private const int FewestVectors = 16;

    public static string NameOf(Unit unit) => unit.Module + "_tb";

    public static string Write(Unit unit)
    {
        Pace pace = unit.Pace;
        var code = new CodeWriter(2);
        code.Line($"{Marker}\n//\n// Checks {unit.Module} against its model. It prints PASS or FAIL.");
        using (Module(code, NameOf(unit), []))
        {
            Port[] ports = [new("clk_i", 1), .. unit.Driven, .. unit.Observed];
            code.List(ports.Except(unit.Observed).Select(p => $"reg  {Range(p.Bits)}{p.Name} = 0;"), "");
            code.List(unit.Observed.Select(port => $"wire {Range(port.Bits)}{port.Name};"), "");
            code.Line($"{unit.Module} dut ({string.Join(", ", ports.Select(port => $".{port.Name}({port.Name})"))});");
            code.Line($"always #5 clk_i = !clk_i;\n\n{AbortTask}\n");
            WriteStep(code, pace);
            using (code.Block("initial begin", "end"))
            {
                code.Line(pace.Handshake ? "repeat (2) @(negedge clk_i);\nrst_ni = 1'b1;" : "@(negedge clk_i);");
                code.Line($"`ifdef {DumpMacro}\n$dumpfile(\"{DumpFile}\");\n$dumpvars(1, dut);\n`endif");
                WriteVectors(code, unit);
                code.Line("$display(\"PASS\");\n$finish;");
            }
        }

        return code.ToString();
    }

    private static string Check(string failure, string message) =>
        string.Join(" ", FailIf(failure, message).Split('\n', StringSplitOptions.TrimEntries));

    private static void WriteStep(CodeWriter code, Pace pace)
    {
        using (code.Block("task step;", "endtask\n"))
        {
            code.Line(!pace.Handshake ? "@(negedge clk_i);" : $"""
                begin
                  start_i = 1'b1;
                  @(negedge clk_i) start_i = 1'b0;
                  repeat ({pace.Latency}) begin
                    {Check("busy_o !== 1'b1 || done_o !== 1'b0", "done early")}
                    @(negedge clk_i);
                  end
                  {Check("busy_o !== 1'b0 || done_o !== 1'b1", "not done")}
                end
                """);
        }
    }

    private static void WriteVectors(CodeWriter code, Unit unit)
    {
        int count = Math.Clamp(MostClocks / unit.Pace.ClocksPerResult, FewestVectors, MostVectors);
        int inputs = unit.Inputs.Count;
        int lag = unit.Pace.Handshake ? 0 : unit.Pace.Latency - 1;
        int[][] vectors =
        [
            .. Points.Random(inputs, count, seed: 31).Concat(Corners.Of(inputs))
                .Select(point => point.Zip(unit.Inputs, (share, port) => Points.Code(share, port.Bits)).ToArray()),
        ];
        for (int step = 0; step < vectors.Length + lag; step++)
        {
            int[] codes = vectors[step % vectors.Length];
            IEnumerable<string> checks = step < lag ? [] : unit.Outputs.Zip(
                unit.Model(vectors[step - lag]),
                (port, value) => " " + Check($"{port.Name} !== {value}", $"vector {step - lag}"));
            IEnumerable<string> drives = unit.Inputs.Zip(codes, (port, value) => $"{port.Name} = {value}; ");
            code.Line($"{string.Concat(drives)}step;{string.Concat(checks)}");
        }
    }
}
