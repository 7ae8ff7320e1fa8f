using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Backends.Vhdl;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Serialization;
using SmurfGen.Core.Verification;
using SmurfGen.Tests.Hardware;

namespace SmurfGen.Tests.Graphs;

/// <summary>
/// Four-quadrant atan2 as the planner finds it: three folds, a quotient and a curve. It is saved and read back, and
/// then must be within one code of the true angle on every input, in every language.
/// </summary>
public class Atan2Tests
{
    private const int Codes = 1 << 16;

    private static readonly ModuleOptions Options =
        new(["C", "FSmurf"], ["x0", "x1"], [], "atan2(x0, x1) 128 / pi", "Run the tests.");

    private static readonly Design Built = Jobs.Atan2.Compile();

    private static readonly Design Saved = DesignFile.Read(DesignFile.Write(Built, Options)).Design;

    // y varies fastest, as the low byte of an AXI4-Stream word does.
    private static readonly int[][] Inputs = Arrays.Of(Codes, word => (int[])[(sbyte)word, (sbyte)(word >> 8)]);

    private static readonly int[] Results = Saved.Circuit.NewModel()(Arrays.Transpose(Inputs), Codes)[0];

    [Fact]
    public void ItIsFaithfulWithOneSmallTable()
    {
        Assert.Equal(Built, Saved);
        Assert.InRange(Assert.Single(Saved.Circuit.Fitted).Datapath.TableLength, 1, 128);
        Assert.InRange(
            Inputs.Zip(Results, (p, raw) => raw - (Math.Atan2(p[0], p[1]) * 128 / Math.PI))
                .Max(error => Math.Abs(Math.IEEERemainder(error, 256))),
            0,
            0.999);
    }

    [Fact]
    public void ItsStatedRangeIsOneTurn()
    {
        Interval range = Saved.Accuracy.Outputs[0].FunctionRange;
        Assert.InRange(range.Min, -128.5, -127);
        Assert.InRange(range.Max, 127, 128);
    }

    [Fact]
    public void CSharpIsRightOnEveryCode()
    {
        Smurf smurf = Probe.Attach(Saved, Options);
        Assert.Equal(Results, Inputs.Select(raw => smurf.EvaluateRaw(raw)[0]));
        Assert.Equal(Results, Inputs.Select(raw => smurf.RunMachine(raw)[0]));
        Assert.Equal(
            Results.Select(raw => (double)raw),
            smurf.EvaluateBatch(
                [.. Arrays.Transpose(Inputs).Select(raws => raws.Select(raw => (double)raw).ToArray())])[0]);
    }

    [FactNeeding("gcc", SoftwareModels.Python)]
    public void CAndPythonAreRightOnEveryCode()
    {
        ModelCalls[] model = [new(Saved, Options, Inputs, [])];
        string[] expected = Array.ConvertAll(Results, raw => SoftwareModels.Line([raw]));
        Assert.Equal(expected, SoftwareModels.RunC(model, "gcc", "-std=c99"));
        Assert.Equal(expected, SoftwareModels.RunPython(model, arrays: true));
    }

    /// <summary>The source moves on as soon as a word is taken, and the sink stalls now and then.</summary>
    [FactNeeding("iverilog"), Trait("Speed", "Slow")]
    public void VerilogIsRightOnEveryCodeBehindAxiStream() => AssertAllResults(Icarus.Run(
        VerilogFiles.Module(Saved, Options with { Protocol = Protocol.AxiStream }),
        $$"""
        module bench;
          reg clk = 0, rst_n = 0, ready = 0;
          reg [15:0] word = 0;
          integer received = 0, seed = 1;
          wire taken, valid, last;
          wire signed [7:0] angle;
          C_FSmurf dut (clk, rst_n, rst_n, word, 1'b0, ready, taken, valid, angle, last);
          always #1 clk = !clk;
          always @(posedge clk) begin
            rst_n <= 1;
            ready <= $random(seed) % 4 != 0;
            if (rst_n && taken) word <= word + 1;
            if (rst_n && valid && ready) begin
              $display("%0d", angle);
              received = received + 1;
              if (received == {{Codes}}) $finish(0);
            end
          end
        endmodule
        """));

    [FactNeeding("ghdl"), Trait("Speed", "Slow")]
    public void VhdlIsRightOnEveryCode() => AssertAllResults(Ghdl.Run("bench", VhdlFiles.Entity(Saved, Options), $"""
        library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;
        entity bench is end;
        architecture a of bench is
          signal clk, rst_n, start : std_logic := '0';
          signal word : std_logic_vector(15 downto 0) := x"0000";
          signal busy, done : std_logic;
          signal angle : std_logic_vector(7 downto 0);
        begin
          dut : entity work.C_FSmurf port map (clk, rst_n, start, word(7 downto 0), word(15 downto 8), busy, done, angle);
          process
            procedure tick is begin wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0'; end;
          begin
            tick; rst_n <= '1';
            for code in 0 to {Codes - 1} loop
              word <= std_logic_vector(to_unsigned(code, 16));
              start <= '1'; tick; start <= '0';
              while done /= '1' loop tick; end loop;
              write(output, to_string(to_integer(signed(angle))) & LF);
            end loop;
            wait;
          end process;
        end;
        """));

    private static void AssertAllResults(ProgramResult run) =>
        Assert.Equal(Results.Select(raw => $"{raw}"), run.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries));
}
