using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace SmurfGen.Tool.Reports;

/// <summary>One look for every plot, and their export as SVG.</summary>
public static class Charts
{
    /// <summary>Okabe and Ito's colours, which readers with colour blindness can tell apart.</summary>
    public static readonly IReadOnlyList<OxyColor> Colours =
        [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9".Split(' ').Select(OxyColor.Parse)];

    private static readonly OxyColor Grid = OxyColor.FromRgb(232, 232, 232);

    public static PlotModel Plot(string title, Axis across, Axis up)
    {
        var plot = new PlotModel
        {
            Title = title,
            TitleFontSize = 14,
            DefaultFont = "Arial",
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(8, 8, 16, 8),
        };
        across.Position = AxisPosition.Bottom;
        up.Position = AxisPosition.Left;
        up.IntervalLength = 36;
        foreach (Axis axis in (Axis[])[across, up])
        {
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = Grid;
            axis.TicklineColor = OxyColors.Gray;
            axis.AxisTitleDistance = 8;
            plot.Axes.Add(axis);
        }

        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 0,
            LegendPadding = 6,
            LegendItemSpacing = 10,
            LegendLineSpacing = 4,
        });
        return plot;
    }

    /// <summary>An axis that fits its data, or spans exactly the range given.</summary>
    public static LinearAxis Linear(string title, double min = double.NaN, double max = double.NaN) =>
        new() { Title = title, Minimum = min, Maximum = max, MinimumPadding = 0.04, MaximumPadding = 0.04 };

    /// <summary>An axis of stream lengths, with a tick at each power of two.</summary>
    public static LogarithmicAxis Clocks() =>
        new() { Title = "clocks", Base = 2, MinimumPadding = 0.04, MaximumPadding = 0.04, MinorTickSize = 0 };

    public static LogarithmicAxis Errors() => new FinerAxis("mean error", "G2");

    public static LogarithmicAxis Areas(string unit) => new FinerAxis($"estimated area, {unit}", "N0");

    public static LineSeries Line(
        this PlotModel plot, string? title, OxyColor colour, IEnumerable<(double X, double Y)> points)
    {
        var series = new LineSeries { Title = title, Color = colour, StrokeThickness = 1.6 };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        plot.Series.Add(series);
        return series;
    }

    public static ScatterSeries Dots(
        this PlotModel plot, string? title, OxyColor colour, double size, IEnumerable<(double X, double Y)> points)
    {
        var series = new ScatterSeries { Title = title, MarkerType = MarkerType.Circle, MarkerFill = colour };
        series.MarkerSize = size;
        series.Points.AddRange(points.Where(p => double.IsFinite(p.X + p.Y)).Select(p => new ScatterPoint(p.X, p.Y)));
        plot.Series.Add(series);
        return series;
    }

    /// <summary>Draws a ring around one point.</summary>
    public static void Ring(this PlotModel plot, string title, double x, double y)
    {
        // A scatter series would take its colour from a heat map's axis.
        LineSeries ring = plot.Line(title, OxyColors.Transparent, [(x, y)]);
        ring.MarkerType = MarkerType.Circle;
        ring.MarkerSize = 7;
        ring.MarkerFill = OxyColor.FromAColor(1, Grid);
        ring.MarkerStroke = OxyColors.Black;
        ring.MarkerStrokeThickness = 1.5;
    }

    /// <summary>Signed values on a grid of cells that covers both axes, indexed [across, up].</summary>
    public static PlotModel HeatMap(string title, LinearAxis across, LinearAxis up, double[,] values)
    {
        PlotModel plot = Plot(title, across, up);
        double largest = values.Cast<double>().Where(double.IsFinite).DefaultIfEmpty(0).Max(Math.Abs);
        plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = OxyPalette.Interpolate(101, Colours[0], OxyColors.White, Colours[1]),
            Minimum = largest > 0 ? -largest : -1,
            Maximum = largest > 0 ? largest : 1,
            StringFormat = "G3",
            IntervalLength = 36,
        });
        double halfX = (across.Maximum - across.Minimum) / values.GetLength(0) / 2;
        double halfY = (up.Maximum - up.Minimum) / values.GetLength(1) / 2;
        plot.Series.Add(new HeatMapSeries
        {
            X0 = across.Minimum + halfX,
            X1 = across.Maximum - halfX,
            Y0 = up.Minimum + halfY,
            Y1 = up.Maximum - halfY,
            Data = values,
            Interpolate = false,
        });
        return plot;
    }

    /// <summary>An svg element that scales with its container. Plots in one page need different ids.</summary>
    public static string Svg(PlotModel plot, string id, int width = 500, int height = 360)
    {
        string svg = SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextMeasurer());

        // OxyPlot can measure text only in a font that it knows by name, so the fallbacks are added afterwards.
        string tag = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..].ReplaceLineEndings("\n")
            .Replace("font-family=\"Arial\"", "font-family=\"Arial, Helvetica, sans-serif\"");
        return $"<svg viewBox=\"0 0 {width} {height}\"" + Regex.Replace(tag[4..], "(?<=id=\"|url\\(#)", id + "-");
    }

    /// <summary>A logarithmic axis that has labels between the powers of ten when it spans few of them.</summary>
    private sealed class FinerAxis : LogarithmicAxis
    {
        public FinerAxis(string title, string format)
        {
            Title = title;
            StringFormat = format;
            MinimumPadding = 0.1;
            MaximumPadding = 0.1;
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            base.GetTickValues(out majorLabelValues, out majorTickValues, out minorTickValues);
            if (ClipMaximum / ClipMinimum is > 2 and < 1000 and var span)
            {
                double[] leads = span < 20 ? [1, 1.5, 2, 3, 5, 7] : [1, 2, 5];
                majorLabelValues = majorTickValues =
                [
                    .. from power in Enumerable.Range((int)Math.Floor(Math.Log10(ClipMinimum)), 4)
                       from value in leads.Select(lead => lead * Math.Pow(10, power))
                       where value >= ClipMinimum && value <= ClipMaximum
                       select value,
                ];
            }
        }
    }

    /// <summary>
    /// OxyPlot's own measurer gives points where SVG wants pixels, and a browser without Arial may use a wider font.
    /// Either would overlap and clip the legends.
    /// </summary>
    private sealed class TextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        // DejaVu Sans against Arial.
        private const double Widest = 1.2;

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            OxySize size = base.MeasureText(text, fontFamily, fontSize * 96 / 72, fontWeight);
            return new OxySize(Widest * size.Width, size.Height);
        }
    }
}
