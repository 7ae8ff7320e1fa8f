using System.Text.RegularExpressions;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Backends.Vhdl;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tests.Hardware;

public class VhdlTests
{
    public static TheoryData<int> Seeds => RandomExample.Seeds(RandomCircuit.Kinds, negative: 3);

    [TheoryNeeding("ghdl")]
    [MemberData(nameof(Seeds))]
    public void ItSynthesisesAndPassesItsTestBench(int seed)
    {
        var random = new RandomCircuit(seed);
        Ghdl.AssertWorks(random.Design, random.Options with { Protocol = Protocol.All[seed & 1] });
    }

    [TheoryNeeding("ghdl")]
    [MemberData(nameof(Seeds))]
    public void BothEntitiesFollowTheStepperOnEveryClock(int seed)
    {
        var circuit = new RandomCircuit(100 + seed);
        Design design = circuit.Design;
        ModuleOptions options = circuit.Options;
        var names = new PortNames(options);
        var random = new Random(seed);
        Compare(names.Module, VhdlFiles.Entity(design, options), design.ModuleFor(options.Protocol, names).Netlist);
        Compare(names.StreamCore, VhdlFiles.StreamCore(design, options), Models.StreamCore(design.SteadyState!, names));

        void Compare(string entity, string vhdl, Netlist netlist)
        {
            // Starts are rare enough for some evaluations to end.
            int[][] clocks = Arrays.Of(150, clock => netlist.Inputs.Select(port => port.Name == Handshake.Start
                ? clock % (design.Circuit.Clocks + 3) == 1 || random.Next(200) == 0 ? 1 : 0
                : random.Next(1 << port.Bits)).ToArray());
            var stepper = new Stepper(netlist);
            string[] expected = Array.ConvertAll(clocks, inputs =>
            {
                stepper.Apply(inputs);
                string outputs = string.Concat(netlist.Outputs.Zip(stepper.Outputs, Ghdl.Bits));
                stepper.Step();
                return outputs;
            });
            Assert.Equal(expected, Ghdl.Trace(entity, vhdl, netlist, options.Reset, clocks));
        }
    }

    [TheoryNeeding("ghdl")]
    [InlineData(0, "result_o <= std_logic_vector\\(", "$0not ", "gave result_o")]
    [InlineData(0, "done_o <= done_q", "done_o <= '0'", "is not done")]
    [InlineData(1, "m_axis_tdata <= ", "$0not ", "gave")]
    [InlineData(1, "m_axis_tlast <= ", "$0not ", "has the wrong tlast")]
    [InlineData(1, "room <= .*;", "room <= '1';", "was withdrawn")]
    [InlineData(1, "m_axis_tvalid <= .*;", "m_axis_tvalid <= '0';", "is not on time")]
    [InlineData(1, "start <= (.*);", "start <= '0' when now > 7 us else $1;", "never came")]
    public void TheTestBenchFindsAFault(int protocol, string pattern, string fault, string message)
    {
        RandomCircuit random = Enumerable.Range(0, 100).Select(round => new RandomCircuit(4 + (7 * round), inputs: 1))
            .First(made => made.Circuit.Results is [{ HasFormat: false }]);
        ModuleOptions options = random.Options with { Protocol = Protocol.All[protocol] };
        string[] files = [.. VhdlFiles.Language.Files.Select(file => file.Write(random.Design, options))];
        ProgramResult result = Ghdl.Run("C_FSmurf_tb", Regex.Replace(files[0], pattern, fault), files[2]);
        Assert.NotEqual(0, result.ExitCode);
        Assert.Matches($@"FAIL: vector \d+ {message}", result.Text);
    }

    [TheoryNeeding("ghdl")]
    [InlineData("Signal", "Signal_smurf")]
    [InlineData("Resize", "Resize_smurf")]
    [InlineData("X0_I", "X0_I_smurf")]
    [InlineData("Load", "Load")]
    [InlineData("Level", "Level")]
    [InlineData("_a__b_", "a_b_[0-9a-f]+")]
    public void AnEntityKeepsItsNameIfItCan(string name, string entity)
    {
        var random = new RandomCircuit(0, inputs: 1);
        ModuleOptions options = random.Options with { QualifiedName = [name] };
        string vhdl = VhdlFiles.Entity(random.Design, options);
        Assert.Matches($"\nentity {entity} is\n", vhdl);
        Ghdl.Synthesise(VhdlNames.For(options).Module, vhdl);
    }

    [Theory]
    [InlineData(false, "rst_ni", "ACTIVE_LOW")]
    [InlineData(true, "rst_i", "ACTIVE_HIGH")]
    public void AStreamModuleTellsVivadoItsClockAndReset(bool isHigh, string port, string polarity)
    {
        var random = new RandomCircuit(0, inputs: 1);
        ModuleOptions options = random.Options with { Protocol = Protocol.AxiStream, Reset = new(false, isHigh) };
        string buses = $"\"ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET {port}\"";
        string vhdl = VhdlFiles.Entity(random.Design, options);
        string verilog = VerilogFiles.Module(random.Design, options);

        Assert.Contains($"attribute X_INTERFACE_PARAMETER of clk_i : signal is {buses};", vhdl);
        Assert.Contains($"attribute X_INTERFACE_PARAMETER of {port} : signal is \"POLARITY {polarity}\";", vhdl);
        Assert.Contains($"(* X_INTERFACE_PARAMETER = {buses} *)\n  input  wire clk_i,", verilog);
        Assert.Contains($"(* X_INTERFACE_PARAMETER = \"POLARITY {polarity}\" *)\n  input  wire {port},", verilog);
    }

    [Fact]
    public void PortsKeepTheirNamesIfTheyCan()
    {
        PortNames names = VhdlNames.For(new ModuleOptions(
            ["F"], ["_x", "x", "X", "CLK", "signal", "_", "_1", "a__b_"], ["y_", "y", "Y", "_", ""], "", ""));
        Assert.Equal(["x_in_i", "x_i", "X_in_in_i", "CLK_in_i", "signal_i", "n_i", "n1_i", "a_b_i"], names.Inputs);
        Assert.Equal(
            ["result_y_out_o", "result_y_o", "result_Y_out_out_o", "result_o", "result_item5_o"], names.Results);
    }
}
