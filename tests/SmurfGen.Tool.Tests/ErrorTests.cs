using System.Text.Json.Nodes;

namespace SmurfGen.Tool.Tests;

public class ErrorTests
{
    [Theory]
    [InlineData("make x", 2, "not a command")]
    [InlineData("build", 2, "Give a formula")]
    [InlineData("build x + y", 2, "in quotes")]
    [InlineData("build x --stats 4", 2, "no option '--stats'")]
    [InlineData("build x --gate theta --gate theta", 2, "--gate")]
    [InlineData("build x --states four", 2, "whole number")]
    [InlineData("build x --states 17", 2, "--states is 17. Use 2 to 16")]
    [InlineData("build x --states x=4,1", 2, "--states of 'x' is 1")]
    [InlineData("build x --stream-length 100", 2, "--stream-length is 100. Use a power of two")]
    [InlineData("build x --stream-length 16 --threshold-bits 8", 2, "--gate sigma-delta")]
    [InlineData("build x --gate and", 2, "theta or sigma-delta")]
    [InlineData("build x --range y=0:1", 2, "The inputs are: x")]
    [InlineData("build x --range x=0..1", 2, "min:max")]
    [InlineData("build x --range 0:1,5", 2, "'1,5'")]
    [InlineData("build x --range 0:1/0", 2, "finite")]
    [InlineData("build x --range 1:0", 2, "lower end first")]
    [InlineData("build x --range 0:1 --range 0:2", 2, "twice")]
    [InlineData("build x --target-mean-error 0", 2, "positive")]
    [InlineData("build x --minimize area", 2, "Set --target-mean-error or --target-max-error")]
    [InlineData("build x --segments 5", 2, "such as 4")]
    [InlineData("build x --coding binary --gate theta", 2, "--coding unary")]
    [InlineData("build x --name a/b", 2, "--name")]
    [InlineData("build x --method F", 2, ".cs files only")]
    [InlineData("build a*b*c*d --states 8", 2, "--states 5")]
    [InlineData("build 1+pi", 1, "no input")]
    [InlineData("build a+b+c+d+f+g+h", 1, "1 to 6 inputs")]
    [InlineData("build log(x)", 1, "at x = 0. Narrow the domain with --range")]
    [InlineData("build none.cs", 1, "no file 'none.cs'")]
    [InlineData("compare x --liberty none.lib", 1, "no Liberty file")]
    [InlineData("compare x --clock-mhz 50", 2, "Add --liberty")]
    [InlineData("compare x --max-address-bits 64", 2, "Use 1 to")]
    public async Task AFailureHasACauseAnExitCodeAndJson(string arguments, int exitCode, string words)
    {
        ProgramResult run = await Shell.RunAsync([.. arguments.Split(' '), "--json"]);

        Assert.Contains(words, run.Error);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(words, (string?)JsonNode.Parse(run.Output)!["diagnostics"]![0]!["message"]);
    }

    [Fact]
    public async Task ACaretPointsIntoAFormula()
    {
        string[] lines = (await Shell.RunAsync("build", "-x + * y")).Error.Split(Environment.NewLine);

        Assert.StartsWith("formula(1,6): error: ", lines[0]);
        Assert.Equal(["  -x + * y", "       ^"], lines[1..3]);
    }

    // The flags rewrite the attributes before the mistake on its line, which must not move its column.
    [Theory]
    [InlineData("[SmurfApprox] static double F(double x) => x * ▸Random.Shared.NextDouble();", "SMURF007")]
    [InlineData("[SmurfApprox(States = ▸40)] static double F(double x) => x;", "SMURF005")]
    [InlineData("[SmurfApprox] static double F(double x) => x + ▸k;", "CS0103")]
    [InlineData("[SmurfApprox] static double F(double x) => G(x); static double G(double x) => ▸k;", "CS0103")]
    [InlineData("[SmurfApprox] static double F(double x) => x + ▸;", "CS1525")]
    [InlineData("[SmurfApprox] static double F([▸SmurfRnage(0, 2)] double x) => x;", "CS0246")]
    [InlineData("[SmurfApprox] static double F(double x) => x; [▸SmurfAprox] static int G() => 0;", "CS0246")]
    [InlineData("[SmurfApprox] double ▸F(double x) => x;", "SMURF002")]
    [InlineData("void Outer() { [SmurfApprox] static double ▸F(double x) => x; }", "SMURF013")]
    public async Task AMistakeInAFileHasItsLineAndColumn(string marked, string code)
    {
        using var folder = new TempFolder();
        string file = folder.Write("M.cs", $"partial class M\n{{\n{marked.Replace("▸", "")}\n}}");
        ProgramResult run = await Shell.RunAsync(
            "build", file, "--stream-length", "16", "--range", "1:2", "--output-range", "0:9", "--out", folder.Path);

        Assert.Contains($"{file}(3,{marked.IndexOf('▸') + 1}): error {code}: ", run.Error);
        Assert.Equal(1, run.ExitCode);
        Assert.Equal([file], Directory.GetFiles(folder.Path));
    }

    [Fact]
    public async Task PathsOfTheWrongKindAreNamed()
    {
        using var folder = new TempFolder();
        string project = folder.Write("App.csproj", "<Project />");
        string empty = folder.Write("Empty.cs", "");

        Assert.Contains("not a .cs file", (await Shell.RunAsync("build", project)).Error);
        Assert.Contains("not a .cs file", (await Shell.RunAsync("build", folder.Path)).Error);
        Assert.Contains("has [SmurfApprox]", (await Shell.RunAsync("build", empty)).Error);
        Assert.Contains("is a file", (await Shell.RunAsync("build", "x", "--out", Path.Combine(project, "rtl"))).Error);
    }
}
