using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Data.Reading;

namespace SmurfGen.Tool.Tests;

public sealed class DataFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("t,v\n0.5,-2\n1250,0.123", 2)]
    [InlineData("t;v\r\n0,5;-2\r\n1250;0,123\r\n", 2)]
    [InlineData("t\tv\r0,5\t−2\r1 250\t12,3 %\r", 2)]
    [InlineData("sep=;\nt;v;\n5,0E-01;-2;\n1.250,0;0,123;\n;;\n", 3)]
    [InlineData("\"t\",\"v\"\n\"0,5\",\"-2\"\n\"1250\",\"0,123\"\n", 2)]
    [InlineData("t, v\n0.5,\t-2\n\"1,250.00\",\t12.3%\n\u001A", 2)]
    [InlineData("Bench 3,\nDate,2024\n\nt (°C),\"v\n[m/s]\"\n\n0.5,-2\n,\n1250,0.123\n", 6)]
    [InlineData(";;\n;t / K;v\n;0,5;-2\n;1250;0,123\n", 3)]
    [InlineData("t（°C）,v［m］\n0.5,-2\n1250,0.123\n", 2)]
    [InlineData("# t v\n  0.5   -2\n 1250 0.123\n", 2)]
    [InlineData("# t,v\n0.5,-2\n1250,0.123\n", 2)]
    public void WhatSpreadsheetsSaveGivesTheCleanTable(string text, int firstRow)
    {
        Measurements table = Read(text);

        Assert.Equal(("t", "v", firstRow), (table.Inputs.Single().Name, table.Results.Single().Name, table.Rows[0]));
        Assert.Equal([0.5, 1250, -2, 0.123], [.. table.Inputs[0].Values, .. table.Results[0].Values]);
        Assert.DoesNotContain(table.Warnings, warning => !warning.Text.Contains("title"));
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(65001, false)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void RandomTablesComeBackExactlyInEveryEncodingAndLocale(int codePage, bool mark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var random = new Random(codePage);
        foreach (string signs in (string[])[",.", ";,", ";.", "\t,", "\t.", "|,"])
        {
            double[] values =
                [.. new int[3000].Select(_ => (random.NextDouble() - 0.5) * Math.Exp(random.Next(-30, 30)))];
            IEnumerable<string> rows = values.Chunk(3).Select(row => string.Join(
                signs[0], row.Select(value => value.ToString(CultureInfo.InvariantCulture).Replace('.', signs[1]))));
            string text = string.Join("\r\n", ["Größe – Test", $"Höhe (µm){signs[0]}b{signs[0]}Preis [€]", .. rows]);
            string path = folder.Write("data.csv", "");
            File.WriteAllBytes(path, [.. mark ? encoding.Preamble : [], .. encoding.GetBytes(text)]);
            string? name = mark || codePage == 65001 ? null : encoding.WebName;
            Measurements table = DataFile.Read(new DataRequest(path) { Encoding = name }, default);
            DataColumn[] columns = [.. table.Inputs, .. table.Results];

            Assert.Equal(["Höhe", "b", "Preis", "Preis [€]"], [.. columns.Select(c => c.Name), columns[2].Heading]);
            Assert.Equal(values, table.Rows.SelectMany(row => columns.Select(column => column.Values[row - 3])));
            Assert.Empty(table.Warnings);
        }
    }

    [Theory]
    [InlineData("x,y\n1,2\n3,oops\n5,6", 3, 2, "Row 3, column 2 ('y') has 'oops'")]
    [InlineData("x,y\n1,n/a\n3,4\n5,6", 2, 2, "'n/a'")]
    [InlineData("x,y\n#N/A,#DIV/0!\n3,4\n5,6", 2, 1, "'#N/A'")]
    [InlineData("x,y\n1,2\noops,3\n3,4\n5,6", 3, 1, "'oops'")]
    [InlineData("x,y\noops,3\n3,4\n5,6", 2, 1, "'oops'")]
    [InlineData("x,y\n1,2\n3,NaN", 3, 2, "finite")]
    [InlineData("x,y\n1,2\n3,1e999", 3, 2, "finite")]
    [InlineData("x,y\n1,2\n\n3", 4, 2, "empty")]
    [InlineData("x;y\n1;2 V", 2, 2, "'2 V'")]
    [InlineData("x;y\n1;2\n3;01.02.2024", 3, 2, "not a finite number")]
    [InlineData("x;y\n0,5;2\n1.5;3", 3, 1, "one mark")]
    [InlineData("x;y\n500;2\n1.000;3", 3, 1, "may be 1 or 1000")]
    [InlineData("x,y\n\"1,234\",2", 2, 1, "--decimal")]
    [InlineData("x,y\n0,5,1,5\n1,5,2,5", 1, 1, "semicolons")]
    [InlineData("x,y\n0,1\n1,5,2\n2,3", 3, 3, "semicolons")]
    [InlineData("x,,y\n1,2,3", 2, 2, "no heading")]
    [InlineData("x\\y,0,1\n0,5,6\n1,7,8", 1, 1, "--grid")]
    [InlineData("x,y\n", 1, 1, "two numbers")]
    [InlineData("x,x,y\n1,2,3", 1, 1, "both called")]
    [InlineData("a,b,c,d,e,f,g,h\n1,2,3,4,5,6,7,8", 1, 1, "--inputs")]
    [InlineData("x,y\n1,2\n3,\"4\n5,6\n", 3, 2, "'\"4'")]
    [InlineData("5\" pipe\nx,y\n1,2\n3,4\"\n5,6\n", 4, 2, "'4\"'")]
    public void AProblemIsNamedWithItsPlace(string text, int line, int column, string words)
    {
        Message error = Assert.Throws<ToolException>(() => Read(text)).Messages[0];

        Assert.Contains(words, error.Text);
        Assert.Equal((line, column), (error.Line, error.Column));
    }

    [Theory]
    [InlineData("Speed,Load\nm/s,kN\n1,2", "Speed Load", "units")]
    [InlineData("Bench, second run\nx,y\n1,2", "x y", "title")]
    [InlineData(",V(in),V(out)\n0,1,2", "V_in V_out", "no heading")]
    [InlineData("2nd try,*/ `y\"\"\n0.5,\"1,234\"", "c2nd_try y", "read as 1234")]
    public void AGuessIsAWarning(string text, string names, string words)
    {
        Measurements table = Read(text);

        Assert.Equal(names, $"{table.Inputs.Single().Name} {table.Results.Single().Name}");
        Assert.Contains(words, table.Warnings.Single().Text);
    }

    [Theory]
    [InlineData("Temp (°C),Flow [m³/s]\n1,2\n3,4\n5,7")]
    [InlineData("Temp,Flow\n(°C),(µm)\n1,2\n3,4\n5,7")]
    [InlineData("# Größe – Test\nTemp,Flow\n1,2\n3,4\n5,7")]
    public void UnitsInWindows1252ChangeNothing(string text)
    {
        Measurements table = DataFile.Read(Save(text, "windows-1252"), default);

        Assert.Equal(["Temp", "Flow"], table.Inputs.Concat(table.Results).Select(column => column.Name));
        Assert.Equal([1, 3, 5, 2, 4, 7], table.Inputs.Concat(table.Results).SelectMany(column => column.Values));
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void ANameThatCannotBeReadIsPointedOut()
    {
        Measurements table = DataFile.Read(Save("Höhe,b\n1,2\n3,4\n5,7", "windows-1252"), default);
        Assert.Contains("--encoding", Assert.Single(table.Warnings).Text);
    }

    [Theory]
    [InlineData("x;y\n1;2\n3;4\u00a0000\n5;6", "windows-1252")]
    [InlineData("x;y\n–1;–2\n3;4\n5;6", "windows-1252")]
    [InlineData("x;y\n1;2\n3;4\n–5;–6", "windows-1252")]
    [InlineData("x;y\n1;2\n3;4\n5;6", "utf-16")]
    public void ValuesThatCannotBeReadNameTheFlag(string text, string encoding) => Assert.Contains(
        "--encoding", Assert.Throws<ToolException>(() => DataFile.Read(Save(text, encoding), default)).Message);

    [Fact]
    public void FlagsChooseColumnsAndSettleDoubts()
    {
        var request = new DataRequest(folder.Write("a.csv", "When:Temp (K):b:c:Note\nnoon:1.234:2:3:\"two\nlines\"\n"))
        {
            Inputs = ["4", "temp"],
            Results = ["b"],
            Delimiter = ':',
            DecimalMark = ',',
            Encoding = "windows-1250",
        };
        Measurements table = DataFile.Read(request, default);

        Assert.Equal(
            [("c", 3), ("Temp", 1234), ("b", 2)],
            table.Inputs.Concat(table.Results).Select(c => (c.Name, c.Values[0])));
        Assert.Contains("nearest is Temp", Refusal(request with { Inputs = ["tmep"] }));
        Assert.Contains("chosen twice", Refusal(request with { Inputs = ["b"] }));
        Assert.Contains("--encoding", Refusal(request with { Encoding = "klingon" }));
        Assert.Contains("--delimiter", Refusal(request with { Delimiter = '€' }));
    }

    [Fact]
    public void DittoMarksInAnUnusedColumnCannotSwallowRows() => Assert.Contains("row 3", Refusal(
        new(folder.Write("a.csv", "x,y,note\n1,2,dry\n3,4,\"\n5,6,\"\n")) { Inputs = ["x"], Results = ["y"] }));

    [Fact]
    public void WhatIsNoTableIsRefused()
    {
        string rows = "x,y\n" + new StringBuilder().Insert(0, "1,2\n", TextFile.MostLines);
        string endless = $"x,y\r\n1,2\r\n3,{new string('4', 3 << 20)}";

        Assert.Contains("no file", Refusal(new(folder.Path)));
        Assert.Contains("empty", Refusal(new(folder.Write("a.csv", ""))));
        Assert.Contains("workbook", Refusal(new(folder.Write("a.csv", "PK\u0003\u0004\u0014\0"))));
        Assert.Contains("2,000,000 lines", Refusal(new(folder.Write("a.csv", rows))));
        Assert.Contains("Line 3 has over 1,000,000 characters", Refusal(new(folder.Write("a.csv", endless))));
    }

    [Fact]
    public void ADamagedFileIsRefusedOrKeepsEveryRow()
    {
        const string Damage = "\",;\t\n\r x-.#%\0\uFEFF(";
        var random = new Random(4);
        for (int trial = 0; trial < 1500; trial++)
        {
            string text = "x,y\n101,201\n102,202\n103,203\n104,204\n";
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                text = text.Insert(random.Next(text.Length), $"{Damage[random.Next(Damage.Length)]}");
            }

            Measurements? table = null;
            Exception? error = Record.Exception(() => table = Read(text));
            int comments = Regex.Count(text, @"[\r\n][\s\uFEFF""]*[#%;]");
            Assert.True(
                error is ToolException || table?.Rows.Length >= 4 - comments || table?.Warnings.Count > 0,
                $"{Regex.Escape(text)}{error}");
        }
    }

    private static string Refusal(DataRequest request) =>
        Assert.Throws<ToolException>(() => DataFile.Read(request, default)).Message;

    private Measurements Read(string text) => DataFile.Read(new DataRequest(folder.Write("data.csv", text)), default);

    /// <summary>Saves a table without a byte-order mark.</summary>
    private DataRequest Save(string text, string encoding)
    {
        string path = folder.Write("data.csv", "");
        Encoding named = CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        File.WriteAllBytes(path, named.GetBytes(text));
        return new DataRequest(path);
    }
}
