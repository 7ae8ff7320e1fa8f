using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>The pieces of VHDL that entities and test benches have in common. A single bit is a scalar.</summary>
internal static class VhdlText
{
    /// <summary>A literal of the low bits of a value, which may be negative.</summary>
    public static string Digits(int bits, long value) =>
        bits == 1 ? $"'{value & 1}'" : $"\"{Convert.ToString(value & ((1L << bits) - 1), 2).PadLeft(bits, '0')}\"";

    /// <summary>The same in decimal, which only VHDL-2008 has, and so only test benches.</summary>
    public static string Number(int bits, long value) =>
        bits == 1 ? Digits(1, value) : $"{bits}d\"{value & ((1L << bits) - 1)}\"";

    public static string PortType(int bits) => bits == 1 ? "std_logic" : $"std_logic_vector({bits - 1} downto 0)";

    public static string WordType(int bits) => bits == 1 ? "std_logic" : $"unsigned({bits - 1} downto 0)";

    /// <summary>The reset's level while it acts, or while it does not.</summary>
    public static string Level(Reset reset, bool active) => Number(1, reset.ActiveHigh == active ? 1 : 0);

    /// <summary>A test bench's statement that ends the run with a message unless a condition holds.</summary>
    public static string Expect(string condition, string message) =>
        $"assert {condition}\n  report \"FAIL: {message}\" severity failure;";

    /// <summary>Splices a string into a message.</summary>
    public static string Splice(string text) => $"\" & {text} & \"";

    /// <summary>Starts a file with what it holds, the function, how to make it again, and further facts.</summary>
    public static CodeWriter Header(string summary, ModuleOptions options, params IEnumerable<string> facts)
    {
        var code = new CodeWriter(2);
        code.Comment("--", Facts.Preamble(summary, options).Concat(facts));
        code.Line("\nlibrary ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;");
        return code;
    }
}
