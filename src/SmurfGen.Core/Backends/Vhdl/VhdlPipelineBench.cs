using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Vhdl.VhdlTestbench;
using static SmurfGen.Core.Backends.Vhdl.VhdlText;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>The part of a test bench that drives valid_i, and expects valid_o on just the right clocks.</summary>
internal static class VhdlPipelineBench
{
    public static void Write(CodeWriter code, PortNames names, string releaseReset)
    {
        using (code.Block("process", ""))
        {
            code.Line("""
                variable clock, sent, checked, pause : natural := 0;
                variable due : integer_vector(0 to vectors'length) := (others => -1);
                """);
        }

        using (code.Block("begin", "end process;"))
        {
            code.Line($"""
                wait until falling_edge(clk_i);
                wait until falling_edge(clk_i);
                {Expect("valid_o = '0'", "reset left valid_o set")}
                {releaseReset}

                """);
            using (code.Block("while sent < vectors'length or clock <= due(sent - 1) + latency loop", "end loop;\n"))
            {
                WriteClock(code, names);
            }

            code.Line(Pass);
        }
    }

    private static void WriteClock(CodeWriter code, PortNames names)
    {
        code.Line("wait until rising_edge(clk_i);");
        code.Line(Expect("(valid_o /= '0') = (due(checked) = clock)", $"{Vector} is not on time"));
        using (code.Block("if valid_o then", "end if;"))
        {
            ExpectResults(code, names);
            code.Line("checked := checked + 1;");
        }

        code.Line("""

            -- The first half of the vectors come as fast as they may, and the rest with gaps.
            if valid_i then
              due(sent) := clock + latency;
              sent := sent + 1;
              pause := interval - 1 when sent < vectors'length / 2 else interval - 1 + sent mod 3;
            end if;
            """);
        using (code.Block("if pause = 0 and sent < vectors'length then", null))
        {
            code.List(["valid_i <= '1';", .. names.Inputs.Select(port => $"{port} <= vectors(sent).{port};")], "");
        }

        using (code.Block("else", "end if;"))
        {
            code.List(["valid_i <= '0';", .. names.Inputs.Select(port => $"{port} <= not {port};")], "");
            code.Line("pause := maximum(pause - 1, 0);");
        }

        code.Line("clock := clock + 1;");
    }
}
