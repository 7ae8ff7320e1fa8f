using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Backends.Vhdl.VhdlText;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>Writes a self-checking test bench for the main entity, with the same vectors as Verilog's.</summary>
internal static class VhdlTestbench
{
    /// <summary>The start of a message on the vector that is being checked.</summary>
    public static readonly string Vector = $"vector {Splice("to_string(checked)")}";

    public const string Pass = "write(output, \"PASS: \" & to_string(vectors'length) & \" vectors\" & LF);\nfinish;";

    public static string Write(Design design, ModuleOptions options)
    {
        PortNames names = VhdlNames.For(options);
        Module module = design.ModuleFor(options.Protocol, names);
        Netlist netlist = module.Netlist;
        string file = new PortNames(options).Module;
        CodeWriter code = Header(
            $"Entity {names.Testbench}: a self-checking test bench for {names.Module}, in VHDL-2008.",
            options,
            $"It checks {module.Protocol.Checks}, and prints PASS or FAIL:",
            $"  ghdl -c --std=08 {file}.vhd {file}_tb.vhd -r {names.Testbench}");
        var stream = module.Protocol as AxiStream;
        code.Line($"""
            {(stream is not null ? "use ieee.math_real.uniform;\n" : "")}use std.env.finish;
            use std.textio.output, std.textio.write;

            entity {names.Testbench} is
            end entity;

            """);
        using (code.Block($"architecture test of {names.Testbench} is", "begin"))
        {
            code.Line("signal clk_i : std_logic := '0';");
            code.Line($"signal {names.Reset} : std_logic := {Level(options.Reset, active: true)};");
            code.List(
                netlist.Inputs.Select(port => $"signal {port.Name} : {PortType(port.Bits)} := {Number(port.Bits, 0)};")
                    .Concat(netlist.Outputs.Select(port => $"signal {port.Name} : {PortType(port.Bits)};")),
                "");
            code.Line($"\nconstant latency : positive := {module.Timing.Latency};");
            code.Line($"constant interval : positive := {module.Timing.Interval};");
            if (stream is not null)
            {
                VhdlAxiStreamBench.Declare(code, design.Circuit, stream);
            }
            else
            {
                DeclareVectors(code, design.Circuit, names);
            }
        }

        using (code.Block($"  dut : entity work.{names.Module} port map (", "end architecture;"))
        {
            string[] ports = ["clk_i", names.Reset, .. netlist.Inputs.Concat(netlist.Outputs).Select(p => p.Name)];
            code.List(ports.Select(port => $"  {port} => {port}"));
            code.Line(");\n\nclk_i <= not clk_i after 5 ns;\n");
            string release = $"{names.Reset} <= {Level(options.Reset, active: false)};";
            if (stream is not null)
            {
                VhdlAxiStreamBench.Write(code, stream, release);
            }
            else if (module.Protocol is Pipeline)
            {
                VhdlPipelineBench.Write(code, names, release);
            }
            else
            {
                VhdlHandshakeBench.Write(code, names, release);
            }
        }

        return code.ToString();
    }

    /// <summary>
    /// Declares the vectors as records, given each field's name and width and each vector's literals.
    /// </summary>
    public static void DeclareVectors(
        CodeWriter code, IEnumerable<(string Name, int Bits)> fields, IEnumerable<IEnumerable<string>> vectors)
    {
        using (code.Block("\ntype vector is record", "end record;"))
        {
            code.List(fields.Select(field => $"{field.Name} : {PortType(field.Bits)};"), "");
        }

        code.Line("type vector_list is array (natural range <>) of vector;");
        using (code.Block("constant vectors : vector_list := (", ");"))
        {
            code.List(vectors.Select((literals, index) => $"{index} => ({string.Join(", ", literals)})"));
        }
    }

    /// <summary>Checks each result port against the vector that is being checked.</summary>
    public static void ExpectResults(CodeWriter code, PortNames names)
    {
        foreach (string port in names.Results)
        {
            code.Line(Expect(
                $"{port} = vectors(checked).{port}",
                $"{Vector} gave {port} = {Splice($"to_string({port})")} in binary"));
        }
    }

    /// <summary>Declares the vectors with a field for each port.</summary>
    private static void DeclareVectors(CodeWriter code, Circuit circuit, PortNames names)
    {
        int[] widths = circuit.PortWidths;
        DeclareVectors(
            code,
            names.Inputs.Concat(names.Results).Zip(widths, (name, bits) => (name, bits)),
            TestVectors.For(circuit).Select(v => widths.Zip(v.Inputs.Concat(v.Results), (b, raw) => Number(b, raw))));
    }
}
