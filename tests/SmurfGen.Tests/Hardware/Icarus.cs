using System.Globalization;
using SmurfGen.Core.Circuits;

namespace SmurfGen.Tests.Hardware;

/// <summary>Drives generated modules in Icarus Verilog, from benches that owe nothing to the generated one.</summary>
internal static class Icarus
{
    /// <summary>Compiles files together and runs them.</summary>
    public static ProgramResult Run(params string[] files)
    {
        using var folder = new TempFolder();
        string[] paths = [.. files.Select((text, index) => folder.Write($"{index}.v", text))];
        ProgramResult compiled = Programs.Run(folder.Path, "iverilog", ["-g2005", "-Wall", "-o", "sim", .. paths]);
        Assert.Equal("", compiled.Text);
        return Programs.Run(folder.Path, "vvp", "sim");
    }

    /// <summary>The results for each combination of codes, by the documented handshake.</summary>
    public static int[][] Evaluate(Smurf smurf, int[][] codes) =>
        Script(smurf, string.Join("\n", codes.Select(point => $"{Inputs(point)} pulse; while (!done) tick; show;")))
            .Select(shown => shown[2..]).ToArray();

    /// <summary>Statements that set the inputs.</summary>
    public static string Inputs(params int[] codes) => string.Concat(codes.Select((code, i) => $"x{i} = {code}; "));

    /// <summary>
    /// Runs statements after a reset. They may set rst_n, start and the inputs, and call tick, pulse and show, which
    /// gives a row of busy, done and the results.
    /// </summary>
    public static int[][] Script(Smurf smurf, string statements)
    {
        Circuit circuit = smurf.Design.Circuit;
        string inputs = Probe.List(smurf.Inputs, i => $"x{i}");
        string results = Probe.List(smurf.Outputs, i => $"y{i}");
        return Rows(Run(smurf.Constant<string>("Verilog"), $$"""
            module bench;
              reg clk = 0, rst_n = 0, start = 0;
              {{string.Concat(circuit.Inputs.Select((port, i) => $"reg [{port.Bits - 1}:0] x{i}; "))}}
              {{string.Concat(circuit.Results.Select((output, i) =>
                  $"wire {(output.Format is { IsSigned: true } ? "signed" : "")} [{circuit.Results[i].Bits - 1}:0] y{i}; "))}}
              wire busy, done;
              {{smurf.Constant<string>("VerilogModule")}} dut (clk, {{Reset(smurf)}}, start, {{inputs}}, busy, done, {{results}});
              task tick; begin #1 clk = 1; #1 clk = 0; end endtask
              task pulse; begin start = 1; tick; start = 0; end endtask
              task show; #1 $display(busy, , done, , {{results.Replace(",", ", ,")}}); endtask
              initial begin
                tick;
                rst_n = 1;
                {{statements}}
              end
            endmodule
            """));
    }

    /// <summary>The stream core's output bits on each clock.</summary>
    public static bool[][] RunStreamCore(Smurf smurf, bool[][] bitsByClock, int[] randoms)
    {
        int chains = smurf.Design.SteadyState!.Chains.Count;
        int[] widths = [.. smurf.Design.SteadyState!.States.Select(states => states.Count)];
        string ports = Probe.List(smurf.Inputs, input => $"bits[{widths[..input].Sum()}+:{widths[input]}]");
        string results = Probe.List(smurf.Outputs, i => $"y{i}");
        IEnumerable<string> steps = bitsByClock.Select((bits, clock) =>
            $"step('b{string.Concat(bits.Reverse().Select(bit => bit ? 1 : 0))}, {randoms[clock]});");
        return [.. Rows(Run(smurf.Constant<string>("VerilogStreamCore"), $$"""
            module bench;
              reg clk = 0, rst_n = 0;
              reg [{{chains - 1}}:0] bits;
              reg [{{smurf.Design.SteadyState!.RandomBits - 1}}:0] number;
              wire {{results}};
              {{smurf.Constant<string>("VerilogModule")}}_core dut (clk, {{Reset(smurf)}}, {{ports}}, number, {{results}});
              task step(input integer b, input integer n);
                begin bits = b; number = n; #1 $display({{results.Replace(",", ", ,")}}); clk = 1; #1 clk = 0; end
              endtask
              initial begin
                #1 clk = 1; #1 clk = 0; rst_n = 1;
                {{string.Join("\n", steps)}}
              end
            endmodule
            """)).Select(row => Array.ConvertAll(row, bit => bit == 1))];
    }

    private static string Reset(Smurf smurf) => smurf.Options.Reset.ActiveHigh ? "!rst_n" : "rst_n";

    // An x or a z fails to parse, and so fails the test.
    private static int[][] Rows(ProgramResult result) =>
    [
        .. result.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => Array.ConvertAll(
            line.Split(' ', StringSplitOptions.RemoveEmptyEntries), number =>
                int.Parse(number, CultureInfo.InvariantCulture))),
    ];
}
