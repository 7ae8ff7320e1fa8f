using OxyPlot;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using SmurfGen.Runtime;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Loading;
using Arrays = SmurfGen.Core.Numerics.Arrays;

namespace SmurfGen.Tool.Reports;

/// <summary>The error of the stream core, and of the same chains and gate, at each stream length.</summary>
internal sealed class LengthSweep
{
    private const int LongestAlways = 1024;
    private const int SimulatedPoints = 1024;

    // A steady state this far below every other point would flatten the curves, so it is only stated.
    private const double FarBelow = 8;

    private readonly Subject subject;
    private readonly SteadyState steady;
    private readonly List<(int Clocks, Accuracy Accuracy)> tuned = [];
    private readonly List<(int Clocks, double[] Errors)> independent = [];

    public LengthSweep(Subject subject, SteadyState steady, Terminal terminal, CancellationToken cancellation)
    {
        this.subject = subject;
        this.steady = steady;
        Circuit circuit = subject.Circuit;
        SteadyStateModel model = CoreModel.Of(circuit, steady, steady.Weights.SelectMany(weights => weights));
        (double[][] points, double[][] exact) = Trials(subject, cancellation);
        foreach (int clocks in Limits.StreamLengths.Where(n => n <= Math.Max(LongestAlways, circuit.Clocks)))
        {
            independent.Add(
                (clocks, MeanErrors(exact, (i, results) => model.Simulate(points[i], clocks, (ulong)i, results))));
            if (clocks != circuit.Clocks && Tune(clocks, terminal, cancellation) is { } design)
            {
                tuned.Add((clocks, design.Accuracy));
            }
        }

        tuned.Insert(tuned.Count(point => point.Clocks < circuit.Clocks), (circuit.Clocks, subject.Design.Accuracy));
    }

    public Figure For(int output)
    {
        PlotModel plot = Charts.Plot("Error against clocks", Charts.Clocks(), Charts.Errors());
        (double X, double Y)[] core = Visible(independent.Select(point => (point.Clocks, point.Errors[output])));
        (double X, double Y)[] same =
            Visible(tuned.Select(point => (point.Clocks, point.Accuracy.Outputs[output].Mean)));
        double settled = steady.Errors[output].Weights;
        bool isShown = settled > 0 && core.Concat(same).Any(point => point.Y < FarBelow * settled);
        plot.Line("stream core", Charts.Colours[1], core);
        if (isShown)
        {
            plot.Line("steady state", OxyColors.Gray, core.Select(p => (p.X, settled))).LineStyle = LineStyle.Dash;
        }

        if (same.Length > 1)
        {
            plot.Line("tuned", Charts.Colours[0], same);
        }

        plot.Dots("this circuit", OxyColors.Black, 4, same.Where(point => point.X == subject.Circuit.Clocks));
        return new Figure(
            plot,
            (same.Length > 1 ? "Tuned: these chains and gate, compiled for each length. " : "")
            + "Stream core: its unrounded weights on independent random streams. On endless ones the error settles at "
            + $"{NumberText.Short(settled, 4)}{(isShown ? "" : ", far below this plot")}.");
    }

    /// <summary>Inputs in their own units, and the right results for each.</summary>
    private static (double[][] Points, double[][] Exact) Trials(Subject subject, CancellationToken cancellation)
    {
        if (subject.Reference is DataFunction data)
        {
            // Each use of a row gets another stream, so a small table is gone through many times.
            HeldRow[] all = data.HeldOut.Rows;
            HeldRow[] rows = Arrays.Of(SimulatedPoints, i => all[(int)((long)i * all.Length / SimulatedPoints)]);
            return (
                Array.ConvertAll(rows, row => row.Point),
                Array.ConvertAll(rows, row => row.Measured.Zip(row.Pull, (y, pull) => y + pull).ToArray()));
        }

        var probe = new Probe(subject, cancellation);
        double[][] shares = Points.Random(subject.Inputs.Count, probe.Affordable(SimulatedPoints), seed: 22);
        return (
            [.. shares.Select(point => point.Zip(subject.Circuit.Inputs, (s, port) => port.Domain.At(s)).ToArray())],
            Array.ConvertAll(shares, probe.Exact));
    }

    /// <summary>A logarithmic axis cannot show an error of zero.</summary>
    private static (double X, double Y)[] Visible(IEnumerable<(int Clocks, double Error)> points) =>
        [.. points.Where(point => point.Error > 0).Select(point => ((double)point.Clocks, point.Error))];

    private static double[] MeanErrors(double[][] exact, Action<int, double[]> evaluate)
    {
        double[][] results = Arrays.Jagged<double>(exact.Length, exact[0].Length);
        for (int point = 0; point < exact.Length; point++)
        {
            evaluate(point, results[point]);
        }

        return Arrays.Of(exact[0].Length, output => exact.Zip(results, (a, b) => Math.Abs(a[output] - b[output]))
            .Where(double.IsFinite).DefaultIfEmpty(0).Average());
    }

    private Design? Tune(int clocks, Terminal terminal, CancellationToken cancellation)
    {
        if (subject.IsSaved || subject.Circuit.Sole?.Datapath is not UnaryDatapath datapath
            || datapath.Digits.Any(digit => digit.States == 1))
        {
            return null;
        }

        terminal.Progress($"Fitting {subject.Names.Module} for {clocks} clocks");
        Settings settings = subject.Settings with
        {
            Inputs =
            [
                .. subject.Settings.Inputs.Select((given, input) => given with
                {
                    States = datapath.StatesOf(input),
                    Segments = datapath.SegmentsOf(input) > 1 ? datapath.SegmentsOf(input) : given.Segments,
                }),
            ],
            StreamLength = clocks,
            Gate = datapath.Gate,
            Minimize = null,
            Rounding = null,
            MaxClocks = null,
            TargetCoreError = null,
            ThresholdBits = null,
            TargetMeanError = null,
            TargetMaxError = null,
        };
        return DataCompiler.Compile(subject.Reference, settings, cancellation).Design;
    }
}
