using System.Text.RegularExpressions;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Emit;

namespace SmurfGen.Tests.Hardware;

/// <summary>How tables and a serial circuit's bits read in software.</summary>
public class PrintedTableTests
{
    // Five thresholds along x, in three rows along y.
    private static readonly Design Serial = RandomCircuit.Unmeasured(Circuit.Of(new FittedBlock(
        [new ScaledInput(Interval.Unit), new ScaledInput(Interval.Unit)],
        new SerialDatapath([new Split(2, 5), new Split(1, 6)], Places: 6, 0, EntryBits: 8, 0, 0),
        [new Output([.. Enumerable.Range(101, 15)], new ScaledResult(0, 1))])));

    public static TheoryData<int> Seeds => RandomExample.Seeds(4 * RandomCircuit.Kinds);

    [Theory]
    [InlineData("c")]
    [InlineData("python")]
    [InlineData("C#")]
    public void RowsFollowTheTablesShapeAndBitsAreIndexed(string language)
    {
        string text = Print(Serial, language);
        Assert.Matches(@"\n +101, 102, 103, 104, 105,\n +106, 107, 108, 109, 110,\n +111, 112, 113, 114, 115,\n", text);
        Assert.Matches(@"segment0_up = \((this\.)?in0_i >> segment0_up_place\) & 1", text);
        Assert.Single(Regex.Matches(text, @"\b113\b"));
    }

    [Theory]
    [InlineData(new[] { 33, 2 }, new[] { 16, 16, 1, 16, 16, 1 })]
    [InlineData(new[] { 2, 2, 2, 2 }, new[] { 8, 8 })]
    [InlineData(new[] { 1, 17 }, new[] { 17 })]
    public void ALongRowTakesLinesOfItsOwnAndShortRowsShareOne(int[] sides, int[] lengths) => Assert.Equal(
        lengths, CodeWriter.Rows(Enumerable.Repeat("7", lengths.Sum()), sides).Select(line => line.Count('7')));

    /// <summary>Only the tables on a step counter's states may stand beside the thresholds.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void CSharpStoresEachTableOnce(int seed) => Assert.All(
        Regex.Matches(Print(new RandomCircuit(seed).Design, "C#"), @"int\[\] (\w+) ="),
        array => Assert.Matches(
            @"^(Thresholds|CoreThresholds|early_table|segment\d_up_place_table)$", array.Groups[1].Value));

    private static string Print(Design design, string language)
    {
        var options = RandomCircuit.Names(design.Circuit, new Random(0));
        return language == "C#"
            ? ClassWriter.Write(Probe.Declare(options) with { Languages = [] }, design)
            : OutputLanguages.All.Single(known => known.Name == language).Files[0].Write(design, options);
    }
}
