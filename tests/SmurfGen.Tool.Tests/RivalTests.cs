using System.Globalization;
using System.Text.RegularExpressions;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Synthesis.Grid;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Rivals;
using SmurfGen.Tool.Rivals.Bernstein;
using SmurfGen.Tool.Rivals.Polynomials;

namespace SmurfGen.Tool.Tests;

public class RivalTests
{
    private static readonly Dictionary<string, Func<double[], double[]>> Truth = new()
    {
        ["sin(3x)"] = p => [Math.Sin(3 * p[0])],
        ["f(x, unused, z) = (x z - 2, 7)"] = p => [(p[0] * p[2]) - 2, 7],
    };

    public static TheoryData<string> Formulas => [.. Truth.Keys];

    [TheoryNeeding("iverilog"), Trait("Speed", "Slow")]
    [MemberData(nameof(Formulas))]
    public async Task EachRivalIsAsAccurateAsTheSmurfAndItsVerilogIsItsModel(string formula)
    {
        Subject subject = Subject(formula);
        var challenge = new Challenge(subject, default);
        Shortlist[] lists =
        [
            Tables.Search(challenge, CircuitKinds.Table, 12, effort: 0.1),
            new PolynomialSearch(challenge).Run(),
            new BernsteinSearch(challenge).Run(),
            Tables.Search(challenge, CircuitKinds.TableSum, 12, effort: 0.1),
        ];

        Assert.All(lists, list => Assert.Null(list.Reason));
        foreach (Rival rival in lists.SelectMany(list => list.Candidates.Take(2)))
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
        Unit table = Tables.Plain(challenge, inputBits: 4, outputBits: 16).Unit;
        using var folder = new WorkFolder(default);
        await Simulator.CheckAsync(folder, pipeline);
        await Simulator.CheckAsync(folder, table);

        Assert.Equal((4, 16), (pipeline.Pace.Latency, pipeline.Outputs[0].Bits));
        Assert.InRange(FreshError(pipeline, Exact), 0, 1e-4);
        Assert.InRange(FreshError(table, Exact), 0.01, 0.04);

        static double[] Exact(double[] p) => [(p[0] * p[0] * p[0]) - (2 * p[0] * p[1] * p[1]) + p[1]];
    }

    [FactNeeding("iverilog")]
    public async Task AUnitThatDiffersFromItsModelFailsTheCheck()
    {
        Unit table = Tables.Plain(new Challenge(Subject("x^2"), default), inputBits: 5, outputBits: 6).Unit;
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
        Assert.Contains(
            "--max-address-bits", Tables.Search(new Challenge(Subject("x y"), default), CircuitKinds.Table, 2).Reason);
        Assert.Contains(
            "--max-address-bits",
            Tables.Search(new Challenge(Subject("x y"), default), CircuitKinds.TableSum, 1).Reason);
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
