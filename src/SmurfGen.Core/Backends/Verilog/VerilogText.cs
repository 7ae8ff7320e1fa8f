using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Backends.Verilog;

/// <summary>The pieces of Verilog that modules and test benches have in common.</summary>
public static class VerilogText
{
    /// <summary>The first line of every file. Only files that begin with it are ever overwritten.</summary>
    public const string Marker = "// " + Facts.Marker;

    /// <summary>
    /// A task for a test bench that has printed a failure. Verilog-2005 cannot set an exit status, so this uses Icarus
    /// Verilog's own way where it can.
    /// </summary>
    public const string AbortTask = """
        task abort;
        `ifdef __ICARUS__
          $finish_and_return(1);
        `else
          $stop;
        `endif
        endtask
        """;

    /// <summary>A literal with the low bits of a value, which may be negative.</summary>
    public static string Number(int bits, long value) => $"{bits}'d{(bits < 63 ? value & ((1L << bits) - 1) : value)}";

    /// <summary>The range of a declaration with a space after it; nothing for one bit.</summary>
    public static string Range(int bits) => bits == 1 ? "" : $"[{bits - 1}:0] ";

    /// <summary>Words side by side, the most significant first.</summary>
    public static string Joined(IEnumerable<string> words) => $"{{{string.Join(", ", words)}}}";

    /// <summary>A test bench's statement that ends the run with a message if a condition holds.</summary>
    public static string FailIf(string condition, string message, params string[] arguments) => $"""
        if ({condition}) begin
          $display("FAIL: {message}"{string.Concat(arguments.Select(argument => ", " + argument))});
          abort;
        end
        """;

    /// <summary>Starts a file with what it holds, the function, how to make it again, and further facts.</summary>
    public static CodeWriter Header(string summary, ModuleOptions options, params IEnumerable<string> facts)
    {
        var code = new CodeWriter(2);
        code.Comment("//", Facts.Preamble(summary, options).Concat(facts));
        return code;
    }

    /// <summary>
    /// Opens the module; disposing of the result ends it and the file. A module without delays needs no time scale,
    /// and one of its own would pass to the user's files, so Verilator is told not to ask.
    /// </summary>
    public static CodeWriter.Scope Module(CodeWriter code, string name, IReadOnlyList<string> ports)
    {
        code.Line("\n`default_nettype none\n// verilator lint_off TIMESCALEMOD\n");
        string list = ports.Count == 0 ? "" : $" (\n  {string.Join(",\n  ", ports)}\n)";
        return code.Block($"module {name}{list};", "\nendmodule\n\n`default_nettype wire");
    }
}
