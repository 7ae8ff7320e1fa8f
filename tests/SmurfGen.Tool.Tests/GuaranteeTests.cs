using System.Text.Json.Nodes;

namespace SmurfGen.Tool.Tests;

public sealed class GuaranteeTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string[] Saved => ["build", Path.Combine(folder.Path, "smurf.design.json"), "--out", folder.Path];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task GuaranteesReachTheJsonTheHeaderAndTheSavedDesign()
    {
        JsonNode built = (await Shell.JsonAsync(
        [
            "build", "x*x/4", "--format", "u4", "--output-format", "u4", "--wraps", "--rounding", "nearest",
            "--monotonic", "--max-clocks", "1", "--emit", "verilog,design", "--out", folder.Path,
        ]))["circuits"]![0]!;
        JsonNode again = (await Shell.JsonAsync([.. Saved, "--monotonic"]))["circuits"]![0]!;

        // Every odd square is one above a multiple of four, so half of the results are a quarter of a code low.
        Assert.All((JsonNode[])[built, again], circuit => Assert.Equal(
            ("nearest", true, -0.125, 0, true),
            ((string?)circuit["rounding"], (bool)circuit["monotonic"]!, (double)circuit["outputs"]![0]!["bias"]!,
                (int)circuit["outputs"]![0]!["reversals"]!, (bool)circuit["outputs"]![0]!["wraps"]!)));
        Assert.Contains("bias -0.125 = -0.125 codes, reversals 0 in 15 steps", folder.Read("smurf.v"));
        Assert.Contains("Every result is the nearest code, as checked on every input code.", folder.Read("smurf.v"));
    }

    [Fact]
    public async Task ASavedDesignIsHeldToAGuaranteeThatItLacks()
    {
        string[] flags = "--stream-length 16 --format u0.4 --output-format u0.8 --emit design".Split(' ');
        (await Shell.RunAsync(["build", "x^2", .. flags, "--out", folder.Path])).Succeeded();

        Assert.Contains(
            "--rounding cannot be checked without the function",
            (await Shell.RunAsync([.. Saved, "--rounding", "faithful"])).Error);
        Assert.Contains(
            "does not keep to --rounding", (await Shell.RunAsync([.. Saved, "x^2", "--rounding", "faithful"])).Error);
        Assert.Contains("the saved design saturates", (await Shell.RunAsync([.. Saved, "--wraps"])).Error);
    }
}
