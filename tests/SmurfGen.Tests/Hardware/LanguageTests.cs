using SmurfGen.Build;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Lowering;

namespace SmurfGen.Tests.Hardware;

/// <summary>What holds in every language.</summary>
public class LanguageTests
{
    private static readonly (string Module, string[] Inputs, string[] Outputs, string Text)[] Awkward =
    [
        ("entity", ["x", "X", "_x", "x_"], ["y", "Y", "_"], "coding: rot13\n# -*- coding: utf-16 -*-\nx ??/\ny ???/"),
        ("int", ["lambda", "lambda_i", "None", "int"], ["in", "IN"], "\"\"\" ''' \\N{x} \\u12 \\\n*/ /* \\ \nend"),
        ("__", ["_evaluate", "in0", "results", "raw"], ["a__b", "a_b"], "a\rb\fc\vd\0e\u001af\u2028g\u202e\ud800"),
        ("θ", ["errno", "linux", "CLK", "__debug__"], ["", "ITEM1"], "pragma translate_off\n-- rtl_synthesis off"),
    ];

    private static IEnumerable<ModelCalls> AwkwardModels => Awkward.Select(names =>
    {
        RandomCircuit random = Enumerable.Range(0, 999).Select(round => new RandomCircuit(4 + (7 * round), inputs: 4))
            .First(made => made.Circuit.Results.Count == names.Outputs.Length && made.Circuit.Clocks <= 4);
        var options = new ModuleOptions([names.Module], [.. names.Inputs], [.. names.Outputs], names.Text, names.Text);
        return new ModelCalls(random.Design, options, RandomCircuit.RawInputs(random.Circuit, 4), []);
    });

    [FactNeeding("ghdl")]
    public void AwkwardNamesAndTextStaySoInVhdl() => Assert.All(AwkwardModels, (model, index) =>
        Ghdl.AssertWorks(model.Design, model.Options with { Protocol = Protocol.All[index % 2] }));

    [FactNeeding("gcc", "g++", SoftwareModels.Python)]
    public void AwkwardNamesAndTextStaySoInCAndPython()
    {
        ModelCalls[] models = [.. AwkwardModels];
        string[] expected =
            [.. models.SelectMany(m => RandomCircuit.Stepped(m.Design.Circuit, m.Raw).Select(SoftwareModels.Line))];
        Assert.Equal(expected, SoftwareModels.RunC(models, "gcc", "-std=c99"));
        Assert.Equal(expected, SoftwareModels.RunC(models, "g++"));
        Assert.Equal(expected, SoftwareModels.RunPython(models, arrays: false));
    }

    [Fact]
    public void TheBuildFindsEveryFileThatAnAttributeAsksFor()
    {
        string methods = string.Concat(OutputLanguages.All.Select((language, index) =>
            $"[SmurfApprox({language.Setting} = true, StreamLength = 16)] static double F{index}(double x) => x;"));
        using var folder = new TempFolder();
        string assembly = Path.Combine(folder.Path, "user.dll");
        using (FileStream stream = File.Create(assembly))
        {
            Assert.True(new UserProject(UserProject.Class(methods)).Output.Emit(stream).Success);
        }

        Assert.Equal(
            OutputLanguages.All.SelectMany((language, i) => language.Files.Select(file => $"C_F{i}Smurf{file.Ending}"))
                .Order(),
            FileConstants.Read(assembly).Select(file => file.FileName).Order());
    }
}
