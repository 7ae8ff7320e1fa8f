using OxyPlot;
using OxyPlot.Axes;
using SmurfGen.Tool.Reports;

namespace Paper.Experiments;

/// <summary>The paper's one- and two-input functions at 64 and 256 clocks.</summary>
internal static class FunctionErrors
{
    private const int PlottedClocks = 64;

    public static readonly (Machine Machine, int Clocks, double? Printed)[] Cases =
    [
        (Machines.Tanh, 64, 0.037), (Machines.Tanh, 256, 0.011),
        (Machines.Swish, 64, 0.033), (Machines.Swish, 256, 0.010),
        (Machines.Distance, 64, 0.032), (Machines.Distance, 256, 0.015),
        (Machines.Hartley, 64, 0.032), (Machines.Hartley, 256, null),
        (Machines.Softmax, 64, 0.014), (Machines.Softmax, 256, null),
    ];

    public static void Run(Notebook notebook, int points)
    {
        Notebook.Heading("Functions of one and two inputs, 4 states");
        Notebook.Table(
        [
            [
                "Mean error / range", "Clocks", "Paper", "Independent", "16-bit LFSR", "Leaping LFSR", "Short LFSR",
                "Tuned", "Steady state",
            ],
            .. Cases.Select(row => (string[])
            [
                row.Machine.Name,
                $"{row.Clocks}",
                $"{row.Printed:F3}",
                $"{row.Machine.IndependentError(points, row.Clocks):F4}",
                $"{row.Machine.LongLfsrError(points, row.Clocks):F4}",
                $"{row.Machine.LeapingLfsrError(points, row.Clocks):F4}",
                $"{row.Machine.ShortLfsrError(points, row.Clocks):F4}",
                $"{row.Machine.TunedError(points, row.Clocks):F4}",
                $"{row.Machine.SteadyStateError(points):F4}",
            ]),
        ]);
        Machine softmax = Machines.Softmax;
        Machine swish = Machines.Swish;
        Notebook.Note("""
            Independent bits do not reach the paper's figures. Its wiring on a 16-bit LFSR does worse: successive
            numbers share all but one bit, so a chain sees correlated bits and settles in the wrong proportions. An
            LFSR that leaps past its whole width on each clock cures that, though the inputs still read the same
            numbers, so that their noise adds in the distance and cancels in the softmax. The short LFSR takes each
            value once per stream, which removes much of the counting noise and comes near the paper for two inputs;
            the paper does not name its source.
            """);
        Notebook.Note($"""
            Nor does it give its output scale: in the function's own units, softmax with the short LFSR has
            {softmax.ShortLfsrError(points, 64) * softmax.Width:F4} at 64 clocks. It gives no domain for tanh and swish,
            for which we take -2 to 2, and only our tuned circuits reach its figures for them. Weights from 0 to 1
            cannot follow swish's slope there, which leaves a steady-state error of {swish.SteadyStateError(points):F4}.
            A tuned circuit lets its count span more than the function's range, and so has no such limit.
            """);
        notebook.Save(
            ("tanh", Curve(Machines.Tanh)),
            ("swish", Curve(swish)),
            ("distance", Map(Machines.Distance)),
            ("hartley", Map(Machines.Hartley)),
            ("softmax-of-2", Map(softmax)));
    }

    private static LinearAxis AxisOf(Machine machine, string name) =>
        Charts.Linear(name, machine.Domain.Min, machine.Domain.Max);

    private static PlotModel Curve(Machine machine)
    {
        double[] inputs = [.. Enumerable.Range(0, 257).Select(step => machine.At(step / 256.0))];
        PlotModel plot = Charts.Plot(
            $"{machine.Name} at 64 and 256 clocks", AxisOf(machine, "x"), Charts.Linear("result"));
        foreach ((int index, int clocks) in machine.Tuned.Keys.Index())
        {
            plot.Dots(
                $"independent, {clocks}",
                OxyColor.FromAColor(130, Charts.Colours[index]),
                1.8,
                inputs.Select((x, trial) => (x, machine.Simulate([x], clocks, (ulong)trial))));
            Func<double[], double> tuned = machine.Tuned[clocks];
            plot.Line($"tuned, {clocks}", Charts.Colours[index], inputs.Select(x => (x, tuned([x]))));
        }

        plot.Line("exact", OxyColors.Black, inputs.Select(x => (x, machine.Exact([x])))).StrokeThickness = 1;
        return plot;
    }

    private static PlotModel Map(Machine machine)
    {
        const int Side = 128;
        double[,] errors = new double[Side, Side];
        for (int cell = 0; cell < errors.Length; cell++)
        {
            (int x, int y) = Math.DivRem(cell, Side);
            double[] point = [machine.At((x + 0.5) / Side), machine.At((y + 0.5) / Side)];
            errors[x, y] = (machine.Tuned[PlottedClocks](point) - machine.Exact(point)) / machine.Width;
        }

        return Charts.HeatMap(
            $"{machine.Name}: error / range, tuned for {PlottedClocks} clocks",
            AxisOf(machine, "x"),
            AxisOf(machine, "y"),
            errors);
    }
}
