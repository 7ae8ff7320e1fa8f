using OxyPlot;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Reports;

/// <summary>Plots of a circuit from data against the rows on which its errors are stated.</summary>
internal sealed class RowPlots(Subject subject, DataFunction data)
{
    private const int MostDots = 1024;
    private const int FewDots = 100;

    private readonly Func<double[], double[]> circuit = HeldOut.Model(subject.Circuit);
    private readonly HeldOut held = data.HeldOut;
    private readonly HeldRow[] shown =
        [.. data.HeldOut.Rows.Chunk((data.HeldOut.Rows.Length / MostDots) + 1).Select(run => run[0])];
    private readonly WorstRow[] worst = data.Rows.Worst(subject.Circuit, CancellationToken.None);

    private string Which =>
        (shown.Length < held.Rows.Length ? $"{shown.Length:N0} of the " : "The ") + held.Description;

    public void AddMeasured(PlotModel plot, int output) =>
        Dots(plot, Charts.Colours[1], row => (row.Point[0], row.Measured[output]));

    public Figure Scatter(int output)
    {
        Interval range = subject.Design.Accuracy.Outputs[output].FunctionRange;
        PlotModel plot = Charts.Plot("Circuit and data", Charts.Linear("measured"), Charts.Linear("circuit"));
        Dots(plot, Charts.Colours[0], row => (row.Measured[output], circuit(row.Point)[output]));
        plot.Line("no error", OxyColors.Black, [(range.Min, range.Min), (range.Max, range.Max)]).StrokeThickness = 1;
        return new Figure(plot, $"{Which}.");
    }

    public Figure Errors(int output)
    {
        PlotModel plot = Charts.Plot(
            "Error",
            Charts.Linear(subject.Inputs.Count == 1 ? subject.Inputs[0] : "circuit"),
            Charts.Linear("circuit − measured"));
        Dots(plot, Charts.Colours[1], Place);
        HeldRow ringed = worst[output].Row;
        plot.Ring($"largest: row {ringed.Number}", Place(ringed).X, Place(ringed).Y);
        return new Figure(plot, $"{Which}. " + (held.Rows.Any(row => row.Pull[output] != 0)
            ? "Each error is corrected for how far the row drew the fit towards itself."
            : "The fit never saw them.") + " The ring is the largest error of all the rows.");

        (double X, double Y) Place(HeldRow row)
        {
            double[] results = circuit(row.Point);
            return (row.Point.Length == 1 ? row.Point[0] : results[output], row.Error(results, output));
        }
    }

    private void Dots(PlotModel plot, OxyColor colour, Func<HeldRow, (double, double)> place) =>
        plot.Dots("rows", OxyColor.FromAColor(170, colour), shown.Length < FewDots ? 3.5 : 1.5, shown.Select(place));
}
