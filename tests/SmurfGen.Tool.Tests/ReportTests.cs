using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot.Series;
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
        Assert.Equal(8, plots.Length);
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
}
