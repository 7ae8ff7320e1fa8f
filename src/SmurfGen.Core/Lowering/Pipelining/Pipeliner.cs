using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering.Pipelining;

/// <summary>
/// Cuts a lowered netlist into stages. The outputs are those of the netlist, as many clocks later as it has stages.
/// </summary>
internal sealed class Pipeliner
{
    private readonly Netlist netlist;
    private readonly StageRules rules;
    private readonly StepGraph graph;
    private readonly Device device;
    private readonly int leastStages;
    private readonly HashSet<(Step First, Step Last)> cuts = [];
    private Scheduler scheduler;

    /// <summary>It gets the fewest stages that keep to the rules, or more if at least so many are asked for.</summary>
    public Pipeliner(Netlist lowered, Device device, StageRules rules, int leastStages)
    {
        this.device = device;
        this.rules = rules;
        this.leastStages = leastStages;
        netlist = lowered;
        graph = new StepGraph(lowered, device);
        scheduler = new Scheduler(graph, device, rules, cuts);
    }

    public int Stages => Math.Max(scheduler.FewestStages, leastStages);

    public bool HasSlowLoop => scheduler.HasSlowLoop;

    /// <summary>
    /// Schedules again, with a register on each of some paths of what was written. Registers change which gates share a
    /// look-up table, so a path can turn out longer than it seemed. False if that would change nothing.
    /// </summary>
    public bool Cut(IEnumerable<Statement[]> paths)
    {
        Dictionary<string, Step> steps = graph.Steps.Where(step => step is { IsRegistered: false, IsOutput: false })
            .ToDictionary(step => step.Signal.Name);
        int before = cuts.Count;
        foreach (Statement[] path in paths)
        {
            Step[] known =
                [.. path.Select(one => one.Signal.Name).Where(steps.ContainsKey).Select(name => steps[name])];
            if (known.Length > 1 && known[0].Index > known.Last().Index)
            {
                cuts.Add((known.Last(), known[0]));
            }
        }

        scheduler = new Scheduler(graph, device, rules, cuts);
        return cuts.Count > before;
    }

    /// <summary>Adds the stages to a netlist, once for each schedule, and returns the outputs.</summary>
    /// <param name="net">The netlist.</param>
    /// <param name="inputs">What drives each input.</param>
    /// <param name="enable">High when the stages move on.</param>
    public Expression[] Write(NetlistBuilder net, IReadOnlyList<Expression> inputs, Expression enable)
    {
        IdleState? idle = rules.Start is { } start ? new IdleState(graph, start) : null;
        string[] comments = [.. netlist.Statements.Select(statement => statement.Comment)];
        for (int index = 1; index < comments.Length; index++)
        {
            comments[index] = comments[index].Length > 0 ? comments[index] : comments[index - 1];
        }

        return new StageWriter(net, graph, scheduler.Steadiness, scheduler.Solve(Stages), idle, enable)
            .Write(inputs, comments);
    }
}
