using System.Text.RegularExpressions;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Lowering;

namespace SmurfGen.Tests.Hardware;

public class AxiStreamTests
{
    private const int PlaneKind = 6;

    [TheoryNeeding("yosys")]
    [InlineData(0, false, false)]
    [InlineData(3, true, false)]
    [InlineData(4, false, true)]
    [InlineData(5, true, true)]
    [InlineData(PlaneKind, false, false)]
    [InlineData(PlaneKind, true, true)]
    public void TheHandshakeRulesAreProved(int kind, bool asynchronous, bool activeHigh) =>
        Assert.Contains("Induction step proven: SUCCESS", Prove(Small(kind), new Reset(asynchronous, activeHigh)));

    [TheoryNeeding("yosys")]
    [InlineData(4, "wire room = .*;", "wire room = 1'b1;")]
    [InlineData(4, "assign s_axis_tready = .*;", "assign s_axis_tready = 1'b0;")]
    [InlineData(PlaneKind, "assign s_axis_tready = .*;", "assign s_axis_tready = 1'b1;")]
    [InlineData(PlaneKind, @"if \(take\) tlast_q", "tlast_q")]
    [InlineData(PlaneKind, "valid_q <= 1'b0", "valid_q <= 1'b1")]
    public void TheProofFindsAFault(int kind, string pattern, string fault) => Assert.Contains(
        "model found for base case: FAIL",
        Prove(Small(kind), default, verilog => Regex.Replace(verilog, pattern, fault)));

    [TheoryNeeding("yosys", Synthesis.Liberty)]
    [InlineData(4)]
    [InlineData(PlaneKind)]
    public void ItAddsLittleArea(int kind)
    {
        RandomCircuit random = Small(kind);
        Assert.InRange(
            Synthesis.Area(Module(random, "a", default))
                - Synthesis.Area(VerilogFiles.Module(random.Design, random.Options with { Reset = default })),
            -500,
            500);
    }

    [TheoryNeeding("iverilog")]
    [InlineData(4, PlaneKind)]
    [InlineData(PlaneKind, 0)]
    [InlineData(PlaneKind, PlaneKind)]
    public void TwoModulesJoinByWiresAlone(int firstKind, int secondKind)
    {
        RandomCircuit first = Small(firstKind);
        RandomCircuit second = Small(secondKind);
        ProgramResult result = Icarus.Run(Module(first, "first", default), Module(second, "second", default), """
            module bench;
              reg clk = 0, rst_n = 0, a_valid = 0, c_ready = 0;
              integer sent = 0, seed = 3;
              wire a_ready, b_valid, b_ready, b_last, c_valid, c_last;
              wire [7:0] b_data, c_data;
              first one (clk, rst_n, a_valid, sent[7:0], sent % 3 == 0, b_ready, a_ready, b_valid, b_data, b_last);
              second two (clk, rst_n, b_valid, b_data, b_last, c_ready, b_ready, c_valid, c_data, c_last);
              always @(posedge clk) if (rst_n) begin
                if (a_valid && a_ready) sent <= sent + 1;
                if (!a_valid || a_ready) a_valid <= sent + a_valid < 100 && $random(seed) % 3 != 0;
                if (c_valid && c_ready) $display("%0d %0d", c_data, c_last);
                c_ready <= $random(seed) % 2 == 0;
              end
              initial repeat (6000) begin #1 clk = 1; #1 clk = 0; rst_n = 1; end
            endmodule
            """);
        int[][] middle = RandomCircuit.Stepped(first.Circuit, Enumerable.Range(0, 100).Select(word => (int[])[word]));
        Assert.Equal(
            RandomCircuit.Stepped(second.Circuit, middle)
                .Select((y, word) => $"{y[0] & 255} {(word % 3 == 0 ? 1 : 0)}"),
            result.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>
    /// A circuit of one kind from a byte to a byte, with few clocks and a table that is not constant.
    /// </summary>
    private static RandomCircuit Small(int kind) => Enumerable.Range(0, 9999)
        .Select(round => new RandomCircuit(kind + (RandomCircuit.Kinds * round), inputs: 1))
        .First(made => made.Circuit is { Clocks: <= 16, InputBits: >= 3 and <= 8, OutputBits: >= 3 and <= 8 }
            && made.Block is { Inputs: [ScaledInput], Outputs: [var only], Datapath.TableLength: <= 16 }
            && only.Entries.Distinct().Count() > 2);

    private static string Module(RandomCircuit random, string name, Reset reset) => VerilogFiles.Module(
        random.Design, random.Options with { QualifiedName = [name], Protocol = Protocol.AxiStream, Reset = reset });

    /// <summary>
    /// Proves the rules by induction, from any state at power-on, for any lawful source, any sink and any resets.
    /// </summary>
    private static string Prove(RandomCircuit random, Reset reset, Func<string, string>? change = null)
    {
        Circuit circuit = random.Circuit;
        using var folder = new TempFolder();
        folder.Write("unit.v", (change ?? (same => same))(Module(random, "unit", reset)));
        folder.Write("rules.v", $$"""
            module rules (input clk, wants_reset, offers, input [8:0] word, input m_ready);
              reg began = 0, was_reset, s_valid, stalled, owed;
              reg [8:0] s_word, taken, shown;
              reg [7:0] waited;
              wire reset = wants_reset || !began, s_ready, m_valid;
              wire [8:0] m_word;
              wire takes = s_valid && s_ready, gives = m_valid && m_ready;
              unit dut (clk, {{(reset.ActiveHigh ? "" : "!")}}reset,
                s_valid, s_word[7:0], s_word[8], m_ready, s_ready, m_valid, m_word[7:0], m_word[8]);

              always @(posedge clk) begin
                began <= 1;
                was_reset <= reset;
                if (!s_valid || s_ready || reset) {s_valid, s_word} <= {offers && !reset, word};
                if (takes) taken <= s_word;
                owed <= !reset && (takes || (owed && !gives));
                stalled <= !reset && m_valid && !m_ready;
                shown <= m_word;
                waited <= !reset && s_valid && !s_ready && (m_ready || !m_valid) ? waited + 1 : 0;
              end

              always @* begin
                // No result in reset.
                if ({{(reset.Asynchronous ? "reset || " : "")}}(began && was_reset)) assert (!m_valid);
                if (!reset) begin
                  // A result stands until it is taken.
                  if (stalled) assert (m_valid && m_word == shown);
                  // Nothing is lost, repeated or made up.
                  assert (m_valid == owed && !(takes && owed && !gives));
                  if (m_valid) assert (m_word[8] == taken[8]);
                  if (m_valid && taken[7:0] == 5)
                    assert (m_word[7:0] == {{RandomCircuit.Stepped(circuit, [[5]])[0][0] & 255}});
                  // A transfer takes at most one clock more than an evaluation, and a one-clock circuit's none.
                  assert (waited <= {{(circuit.Clocks == 1 ? 0 : circuit.Clocks)}});
                end
              end
            endmodule
            """);
        return Programs.Run(
            folder.Path,
            "yosys",
            "-p",
            "read_verilog -formal unit.v rules.v; prep -flatten -top rules; memory_map; async2sync; dffunmap; "
                + "sat -tempinduct -prove-asserts -maxsteps 40").Text;
    }
}
