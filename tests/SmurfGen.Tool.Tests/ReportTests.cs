using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Series;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Circuits.Positional;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Reports;

namespace SmurfGen.Tool.Tests;

public class ReportTests
{
    [Fact]
    public async Task ThePageIsSelfContainedAndKeepsSourceAsText()
    {
        using var folder = new TempFolder();
        string file = folder.Write("M.cs", """
            static partial class M
            {
                [SmurfApprox(StreamLength = 16, States = 2)]
                static (double Square, double Flat) F(double x) =>
                    x < 0 ? throw new Exception("</pre><script src='x'>") : (x * x, 1);
            }
            """);
        (await Shell.RunAsync("report", file, "--out", folder.Path)).Succeeded();
        string page = folder.Read("M_FSmurf.html");

        Assert.Contains("&lt;/pre&gt;&lt;script", page);
        Assert.DoesNotMatch("<script|<link|<img|@import|href=\"(?!data:)|NaN", page);
        XElement[] plots = [.. Regex.Matches(page, "(?s)<svg.*?</svg>").Select(svg => XElement.Parse(svg.Value))];
        Assert.Equal(10, plots.Length);
        Assert.All(plots, plot => Assert.DoesNotContain("exception", plot.Value, StringComparison.OrdinalIgnoreCase));
        Assert.Distinct(plots.Descendants().Attributes("id").Select(id => id.Value));
    }

    [Fact]
    public void TheCurvesAreTheFunctionAndItsCircuit()
    {
        Subject subject = Shell.Load(new Request("tanh(x)") { StreamLength = 64, Ranges = [new(null, new(-2, 2))] });
        LineSeries[] lines = [.. new AccuracyPlots(subject, default).For(0).First().Plot.Series.Cast<LineSeries>()];

        Assert.All(lines.Single(line => line.Title == "exact").Points, p => Assert.Equal(Math.Tanh(p.X), p.Y, 1e-12));
        double error = lines.Single(line => line.Title == "circuit").Points
            .Average(p => Math.Abs(p.Y - Math.Tanh(p.X)));
        Assert.Equal(1, error / subject.Design.Accuracy.MeanError, 0.05);
    }

    [Fact]
    public void TheHeatMapHasTheFirstInputAcross()
    {
        // Two states cannot follow the bump, which is at a low x and a high y.
        var request = new Request("x + exp(-200((x - 0.25)^2 + (y - 0.75)^2))")
        {
            StreamLength = 16,
            States = [new(null, [2])],
        };
        Figure figure = new AccuracyPlots(Shell.Load(request), default).For(0).Last();
        double[,] errors = figure.Plot.Series.OfType<HeatMapSeries>().Single().Data;
        int quarter = errors.GetLength(0) / 4;

        Assert.InRange(errors[quarter, 3 * quarter], -1.2, -0.6);
        Assert.InRange(errors[3 * quarter, quarter], -0.3, 0.3);
    }

    [Theory]
    [InlineData("x^0.45")]
    [InlineData("x < 0.30001 ? 0 : 1")]
    public void TheErrorCurveReachesTheStatedPeak(string formula)
    {
        Subject subject = Shell.Load(new Request(formula) { StreamLength = 32 });
        LineSeries curve = new AccuracyPlots(subject, default).For(0).Last().Plot.Series.OfType<LineSeries>().First();

        Assert.InRange(curve.Points.Max(p => Math.Abs(p.Y)) / subject.Design.Accuracy.MaxError, 0.97, 1);
    }

    [Fact]
    public void ASteadyStateNearZeroIsStatedAndNotDrawn()
    {
        // Two states follow a line exactly.
        Subject subject = Shell.Load(new Request("x") { Coding = Coding.Binary, StreamLength = 4 });
        SteadyState core =
            Shell.Load(new Request("x") { States = [new(null, [2])], StreamLength = 16 }).Design.SteadyState!;
        Figure figure = new LengthSweep(
            subject with { Design = subject.Design with { SteadyState = core } }, core, Shell.Silent, default).For(0);

        Assert.All(
            figure.Plot.Series.OfType<LineSeries>().SelectMany(line => line.Points), p => Assert.True(p.Y > 1e-3));
        Assert.Contains("far below", figure.Caption);
    }

    [Fact]
    public void SignedSlopesAreListedBesideTheirBases()
    {
        Subject subject = Shell.Load(new Request("x - y") { StreamLength = 16 });
        var plane = new PlaneDatapath([new Split(1, 0), new Split(1, 2)], 4, 0, 0);
        EquatableArray<int> table = [1, 2, 3, 4, -5, 6, -7, 0];
        var tables = new StoredTables(
            subject with
            {
                Design = subject.Design with
                {
                    Circuit = Circuit.Of(
                        new FittedBlock(subject.Circuit.Sole!.Inputs, plane, [new(table, new ScaledResult(0, 1))])),
                },
            },
            0);

        Assert.Equal(["Codeword", "Digit of x", "Digit of y", "Base", "Slope of y"], tables.Entries()!.Headings);
        Assert.Equal(["2", "0", "1", "3", "-7"], tables.Entries()!.Rows.ElementAt(2));
        Assert.Equal(subject.Design.SteadyState!.Weights[0].Count, tables.Weights()!.Rows.Count());
    }

    [Fact, Trait("Speed", "Slow")]
    public void TheTradeOffShowsBothKindsOfCircuit()
    {
        Subject subject = Shell.Load(new Request("x^2") { TargetMeanError = new(0.04) });
        var tradeOff = new TradeOff(subject, Shell.Silent, default);
        PlotModel plot = tradeOff.Plot().Plot;
        List<DataPoint>[] lines = [.. plot.Series.OfType<LineSeries>().Select(line => line.Points)];

        Assert.All(plot.Series.OfType<ScatterSeries>(), kind => Assert.NotEmpty(kind.Points));
        Assert.All(tradeOff.Rows, row => Assert.InRange(double.Parse(row[3], provider: null), 0, 0.04));
        Assert.All(lines[0].Zip(lines[0].Skip(1)), step => Assert.True(step.Second.Y < step.First.Y));
        Assert.Equal(new DataPoint(subject.Circuit.Clocks, Target.Cells.AreaOf(subject.Circuit)), lines[1].Single());
    }
}
