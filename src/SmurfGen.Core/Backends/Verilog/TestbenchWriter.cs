using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using static SmurfGen.Core.Backends.Verilog.VerilogText;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>
/// Writes a self-checking test bench for the main module, with the software model's results as its vectors.
/// </summary>
public static class TestbenchWriter
{
    public static string Write(Design design, ModuleOptions options)
    {
        var names = new PortNames(options);
        Module module = design.ModuleFor(options.Protocol, names);
        Netlist netlist = module.Netlist;
        CodeWriter code = Header(
            $"Module {names.Testbench}: a self-checking test bench for {names.Module}.",
            options,
            $"It checks {module.Protocol.Checks}, and prints PASS or FAIL:",
            $"  iverilog -g2005 -o sim {names.Testbench}.v {names.Module}.v && vvp sim");
        using (Module(code, names.Testbench, []))
        {
            code.Line($"\nreg  clk_i = 1'b0;\nreg  {names.Reset} = 1'b{(options.Reset.ActiveHigh ? 1 : 0)};");
            code.List(
                netlist.Inputs.Select(port => $"reg  {Range(port.Bits)}{port.Name} = {Number(port.Bits, 0)};"), "");
            code.List(netlist.Outputs.Select(port => $"wire {Range(port.Bits)}{port.Name};"), "");
            code.Line("integer checked = 0;\n");
            using (code.Block($"{names.Module} dut (", ");"))
            {
                IEnumerable<string> ports = netlist.Inputs.Concat(netlist.Outputs).Select(port => port.Name);
                code.List(ports.Prepend(names.Reset).Prepend("clk_i").Select(port => $".{port}({port})"));
            }

            code.Line($"\nalways #5 clk_i = !clk_i;\n\n{AbortTask}\n");
            string release = $"{names.Reset} = 1'b{(options.Reset.ActiveHigh ? 0 : 1)};";
            switch (module.Protocol)
            {
                case AxiStream stream:
                    AxiStreamBench.Write(code, module, stream, release);
                    break;
                case Pipeline:
                    PipelineBench.Write(code, module, names, release);
                    break;
                default:
                    HandshakeBench.Write(code, module, names, release);
                    break;
            }
        }

        return code.ToString();
    }
}
