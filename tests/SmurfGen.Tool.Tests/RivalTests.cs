using System.Globalization;
using System.Text.RegularExpressions;
using SmurfGen.Core.Interpolating;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Rivals;
using SmurfGen.Tool.Rivals.Bernstein;
using SmurfGen.Tool.Rivals.Multipartite;
using SmurfGen.Tool.Rivals.Polynomials;
using SmurfGen.Tool.Rivals.Tables;

namespace SmurfGen.Tool.Tests;

public class RivalTests
{
    private static readonly Dictionary<string, Func<double[], double[]>> Truth = new()
    {
        ["sin(3x)"] = p => [Math.Sin(3 * p[0])],
        ["(x y - 2, 7)"] = p => [(p[0] * p[1]) - 2, 7],
        ["f(x, unused, z) = x^2 - z"] = p => [(p[0] * p[0]) - p[2]],
    };

    public static TheoryData<string> Formulas => [.. Truth.Keys];

    [TheoryNeeding("iverilog")]
    [MemberData(nameof(Formulas))]
    public async Task EachRivalIsAsAccurateAsTheSmurfAndItsVerilogIsItsModel(string formula)
    {
        Subject subject = Subject(formula);
        var challenge = new Challenge(subject, default);
        Shortlist[] lists =
        [
            new TableSearch(challenge, 12).Run(), new PolynomialSearch(challenge).Run(), new BernsteinSearch(challenge).Run(),
            new MultipartiteSearch(challenge, 12).Run(),
        ];

        Assert.All(lists, list => Assert.Null(list.Reason));
        foreach (Rival rival in lists.SelectMany(list => list.Candidates.Take(4)))
        {
            using var folder = new WorkFolder(default);
            await Simulator.CheckAsync(folder, rival.Unit);
            Assert.InRange(rival.MeanError, 0, subject.Design.Accuracy.MeanError * 1.0001);
            Assert.Equal(1, FreshError(rival.Unit, Truth[formula]) / rival.MeanError, 0.04);
        }
    }

    [FactNeeding("iverilog")]
    public async Task ThePlainUnitsAreAsAccurateAsTheirWords()
    {
        const string Cubic = "x^3 - 2 x y^2 + y";
        var challenge = new Challenge(Subject(Cubic), default);
        Unit pipeline = PolynomialUnit.Plain(challenge, degree: 3, bits: 16).Unit;
        Unit table = LookupTable.Plain(challenge, inputBits: 4, outputBits: 16).Unit;
        using var folder = new WorkFolder(default);
        await Simulator.CheckAsync(folder, pipeline);
        await Simulator.CheckAsync(folder, table);

        Assert.Equal((4, 16), (pipeline.Pace.Latency, pipeline.Outputs[0].Bits));
        Assert.InRange(FreshError(pipeline, Exact), 0, 1e-4);
        Assert.InRange(FreshError(table, Exact), 0.01, 0.04);

        static double[] Exact(double[] p) => [(p[0] * p[0] * p[0]) - (2 * p[0] * p[1] * p[1]) + p[1]];
    }

    [FactNeeding("iverilog")]
    public async Task AMultipartiteTableWithFoldedOffsetsIsWithinItsErrorBound()
    {
        var challenge = new Challenge(Subject("sin(3x)"), default);
        var shape = new Decomposition(
            [6], [new(0, 4, [5]), new(0, 3, [2])], 11 * Decomposition.StepsPerBit, GuardBits: 2, ZeroBits: 0);
        TableSum sum = TableSum.Fill(shape, Planes.Fit(challenge, 0, shape.TopBits))!;
        var scale = new Scale(Math.ScaleB(1, -12), Math.ScaleB(1, -11));
        Unit unit = challenge.Finish(new MultipartiteUnit(challenge, [(sum, scale)]).Draft()).Unit;
        using var folder = new WorkFolder(default);
        await Simulator.CheckAsync(folder, unit);

        // A slope errs by up to |f''| = 9 times half of its region, over half of its word's span. Then come the
        // roundings: of the result, and of three tables with two guard bits.
        double bound = (9.0 / 64 / 128) + (9.0 / 8 / 2048) + ((0.5 + (3 / 8.0)) / 2048);
        Assert.True(sum.Addends[1].IsFolded);
        Assert.All(Enumerable.Range(0, 1 << 13), code =>
            Assert.Equal(Math.Sin(3 * (code + 0.5) / (1 << 13)), scale.Decode(unit.Model([code])[0]), bound));
    }

