using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>A design's VHDL files.</summary>
public static class VhdlFiles
{
    public static Language Language { get; } = new(
        "vhdl",
        "Vhdl",
        [
            new(".vhd", "Vhdl", "The circuit as a VHDL entity.", Entity),
            new("_core.vhd", "VhdlStreamCore", "The stream core as a VHDL entity.", StreamCore)
            {
                IsStreamCore = true,
            },
            new("_tb.vhd", "VhdlTestbench", "A self-checking VHDL test bench for the circuit.", VhdlTestbench.Write),
        ]);

    public static string Entity(Design design, ModuleOptions options)
    {
        PortNames names = VhdlNames.For(options);
        Module module = design.ModuleFor(options.Protocol, names);
        CodeWriter code = VhdlText.Header(
            $"Entity {names.Module}: {Facts.Kind(design.Circuit)}.",
            options,
            Facts.Module(design, module, names, options.Reset));
        VhdlPrinter.Write(code, names.Module, module.Netlist, options.Reset);
        if (module.Protocol.Attributes(options.Reset) is { Count: > 0 } attributes)
        {
            VhdlPrinter.WriteWrapper(code, names.Module, module.Netlist, options.Reset, attributes);
        }

        return code.ToString();
    }

    public static string StreamCore(Design design, ModuleOptions options)
    {
        SteadyState core = design.RequireCore();
        PortNames names = VhdlNames.For(options);
        CodeWriter code = VhdlText.Header(
            $"Entity {names.StreamCore}: {Facts.CoreKind}.", options, Facts.StreamCore(design, core, options, names));
        VhdlPrinter.Write(code, names.StreamCore, Models.StreamCore(core, names), options.Reset);
        return code.ToString();
    }
}
