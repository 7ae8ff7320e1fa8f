using OxyPlot;
using OxyPlot.Axes;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Data;
using SmurfGen.Tool.Loading;

namespace SmurfGen.Tool.Reports;

/// <summary>Area against clocks for circuits that meet the target, from searches that pull different ways.</summary>
internal sealed class TradeOff
{
    // A search may take 500 MB.
    private const int MostAtOnce = 3;

    private readonly Device device;
    private readonly Alternative subjectCircuit;
    private readonly List<Alternative> found;
    private readonly List<string[]> rows = [];

    public TradeOff(Subject subject, Terminal terminal, CancellationToken cancellation)
    {
        device = subject.Settings.Target.Device;
        found = [.. subject.Alternatives];
        subjectCircuit = Add("this circuit", subject.Design);
        terminal.Progress($"Searching for other circuits that meet the target of {subject.Names.Module}");
        foreach ((string name, Outcome outcome) in Searches(subject.Settings)
            .Where(search => search.Settings != subject.Settings with { TargetCoreError = null }).ToArray()
            .AsParallel().AsOrdered().WithDegreeOfParallelism(Math.Min(Environment.ProcessorCount, MostAtOnce))
            .WithCancellation(cancellation)
            .Select(search => (search.Name, DataCompiler.Compile(subject.Reference, search.Settings, cancellation))))
        {
            found.AddRange(outcome.Alternatives);
            if (outcome.Design is { } design)
            {
                Add(name, design);
            }
            else
            {
                rows.Add([name, "", "", "", "none was found"]);
            }
        }
    }

    public string[] Headings => ["Search", "Clocks", $"Area, {device.Unit}", "Mean error", "Circuit"];

    /// <summary>What each search chose.</summary>
    public IReadOnlyList<string[]> Rows => rows;

    public Figure Plot()
    {
        LogarithmicAxis clocks = Charts.Clocks();
        clocks.Minimum = found.Min(one => one.Clocks) / 1.5;
        clocks.Maximum = found.Max(one => one.Clocks) * 1.5;
        PlotModel plot = Charts.Plot("Area against clocks", clocks, Charts.Areas(device.Unit));

        // Of the circuits of one kind with the same clocks, only the smallest is of use.
        Alternative[] best =
        [
            .. found.OrderBy(one => (one.Clocks, one.Area)).DistinctBy(one => (one.Clocks, one.IsStochastic)),
        ];
        IEnumerable<Alternative> front = best.Where((one, at) => best.Take(at).All(faster => faster.Area > one.Area));
        plot.Line(null, OxyColors.Gray, front.Select(Place)).LineStyle = LineStyle.Dash;
        plot.Dots("stochastic", Charts.Colours[1], 4, best.Where(one => one.IsStochastic).Select(Place));
        plot.Dots("not stochastic", Charts.Colours[0], 3.5, best.Where(one => !one.IsStochastic).Select(Place))
            .MarkerType = MarkerType.Square;
        plot.Ring("this circuit", subjectCircuit.Clocks, subjectCircuit.Area);
        return new Figure(
            plot,
            "Each mark was measured to meet the target; the line joins those that no other beats in both. Areas are "
            + $"estimates of what {device.Title} would charge, from a model and not from synthesis.");

        static (double, double) Place(Alternative one) => (one.Clocks, one.Area);
    }

    private static (string Name, Settings Settings)[] Searches(Settings asked)
    {
        Settings open = asked.WithOpenShape() with { Minimize = null, TargetCoreError = null };
        Settings area = open with { Minimize = Objective.Area };
        Settings both = open with { Minimize = Objective.AreaClocks };
        return
        [
            ("--minimize area", area),
            ("--minimize area-clocks", both),
            ("--minimize area --coding unary", area with { Coding = Coding.Unary }),
            ("--minimize area-clocks --coding unary", both with { Coding = Coding.Unary }),

            // A format opens the whole family, which the θ-gate closes again.
            SearchSpace.Of(open).NeedsMinimize
                ? ("the target alone: the paper's machine", open)
                : ("--minimize area-clocks --gate theta", both with { Gate = Gate.Theta }),
        ];
    }

    private Alternative Add(string name, Design design)
    {
        var one = new Alternative(design.Circuit, design.ModuleSpec.AreaOf(design.Circuit));
        found.Add(one);
        rows.Add(
            [name, $"{one.Clocks}", $"{one.Area:N0}", NumberText.Short(design.Accuracy.MeanError, 4), one.Description]);
        return one;
    }
}
