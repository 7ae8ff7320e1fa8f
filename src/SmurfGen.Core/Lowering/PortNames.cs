using System.Globalization;
using System.Text;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Lowering;

/// <summary>Legal, distinct Verilog identifiers for a design's modules and ports.</summary>
public sealed record PortNames
{
    private const int LongestName = 100;

    // Verilog's and SystemVerilog's keywords, since tools read .v files as either.
    private static readonly HashSet<string> Keywords = Words.Set("""
        accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind
        bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config
        const constraint context continue cover covergroup coverpoint cross deassign default defparam design disable
        dist do edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup
        endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask
        enum event eventually expect export extends extern final first_match for force foreach forever fork forkjoin
        function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import
        incdir include initial inout input inside instance int integer interconnect interface intersect join join_any
        join_none large let liblist library local localparam logic longint macromodule mailbox matches medium modport
        module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package
        packed parameter pmos posedge primitive priority process program property protected pull0 pull1 pulldown pullup
        pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg
        reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime
        s_until s_until_with scalared semaphore sequence shortint shortreal showcancelled signed small soft solve
        specify specparam static std string strong strong0 strong1 struct super supply0 supply1 sync_accept_on
        sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1
        triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored
        virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor bool
        """);

    public PortNames(ModuleOptions options)
    {
        Reset = options.Reset.Port;
        HashSet<string> taken = [.. ControlStems(options)];
        Inputs = [.. options.InputNames.Select(name => Claim(taken, Identifier(name), "_in") + "_i")];
        taken.Clear();
        Suffixes = options.OutputNames.Count == 0
            ? [""]
            : [.. options.OutputNames.Select((name, i) =>
                "_" + Claim(taken, name.Length == 0 ? $"item{i + 1}" : Identifier(name), "_out"))];

        // Verilator refuses a module that has a port of its own name.
        string module = ModuleName(options.QualifiedName);
        IEnumerable<string> ports = options.Protocol.Ports(this).Concat(["clk_i", Reset]);
        Module = ports.Contains(module) ? module + "_smurf" : module;
    }

    public string Module { get; init; }

    public string Reset { get; }

    public string StreamCore => Module + "_core";

    public string Testbench => Module + "_tb";

    /// <summary>The input ports.</summary>
    public IReadOnlyList<string> Inputs { get; init; }

    /// <summary>What sets each output's signals apart: nothing for a single result, else <c>_name</c>.</summary>
    public IReadOnlyList<string> Suffixes { get; init; }

    public string Result(int output) => $"result{Suffixes[output]}_o";

    public IEnumerable<string> Results => Suffixes.Select((_, output) => Result(output));

    /// <summary>An input port's name without its ending.</summary>
    public static string Stem(string input) => input.Substring(0, input.Length - "_i".Length);

    /// <summary>The stems of the input ports that are not the user's.</summary>
    public static IEnumerable<string> ControlStems(ModuleOptions options) =>
    [
        "clk", "start", "random",
        .. options.Reset.ActiveHigh ? ["rst"] : Array.Empty<string>(),
        .. options.Protocol is Pipeline ? ["valid"] : Array.Empty<string>(),
    ];

    /// <summary>
    /// The parts joined by underscores. Where two C# names could give the same text (<c>A_B.C</c> and <c>A.B_C</c>,
    /// or a class named like another's test bench), a hash of the original keeps the modules apart.
    /// </summary>
    private static string ModuleName(EquatableArray<string> parts)
    {
        string name = string.Join("_", parts.Select(Identifier));
        bool ambiguous = parts.Count > 1
            && (parts.Any(part => part.Contains('_') || Identifier(part) != part)
            || parts[parts.Count - 1] is "core" or "tb");
        if (ambiguous || name.Length > LongestName)
        {
            name = $"{name.Substring(Math.Max(0, name.Length - LongestName))}_{StableHash.Of(string.Join(".", parts))}";
        }

        return Keywords.Contains(name) ? name + "_smurf" : Identifier(name);
    }

    private static string Claim(HashSet<string> taken, string name, string suffix)
    {
        name = name.Substring(0, Math.Min(name.Length, LongestName));
        while (!taken.Add(name))
        {
            name += suffix;
        }

        return name;
    }

    /// <summary>Spells any character that Verilog lacks as its code, so θ becomes u03b8.</summary>
    private static string Identifier(string name)
    {
        var text = new StringBuilder(name.Length == 0 || name[0] is >= '0' and <= '9' ? "n" : "");
        foreach (char c in name)
        {
            bool legal = c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_';
            text.Append(legal ? c.ToString() : "u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture));
        }

        return text.ToString();
    }
}
