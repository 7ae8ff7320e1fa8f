using OxyPlot;
using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Runtime;
using SmurfGen.Tool.Loading;
using SmurfGen.Tool.Output;
using Arrays = SmurfGen.Core.Arrays;

namespace SmurfGen.Tool.Reports;

/// <summary>The error that the same chains and gate reach at other stream lengths.</summary>
internal sealed class LengthSweep
{
    private const int LongestAlways = 1024;
    private const int SimulatedPoints = 1024;

    private readonly Subject subject;
    private readonly List<(int Clocks, Accuracy Accuracy)> tuned = [];
    private readonly List<(int Clocks, double[] Errors)> independent = [];
    private readonly double[] settled;

    public LengthSweep(Subject subject, Terminal terminal, CancellationToken cancellation)
    {
        this.subject = subject;
        Circuit circuit = subject.Circuit;
        SteadyState steady = subject.Design.SteadyState;
        var model = new SteadyStateModel(
            [.. circuit.Inputs.Select(input => input.Domain.Min)],
            [.. circuit.Inputs.Select(input => input.Domain.Max)],
            [.. steady.Chains.Select(chain => chain.Input)],
            [.. steady.Chains.Select(chain => chain.States)],
            [.. steady.Weights.SelectMany(weights => weights)],
            steady.Range.Min,
            steady.Range.Max);
        var probe = new Probe(subject, cancellation);
        double[][] shares = Points.Random(circuit.Inputs.Count, probe.Affordable(SimulatedPoints), seed: 22);
        double[][] exact = Array.ConvertAll(shares, probe.Exact);
        double[][] points =
            Array.ConvertAll(shares, point => point.Zip(circuit.Inputs, (s, input) => input.Domain.At(s)).ToArray());

        settled = MeanErrors(exact, (point, results) => model.Expected(points[point], results));
        foreach (int clocks in Limits.StreamLengths.Where(n => n <= Math.Max(LongestAlways, circuit.Clocks)))
        {
            independent.Add(
                (clocks, MeanErrors(exact, (i, results) => model.Simulate(points[i], clocks, (ulong)i, results))));
            if (Tune(clocks, terminal, cancellation) is { } design)
            {
                tuned.Add((clocks, design.Accuracy));
            }
        }
    }

    public Figure For(int output)
    {
        PlotModel plot = Charts.Plot("Error against clocks", Charts.Clocks(), Charts.Errors());
        plot.Line(
            "independent bits", Charts.Colours[1], Visible(independent.Select(p => (p.Clocks, p.Errors[output]))));
        plot.Line("steady state", OxyColors.Gray, Visible(independent.Select(p => (p.Clocks, settled[output]))))
            .LineStyle = LineStyle.Dash;
        plot.Line("tuned", Charts.Colours[0], Visible(tuned.Select(p => (p.Clocks, p.Accuracy.Outputs[output].Mean))));
        (int, double) own = (subject.Circuit.Clocks, subject.Design.Accuracy.Outputs[output].Mean);
        plot.Dots("this circuit", OxyColors.Black, 4, Visible([own]));
        return new Figure(
            plot,
            "Tuned: these chains and gate, compiled for each length. Independent bits: the steady-state weights "
            + "on random streams.");
    }

    /// <summary>A logarithmic axis cannot show an error of zero.</summary>
    private static IEnumerable<(double, double)> Visible(IEnumerable<(int Clocks, double Error)> points) =>
        points.Where(point => point.Error > 0).Select(point => ((double)point.Clocks, point.Error));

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
        Circuit circuit = subject.Circuit;
        if (clocks == circuit.Clocks)
        {
            return subject.Design;
        }

        if (circuit.Datapath is not UnaryDatapath datapath || datapath.Digits.Any(digit => digit.States == 1))
        {
            return null;
        }

        terminal.Progress($"Fitting {subject.Names.Module} for {clocks} clocks");
        Settings settings = subject.Settings with
        {
            Inputs =
                [.. subject.Settings.Inputs.Select((own, input) => own with { States = datapath.StatesOf(input) })],
            StreamLength = clocks,
            Gate = datapath.Gate,
            Minimize = null,
            MaxClocks = null,
            TargetCoreError = null,
            ThresholdBits = null,
            TargetMeanError = null,
            TargetMaxError = null,
        };
        return DesignCompiler.Compile(subject.Target, settings, cancellation).Design;
    }
}
