using System.Text.RegularExpressions;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;
using SmurfGen.Tool.Common;
using static System.FormattableString;

namespace SmurfGen.Tool.Hardware;

/// <summary>What synthesis made of a module on a device.</summary>
/// <param name="Size">Its area, logic cells or LUTs. Logic cells include those of the registers at its ports.</param>
/// <param name="FlipFlops">Without those at its ports.</param>
/// <param name="Mhz">Null if nothing here can time the device, or if the module does not fit it.</param>
public sealed record Measurement(double Size, int FlipFlops, double? Mhz)
{
    public int Memories { get; init; }

    public int Multipliers { get; init; }

    /// <summary>The registers at its ports, if they are part of its size.</summary>
    public int PortRegisters { get; init; }
}

/// <summary>Measures a module between a register on every input and one on every output.</summary>
public sealed class ClockedFlow
{
    // nextpnr's speed is the median over these seeds. It is asked for at least this clock.
    private const double LeastMhzOnIce40 = 150;
    private static readonly string[] Seeds = ["1", "2", "3"];

    // Cells are sized for this clock if there is no target, and each drives so many picofarads at a register.
    private const double UsualMhzOnCells = 400;
    private const double Load = 0.02;

    // A period in nanoseconds that any module meets, from which OpenSTA's slack is taken.
    private const double LongPeriod = 1000;

    private readonly WorkFolder folder;
    private readonly string module;
    private readonly string top;
    private readonly int portBits;

    /// <param name="folder">Where the programs run.</param>
    /// <param name="name">The module's name.</param>
    /// <param name="verilog">Its text.</param>
    /// <param name="netlist">What that was printed from.</param>
    /// <param name="reset">Its reset.</param>
    public ClockedFlow(WorkFolder folder, string name, string verilog, Netlist netlist, Reset reset)
    {
        this.folder = folder;
        module = name;
        top = module == "wrapped" ? "wrapper" : "wrapped";
        portBits = CountPortRegisters(netlist);
        Signal[] inputs = [new(reset.Port, 1), .. netlist.Inputs];
        Signal[] outputs = [.. netlist.Outputs];
        folder.Write("module.v", verilog);
        folder.Write("wrapped.v", $"""
            module {top}(input clk, {Each(inputs, ", ", "input {0}{1}")}, {Each(outputs, ", ", "output reg {0}{1}")});
            {Each(inputs, "\n", "reg {0}{1}_w; always @(posedge clk) {1}_w <= {1};")}
            {Each(outputs, "\n", "wire {0}{1}_w; always @(posedge clk) {1} <= {1}_w;")}
            {module} dut(.clk_i(clk), {Each([.. inputs, .. outputs], ", ", ".{1}({1}_w)")});
            endmodule
            """);

        static string Each(Signal[] ports, string separator, string format) => string.Join(
            separator, ports.Select(port => string.Format(null, format, $"[{port.Bits - 1}:0] ", port.Name)));
    }

    public static OutsideProgram[] ProgramsFor(Device device) =>
        device == Device.Ice40 ? [OutsideProgram.Yosys, OutsideProgram.NextPnr]
        : device.IsFpga ? [OutsideProgram.Yosys]
        : [OutsideProgram.Yosys, OutsideProgram.OpenSta];

    /// <summary>Measures the module on a target. Only cells need the Liberty file.</summary>
    public Task<Measurement> MeasureAsync(Target target, string liberty) =>
        target.Device == Device.Ice40 ? OnIce40Async(Math.Max(target.Mhz ?? 0, LeastMhzOnIce40))
        : target.Device.IsFpga ? OnXilinxAsync()
        : OnCellsAsync(liberty, target.Mhz ?? UsualMhzOnCells);

    /// <summary>
    /// Those that synthesis keeps: for the reset, each input bit that is read, and each distinct output bit.
    /// </summary>
    private static int CountPortRegisters(Netlist netlist)
    {
        Dictionary<Signal, Expression[]> wiring = netlist.Inputs.ToDictionary(port => port, port => port.ToBits());
        HashSet<Expression> inputs = [.. wiring.Values.SelectMany(bits => bits)];
        HashSet<Expression> read = [];
        foreach (Statement statement in netlist.Statements)
        {
            if (statement is Wire { Value.IsWiring: true } wire)
            {
                wiring[wire.Signal] = BitsOf(wire.Value);
            }
            else
            {
                IEnumerable<Expression> words = statement.Reads.SelectMany(word => word.Tree());
                read.UnionWith(words.Where(word => word is Signal or Slice).SelectMany(BitsOf));
            }
        }

        int outputs = netlist.Outputs.SelectMany(BitsOf).Distinct().Count(bit => bit is not Constant);
        return 1 + read.Count(inputs.Contains) + outputs;

        Expression[] BitsOf(Expression word) => Array.ConvertAll(word.ToBits(), bit => bit switch
        {
            Slice slice when wiring.TryGetValue(slice.Source, out Expression[]? bits) => bits[slice.Low],
            Signal signal when wiring.TryGetValue(signal, out Expression[]? bits) => bits[0],
            _ => bit,
        });
    }

