using SmurfGen.Core.Lowering;
using SmurfGen.Core.Text;
using static SmurfGen.Core.Backends.Vhdl.VhdlTestbench;
using static SmurfGen.Core.Backends.Vhdl.VhdlText;

namespace SmurfGen.Core.Backends.Vhdl;

/// <summary>The part of a test bench that drives start_i and watches busy_o and done_o.</summary>
internal static class VhdlHandshakeBench
{
    public static void Write(CodeWriter code, PortNames names, string releaseReset)
    {
        using (code.Block("process", ""))
        {
            code.Line("""
                procedure tick(clocks : natural := 1) is begin
                  for clock in 1 to clocks loop
                    wait until falling_edge(clk_i);
                  end loop;
                end procedure;

                procedure pulse_start is begin
                  start_i <= '1';
                  tick;
                  start_i <= '0';
                end procedure;
                """);
        }

        using (code.Block("begin", "end process;"))
        {
            code.Line($"""
                tick(2);
                {Expect("busy_o = '0' and done_o = '0'", "reset left busy_o or done_o set")}
                {releaseReset}

                -- The first vector interrupts this evaluation.
                pulse_start;
                tick(latency / 2);

                """);
            using (code.Block("for checked in vectors'range loop", "end loop;\n"))
            {
                WriteCheck(code, names);
            }

            code.Line(Pass);
        }
    }

    private static void WriteCheck(CodeWriter code, PortNames names)
    {
        code.List(names.Inputs.Select(port => $"{port} <= vectors(checked).{port};"), "");
        code.Line("pulse_start;");
        using (code.Block("for clock in 1 to latency loop", "end loop;"))
        {
            code.Line(Expect("busy_o = '1' and done_o = '0'", $"{Vector} ended early") + "\ntick;");
        }

        using (code.Block("for clock in 1 to 2 loop", "end loop;"))
        {
            code.Line(Expect("busy_o = '0' and done_o = '1'", $"{Vector} is not done"));
            ExpectResults(code, names);
            code.Line("\n-- The results must hold although the inputs change.");
            code.List([.. names.Inputs.Select(port => $"{port} <= not {port};"), "tick;"], "");
        }
    }
}
