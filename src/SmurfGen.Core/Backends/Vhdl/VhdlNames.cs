using System.Text.RegularExpressions;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>
/// Verilog's names wherever VHDL allows them. It ignores case, and takes an underscore only between letters or digits.
/// </summary>
public static class VhdlNames
{
    // The reserved words up to VHDL-2019, then what the files use of the libraries, which an entity would hide.
    private static readonly HashSet<string> Reserved = new(
        Words.Set("""
        abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body
        buffer bus case component configuration constant context cover default disconnect downto else elsif end entity
        exit fairness file for force function generate generic group guarded if impure in inertial inherit inout is
        label library linkage literal loop map mod nand new next nor not null of on open or others out package parameter
        port postponed private procedure process property protected pure range record register reject release rem
        report restrict restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong
        subtype then to transport type unaffected units until use variable view vmode vpkg vprop vunit wait when while
        with xnor xor
        ieee std work std_logic std_logic_vector unsigned signed to_unsigned to_integer boolean resize rising_edge
        """),
        StringComparer.OrdinalIgnoreCase);

    public static PortNames For(ModuleOptions options)
    {
        var verilog = new PortNames(options);
        IEnumerable<string> inputs = verilog.Inputs.Select(PortNames.Stem);
        IEnumerable<string> suffixes = verilog.Suffixes.Select(suffix => "result" + suffix);
        PortNames ports = verilog with
        {
            Inputs =
                [.. Respell([.. inputs], "_in", PortNames.ControlStems(options)).Select(stem => stem + "_i")],
            Suffixes = [.. Respell([.. suffixes], "_out", []).Select(name => name.Substring("result".Length))],
        };

        // Tidying can give two modules one name, which the hash undoes.
        string module = verilog.Module;
        string tidy = Tidy(module);
        bool taken = Reserved.Contains(module) || options.Protocol.Ports(ports).Concat(["clk_i", ports.Reset])
            .Contains(module, StringComparer.OrdinalIgnoreCase);
        return ports with
        {
            Module = tidy != module ? $"{tidy}_{StableHash.Of(module)}" : taken ? module + "_smurf" : module,
        };
    }

    /// <summary>Names that are legal as they stand choose first.</summary>
    private static string[] Respell(string[] names, string suffix, IEnumerable<string> fixedNames)
    {
        var taken = new HashSet<string>(fixedNames, StringComparer.OrdinalIgnoreCase);
        string?[] kept = Array.ConvertAll(names, name => Tidy(name) == name && taken.Add(name) ? name : null);
        return Arrays.Of(names.Length, index => kept[index] ?? Claim(Tidy(names[index])));

        string Claim(string name) => taken.Add(name) ? name : Claim(name + suffix);
    }

    private static string Tidy(string name) =>
        Regex.Replace(Regex.Replace(name, "_+", "_").Trim('_'), "^(?![A-Za-z])", "n");
}
