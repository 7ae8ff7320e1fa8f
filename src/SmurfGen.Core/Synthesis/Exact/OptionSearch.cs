using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Lowering;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>
/// Chooses the options of an exact circuit by greedy descent: first all of one kind together, and then each alone. None
/// changes a result, so only the cost is looked at.
/// </summary>
internal sealed class OptionSearch(
    Trace trace, ExactBuilder builder, Specification spec, CandidateEvaluator evaluator, CancellationToken cancellation)
{
    private const double Seconds = 0.25;

    // The area model cannot tell a smaller saving from none. One that takes more clocks must be surer.
    private const double LeastSaving = 0.01;
    private const double LeastSavingForClocks = 0.05;

    // In nanoseconds: lowering a node, and making and pricing a block.
    private const double WorkPerNode = 10_000;
    private const double WorkPerBlock = 100_000;

    private readonly WorkCounter work = new(inputs: 1);
    private readonly List<OptionAt> offered = [];
    private HashSet<OptionAt> taken = [];
    private double bestCost = double.PositiveInfinity;

    /// <summary>Null if the trace cannot be lowered.</summary>
    public ExactCandidate? Best { get; private set; }

    /// <summary>What first kept the trace from being built, if it is exact.</summary>
    public Obstacle? Obstacle { get; private set; }

    public void Run()
    {
        Budget budget = work.Allow(Seconds);
        Try([]);
        bool improves = Best is not null || Obstacle is not null;
        while (improves && !(evaluator.WantsAny && Best is not null))
        {
            OptionAt[][] groups = [.. offered.GroupBy(at => at.Option).Select(group => group.ToArray())];
            IEnumerable<OptionAt[]> moves = groups.Where(group => group.Length > 1)
                .Concat(groups.SelectMany(group => group).Select(at => (OptionAt[])[at]));
            improves = false;
            foreach (OptionAt[] move in moves.TakeWhile(_ => !budget.IsSpent))
            {
                improves |= Try(move);
            }
        }
    }

    /// <summary>Takes some options, or drops them if all are taken. Returns whether that was kept.</summary>
    private bool Try(OptionAt[] move)
    {
        HashSet<OptionAt> changed = [.. move.All(taken.Contains) ? taken.Except(move) : taken.Union(move)];
        if (Lower(changed) is not { Circuit: var circuit } candidate)
        {
            return false;
        }

        work.Spend(WorkPerBlock * circuit.Blocks.Count);
        int clocks = circuit.Clocks;
        double cost = spec.Settings.AllowsClocks(clocks)
            ? evaluator.Cost(spec.Target.AreaOf(circuit), clocks)
            : double.PositiveInfinity;
        double saving = clocks > Best?.Circuit.Clocks ? LeastSavingForClocks : LeastSaving;
        if (!(cost < (1 - saving) * bestCost))
        {
            return false;
        }

        taken = changed;
        bestCost = cost;
        Best = candidate;
        return true;
    }

    private ExactCandidate? Lower(HashSet<OptionAt> options)
    {
        cancellation.ThrowIfCancellationRequested();
        work.Spend(WorkPerNode * trace.Graph.Count);
        try
        {
            return builder.Lower(trace, options, offered);
        }
        catch (Obstacle obstacle)
        {
            Obstacle ??= obstacle;
            return null;
        }
        catch (InsufficientExecutionStackException)
        {
            return null;
        }
    }
}
