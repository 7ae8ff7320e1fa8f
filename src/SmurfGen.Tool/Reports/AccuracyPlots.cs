using OxyPlot;
using OxyPlot.Axes;
using SmurfGen.Core;
using SmurfGen.Tool.Loading;
using Arrays = SmurfGen.Core.Arrays;

namespace SmurfGen.Tool.Reports;

/// <summary>A plot, and a sentence on how to read it.</summary>
internal sealed record Figure(PlotModel Plot, string Caption);

/// <summary>Plots of the circuit against the exact function, chosen by the number of inputs.</summary>
internal sealed class AccuracyPlots
{
    private const int CurvePoints = 1024;
    private const int MapPoints = 128 * 128;
    private const int SlicePoints = 256;
    private const int ScatterPoints = 1024;

    private readonly Subject subject;
    private readonly Probe probe;
    private readonly int inputs;

    public AccuracyPlots(Subject subject, CancellationToken cancellation)
    {
        this.subject = subject;
        probe = new Probe(subject, cancellation);
        inputs = subject.Inputs.Count;
    }

    public IEnumerable<Figure> For(int output) => inputs switch
    {
        1 => Curves(output),
        2 => [Slices(output), ErrorMap(output)],
        _ => [Scatter(output), ErrorMap(output)],
    };

    private static IEnumerable<double> Centres(int count) => Enumerable.Range(0, count).Select(i => (i + 0.5) / count);

    private LinearAxis AxisOf(int input) =>
        Charts.Linear(subject.Inputs[input], Domain(input).Min, Domain(input).Max);

    private Interval Domain(int input) => subject.Circuit.Inputs[input].Domain;

    private (double X, double Exact, double Circuit)[] Sweep(int output, int count, params double[] others) =>
    [
        .. from share in Centres(probe.Affordable(count))
           let point = (double[])[share, .. others]
           select (Domain(0).At(share), probe.Exact(point)[output], probe.Circuit(point)[output]),
    ];

    private Figure[] Curves(int output)
    {
        (double X, double Exact, double Circuit)[] sweep = Sweep(output, CurvePoints);
        PlotModel values = Charts.Plot("Exact and circuit", AxisOf(0), Charts.Linear(subject.Outputs[output]));
        values.Line("circuit", Charts.Colours[0], sweep.Select(point => (point.X, point.Circuit)));
        values.Line("exact", OxyColors.Black, sweep.Select(point => (point.X, point.Exact))).StrokeThickness = 1;
        PlotModel errors = Charts.Plot("Error", AxisOf(0), Charts.Linear("circuit − exact"));
        errors.Line(null, Charts.Colours[1], sweep.Select(p => (p.X, p.Circuit - p.Exact))).StrokeThickness = 1;
        return
        [
            new(values, "The circuit is a staircase: each input code has one count."),
            new(errors, "Rounding the input to its code is part of the error."),
        ];
    }

    private Figure Slices(int output)
    {
        PlotModel plot = Charts.Plot("Exact and circuit", AxisOf(0), Charts.Linear(subject.Outputs[output]));
        foreach ((double share, OxyColor colour) in ((double[])[0.1, 0.5, 0.9]).Zip(Charts.Colours))
        {
            (double X, double Exact, double Circuit)[] sweep = Sweep(output, SlicePoints, share);
            string title = $"{subject.Inputs[1]} = {CodeWriter.Short(Domain(1).At(share), 4)}";
            plot.Line(title, colour, sweep.Select(point => (point.X, point.Circuit)));
            plot.Line(null, OxyColors.Black, sweep.Select(point => (point.X, point.Exact))).StrokeThickness = 0.8;
        }

        return new Figure(plot, "Three slices. The circuit is in colour and the exact function in black.");
    }

    private Figure Scatter(int output)
    {
        Interval range = subject.Design.Accuracy.Outputs[output].FunctionRange;
        PlotModel plot = Charts.Plot("Exact and circuit", Charts.Linear("exact"), Charts.Linear("circuit"));
        double[][] points = Points.Random(inputs, probe.Affordable(ScatterPoints), seed: 21);
        plot.Dots(
            "random inputs",
            OxyColor.FromAColor(150, Charts.Colours[0]),
            1.5,
            points.Select(point => (probe.Exact(point)[output], probe.Circuit(point)[output])));
        plot.Line("no error", OxyColors.Black, [(range.Min, range.Min), (range.Max, range.Max)]).StrokeThickness = 1;
        return new Figure(plot, "Each dot is one input, drawn uniformly from the whole domain.");
    }

    private Figure ErrorMap(int output)
    {
        double[] centres = [.. Centres((int)Math.Sqrt(probe.Affordable(MapPoints)))];
        double[,] errors = new double[centres.Length, centres.Length];
        double[] point = Arrays.Of(inputs, _ => 0.5);
        for (int i = 0; i < errors.Length; i++)
        {
            (int x, int y) = Math.DivRem(i, centres.Length);
            (point[0], point[1]) = (centres[x], centres[y]);
            errors[x, y] = probe.Circuit(point)[output] - probe.Exact(point)[output];
        }

        IEnumerable<string> held = Enumerable.Range(2, inputs - 2)
            .Select(input => $"{subject.Inputs[input]} = {CodeWriter.Short(Domain(input).At(0.5), 4)}");
        return new Figure(
            Charts.HeatMap("Error", AxisOf(0), AxisOf(1), errors),
            $"Circuit − exact{(inputs > 2 ? ", with " : "")}{string.Join(", ", held)}.");
    }
}
