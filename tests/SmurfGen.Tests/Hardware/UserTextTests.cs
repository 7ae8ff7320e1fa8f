using System.Reflection;
using System.Text.RegularExpressions;

namespace SmurfGen.Tests.Hardware;

/// <summary>Users' names and source text stay names and text in Verilog.</summary>
public class UserTextTests
{
    private const string Approx = "[SmurfApprox(Verilog = true, StreamLength = 16, States = 2)]";

    [TheoryNeeding("iverilog", "verilator", "yosys")]
    [InlineData("double F(double clk, double start, double rst_n, double random) => clk + start + rst_n + random;")]
    [InlineData("double F(double module, double wire, double @int) => module + wire + @int;")]
    [InlineData("double Größe(double θ, double u03b8, double 输入) => θ + u03b8 + 输入;")]
    [InlineData("double F(double clk, double clk_in, double x, double X) => clk + clk_in + x + X;")]
    [InlineData(
        "(double one, double, double item2) F(double out_one, double source) => (out_one, source, 1 - source);")]
    [InlineData(
        "double F(double x) => x < 2 ? x : throw new Exception(\"*/ endmodule /* (* keep *) `define A \\\\\");")]
    [InlineData(
        "double F(double x) => x < 2 ? x : throw new Exception(@\"\n// synthesis translate_off\rsynopsys translate_off\u2028endmodule\\\n\");")]
    [InlineData(
        "double F(double x) => x < 2 ? x : throw new Exception(@\"\nverilator lint_off WIDTH\n/* verilator public */ \"\"\");")]
    public void AwkwardMethodsGiveCleanWorkingModules(string method)
    {
        Dictionary<string, string> verilog =
            Assert.Single(Modules(UserProject.Class($"{Approx} public static {method}")));
        RtlTests.AssertClean(verilog["VerilogModule"], verilog["Verilog"]);
        RtlTests.AssertClean(verilog["VerilogModule"] + "_core", verilog["VerilogStreamCore"]);
        Assert.StartsWith("PASS", Icarus.Run(verilog["VerilogTestbench"], verilog["Verilog"]).Text);
        Assert.All(
            verilog.Values,
            text => Assert.DoesNotMatch(@"[^\n -~]|/\*|\(\*|translate_off|lint_off(?! TIMESCALEMOD\n)", text));
    }

    [FactNeeding("iverilog")]
    public void ModulesWithLikeNamesShareOneCompilation()
    {
        string[] classes = ["A.B_C.F", "A_B.C.F", "A.B.F", "A.B.f", "A.B.F_tb", "A.B.F_core", "X.B.F"];
        List<Dictionary<string, string>> modules = Modules(string.Concat(classes.Select(name => name.Split('.'))
            .Select((parts, i) => $$"""
            namespace {{parts[0]}}
            {
                static partial class {{parts[1]}}
                {
                    {{Approx.Replace(")]", $", Name = \"{parts[2]}\")]")}} static double M{{i}}(double x) => x;
                }
            }
            """)));
        Assert.Equal(classes.Length, modules.Count);
        ProgramResult result = Icarus.Run(
            [.. modules.SelectMany(m => m.Where(pair => pair.Key != "VerilogModule").Select(pair => pair.Value))]);
        Assert.Matches(new Regex("^PASS"), result.Text);
    }

    private static List<Dictionary<string, string>> Modules(string source) =>
    [
        .. new UserProject(source).Load().GetTypes()
            .Where(type => type.GetField("Verilog") is not null)
            .Select(type => type.GetFields(BindingFlags.Public | BindingFlags.Static)
                .Where(field => field.FieldType == typeof(string))
                .ToDictionary(field => field.Name, field => (string)field.GetRawConstantValue()!)),
    ];
}
