using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Lowering;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>
/// Chooses the options of an exact circuit by greedy descent. It changes like options together while that helps, and
/// then each alone. None changes a result, so only the cost is looked at.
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
        TakeBest([[]], budget);
        bool improves = Best is not null || Obstacle is not null;
        while (improves && !(evaluator.WantsAny && Best is not null))
        {
            improves = TakeBest(Groups(), budget);
            foreach (OptionAt single in improves ? [] : offered.ToArray())
            {
                improves |= TakeBest([[single]], budget);
            }
        }
    }

    /// <summary>Each option at all its places, and at all those with one kind of node.</summary>
    private OptionAt[][] Groups()
    {
        IEnumerable<OptionAt[]> ofKinds = offered.GroupBy(at => (at.Option, at.Node.Kind)).Select(all => all.ToArray());
        IEnumerable<OptionAt[]> ofOptions = offered.GroupBy(at => at.Option)
            .Where(all => all.Select(at => at.Node.Kind).Distinct().Count() > 1)
            .Select(all => all.ToArray());
        return [.. ofOptions, .. ofKinds];
    }

    /// <summary>
    /// Keeps the move that saves the most, and returns whether any saved enough. A move takes some options, or drops
    /// them if all are taken.
    /// </summary>
    private bool TakeBest(OptionAt[][] moves, Budget budget)
    {
        HashSet<OptionAt> before = taken;
        double costBefore = bestCost;
        int? clocksBefore = Best?.Circuit.Clocks;
        foreach (OptionAt[] move in moves.TakeWhile(move => move.Length == 0 || !budget.IsSpent))
        {
            HashSet<OptionAt> changed = [.. move.All(before.Contains) ? before.Except(move) : before.Union(move)];
            if (Lower(changed) is not { Circuit: var circuit } candidate)
            {
                continue;
            }

            double cost = CostOf(circuit);
            double saving = circuit.Clocks > clocksBefore ? LeastSavingForClocks : LeastSaving;
            if (cost < Math.Min((1 - saving) * costBefore, bestCost))
            {
                taken = changed;
                bestCost = cost;
                Best = candidate;
            }
        }

        return bestCost < costBefore;
    }

    private double CostOf(Circuit circuit)
    {
        work.Spend(WorkPerBlock * circuit.Blocks.Count);
        if (!spec.Settings.AllowsClocks(circuit.Clocks))
        {
            return double.PositiveInfinity;
        }

        Price price = spec.Module.PriceOf(circuit);
        work.Spend(price.Work);
        return evaluator.Cost(price.Area, circuit.Clocks);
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
            work.Spend(WorkPerBlock * trace.Graph.Count);
            Obstacle ??= obstacle;
            return null;
        }
        catch (InsufficientExecutionStackException)
        {
            return null;
        }
    }
}
