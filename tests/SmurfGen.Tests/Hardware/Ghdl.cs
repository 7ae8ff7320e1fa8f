using SmurfGen.Core.Backends.Vhdl;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Hardware;

/// <summary>Simulates and synthesises VHDL with GHDL, for which every warning is an error.</summary>
internal static class Ghdl
{
    private static readonly string[] Flags = ["--std=08", "-Werror", "-Wunused"];

    public static ProgramResult Run(string top, params string[] files) => Call("-c", files, "-r", top);

    /// <summary>
    /// Asserts that an entity is VHDL-93 as well, and synthesises without a word, which a latch would draw.
    /// </summary>
    public static string Synthesise(string top, string file)
    {
        using var folder = new TempFolder();
        Assert.Equal("", Programs.Run(folder.Path, "ghdl", "-a", "--std=93", folder.Write("0.vhd", file)).Text);
        ProgramResult result = Call("--synth", [file], "-e", top);
        Assert.True(result is { ExitCode: 0, Error: "" }, result.Error);
        return result.Output;
    }

    /// <summary>Asserts that both entities synthesise, and that the test bench passes.</summary>
    public static void AssertWorks(Design design, ModuleOptions options)
    {
        PortNames names = VhdlNames.For(options);
        string[] files = [.. VhdlFiles.Language.FilesOf(design).Select(file => file.Write(design, options))];
        AssertPasses(Run(names.Testbench, files));
        Synthesise(names.Module, files[0]);
        if (design.SteadyState is not null)
        {
            Synthesise(names.StreamCore, files[1]);
        }
    }

    /// <summary>An entity as the Verilog that GHDL synthesises it to, which Yosys can read.</summary>
    public static string ToVerilog(string top, string file)
    {
        using var folder = new TempFolder();
        string path = folder.Write("0.vhd", file);
        ProgramResult result = Programs.Run(folder.Path, "ghdl", "--synth", "--out=verilog", path, "-e", top);
        Assert.True(result.ExitCode == 0, result.Error);
        return result.Output;
    }

    public static void AssertPasses(ProgramResult result) =>
        Assert.True(result.ExitCode == 0 && result.Text.StartsWith("PASS", StringComparison.Ordinal), result.Text);

    /// <summary>
    /// The bits at the outputs before each edge, from a bench that owes nothing to the generated one.
    /// </summary>
    public static string[] Trace(string entity, string file, Netlist ports, Reset reset, IEnumerable<int[]> clocks)
    {
        Signal[] all = [.. ports.Inputs, .. ports.Outputs];
        IEnumerable<string> signals = all.Select(port =>
            $"signal {port.Name} : std_logic{(port.Bits > 1 ? $"_vector({port.Bits - 1} downto 0)" : "")};");
        string[] steps =
        [
            .. clocks.Select(inputs => string.Concat(ports.Inputs.Zip(inputs, (port, value) =>
                $"{port.Name} <= {(port.Bits > 1 ? '"' : '\'')}{Bits(port, value)}{(port.Bits > 1 ? '"' : '\'')}; "))),
        ];
        ProgramResult result = Run("bench", file, $"""
            library ieee; use ieee.std_logic_1164.all; use std.textio.all;
            entity bench is end;
            architecture a of bench is
              signal clk : std_logic := '0';
              signal rst : std_logic := '{(reset.ActiveHigh ? 1 : 0)}';
              {string.Concat(signals)}
            begin
              dut : entity work.{entity} port map (clk, rst, {string.Join(", ", all.Select(port => port.Name))});
              process
                procedure tick is begin wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0'; end;
                procedure show is begin
                  wait for 1 ns;
                  write(output, {string.Concat(ports.Outputs.Select(port => $"to_string({port.Name}) & "))} LF);
                end;
              begin
                {steps[0]} tick; tick; rst <= not rst;
                {string.Join("\n", steps.Select(step => step + "show; tick;"))}
                wait;
              end process;
            end;
            """);
        Assert.True(result.ExitCode == 0, result.Text);
        return result.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>A value in binary, as wide as its port.</summary>
    public static string Bits(Signal port, int value) => Convert.ToString(value & port.Mask, 2).PadLeft(port.Bits, '0');

    private static ProgramResult Call(string command, string[] files, params string[] then)
    {
        using var folder = new TempFolder();
        return Programs.Run(
            folder.Path,
            "ghdl",
            [command, .. Flags, .. files.Select((text, index) => folder.Write($"{index}.vhd", text)), .. then]);
    }
}
