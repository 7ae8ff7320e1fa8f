using OxyPlot;
using OxyPlot.Axes;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;
using Arrays = SmurfGen.Core.Numerics.Arrays;

namespace SmurfGen.Tool.Reports;

/// <summary>A plot, and a sentence on how to read it.</summary>
internal sealed record Figure(PlotModel Plot, string Caption);

/// <summary>Plots of the circuit against the exact function or the data, chosen by the number of inputs.</summary>
internal sealed class AccuracyPlots
{
    private const int CurvePoints = 1024;

    // An error curve keeps the extremes of each run of this many samples, so that narrow codes do not alias.
    private const int Run = 16;

    // A stated place is rounded, perhaps into the next code. This share of a domain reaches back.
    private const double Nudge = 1e-9;

    private const int MapPoints = 128 * 128;
    private const int SlicePoints = 256;
    private const int ScatterPoints = 1024;

    private readonly Subject subject;
    private readonly Probe probe;
    private readonly int inputs;
    private readonly RowPlots? rows;
    private readonly string truth;

    public AccuracyPlots(Subject subject, CancellationToken cancellation)
    {
        this.subject = subject;
        probe = new Probe(subject, cancellation);
        inputs = subject.Inputs.Count;
        rows = subject.Reference is DataFunction data ? new RowPlots(subject, data) : null;
        truth = rows is null ? "exact" : "smooth fit";
    }

    public IEnumerable<Figure> For(int output) => inputs switch
    {
        1 => [Curve(output), rows?.Errors(output) ?? ErrorCurve(output)],
        _ when rows is not null => [rows.Scatter(output), rows.Errors(output), Slices(output), ErrorMap(output)],
        2 => [Slices(output), ErrorMap(output)],
        _ => [Scatter(output), ErrorMap(output)],
    };

    private static IEnumerable<double> Centres(int count) => Enumerable.Range(0, count).Select(i => (i + 0.5) / count);

    private LinearAxis AxisOf(int input) =>
        Charts.Linear(subject.Inputs[input], Domain(input).Min, Domain(input).Max);

    private Interval Domain(int input) => subject.Circuit.Inputs[input].Domain;

    private (double X, double Exact, double Circuit)[] Sweep(int output, int count, params double[] others) =>
    [
        .. from share in Centres(probe.Affordable(count)).Prepend(0).Append(1)
           let point = (double[])[share, .. others]
           select (Domain(0).At(share), probe.Exact(point)[output], probe.Circuit(point)[output]),
    ];

    private string Held(int from, double[] point) => string.Join(", ", Enumerable.Range(from, inputs - from)
        .Select(input => $"{subject.Inputs[input]} = {NumberText.Short(Domain(input).At(point[input]), 4)}"));

    private double Error(double[] point, int output) => probe.Circuit(point)[output] - probe.Exact(point)[output];

    /// <summary>Where the stated largest error is, as shares of the domains.</summary>
    private double[] Worst(int output)
    {
        EquatableArray<double> stated = subject.Design.Accuracy.Outputs[output].WorstInput;
        return Corners.Of(inputs).Select(corner => corner.Select(side => (2 * side) - 1).ToArray())
            .Prepend(new double[inputs])
            .Select(way => Arrays.Of(inputs, i => Interval.Unit.Clamp(Domain(i).ShareOf(stated[i]) + (Nudge * way[i]))))
            .MaxBy(point => Math.Abs(Error(point, output)))!;
    }

    private Figure Curve(int output)
    {
        (double X, double Exact, double Circuit)[] sweep = Sweep(output, CurvePoints);
        PlotModel plot = Charts.Plot($"Circuit and {truth}", AxisOf(0), Charts.Linear(subject.Outputs[output]));
        rows?.AddMeasured(plot, output);
        plot.Line("circuit", Charts.Colours[0], sweep.Select(point => (point.X, point.Circuit)));
        plot.Line(truth, OxyColors.Black, sweep.Select(point => (point.X, point.Exact))).StrokeThickness = 1;
        return new Figure(plot, "The circuit is a staircase: each input code has one result.");
    }

    private Figure ErrorCurve(int output)
    {
        double[] worst = Worst(output);
        (double X, double Y) peak = (Domain(0).At(worst[0]), Error(worst, output));
        IEnumerable<(double X, double Y)> errors = Sweep(output, CurvePoints * Run / 2)
            .Select(point => (point.X, Y: point.Circuit - point.Exact)).Chunk(Run)
            .SelectMany(run => (IEnumerable<(double, double)>)[run.MinBy(p => p.Y), run.MaxBy(p => p.Y)]);
        PlotModel plot = Charts.Plot("Error", Charts.Linear(subject.Inputs[0]), Charts.Linear("circuit − exact"));
        plot.Line(null, Charts.Colours[1], errors.Append(peak).OrderBy(point => point.X)).StrokeThickness = 1;
        plot.Ring("largest", peak.X, peak.Y);
        return new Figure(plot, subject.Circuit.Inputs[0].Format is { } format
            ? $"The input is exact in {format}, so only its values count."
            : "Rounding the input to its code is part of the error.");
    }

    private Figure Slices(int output)
    {
        PlotModel plot = Charts.Plot($"Circuit and {truth}", AxisOf(0), Charts.Linear(subject.Outputs[output]));
        double[] middle = Arrays.Of(inputs, _ => 0.5);
        foreach ((double share, OxyColor colour) in ((double[])[0.1, 0.5, 0.9]).Zip(Charts.Colours))
        {
            (double X, double Exact, double Circuit)[] sweep = Sweep(output, SlicePoints, [share, .. middle[2..]]);
            string title = $"{subject.Inputs[1]} = {NumberText.Short(Domain(1).At(share), 4)}";
            plot.Line(title, colour, sweep.Select(point => (point.X, point.Circuit)));
            plot.Line(null, OxyColors.Black, sweep.Select(point => (point.X, point.Exact))).StrokeThickness = 0.8;
        }

        return new Figure(
            plot,
            $"Three slices{(inputs > 2 ? ", with " : "")}{Held(2, middle)}. The circuit is in colour and the "
            + $"{(rows is null ? "exact function" : truth)} in black.");
    }

    private Figure Scatter(int output)
    {
        Interval range = subject.Design.Accuracy.Outputs[output].FunctionRange;
        PlotModel plot = Charts.Plot("Circuit and exact", Charts.Linear("exact"), Charts.Linear("circuit"));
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
        double[] worst = Worst(output);
        double[] point = [.. worst];
        for (int i = 0; i < errors.Length; i++)
        {
            (int x, int y) = Math.DivRem(i, centres.Length);
            point[0] = centres[x];
            point[1] = centres[y];
            errors[x, y] = Error(point, output);
        }

        PlotModel plot = Charts.HeatMap($"Circuit − {truth}", AxisOf(0), AxisOf(1), errors);
        plot.Ring(rows is null ? "largest" : "worst row", Domain(0).At(worst[0]), Domain(1).At(worst[1]));
        return new Figure(
            plot,
            (inputs > 2 ? $"With {Held(2, worst)}. " : "")
            + $"The largest error is {CircuitSummary.MaxError(subject, output)}"
            + (rows is null ? "; the map's samples can miss so narrow a peak." : ", noise included."));
    }
}
