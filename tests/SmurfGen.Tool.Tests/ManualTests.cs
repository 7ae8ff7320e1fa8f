using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Tests;

/// <summary>Runs each recipe as the page has it, and holds its circuit to what the page says.</summary>
public sealed class ManualTests : IDisposable
{
    private static readonly string Docs = Path.Combine(Programs.RepositoryRoot, "docs");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task TheActivationIsTheNearestByte()
    {
        Func<int[], int> model = await Follow("An int8 activation", mostClocks: 1);

        Assert.All(Enumerable.Range(-128, 256), q =>
        {
            double x = 0.057 * (q + 11);
            Assert.Equal(Math.Clamp(Math.Round((x / (1 + Math.Exp(-x)) / 0.031) - 119), -128, 127), model([q]));
        });
    }

    [Theory]
    [InlineData("A 16-bit sine", 24)]
    [InlineData("A sine on every clock of an FPGA", 1)]
    public async Task TheSineIsFaithful(string title, int mostClocks)
    {
        Func<int[], int> model = await Follow(title, mostClocks);
        IEnumerable<double> errors =
            Enumerable.Range(0, 65536).Select(p => Math.Abs(model([p]) - (32767 * double.SinPi(p / 32768.0))));

        Assert.True(errors.Max() < 1);
    }

    [Fact]
    public async Task ThePhaseIsFaithfulAroundTheCircle()
    {
        Func<int[], int> model = await Follow("Phase from I and Q", mostClocks: 16);
        IEnumerable<double> errors =
            from i in Enumerable.Range(-128, 256)
            from q in Enumerable.Range(-128, 256)
            select Math.Abs(Math.IEEERemainder(model([i, q]) - (128 * double.Atan2Pi(q, i)), 256));

        Assert.True(errors.Max() < 1);
    }

    [Fact]
    public async Task TheBlurIsFaithful()
    {
        Func<int[], int> model = await Follow("An image kernel", mostClocks: 1);
        double[] kernel = [1, 2, 1, 2, 4, 2, 1, 2, 1];

        Assert.True(Bytes(9, 0).Max(p => Math.Abs(model(p) - (Dot(kernel, p) / 16))) < 1);
    }

    [Fact]
    public async Task TheNeuronIsWithinTwoCodes()
    {
        Func<int[], int> model = await Follow("A neuron", mostClocks: 24);
        double[] weights = [-0.98, -0.76, -0.77, -0.2, -1.31, -0.11, -0.54, 0.51];

        Assert.InRange(
            Bytes(8, -128).Max(x => Math.Abs(model(x) - (128 * Math.Tanh(0.1 + (Dot(weights, x) / 128))))), 0, 2);
    }

    [Fact]
    public async Task TheThermistorIsWithinHalfADegreeAndMonotonic()
    {
        string table = File.ReadAllText(Path.Combine(Docs, "thermistor.csv"));
        folder.Write("thermistor.csv", table);
        Func<int[], int> model = await Follow("A thermistor table", mostClocks: 16);
        int[][] rows =
        [
            .. table.Trim().Split('\n')[2..].Select(line =>
                Array.ConvertAll(line.Split(',')[1..], cell => int.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        double[] degrees = Arrays.Of(4096, reading => model([reading]) / 4.0);

        Assert.All(rows, row => Assert.Equal(row[1], degrees[row[0]], 0.5));
        Assert.Equal(degrees.OrderDescending(), degrees);
        Assert.Equal((degrees[rows[^1][0]], degrees[rows[0][0]]), (degrees[0], degrees[^1]));
    }

    [Theory]
    [InlineData("build")]
    [InlineData("report")]
    [InlineData("compare")]
    public async Task TheManualHasEveryFlagOfTheHelp(string command)
    {
        string help = (await Shell.RunAsync(command, "--help")).Succeeded().Output;

        Assert.Empty(Flags(help).Except([.. Flags(Page("tool.md")), .. Flags(Page("data.md")), "--help"]));

        static IEnumerable<string> Flags(string text) => Regex.Matches(text, "--[a-z][-a-z0-9]*").Select(m => m.Value);
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(Docs, name));

    private static double Dot(double[] weights, int[] values) => weights.Zip(values, (w, x) => w * x).Sum();

    /// <summary>Every corner of the domain, and random points within it.</summary>
    private static IEnumerable<int[]> Bytes(int count, int least)
    {
        var random = new Random(1);
        return Enumerable.Range(0, 1 << count)
            .Select(corner => Arrays.Of(count, i => least + (255 * ((corner >> i) & 1))))
            .Concat(Enumerable.Range(0, 5000).Select(_ => Arrays.Of(count, _ => least + random.Next(256))));
    }

    /// <summary>The raw result of the circuit that a section's command builds.</summary>
    private async Task<Func<int[], int>> Follow(string title, int mostClocks)
    {
        string section = Page("recipes.md").Split("\n## ").Single(text => text.Split('\n')[0] == title);
        string[] words = [.. CommandLineParser.SplitCommandLine(Block("sh").Trim()).Skip(1)];
        if (words[1].EndsWith(".cs", StringComparison.Ordinal))
        {
            folder.Write(words[1], Block("csharp"));
        }

        if (Path.Combine(folder.Path, words[1]) is var path && File.Exists(path))
        {
            words[1] = path;
        }

        ProgramResult run = await Shell.RunAsync([.. words, "--quiet", "--out", folder.Path, "--emit", "design"]);
        Assert.Equal("", run.Succeeded().Error);

        Circuit circuit = Shell.Load(new Request(Directory.GetFiles(folder.Path, "*.design.json"))).Circuit;
        Assert.InRange(circuit.Clocks, 1, mostClocks);
        Func<int[], int[]> model = circuit.NewPointModel();
        return raw => model(raw)[0];

        string Block(string language) =>
            Regex.Match(section, $"```{language}\n(.*?)```", RegexOptions.Singleline).Groups[1].Value;
    }
}
