using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Targets.Bits;

namespace SmurfGen.Core.Lowering.Pipelining;

/// <summary>What a pipeline must keep to, beside its netlist.</summary>
/// <param name="Time">The nanoseconds that logic may take between two registers.</param>
internal sealed record StageRules(double Time)
{
    /// <summary>The input that is 0 between evaluations, if all the others are held during one.</summary>
    public int? Start { get; init; }

    /// <summary>How many outputs, at the end, are not delayed at all.</summary>
    public int PromptOutputs { get; init; }

    /// <summary>Whether the other outputs must come straight from registers.</summary>
    public bool RegistersOutputs { get; init; }
}

/// <summary>
/// Gives each step a stage: the clocks by which it lags the original netlist. Paths that are too long for a clock and
/// the cost of registers are a system of difference constraints, as in Cong and Zhang's SDC scheduling. A loop through
/// a register lies within one stage, so it cannot be made faster.
/// </summary>
internal sealed class Scheduler
{
    private readonly DifferenceProgram program = new();
    private readonly StepGraph graph;
    private readonly Mapping mapping;
    private readonly Device device;
    private readonly Step[] delayed;
    private readonly int[] variables;
    private readonly int last;

    // Steps that must share a stage have the same number here; any other has 0.
    private readonly int[] loops;

    /// <param name="graph">The netlist.</param>
    /// <param name="device">Its prices and delays.</param>
    /// <param name="rules">What to keep to.</param>
    /// <param name="cuts">Further paths that must have a register on them.</param>
    public Scheduler(StepGraph graph, Device device, StageRules rules, IEnumerable<(Step First, Step Last)> cuts)
    {
        this.graph = graph;
        this.device = device;
        mapping = new Mapping(graph.Bits, device);
        Steadiness = new Steadiness(graph, input => rules.Start is { } start && input != start);
        variables = new int[graph.Count];
        loops = new int[graph.Count];
        foreach (Step step in graph.Steps.Where(step => step.Statement is not null))
        {
            variables[step.Index] = program.AddVariable();
        }

        last = program.AddVariable();
        Step[] outputs = Array.FindAll(graph.Steps, step => step.IsOutput);
        delayed = [.. outputs.Take(outputs.Length - rules.PromptOutputs)];
        FindLoops([.. outputs.Except(delayed)]);
        var paths = new Paths(graph.Bits, mapping, device);
        int[] reachedFrom = new int[graph.Count];
        for (int place = graph.Inputs; place < graph.Steps.Length; place++)
        {
            Step step = graph.Steps[place];
            RequireOrder(step, rules);
            if (!step.IsRegistered && !double.IsInfinity(rules.Time))
            {
                CutPathsFrom(place, paths, rules.Time, reachedFrom);
            }
        }

        foreach ((Step first, Step end) in cuts)
        {
            Cut(first, end);
        }

        program.Require(last, DifferenceProgram.Origin, rules is { RegistersOutputs: true, Start: null } ? 1 : 0);
        FewestStages = program.Least()[last];
    }

    public Steadiness Steadiness { get; }

    /// <summary>The least lag that the outputs can have.</summary>
    public int FewestStages { get; }

    /// <summary>Whether a loop has a path that is too long.</summary>
    public bool HasSlowLoop { get; private set; }

    /// <summary>The stage of each step, by its index, for the cheapest registers. It may be asked once.</summary>
    public int[] Solve(int stages)
    {
        program.Require(DifferenceProgram.Origin, last, -stages);
        foreach (Step output in delayed)
        {
            program.Require(variables[output.Index], DifferenceProgram.Origin, stages);
        }

        ChargeForRegisters();
        int[] values = program.Solve();
        return Array.ConvertAll(variables, variable => values[variable]);
    }

    private static HashSet<Step> Reach(IEnumerable<Step> starts, Func<Step, List<Step>> next)
    {
        HashSet<Step> reached = [];
        for (var pending = new Stack<Step>(starts); pending.Count > 0;)
        {
            Step step = pending.Pop();
            if (reached.Add(step))
            {
                next(step).ForEach(pending.Push);
            }
        }

        return reached;
    }

