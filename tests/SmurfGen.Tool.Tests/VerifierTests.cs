using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SmurfGen.Tool.Tests;

/// <summary>What the tool says of a figure, of a saved design whose method has changed, and of a refusal.</summary>
public sealed class VerifierTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("p[0] == 0x48 && p[1] == 0x20 && p[2] == 0xFF && p[3] == 0x10")]
    [InlineData("p[0] == 0x47 && p[1] == 0x1F && p[2] == 0xFF && p[3] == 0x10 && p[4] != 9")]
    [InlineData("p[0] > 255")]
    public async Task AnEditToARareBranchIsDrift(string edited)
    {
        string design = await SaveAsync();

        Assert.Contains("SMURF028", (await BuildAsync(design, Source(edited))).Error);
    }

    [Fact]
    public async Task OnlyTheSameProgramKeepsItsBound()
    {
        string design = await SaveAsync();
        string renamed = (await BuildAsync(design, Source("p[0] == 71 && p[1] == 31 && p[2] == 255 && p[3] == 16")))
            .Succeeded().Output;
        string reordered = (await BuildAsync(design, Source("p[1] == 31 && p[0] == 71 && p[2] == 255 && p[3] == 16")))
            .Succeeded().Output;

        Assert.Contains("Every result is faithful and exact, as a bound from the blocks shows.", renamed);
        Assert.Contains("only sampled", reordered);
        Assert.All(
            (string[])[reordered, folder.Read("M_FSmurf.v").Split("module")[0]],
            text => Assert.DoesNotMatch("(?i)every (result|input)|a bound", text));
    }

    [Fact]
    public async Task ABoundFromBeforeTheVerifierIsNotRepeated()
    {
        string design = Path.Combine(Programs.RepositoryRoot, "tests/SmurfGen.Tests/Saving/Version2/sobel.design.json");
        JsonNode circuit = JsonNode.Parse((await BuildAsync(design, "--json")).Succeeded().Output)!["circuits"]![0]!;

        Assert.Equal("bounded", (string?)JsonNode.Parse(File.ReadAllText(design))!["errors"]!["coverage"]);
        Assert.Equal((false, false), ((bool)circuit["maxErrorIsBound"]!, (bool)circuit["maxErrorIsExhaustive"]!));
    }

    [Fact, Trait("Speed", "Slow")]
    public async Task AFormulasRefusalQuotesTheExpressionAndItsAdviceBuilds()
    {
        string[] common = ["sin(a+b+c+d+f+g+h)", "--format", "s2.18", "--output-format", "s2.20", "--max-clocks", "1"];
        string error = (await BuildAsync(common)).Error;
        Match advice = Regex.Match(error, @"Use (--target-\w+-error) ([\d.]+)");

        Assert.Contains("this is a curve, which can have at most 16 bits of argument", error);
        Assert.Contains("The expression is: sin(a + b + c", error);
        Assert.DoesNotContain("method", error);
        (await BuildAsync([.. common, advice.Groups[1].Value, advice.Groups[2].Value])).Succeeded();
    }

    [Fact]
    public async Task ARoundingsTieIsNamedAndOneCodeIsAdvised()
    {
        string error = (await BuildAsync(
            "floor(0.1*a + 0.1*b + 0.1*c + 0.1*d + 0.1*f + 0.1*g + 0.1*h)",
            "--format", "u8", "--output-format", "u8", "--rounding", "nearest", "--max-clocks", "1")).Error;

        Assert.Contains("this rounding has ties", error);
        Assert.Contains("Use --target-max-error 1 in place of --rounding", error);
        Assert.DoesNotContain("jump", error);
    }

    [Fact]
    public async Task TheSummarySaysThatBlocksWereSearched() => Assert.Contains(
        "search: one-clock tables and circuits of several blocks",
        (await BuildAsync("max(a, b)", "--format", "u4", "--output-format", "u4", "--max-clocks", "1"))
            .Succeeded().Output);

    private Task<ProgramResult> BuildAsync(params string[] arguments) =>
        Shell.RunAsync(["build", .. arguments, "--out", folder.Path]);

    private string Source(string test) => folder.Write("M.cs", $$"""
        using System;
        using SmurfGen;

        static partial class M
        {
            [SmurfApprox]
            public static byte F([SmurfLength(8)] ReadOnlySpan<byte> p) => {{test}} ? (byte)255 : (byte)0;
        }
        """);

    private async Task<string> SaveAsync()
    {
        (await BuildAsync(Source("p[0] == 0x47 && p[1] == 0x1F && p[2] == 0xFF && p[3] == 0x10"), "--emit", "design"))
            .Succeeded();
        return Path.Combine(folder.Path, "M_FSmurf.design.json");
    }
}
