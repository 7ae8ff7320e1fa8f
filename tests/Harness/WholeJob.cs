using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;

namespace SmurfGen.Testing;

/// <summary>A method on whole numbers, and its direct translation.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Method">The method F.</param>
/// <param name="Verilog">Statements that give y, which has the results side by side, the first at the top.</param>
internal sealed record WholeJob(string Name, string Method, string Verilog)
{
    /// <summary>Whether it multiplies two inputs, which a SAT solver takes too long over.</summary>
    public bool HasProducts { get; init; }

    public SampleJob Job => new(Name, "MaxClocks = 1", Method);

    /// <summary>
    /// The translation as the module "direct", with the circuit's inputs and a register for the results.
    /// </summary>
    public string Translation(Circuit circuit) => $"""
        module direct(input clk_i, {Inputs(circuit)}, output reg [{ResultBits(circuit) - 1}:0] y_q);
        wire [{ResultBits(circuit) - 1}:0] y;
        {Verilog}
        always @(posedge clk_i) y_q <= y;
        endmodule

        """;

    /// <summary>
    /// The module "miter", with both designs inside. It starts the circuit on every clock, so from the third on its
    /// output "same" must be 1.
    /// </summary>
    public string Miter(Circuit circuit)
    {
        var ours = new CodeWriter(2);
        VerilogPrinter.Write(ours, "ours", Protocol.Handshake.Elaborate(circuit, Models.PlainNames(circuit)), default);
        string inputs = string.Join(", ", Job.Open().Declaration.Module.InputNames);
        string results = Probe.List(circuit.Results.Count, output => $"r{output}");
        return $$"""
            {{ours}}
            {{Translation(circuit)}}
            module miter(input clk_i, {{Inputs(circuit)}}, output same);
            wire busy, done;
            wire [{{ResultBits(circuit) - 1}}:0] y;
            {{string.Concat(circuit.Results.Select((result, output) => $"wire [{result.Bits - 1}:0] r{output};"))}}
            ours u_ours(clk_i, 1'b1, 1'b1, {{inputs}}, busy, done, {{results}});
            direct u_direct(clk_i, {{inputs}}, y);
            assign same = y == { {{results}} };
            endmodule

            """;
    }

    public static int ResultBits(Circuit circuit) => circuit.Results.Sum(result => result.Bits);

    private string Inputs(Circuit circuit) => string.Join(", ", circuit.Inputs.Zip(
        Job.Open().Declaration.Module.InputNames,
        (input, name) => $"input {(input.Carrier.IsSigned ? "signed " : "")}[{input.Bits - 1}:0] {name}"));
}
