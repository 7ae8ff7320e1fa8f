using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Vhdl.VhdlTestbench;
using static SmurfGen.Core.Backends.Vhdl.VhdlText;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>The part of a test bench that is an AXI4-Stream source and sink, which both stall at random.</summary>
internal static class VhdlAxiStreamBench
{
    private const string IsDue = "clock = latency + checked * interval";

    public static void Declare(CodeWriter code, Circuit circuit, AxiStream protocol)
    {
        IReadOnlyList<Field> inputs = AxiStream.InputFields(circuit);
        IReadOnlyList<Field> results = AxiStream.ResultFields(circuit);
        DeclareVectors(
            code,
            [.. protocol.Sidebands, ("stimulus", inputs.Sum(f => f.Span)), ("expected", results.Sum(f => f.Span))],
            TestVectors.For(circuit).Select((vector, index) => (string[])
            [
                .. protocol.Sidebands.Select(one => Number(one.Bits, TestVectors.Sideband(one.Name, index))),
                Word(inputs, vector.Inputs),
                Word(results, vector.Results),
            ]));
    }

    public static void Write(CodeWriter code, AxiStream protocol, string releaseReset)
    {
        using (code.Block("process", ""))
        {
            code.Line("""
                -- So many vectors come first, with no gap and no stall. Each result must then be on time.
                constant eager : natural := vectors'length / 2;
                variable clock : integer := -1;
                variable sent, checked, quiet, pause, stall : natural := 0;
                variable waiting : std_logic := '0';
                variable seed1, seed2 : positive := 1;

                -- Half of the gaps are none at all, and the rest are up to twice an evaluation.
                impure function gap return natural is
                  variable chance : real;
                begin
                  uniform(seed1, seed2, chance);
                  return maximum(integer((2.0 * chance - 1.0) * real(2 * interval + 1)), 0);
                end function;
                """);
        }

        using (code.Block("begin", "end process;"))
        {
            code.Line($"""
                wait until falling_edge(clk_i);
                wait until falling_edge(clk_i);
                {Expect("m_axis_tvalid = '0'", "reset left m_axis_tvalid set")}
                {releaseReset}

                """);
            using (code.Block("while quiet <= latency + 8 * interval + 8 loop", "end loop;\n"))
            {
                WriteClock(code, [.. protocol.Sidebands.Select(sideband => sideband.Name)]);
            }

            code.Line(Expect("checked = vectors'length", $"{Vector} never came"));
            code.Line(Pass);
        }
    }

    private static void WriteClock(CodeWriter code, string[] sidebands)
    {
        code.Line($"""
            wait until rising_edge(clk_i);

            -- The source holds each word until it is taken, and shows other bits between words.
            if s_axis_tvalid and s_axis_tready then
              sent := sent + 1;
              pause := 0 when sent < eager else gap;
            end if;
            if not s_axis_tvalid or s_axis_tready then
              if pause = 0 and sent < vectors'length then
                s_axis_tvalid <= '1';
                {string.Join(" ", sidebands.Select(name => $"s_axis_{name} <= vectors(sent).{name};"))}
                s_axis_tdata <= vectors(sent).stimulus;
              else
                s_axis_tvalid <= '0';
                {string.Join(" ", sidebands.Select(name => $"s_axis_{name} <= not s_axis_{name};"))}
                s_axis_tdata <= not s_axis_tdata;
                pause := maximum(pause - 1, 0);
              end if;
            end if;

            -- The sink.
            {Expect("waiting = '0' or m_axis_tvalid = '1'", $"{Vector} was withdrawn")}
            {Expect($"checked >= eager or (m_axis_tvalid = '1') = ({IsDue})", $"{Vector} is not on time")}
            """);
        using (code.Block("if m_axis_tvalid /= '0' then", "end if;"))
        {
            code.Line(Expect("checked < sent", $"{Vector} was never taken"));
            foreach (string name in sidebands)
            {
                code.Line(Expect($"m_axis_{name} = vectors(checked).{name}", $"{Vector} has the wrong {name}"));
            }

            code.Line(Expect(
                "m_axis_tdata = vectors(checked).expected",
                $"{Vector} gave {Splice("to_hstring(m_axis_tdata)")} in hexadecimal"));
        }

        code.Line("""
            waiting := m_axis_tvalid and not m_axis_tready;
            clock := clock + 1;
            quiet := quiet + 1;
            if m_axis_tvalid and m_axis_tready then
              checked := checked + 1;
              quiet := 0;
              stall := 0 when checked < eager else gap;
            end if;
            m_axis_tready <= '1' when stall = 0 else '0';
            stall := maximum(stall - 1, 0);
            """);
    }

    private static string Word(IEnumerable<Field> fields, int[] values) =>
        string.Join(" & ", fields.Zip(values, (field, value) => Number(field.Span, value)).Reverse());
}