    private void FindLoops(Step[] prompt)
    {
        foreach (Step step in Reach(prompt, step => step.Sources))
        {
            loops[step.Index] = -1;
            program.Require(DifferenceProgram.Origin, variables[step.Index], 0);
        }

        foreach (Step register in graph.Steps.Where(step => step.Statement is Register && loops[step.Index] == 0))
        {
            HashSet<Step> before = Reach([register], step => step.Sources);
            foreach (Step step in Reach([register], step => step.Readers).Where(before.Contains))
            {
                loops[step.Index] = register.Index;
            }
        }
    }

    private void RequireOrder(Step step, StageRules rules)
    {
        bool isRegisteredOutput = rules.RegistersOutputs && delayed.Contains(step);
        foreach (Step source in step.Sources)
        {
            Require(step, source, isRegisteredOutput && source.Statement is not Register ? 1 : 0);
        }

        program.Require(last, variables[step.Index], 0);
    }

    private void Require(Step reader, Step earlier, int registers) =>
        program.Require(variables[reader.Index], variables[earlier.Index], registers + reader.Lead);

    private void Cut(Step first, Step end)
    {
        if (loops[end.Index] != 0 && loops[end.Index] == loops[first.Index])
        {
            HasSlowLoop = true;
        }
        else
        {
            Require(end, first, 1);
        }
    }

    /// <summary>
    /// Times a stage that begins with one step, and puts whatever would end too late in a later stage.
    /// </summary>
    private void CutPathsFrom(int place, Paths paths, double time, int[] reachedFrom)
    {
        Step first = graph.Steps[place];
        paths.BeginPass();
        if (first.Lead > 0)
        {
            paths.Launch(first.Index - graph.Inputs, first.Bits);
        }
        else
        {
            paths.Arrive(first.Index - graph.Inputs);
        }

        int furthest = Spread(first);
        foreach (Step step in graph.Steps.Skip(place + 1).TakeWhile(step => step.Index <= furthest))
        {
            if (reachedFrom[step.Index] != first.Index)
            {
                continue;
            }

            if (paths.TimeAt(paths.Arrive(step.Index - graph.Inputs)) > time)
            {
                Cut(first, step);
            }
            else if (!step.IsRegistered && step.Lead == 0)
            {
                furthest = Math.Max(furthest, Spread(step));
            }
        }

        int Spread(Step step)
        {
            step.Readers.ForEach(reader => reachedFrom[reader.Index] = first.Index);
            return step.Readers.LastOrDefault()?.Index ?? 0;
        }
    }

    /// <summary>
    /// A bit needs a flip-flop for each stage up to its last reader. Bits with the same readers go together.
    /// </summary>
    private void ChargeForRegisters()
    {
        IEnumerable<IGrouping<int, Step>> readers =
            from reader in graph.Steps
            from literal in StepGraph.LiteralsRead(reader)
            let owner = graph.OwnerOf(literal).Step
            where !(owner.IsRegistered && Steadiness.Holds(owner, reader))
            group reader by literal;
        ILookup<(Step Owner, EquatableArray<Step> Readers), int> alike = readers.ToLookup(
            bit => (graph.OwnerOf(bit.Key).Step, new EquatableArray<Step>([.. bit])),
            bit => bit.Key);
        foreach (IGrouping<(Step Owner, EquatableArray<Step> Readers), int> bits in alike)
        {
            // In halves of a flip-flop. A first one shares its look-up table's cell, unless another reader is earlier.
            int packed = bits.Count(HasCell) * (bits.Key.Readers.Count == 1 ? 2 : 1);
            Charge(bits.Key.Owner, bits.Key.Readers, packed, free: 1);
            Charge(bits.Key.Owner, bits.Key.Readers, (2 * bits.Count()) - packed, free: 0);
        }
    }

    private bool HasCell(int literal) =>
        device.PacksFlipFlops && mapping.Readers[literal >> 1] > 0 && graph.Bits.Graph.Nodes[literal >> 1].HasTable;

    private void Charge(Step owner, EquatableArray<Step> readers, int price, int free)
    {
        if (price == 0)
        {
            return;
        }

        int end = program.AddVariable();
        program.Require(end, variables[owner.Index], free);
        program.Charge(end, variables[owner.Index], price);
        foreach (Step reader in readers)
        {
            program.Require(end, variables[reader.Index], -reader.Lead);
        }
    }
}