    [FactNeeding("iverilog")]
    public async Task AUnitThatDiffersFromItsModelFailsTheCheck()
    {
        Unit table = LookupTable.Plain(new Challenge(Subject("x^2"), default), inputBits: 5, outputBits: 6).Unit;
        Unit wrong = table with { Model = codes => [table.Model(codes)[0] ^ (codes[0] == 19 ? 1 : 0)] };
        using var folder = new WorkFolder(default);

        ToolException failure = await Assert.ThrowsAsync<ToolException>(() => Simulator.CheckAsync(folder, wrong));
        Assert.Contains("FAIL", failure.Message);
    }

    [Fact]
    public void ARivalOutOfReachSaysWhy()
    {
        var request = new Request("x > 0.5") { StreamLength = 256, States = [new(null, [16])] };
        Assert.Contains("degree", new PolynomialSearch(new Challenge(Shell.Load(request), default)).Run().Reason);
        Assert.Contains("--max-address-bits", new TableSearch(new Challenge(Subject("x y"), default), 2).Run().Reason);
        Assert.Contains(
            "--max-address-bits", new MultipartiteSearch(new Challenge(Subject("x y"), default), 1).Run().Reason);
    }

    [Fact]
    public void TheChoiceOfEntriesIsTheBestOfAll()
    {
        var random = new Random(2);
        int[][] tables =
            [.. Enumerable.Range(0, 1 << 12).Select(n => new[] { n & 7, (n >> 3) & 7, (n >> 6) & 7, n >> 9 })];
        for (int trial = 0; trial < 40; trial++)
        {
            double[][] cells = [.. Enumerable.Range(0, 4).Select(_ => new[] { (9 * random.NextDouble()) - 1 })];
            double price = 6 * random.NextDouble();
            Assert.Equal(tables.Min(Cost), Cost(new EntryTree(cells, 3).Choose(price)), 1e-9);

            // A part that splits pays for the highest bit that varies within it, and for all below.
            double Cost(int[] t) => t.Select((entry, i) => Math.Abs(entry - cells[i][0])).Sum()
                + (price * ((0.25 * (Open(t[..2]) + Open(t[2..]))) + (0.5 * Open(t))));
        }

        static int Open(int[] part) => part.Max(entry => 32 - int.LeadingZeroCount(entry ^ part[0]));
    }

    private static Subject Subject(string formula) =>
        Shell.Load(new Request(formula) { StreamLength = 16, States = [new(null, [3])] });

    /// <summary>The worst output's mean error on new inputs, decoded as the Verilog's header says.</summary>
    private static double FreshError(Unit unit, Func<double[], double[]> exact)
    {
        var random = new Random(3);
        double[][] points =
            [.. Enumerable.Range(0, 20_000).Select(_ => unit.Inputs.Select(_ => random.NextDouble()).ToArray())];
        int[][] results = Array.ConvertAll(
            points, point => unit.Model([.. point.Zip(unit.Inputs, (value, port) => (int)(value * (1 << port.Bits)))]));
        return Regex.Matches(unit.Verilog, @"value = (\S+) \+ \w+ \* (\S+);").Select((line, output) =>
        {
            double[] scale =
                [.. line.Groups.Values.Skip(1).Select(g => double.Parse(g.Value, CultureInfo.InvariantCulture))];
            return points.Zip(results, (p, codes) => Math.Abs(scale[0] + (scale[1] * codes[output]) - exact(p)[output]))
                .Average();
        }).Max();
    }
}
