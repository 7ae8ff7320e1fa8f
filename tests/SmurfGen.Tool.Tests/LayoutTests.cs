using System.Text;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Data.Reading;

namespace SmurfGen.Tool.Tests;

/// <summary>Invented tables in the layouts of real instruments. A ¦ parts cells, and a / ends a line.</summary>
public sealed class LayoutTests : IDisposable
{
    private const string First = "0¦1.5/1¦2.25/2¦-3.5/";
    private const string Second = "3¦4.75/4¦5.5/5¦6.5/";
    private const string Rows = First + Second;
    private const string Body = "10¦47.25¦49.5¦52.5/20¦53.5¦55.5¦58.5/30¦58.5¦61.5¦63.5/40¦60.5¦62.5¦65.5/";

    private static readonly double[] Inputs = [0, 1, 2, 3, 4, 5];
    private static readonly double[] Results = [1.5, 2.25, -3.5, 4.75, 5.5, 6.5];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("# x¦y/# bench run two/" + Rows, "x y", 1)]
    [InlineData("x¦y/" + First + "# probe changed/" + Second, "x y", 1)]
    [InlineData("x¦y/% 5\" probe in use/" + First + "#2.5¦9.5//! again/" + Second + "# end/", "x y", 1)]
    [InlineData("Data: 1 Response (y)/b1 = 500 250 2.3E+02/b2 = 1 5 5.5E-04//x¦y/" + Rows, "x y", 5)]
    [InlineData("SOLVER Version 1.50/1 1 Speed fixed now/gain¦2.0¦2.0//x¦y/-----¦-----/" + Rows, "x y", 5)]
    [InlineData("Channels¦Points/2¦6//x¦y/" + Rows, "x y", 4)]
    [InlineData("x¦y/(s)¦(°C)/" + Rows, "x y", 1)]
    [InlineData("x¦y/Volt¦Volt/" + Rows, "x y", 1)]
    [InlineData("x¦y/[s]¦[µm]/Smp¦Smp/" + Rows, "x y", 1)]
    [InlineData("x¦y/=========/" + Rows + "=========/End of data/6 rows were written/", "x y", 1)]
    [InlineData("x¦y/" + First + "\f/x¦y/---¦---/" + Second, "x y", 1)]
    [InlineData("x¦y/[Data]/" + Rows, "x y", 1)]
    [InlineData("Weg (µm)¦Zeit [s]/" + Rows, "Weg Zeit", 1)]
    [InlineData("x¦y¦Remarks/0¦1.5¦ok/1¦2.25/2¦-3.5¦2nd try/3¦4.75¦ok/4¦5.5¦7/5¦6.5¦ok/", "x y", 1)]
    [InlineData("x¦y¦note/0¦1.5¦\"redone:/probe¦ cable¦ clip\"/1¦2.25¦ok/2¦-3.5¦ok/" + Second, "x y", 1)]
    [InlineData("x¦y/0¦1.5 # first/1¦2.25¦# odd/2¦-3.5/" + Second, "x y", 1)]
    [InlineData(
        "Day¦x¦Kind¦y/2024-01-02¦0¦a¦1.5/2024-01-02¦1¦b¦2.25/2024-01-02¦2¦a¦-3.5/2024-01-03¦3¦a¦4.75/"
            + "2024-01-03¦4¦a¦5.5/2024-01-03¦5¦c¦6.5/",
        "x y",
        1)]
    [InlineData("id¦x¦y/#1¦0¦1.5/#2¦1¦2.25/#3¦2¦-3.5/#4¦3¦4.75/#5¦4¦5.5/#6¦5¦6.5/", "x y", 1)]
    [InlineData(Rows, "column1 column2", null)]
    [InlineData("Calibration/# The left column is the input of the sensor¦ and so on/" + Rows, "column1 column2", null)]
    public void ALayoutReadsAlikeInEveryDialect(string text, string names, int? header)
    {
        foreach (string path in Dialects(text))
        {
            Measurements table = DataFile.Read(new DataRequest(path), default);

            Assert.Equal((names, header), (NamesOf(table), table.Provenance.HeaderLine));
            Assert.Equal([.. Inputs, .. Results], ValuesOf(table));
            Assert.Empty(table.Warnings);
        }
    }

    [Theory]
    [InlineData("Data:  y  x\n 1.0E0 .5E0\n 2.0D+00 7.\n", "y x", "1 2 0.5 7")]
    [InlineData("% x   Heat flow (W)\n1  2\n3  4\n", "x Heat_flow", "1 3 2 4")]
    [InlineData("# t, v\n1 2\n3 4\n", "t v", "1 3 2 4")]
    [InlineData("# t v\n1,2\n3,4\n", "t v", "1 3 2 4")]
    [InlineData("n   v(2)\n-------\n1\t2\t\n3\t4\t\n", "n v", "1 3 2 4")]
    [InlineData("v\ti\nStep Information: R=1\n0\t1.250\n1\t1.500\n", "v i", "0 1 1.25 1.5")]
    [InlineData("a,b,c\nRN,Volts,Deg C\n,Avg,Avg\n1,2,3\n4,5,7\n", "a b c", "1 4 2 5 3 7")]
    [InlineData("a b c\n1 2\t3\n4 5\t6\n", "a b c", "1 4 2 5 3 6")]
    [InlineData("| x | y |\n|---|--:|\n| 1 | 2 |\n| 3 | 4 |\n", "x y", "1 3 2 4")]
    [InlineData("X,CH1,Start,Step,\nSequence,Volt,-6e-3,1e-5\n0,2,\n1,4,\n", "X CH1", "0 1 2 4")]
    [InlineData("x-axis,1,2\nsecond,Volt,Volt\n0,2,3\n1,4,5\n", "x_axis c1 c2", "0 1 2 4 3 5")]
    [InlineData("Length,3,,1,2,\nSource,CH1,,3,4,\n,,,5,6,\n,,,7,8,\n", "column4 column5", "1 3 5 7 2 4 6 8")]
    [InlineData("1 2\t\"grey van\"\n3 4\t\"red car\"\n", "column1 column2", "1 3 2 4")]
    [InlineData("t,x1,x2,x3\n0,1,2,3\n4,5,6,7\n", "t x1 x2 x3", "0 4 1 5 2 6 3 7")]
    public void ALayoutOfOneDialectIsRead(string text, string names, string values)
    {
        Measurements table = DataFile.Read(new DataRequest(folder.Write("a.txt", text)), default);

        Assert.Equal((names, values), (NamesOf(table), string.Join(" ", ValuesOf(table))));
    }

    [Theory]
    [InlineData("x¦y/Step Information: Vg=500m  (Run: 1)/", "Step Information: Vg=2K  (Run: 2)/", 0.5, 2000)]
    [InlineData("x¦y/Vg=1¦T=25/", "Vg=2¦T=25/", 1, 2)]
    [InlineData("# Vg = -1V/x¦y/", "/# Vg = 3V/x¦y/", -1, 3)]
    public void AStepIsAnInput(string above, string between, double first, double second)
    {
        foreach (string path in Dialects(above + First + between + First))
        {
            Measurements table = DataFile.Read(new DataRequest(path), default);

            Assert.Equal("x Vg y", NamesOf(table));
            Assert.Equal([first, first, first, second, second, second], table.Inputs[1].Values);
        }
    }

    [Theory]
    [InlineData("load\\rpm¦1000¦2000¦3000/", "load rpm value")]
    [InlineData("Efficiency/load¦1000rpm¦2000rpm¦3000rpm/", "load rpm value")]
    [InlineData("load¦n=1000¦n=2000¦n=3000/", "load n value")]
    [InlineData("¦1000¦2000¦3000/", "row column value")]
    [InlineData("0¦1000¦2000¦3000/", "row column value")]
    public void AMapIsReadOnlyAsAMap(string top, string names)
    {
        foreach (string path in Dialects(top + Body))
        {
            var request = new DataRequest(path);
            Measurements map = DataFile.Read(request with { IsGrid = true }, default);

            Assert.Contains("--grid", Refusal(request).Text);
            Assert.Equal((names, 12), (NamesOf(map), map.Rows.Length));
            Assert.Equal([20, 3000, 58.5], map.Inputs.Concat(map.Results).Select(column => column.Values[5]));
        }
    }

    [Theory]
    [InlineData("NaN")]
    [InlineData("7..5")]
    [InlineData("broken")]
    public void ABadFirstCellIsNotBlamedOnAMap(string cell) => Assert.StartsWith(
        $"Row 2, column 1 ('a') has '{cell}'",
        Refusal(new DataRequest(folder.Write("a.csv", $"a,b,c\n{cell},9,4\n2,8,5\n3,6,7\n4,1,9\n"))).Text);

    [Fact]
    public void AMapMayHaveUnitsAndGapsButNoSecondMap()
    {
        const string Map = "load (N/m)/speed,10 rpm,20 rpm\n1 Nm,5,\n2 Nm,-,8\n3 Nm,9,10\n4 Nm,11,12\n";
        var request = new DataRequest(folder.Write("a.csv", Map)) { IsGrid = true, Results = ["gain"] };
        Measurements map = DataFile.Read(request, default);

        Assert.Equal("load speed gain", NamesOf(map));
        Assert.Equal("1 2 3 3 4 4 10 20 10 20 10 20 5 8 9 10 11 12", string.Join(" ", ValuesOf(map)));
        Assert.All(
            [Map + Map, "0,10,20\n1,5,6\n2,7,8\n0,10,20\n1,3,4\n"],
            text => Assert.Contains("--lines", Refusal(request with { Path = folder.Write("a.csv", text) }).Text));
    }

    [Theory]
    [InlineData("x¦y/" + First + "Second run/" + First, 5, "--lines 2:4")]
    [InlineData("x¦y/# cold/" + First + "# warm/" + First, 6, "--lines 3:5")]
    [InlineData("x¦y/" + First + "x¦z/" + Second, 5, "--lines 2:4")]
    [InlineData("x¦y/# T=1/" + First + "x¦z/# T=2/" + First, 6, "--lines 3:5")]
    [InlineData("x¦y/" + First + "x¦y/" + First, 5, "--lines 2:4")]
    [InlineData("x¦y/" + Rows + "a¦b¦c/1¦2¦3/2¦3¦4/3¦4¦5/", 8, "--lines 2:7")]
    [InlineData("x¦y/Step Information: R=1M/" + First + "Step Information: R=2M/" + First, 6, "--lines 3:5")]
    public void SeveralBlocksAreRefusedAndTheNamedFlagTakesOne(string text, int line, string flag)
    {
        int[] ends = [.. flag.Split(' ', ':').Skip(1).Select(int.Parse)];
        foreach (string path in Dialects(text))
        {
            Message error = Refusal(new DataRequest(path));
            Measurements table = DataFile.Read(new DataRequest(path) { Lines = (ends[0], ends[1]) }, default);

            Assert.Equal(line, error.Line);
            Assert.Contains(flag, error.Text);
            Assert.Equal("x y", NamesOf(table));
            Assert.Equal(Results[..(ends[1] - ends[0] + 1)], table.Results[0].Values);
            Assert.Empty(table.Warnings);
        }
    }

    [Theory]
    [InlineData("x¦y/" + First + "/" + First, 6, "--lines 2:4")]
    [InlineData("x¦y/" + Rows + "Total¦17/", 8, "--lines 2:7")]
    [InlineData("x¦y/" + First + "recalibrated/" + Second, 5, "--lines 2:8")]
    [InlineData("x¦y/Second¦Volt/" + Rows, 2, "--header 2")]
    [InlineData("Bench¦two/# x¦y/" + Rows, 1, "--header 1")]
    [InlineData("y¦x/" + Rows, 1, "--results y")]
    [InlineData("load¦rpm1000¦rpm2000¦rpm3000/" + Body, 1, "--grid")]
    public void AGuessIsOneWarningThatNamesTheLineAndTheFlag(string text, int line, string flag)
    {
        foreach (string path in Dialects(text))
        {
            Message warning = Assert.Single(DataFile.Read(new DataRequest(path), default).Warnings);

            Assert.Equal(line, warning.Line);
            Assert.Contains(flag, warning.Text);
        }
    }

    [Fact]
    public async Task FlagsSettleTheHeaderAndTheSummarySaysWhatWasTaken()
    {
        string rows = string.Concat(Enumerable.Range(0, 6).Select(i => $"{i},{i * i},{-i},ok\n"));
        string path = folder.Write("a.pol", "t,25,50,note\nRun 7\n" + rows);
        string named = await Build("--header", "1", "--inputs", "t", "--results", "25");
        string plain = await Build("--no-header", "--lines", "4:", "--inputs", "3", "--results", "2");

        Assert.Contains("lines 3 to 8, under the header in line 1. Inputs: t from column 1. Results: c25 from", named);
        Assert.Contains("column 3 ('50'); column 4 ('note'), which has no numbers", named);
        Assert.Contains("lines 4 to 8, with no header. Inputs: column3 from column 3.", plain);

        async Task<string> Build(params string[] flags) =>
            (await Shell.RunAsync(["build", path, "--stream-length", "16", "--out", folder.Path, .. flags]))
            .Succeeded().Output;
    }

    [Fact]
    public void ColumnsThatShareANameCanBeChosenByNumber() => Assert.Equal("Volt_1 Volt_2", NamesOf(DataFile.Read(
        new DataRequest(folder.Write("a.csv", "Volt,Volt\n1,2\n")) { Inputs = ["1"], Results = ["2"] }, default)));

    private static string NamesOf(Measurements table) =>
        string.Join(" ", table.Inputs.Concat(table.Results).Select(column => column.Name));

    private static double[] ValuesOf(Measurements table) =>
        [.. table.Inputs.Concat(table.Results).SelectMany(column => column.Values)];

    private static Message Refusal(DataRequest request) =>
        Assert.Single(Assert.Throws<ToolException>(() => DataFile.Read(request, default)).Messages);

    /// <summary>
    /// The same file again and again, with each separator and decimal mark, encoding and line ending.
    /// </summary>
    private IEnumerable<string> Dialects(string text)
    {
        Encoding[] encodings = [new UTF8Encoding(), Encoding.UTF8, Encoding.Unicode, Encoding.Latin1];
        string path = Path.Combine(folder.Path, "data.txt");
        foreach ((string[] signs, Encoding encoding, string ending) in
            from signs in (string[][])[[",", "."], [", ", "."], [";", ","], ["\t", "."], ["\t", ","], ["|", "."],
                ["  ", "."], [" ", ","]]
            from encoding in encodings
            from ending in (string[])["\n", "\r\n", "\r"]
            select (signs, encoding, ending))
        {
            File.WriteAllText(path, text.Replace(".", signs[1]).Replace("¦", signs[0]).Replace("/", ending), encoding);
            yield return path;
        }
    }
}
