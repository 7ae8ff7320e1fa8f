using SmurfGen.Core.Backends;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Tests;

/// <summary>Defaults, names and warnings that a user does not have to think about.</summary>
public sealed class SurpriseTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("sin(x)", 32)]
    [InlineData("x*y + x^2", 8)]
    public void MoreClocksNeverCostThresholdBits(string formula, int segments)
    {
        var request = new Request(formula) { Coding = Coding.Binary, Segments = [new(null, segments)] };
        Subject[] subjects = [.. ((int[])[12, 17, 24]).Select(n => Shell.Load(request with { StreamLength = n }))];

        Assert.Equal([12, 17, 24], subjects.Select(subject => subject.Circuit.Clocks));
        Assert.All(subjects, subject =>
            Assert.InRange(subject.Design.Accuracy.MeanError, 0, 1.02 * subjects[0].Design.Accuracy.MeanError));
    }

    [Fact]
    public void ATargetThatFewClocksMeetIsMetInMany() => Assert.Equal(24, Shell.Load(new Request("sin(x)")
    {
        Coding = Coding.Binary,
        StreamLength = 24,
        TargetMeanError = new(2e-4),
    }).Circuit.Clocks);

    [Theory]
    [InlineData("sign(x)", "s4", "s2", -8, new[] { -1, -1, -1, -1, -1, -1, -1, -1, 0, 1, 1, 1, 1, 1, 1, 1 })]
    [InlineData("x == 77", "u8", "u1", 75, new[] { 0, 0, 1, 0, 0 })]
    [InlineData("floor(x / 3)", "u3", "u8", 0, new[] { 0, 0, 0, 1, 1, 1, 2, 2 })]
    [InlineData("0*x + 3", "u4", "u8", 0, new[] { 3, 3 })]
    [InlineData("5.2 + x/100", "u4", "u8", 14, new[] { 5, 5 })]
    public void AResultOfFewCodesIsRightByDefault(string formula, string input, string output, int first, int[] results)
    {
        Func<int[], int[]> model = Shell.Load(Formatted(formula, input, output)).Circuit.NewPointModel();

        Assert.Equal(results, Enumerable.Range(first, results.Length).Select(raw => model([raw])[0]));
    }

    [Fact]
    public void AComparisonOfTwoInputsIsNoConstant() => Assert.InRange(
        Shell.Load(Formatted("x > y^2/16", "u4", "u1")).Design.Accuracy.MeanError, 0, 0.02);

    [Fact]
    public async Task AResultBelowOneCodeIsWarnedOf() =>
        Assert.Contains(
            "may ignore its inputs", (await Build("x/100", "--format", "u4", "--output-format", "u4")).Error);

    [Fact]
    public async Task OnlyWhoeverHasChainsHearsOfAPoorStreamCore()
    {
        string[] table = ["sin(6x)", "--coding", "binary", "--stream-length", "1"];

        Assert.DoesNotContain("stream core", (await Build(table)).Error);
        Assert.Contains("stream core", (await Build([.. table, "--states", "4"])).Error);
    }

    [Theory]
    [InlineData("lambda", "lambda_smurf.py", "lambda.h")]
    [InlineData("numpy", "numpy_smurf.py", "numpy.h")]
    [InlineData("random", "random_smurf.py", "random.h")]
    [InlineData("Stdint", "Stdint.py", "Stdint_smurf.h")]
    [InlineData("math", "math_smurf.py", "math_smurf.h")]
    public async Task AModelsFileHidesNothing(string name, string python, string c)
    {
        await Build("x", "--name", name, "--stream-length", "16", "--emit", "python,c,verilog");

        Assert.All([python, c, name + ".v"], file => Assert.Contains(name, folder.Read(file)));
    }

    [TheoryNeeding("sh")]
    [InlineData("Größe.csv")]
    [InlineData("-x² // 2 /* 50% */ `a` \\ $b 'c'\n\t(*)")]
    [InlineData("x ** 2 + \"y\"")]
    public void AShellGetsEveryArgumentBackFromAHeader(string word)
    {
        string command = Facts.Preamble("", new([], [], [], "", $"printf %s {ShellWords.Of(word)}"))
            .Single(line => line.Contains("printf %s"));

        Assert.Equal(word, Programs.Run(folder.Path, "sh", "-c", command["  | ".Length..]).Output);
    }

    private static Request Formatted(string formula, string input, string output) => new(formula)
    {
        Formats = [new(null, FixedFormat.Parse(input)!)],
        OutputFormats = [new(null, FixedFormat.Parse(output)!)],
        MaxClocks = 1,
    };

    private async Task<ProgramResult> Build(params string[] words) =>
        (await Shell.RunAsync(["build", .. words, "--out", folder.Path])).Succeeded();
}
