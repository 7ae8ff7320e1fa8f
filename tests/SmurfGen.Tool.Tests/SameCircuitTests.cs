using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SmurfGen.Core.Driver;
using SmurfGen.Generator;

namespace SmurfGen.Tool.Tests;

/// <summary>The tool against the source generator, run as a project would run it.</summary>
public class SameCircuitTests
{
    private const string Plain = "[SmurfApprox] public static double F(double x, double y) => Math.Exp(-x) * y;";

    private static readonly (string Constant, string Ending)[] Files =
        [("Verilog", ".v"), ("VerilogStreamCore", "_core.v"), ("VerilogTestbench", "_tb.v")];

    [Fact]
    public async Task AFileGivesTheGeneratorsTextButForHowToRegenerateIt()
    {
        const string Method = """
            [SmurfApprox(StreamLength = 32, Verilog = true)]
            public static (float Low, double High) F([SmurfRange(-1, 2)] float x) => (MathF.Tanh(x), Cube(x) / 8);
            static double Cube(double x) => Enumerable.Range(0, 3).Aggregate(1.0, (product, _) => product * x);
            """;
        using var folder = new TempFolder();
        (await Shell.RunAsync("build", folder.Write("M.cs", InClass(Method)), "--out", folder.Path)).Succeeded();

        Assert.Equal(
            Generated(Method).Select(WithoutCommand),
            Files.Select(file => WithoutCommand(folder.Read("M_FSmurf" + file.Ending))));

        static string WithoutCommand(string text) => Regex.Replace(text, "(?<=// To regenerate\n).*", "");
    }

    [Theory]
    [InlineData(
        "--stream-length 32 --states 3 --gate sigma-delta --threshold-bits 4 --async-reset",
        "[SmurfApprox(Verilog = true, StreamLength = 32, States = 3, Gate = SmurfGate.SigmaDelta, ThresholdBits = 4,"
            + " AsyncReset = true)]",
        "double x, double y")]
    [InlineData(
        "--stream-length 16 --range -1:1 --range y=0:pi/2 --states y=3,2 --output-range 0:sqrt(4)",
        "[SmurfApprox(Verilog = true, StreamLength = 16)] [return: SmurfRange(0, 2)]",
        "[SmurfRange(-1, 1)] double x, [SmurfRange(0, Math.PI / 2), SmurfStates(3, 2)] double y")]
    [InlineData(
        "--target-mean-error 0.04 --target-max-error 0.2",
        "[SmurfApprox(Verilog = true, TargetMeanError = 0.04, TargetMaxError = 0.2)]",
        "double x, double y")]
    public async Task FlagsDoWhatAttributesDo(string flags, string attributes, string parameters)
    {
        string[] expected = Generated($"{attributes} public static double F({parameters}) => Math.Exp(-x) * y;");
        using var folder = new TempFolder();
        string file = folder.Write("M.cs", InClass(Plain));
        foreach (string[] source in (string[][])[[file], ["exp(-x) y", "--name", "M_FSmurf"]])
        {
            (await Shell.RunAsync(["build", .. source, .. flags.Split(' '), "--out", folder.Path])).Succeeded();
            Assert.Equal(expected.Select(Circuit), Files.Select(f => Circuit(folder.Read("M_FSmurf" + f.Ending))));
        }
    }

    [Fact]
    public async Task FlagsReplaceAttributes()
    {
        const string Written = """
            [SmurfGen.SmurfApproxAttribute(StreamLength = 4096, AsyncReset = true, Verilog = false)]
            [return: SmurfRange(0, 9)]
            public static double F([SmurfRange(5, 6)][SmurfStates(8, 8)] double x) => x * x;
            """;
        const string Meant = """
            [SmurfApprox(StreamLength = 16, Verilog = true, Name = "G")] [return: SmurfRange(0, 4)]
            public static double F([SmurfRange(1, 2), SmurfStates(3)] double x) => x * x;
            """;
        const string Flags =
            "--stream-length 16 --async-reset false --output-range 0:4 --range 1:2 --states 3 --name G";
        using var folder = new TempFolder();
        string file = folder.Write("M.cs", InClass(Written));
        (await Shell.RunAsync(["build", file, .. Flags.Split(' '), "-o", folder.Path])).Succeeded();

        Assert.Equal(Circuit(Generated(Meant)[0]), Circuit(folder.Read("M_G.v")));
    }

    [Fact]
    public async Task EverySettingHasAFlag()
    {
        string help = (await Shell.RunAsync("build", "--help")).Succeeded().Output;

        // Languages are named to --emit, a relative target has a percent sign, and a design is an argument.
        string[] elsewhere =
        [
            .. OutputLanguages.All.Select(language => language.Setting),
            nameof(SmurfApproxAttribute.RelativeTargets),
            nameof(SmurfApproxAttribute.Design),
        ];
        IEnumerable<string> flags = typeof(SmurfApproxAttribute).GetProperties()
            .Where(property => property.CanWrite && !elsewhere.Contains(property.Name))
            .Select(property => "-" + Regex.Replace(property.Name, "[A-Z]", "-$0").ToLowerInvariant());
        Assert.All(flags, flag => Assert.Contains(flag + " ", help));
    }

    private static string InClass(string members) =>
        $"using System;\nusing System.Linq;\nusing SmurfGen;\npublic static partial class M\n{{\n{members}\n}}\n";

    /// <summary>All but the header's quotation of the user's text.</summary>
    private static string Circuit(string verilog) => Regex.Replace(verilog, @"//   \|.*\n", "");

    private static string[] Generated(string members)
    {
        var project = CSharpCompilation.Create(
            "Project",
            [CSharpSyntaxTree.ParseText(InClass(members))],
            [
                .. Basic.Reference.Assemblies.Net100.References.All,
                MetadataReference.CreateFromFile(typeof(SmurfApproxAttribute).Assembly.Location),
            ],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        CSharpGeneratorDriver.Create(new SmurfGenerator())
            .RunGeneratorsAndUpdateCompilation(project, out var built, out _);
        INamedTypeSymbol generated = built.GetTypeByMetadataName("M")!.GetTypeMembers().Single();
        return [.. Files.Select(f => (string)((IFieldSymbol)generated.GetMembers(f.Constant).Single()).ConstantValue!)];
    }
}
