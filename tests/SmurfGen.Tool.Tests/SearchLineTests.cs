namespace SmurfGen.Tool.Tests;

public sealed class SearchLineTests : IDisposable
{
    private const string Wider = "; --minimize area also tries smaller, faster kinds";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--stream-length 16", "none, since there is no target")]
    [InlineData(
        "--output-format u0.4 --stream-length 16",
        "none, since there is no target and the shape is set by --stream-length")]
    [InlineData("--target-mean-error 5%", "the paper's machine, for the least area × clocks" + Wider)]
    [InlineData("--target-mean-error 5% --format u0.4", "every kind of circuit, for the least area")]
    [InlineData(
        "--target-mean-error 5% --format u0.4 --threshold-bits 4",
        "the paper's machine, for the least area × clocks; narrowed by --threshold-bits" + Wider)]
    [InlineData(
        "--target-mean-error 5% --minimize area-clocks --coding unary --max-clocks 8",
        "unary segments, for the least area × clocks; narrowed by --coding and --max-clocks")]
    [InlineData(
        "--target-mean-error 5% --max-clocks 2",
        "binary coding, one-clock tables, for the least area; narrowed by --max-clocks, "
            + "within which the paper's machine cannot meet the target")]
    public async Task TheSummarySaysWhatWasSearchedAndWhatNarrowedIt(string flags, string line) => Assert.Contains(
        $"  search: {line}{Environment.NewLine}",
        (await Shell.RunAsync(["build", "x^2", "--out", folder.Path, .. flags.Split(' ')])).Succeeded().Output);
}
