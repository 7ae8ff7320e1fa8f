using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>A design's Verilog-2005 files.</summary>
public static class VerilogFiles
{
    public static Language Language { get; } = new(
        "verilog",
        "Verilog",
        [
            new(".v", "Verilog", "The circuit as a Verilog-2005 module.", Module),
            new("_core.v", "VerilogStreamCore", "The stream core as a Verilog-2005 module.", StreamCore)
            {
                IsStreamCore = true,
            },
            new(
                "_tb.v",
                "VerilogTestbench",
                "A self-checking Verilog test bench for the circuit.",
                TestbenchWriter.Write),
        ]);

    public static string Module(Design design, ModuleOptions options)
    {
        var names = new PortNames(options);
        Module module = design.ModuleFor(options.Protocol, names);
        CodeWriter code = VerilogText.Header(
            $"Module {names.Module}: {Facts.Kind(design.Circuit)}.",
            options,
            Facts.Module(design, module, names, options.Reset));
        VerilogPrinter.Write(
            code, names.Module, module.Netlist, options.Reset, module.Protocol.Attributes(options.Reset));
        return code.ToString();
    }

    public static string StreamCore(Design design, ModuleOptions options)
    {
        SteadyState core = design.RequireCore();
        var names = new PortNames(options);
        CodeWriter code = VerilogText.Header(
            $"Module {names.StreamCore}: {Facts.CoreKind}.", options, Facts.StreamCore(design, core, options, names));
        VerilogPrinter.Write(code, names.StreamCore, Models.StreamCore(core, names), options.Reset);
        return code.ToString();
    }
}
