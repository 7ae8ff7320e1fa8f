using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Backends.Vhdl;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Verification;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Timing;

/// <summary>Modules with stages in real simulators, linters and saved designs.</summary>
public class PrintedStageTests
{
    public static TheoryData<int> Seeds => RandomModule.Seeds(18);

    [TheoryNeeding("iverilog", "verilator")]
    [MemberData(nameof(Seeds))]
    public void TheVerilogIsCleanAndPassesItsBench(int seed)
    {
        RandomModule made = Make(seed);
        string[] files = VerilogOf(made);
        Assert.StartsWith("PASS", Icarus.Run(files).Text);
        RtlTests.AssertLintIsSilent("C_FSmurf", files[0]);
    }

    [TheoryNeeding("ghdl"), Trait("Speed", "Slow")]
    [MemberData(nameof(Seeds))]
    public void TheVhdlSynthesisesAndPassesItsBench(int seed)
    {
        RandomModule made = Make(seed + 9000);
        Ghdl.AssertWorks(made.Design, made.Options);
    }

    [TheoryNeeding("iverilog", "ghdl")]
    [InlineData(0, -1)]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(2, -1)]
    public void ABenchFindsAModuleThatIsAClockOff(int protocol, int clocks)
    {
        RandomModule made = Staged(Protocol.All[protocol]);
        ModuleSpec spec = made.Design.ModuleSpec;
        Design built = Later(2);
        Design expected = Later(2 + clocks);
        string[] verilog = [VerilogFiles.Module(built, made.Options), TestbenchWriter.Write(expected, made.Options)];
        string[] vhdl = [VhdlFiles.Entity(built, made.Options), VhdlTestbench.Write(expected, made.Options)];
        Assert.StartsWith("FAIL", Icarus.Run(verilog).Text);
        Assert.Contains("FAIL", Ghdl.Run("C_FSmurf_tb", vhdl).Text);

        Design Later(int more) => made.Design with { ModuleSpec = spec with { Latency = spec.Latency + more } };
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ASavedDesignGivesTheSameModule(int seed)
    {
        RandomModule made = Make(seed);
        Design saved = DesignFile.Read(DesignFile.Write(made.Design, made.Options)).Design;
        Assert.Equal(made.Design, saved);
        Module fresh = (saved.ModuleSpec with { Latency = null }).Build(saved.Circuit, new PortNames(made.Options));
        Assert.Equal(fresh.Netlist, made.Module.Netlist);
    }

    /// <summary>A later release may have other delays. Here they are twice and half of today's.</summary>
    [TheoryNeeding("iverilog"), Trait("Speed", "Slow")]
    [InlineData(0, 2)]
    [InlineData(1, 0.5)]
    [InlineData(2, 2)]
    [InlineData(2, 0.5)]
    public void ASavedLatencyOutlastsAChangeOfDelays(int protocol, double factor)
    {
        RandomModule made = Staged(Protocol.All[protocol]);
        ModuleSpec spec = made.Design.ModuleSpec;
        Device later = spec.Target.Device with { Margin = new(factor * spec.Target.Device.Margin.Factor) };
        Design design = made.Design with { ModuleSpec = spec with { Target = spec.Target with { Device = later } } };
        Assert.NotEqual(spec.Latency, (design.ModuleSpec with { Latency = null }).Build(design.Circuit).Timing.Latency);
        Assert.StartsWith("PASS", Icarus.Run(VerilogFiles.Module(design, made.Options), VerilogOf(made)[1]).Text);
    }

    [FactNeeding("iverilog")]
    public void SerialStreamsOverlapWhenJoined()
    {
        var byteFormat = FixedFormat.Unsigned(8);
        var spec = new ModuleSpec(new Target(Device.Ice40) { Mhz = 60 }, Protocol.AxiStream);
        Design[] designs = [.. ((int[])[8, 4, 4]).Select(Serial)];
        string[] modules =
        [
            .. designs.Select((design, index) => VerilogFiles.Module(
                design, new ModuleOptions([$"m{index}"], ["x"], [], "", "") { Protocol = Protocol.AxiStream })),
        ];
        ProgramResult result = Icarus.Run([.. modules, """
            module bench;
              reg clk = 0, rst_n = 0;
              integer now = 0;
              wire [3:0] valid, ready, last;
              wire [7:0] a, b, c;
              m0 m0 (clk, rst_n, rst_n, 8'd1, 1'b0, ready[1], ready[0], valid[1], a, last[1]);
              m1 m1 (clk, rst_n, valid[1], a, last[1], ready[2], ready[1], valid[2], b, last[2]);
              m2 m2 (clk, rst_n, valid[2], b, last[2], 1'b1, ready[2], valid[3], c, last[3]);
              always @(posedge clk) begin now <= now + 1; if (rst_n && valid[3]) $display("%0d", now); end
              initial repeat (200) begin #1 clk = 1; #1 clk = 0; rst_n = 1; end
            endmodule
            """]);
        int[] times =
            [.. result.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => int.Parse(line, null))];
        Assert.Equal([9], times.Skip(1).Zip(times, (later, earlier) => later - earlier).Distinct());

        Design Serial(int clocks)
        {
            var builder = new CircuitBuilder(new CircuitInput(new FixedInput(byteFormat, 0, 255)));
            Link low =
                builder.Add(new Wires([builder.Inputs[0]], [new BitRun(0, 0, clocks)], FixedFormat.Unsigned(clocks)));
            Link product = builder.Add(new Product([builder.Inputs[0], low], byteFormat) { IsSerial = true });
            return RandomCircuit.Unmeasured(builder.Build(new CircuitResult(product))) with { ModuleSpec = spec };
        }
    }

    private static RandomModule Make(int seed) => new(seed, Protocol.All[seed / 3 % Protocol.All.Count]);

    /// <summary>A circuit of one clock that its target cuts into many stages.</summary>
    private static RandomModule Staged(Protocol protocol) => Enumerable.Range(0, 100)
        .Select(round => new RandomModule(3 * round, protocol))
        .First(made => made.Module is { Timing.Latency: >= 6, Target.Mhz: < 300 });

    private static string[] VerilogOf(RandomModule made) =>
        [.. VerilogFiles.Language.FilesOf(made.Design).Select(file => file.Write(made.Design, made.Options))];
}
