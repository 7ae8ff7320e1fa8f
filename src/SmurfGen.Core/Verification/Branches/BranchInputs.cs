using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Branches;

/// <summary>
/// Finds inputs on both sides of every comparison in a trace, at their ties, and where each result is least and
/// greatest. Random inputs all but never take a rare branch, and never lie on its very edge.
/// </summary>
internal sealed class BranchInputs
{
    /// <summary>In nodes visited, which is about half a second.</summary>
    public const long UsualWork = 20_000_000;

    // No goal takes more than one part in so many of the work.
    private const int GoalsPerWork = 40;

    // Inputs for a goal that random ones reach, for one that they do not, and for a tie that rounding decides.
    private const int CommonInputs = 2;
    private const int RareInputs = 12;
    private const int TieInputs = 192;

    private const int PoolSize = 64;

    // So many nodes are each climbed to either end, from so many starts.
    private const int MostClimbed = 24;
    private const int ClimbsPerEnd = 2;

    private readonly Trace trace;
    private readonly CancellationToken cancellation;
    private readonly SeededRandom random = new(31);
    private readonly List<double[]> found = [];
    private readonly double[][] pool;
    private long left;

    private BranchInputs(Trace trace, long work, CancellationToken cancellation)
    {
        this.trace = trace;
        left = work;
        this.cancellation = cancellation;
        pool = Arrays.Of(PoolSize, _ => Array.ConvertAll(trace.Inputs, input =>
            input.Range.At(random.NextShare()) is var x && input.Lattice.Step is > 0 and var step
                ? (step * Math.Round(x / step)) + 0.0
                : x));
    }

    /// <summary>The inputs in the function's units, the rarest first.</summary>
    public static double[][] Of(Trace trace, long work, CancellationToken cancellation)
    {
        var inputs = new BranchInputs(trace, work, cancellation);
        inputs.Search(BranchGoals.Of(trace), work / GoalsPerWork);
        return [.. inputs.found.Select(point => new EquatableArray<double>(point)).Distinct().Select(p => p.ToArray())];
    }

    private void Search(IReadOnlyList<BranchGoal> goals, long mostPerGoal)
    {
        Node[] climbed =
            [.. trace.Results.Concat(Arguments()).Where(node => !node.IsConstant).Distinct().Take(MostClimbed)];
        foreach (Node node in climbed)
        {
            Extremes(node, 2 * mostPerGoal / climbed.Length);
        }

        // Every rare goal gets one try before any gets more, in case the work runs out.
        ILookup<bool, BranchGoal> byRarity = ByRarity(goals);
        var reached = new List<(BranchGoal Goal, InputSearch Search)>();
        int waiting = byRarity[true].Count();
        foreach (BranchGoal goal in byRarity[true].TakeWhile(_ => left > 0))
        {
            var search = new InputSearch(trace.Inputs, goal.All, random, cancellation);
            if (Collect(search, 1, search.Work + Math.Min(mostPerGoal, left / waiting--), spent: 0))
            {
                reached.Add((goal, search));
            }
        }

        waiting = reached.Count + 1;
        foreach ((BranchGoal goal, InputSearch search) in reached.TakeWhile(_ => left > 0))
        {
            long limit = search.Work + Math.Min(goal.IsInexactTie ? 4 * mostPerGoal : mostPerGoal, left / waiting--);
            Collect(search, goal.IsInexactTie ? TieInputs : RareInputs, limit, search.Work);
        }

        foreach (BranchGoal goal in byRarity[false].TakeWhile(_ => left > 0))
        {
            var search = new InputSearch(trace.Inputs, goal.All, random, cancellation);
            Collect(search, goal.IsInexactTie ? TieInputs : CommonInputs, search.Work + mostPerGoal, spent: 0);
        }
    }

    /// <summary>
    /// The arguments of curves and the sizes of divisors, the last first. A narrow peak is as rare as a branch, and
    /// lies where one of these is least or greatest.
    /// </summary>
    private IEnumerable<Node> Arguments() => Enumerable.Reverse(Node.Feeding(trace.Results)).SelectMany(node =>
        node.Kind switch
        {
            NodeKind.Quotient => [trace.Graph.Of(NodeKind.Abs, node.Operands[1])],
            NodeKind.Opaque => node.Operands.Where(operand => operand.Kind != NodeKind.Input),
            _ => [],
        });

    /// <summary>The goals, by whether no random input reaches them.</summary>
    private ILookup<bool, BranchGoal> ByRarity(IReadOnlyList<BranchGoal> goals)
    {
        IEnumerable<Node> tested = goals.SelectMany(goal => goal.All).Select(condition => condition.Node);
        var region = new Region([.. tested, trace.Inputs[0]], trace.Inputs);
        HashSet<BranchGoal> rare = [.. goals];
        foreach (double[] point in pool)
        {
            cancellation.ThrowIfCancellationRequested();
            region.At(point);
            rare.RemoveWhere(goal => Holds(goal.Target) && goal.Context.All(Holds));
        }

        return goals.ToLookup(rare.Contains);

        bool Holds(Condition condition) => condition.Limits.Contains(region.ValueOf(condition.Node));
    }

    /// <summary>
    /// Keeps so many inputs that reach a goal, the first few with the edge between them and the rest.
    /// </summary>
    private bool Collect(InputSearch search, int count, long limit, long spent)
    {
        int before = found.Count;
        for (int index = 0; index < count && search.Find(limit) is { } point; index++)
        {
            found.Add(point);
            if (index < RareInputs && pool[random.Next(pool.Length)] is var other && !search.Holds(other))
            {
                found.AddRange(search.Edge(point, other));
            }
        }

        left -= search.Work - spent;
        return found.Count > before;
    }

    private void Extremes(Node node, long work)
    {
        var search = new InputSearch(trace.Inputs, [new Condition(node, Interval.Everything)], random, cancellation);
        for (int climb = 0; climb < 2 * ClimbsPerEnd && !search.IsImpossible; climb++)
        {
            int sign = climb % 2 == 0 ? 1 : -1;
            found.Add(search.Descend(values => sign * values.ValueOf(node), search.Work + work));
        }

        left -= search.Work;
    }
}