    private async Task<Measurement> OnIce40Async(double mhz)
    {
        string statistics = await Yosys.RunAsync(
            folder,
            $"read_verilog module.v wrapped.v; synth_ice40 -top {top} -json net.json; tee -o stat.txt stat",
            $"{module} cannot be synthesised for iCE40.");
        string[] clock = ["--freq", Invariant($"{mhz}"), "--timing-allow-fail"];
        var speeds = new List<double?>();
        string log = "";
        foreach (string seed in Seeds.TakeWhile(_ => !speeds.Contains(null)))
        {
            (bool routed, log) = await folder.TryAsync(
                OutsideProgram.NextPnr, [.. Ice40.Part, .. clock, "--seed", seed, "--json", "net.json"]);
            speeds.Add(Ice40.Speed(module, routed, log));
        }

        return new Measurement(
            WorkFolder.Find(log, @"ICESTORM_LC: +(\d+)") ?? 0,
            Math.Max(Yosys.Count(statistics, "SB_DFF") - portBits, 0),
            speeds.Contains(null) ? null : speeds.Order().ElementAt(speeds.Count / 2))
        {
            Memories = Yosys.Count(statistics, "SB_RAM"),
            PortRegisters = portBits,
        };
    }

    /// <summary>Counts only, of the module alone, since only the vendor times it.</summary>
    private async Task<Measurement> OnXilinxAsync()
    {
        string statistics = await Yosys.RunAsync(
            folder,
            $"read_verilog module.v; synth_xilinx -flatten -abc9 -noiopad -noclkbuf -top {module}; "
            + "tee -o stat.txt stat",
            $"{module} cannot be synthesised for Xilinx.");
        return new Measurement(Yosys.Count(statistics, "LUT|SRL"), Yosys.Count(statistics, "FD"), Mhz: null)
        {
            Memories = Yosys.Count(statistics, "RAMB18") + (2 * Yosys.Count(statistics, "RAMB36")),
            Multipliers = Yosys.Count(statistics, "DSP"),
        };
    }

    /// <summary>Buffered and sized for the clock, without wires.</summary>
    private async Task<Measurement> OnCellsAsync(string liberty, double mhz)
    {
        double flipFlopArea = await Yosys.AreaAsync(
            folder, "one", "module one(input c, d, output reg q); always @(posedge c) q <= d; endmodule", liberty);
        string mapped = File.ReadAllText(folder.PathOf(Yosys.NetlistFile));
        string flipFlop = Regex.Match(mapped, @"^ *(\S+) \S+ +\($", RegexOptions.Multiline).Groups[1].Value;
        folder.Write("loads", Invariant($"set_driving_cell {flipFlop}\nset_load {Load}\n"));
        string statistics = await Yosys.RunAsync(
            folder,
            $"read_verilog module.v wrapped.v; synth -flatten -top {top}; tee -o generic.txt stat; "
            + $"dfflibmap -liberty {Yosys.LibertyFile}; "
            + Invariant($"abc -liberty {Yosys.LibertyFile} -constr loads -D {Math.Round(1e6 / mhz)}; ")
            + $"splitnets; opt_clean -purge; tee -o stat.txt stat -liberty {Yosys.LibertyFile}; "
            + $"write_verilog -noattr -noexpr -simple-lhs {Yosys.NetlistFile}",
            $"{module} cannot be mapped to the cells of '{liberty}'.");
        folder.Write("time.tcl", Invariant($"""
            read_liberty {Yosys.LibertyFile}
            read_verilog {Yosys.NetlistFile}
            link_design {top}
            set_cmd_units -time ns
            create_clock -period {LongPeriod} clk
            report_checks -digits 3

            """));
        string failure = $"{module} cannot be timed. Check that the Liberty file has tables of delays.";
        string log =
            await folder.RunAsync(OutsideProgram.OpenSta, ["-no_splash", "-no_init", "-exit", "time.tcl"], failure);
        double slack = WorkFolder.Find(log, @"(\S+) +slack")
            ?? throw new ToolException($"{failure} OpenSTA says: {WorkFolder.Complaint(log)}");
        double area = WorkFolder.Find(statistics, @"Chip area for .*: (\S+)") ?? 0;
        int flipFlops = Yosys.Count(File.ReadAllText(folder.PathOf("generic.txt")), @"\$_S?DFF");
        return new Measurement(
            Math.Round(area - (flipFlopArea * portBits)),
            Math.Max(flipFlops - portBits, 0),
            Math.Round(1000 / (LongPeriod - slack)));
    }
}
