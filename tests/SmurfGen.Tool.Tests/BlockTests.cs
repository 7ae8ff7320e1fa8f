using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace SmurfGen.Tool.Tests;

public class BlockTests
{
    [Fact]
    public async Task AFormulaOfManyInputsIsSavedAndItsBlocksAreDrawn()
    {
        using var folder = new TempFolder();
        string formula = $"abs(x1 - x2)/2 + ({string.Join(" + ", Enumerable.Range(3, 9).Select(i => $"x{i}"))})/32";
        JsonNode circuit = (await Shell.JsonAsync(
            "build", formula, "--format", "u8", "--output-format", "u8", "--rounding", "faithful", "--max-clocks", "1",
            "--emit", "verilog,design", "--out", folder.Path))["circuits"]![0]!;
        (await Shell.RunAsync("report", Path.Combine(folder.Path, "smurf.design.json"), "--out", folder.Path))
            .Succeeded();
        JsonNode[] blocks = [.. circuit["blocks"]!.AsArray()!];
        XElement drawing = XElement.Parse(Regex.Match(folder.Read("smurf.html"), "(?s)<svg.*?</svg>").Value);

        Assert.Equal(
            Enumerable.Range(1, 11).Select(i => $"x{i}"),
            circuit["inputs"]!.AsArray().Select(input => (string?)input!["name"]));
        Assert.True((bool)circuit["maxErrorIsBound"]!);
        Assert.Equal(1, blocks.Sum(block => (double)block["errorShare"]!), 0.01);
        Assert.InRange(blocks.Sum(block => (double)block["areaShare"]!), 0.8, 1);
        Assert.Equal(11 + blocks.Length + 1, drawing.Elements("g").Count());
        Assert.All(blocks, block =>
        {
            Assert.Contains($"{block["name"]}{block["formats"]![0]}; no clockarea ", drawing.Value);
            Assert.Contains($"// {block["name"]}, as {block["formats"]![0]}: ", folder.Read("smurf.v"));
        });
        Assert.Contains("as a bound from the blocks shows", folder.Read("smurf.html"));
    }
}
