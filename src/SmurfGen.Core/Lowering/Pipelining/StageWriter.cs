using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets.Bits;

namespace SmurfGen.Core.Lowering.Pipelining;

/// <summary>Writes a scheduled netlist stage by stage, with a register for each bit that passes between two.</summary>
internal sealed class StageWriter
{
    private readonly NetlistBuilder net;
    private readonly StepGraph graph;
    private readonly Steadiness steadiness;
    private readonly int[] stages;
    private readonly IdleState? idle;
    private readonly Expression enable;

    // For each literal: what holds it in its own stage and in each later one so far, and the last that it is read in.
    private readonly Dictionary<int, List<Expression>> copies = [];
    private readonly Dictionary<int, int> lastStages = [];

    /// <param name="net">Where to write.</param>
    /// <param name="graph">The netlist.</param>
    /// <param name="steadiness">Its values that need no delay.</param>
    /// <param name="stages">The stage of each step.</param>
    /// <param name="idle">Its state at rest, if it has registers of its own.</param>
    /// <param name="enable">High when the added registers move on.</param>
    public StageWriter(
        NetlistBuilder net, StepGraph graph, Steadiness steadiness, int[] stages, IdleState? idle, Expression enable)
    {
        this.net = net;
        this.graph = graph;
        this.steadiness = steadiness;
        this.stages = stages;
        this.idle = idle;
        this.enable = enable;
        foreach (Step reader in graph.Steps)
        {
            foreach (int literal in StepGraph.LiteralsRead(reader))
            {
                lastStages.TryGetValue(literal, out int last);
                lastStages[literal] = Math.Max(last, StageRead(literal, reader));
            }
        }
    }

    /// <summary>Writes every stage, and returns the outputs.</summary>
    /// <param name="inputs">What drives each input.</param>
    /// <param name="comments">The comment on each statement's paragraph.</param>
    public Expression[] Write(IReadOnlyList<Expression> inputs, string[] comments)
    {
        foreach (Step step in graph.Steps.Where(step => step.IsRegistered))
        {
            Publish(step, step.Statement is null ? inputs[step.Index] : step.Signal);
        }

        ILookup<int, Step> byStage = graph.Steps.Where(step => step.Statement is not null && !step.IsOutput)
            .ToLookup(step => stages[step.Index] - step.Lead);
        int last = stages.Max();
        for (int stage = 0; stage <= last; stage++)
        {
            if (stage > 0)
            {
                net.Heading($"Stage {stage} of {last}: a register for each value that it or a later stage reads.");
                net.Origin = "";
                Array.ForEach(graph.Steps, step => Delay(step, stage));
            }

            string? comment = null;
            foreach (Step step in byStage[stage])
            {
                if (comment != comments[step.Index - graph.Inputs])
                {
                    comment = comments[step.Index - graph.Inputs];
                    net.Paragraph(comment);
                }

                Write(step);
            }
        }

        net.Origin = "";
        return [.. graph.Steps.Where(step => step.IsOutput).Select(step => OperandsOf(step)[0])];
    }

    private int StageRead(int literal, Step reader)
    {
        Step owner = graph.OwnerOf(literal).Step;
        int stage = stages[reader.Index] - reader.Lead;
        return steadiness.Holds(owner, reader)
            ? Math.Min(stage, stages[owner.Index] + (owner.IsRegistered ? 0 : 1))
            : stage;
    }

    private Expression[] OperandsOf(Step step)
    {
        return Array.ConvertAll(step.Operands, literals => Expression.FromBits(Array.ConvertAll(literals, Copy)));

        Expression Copy(int literal) => literal <= BitGraph.True
            ? new Constant(1, literal)
            : copies[literal][StageRead(literal, step) - stages[graph.OwnerOf(literal).Step.Index]];
    }

    private static IEnumerable<int> BitsGivenBy(Step step) =>
        Enumerable.Range(0, step.Bits.Length).Where(bit => ((step.Needed >> bit) & 1) == 1);

    private void Publish(Step step, Expression word)
    {
        foreach (int bit in BitsGivenBy(step))
        {
            copies[step.Bits[bit]] = [word[bit]];
        }
    }

    private void Write(Step step)
    {
        Expression[] operands = OperandsOf(step);
        Signal signal = step.Signal;
        net.Origin = step.Statement!.Origin;
        switch (step.Statement)
        {
            case Wire wire:
                Publish(step, net.Add(new Wire(signal, wire.Value.With(operands))));
                break;
            case Table table:
                Signal address = operands[0] as Signal
                    ?? net.Add(new Wire(new Signal(signal.Name + "_at", operands[0].Bits), operands[0]));
                net.Add(table with { Selectors = [table.Selectors[0] with { Digit = address }], Comment = "" });
                Publish(step, step.Lead == 0
                    ? signal
                    : net.Register(
                        signal with { Name = signal.Name + "_q" }, 0, resets: false, new Rule(enable, signal)));
                break;
            case Register register:
                IEnumerable<Rule> rules = register.Rules
                    .Select((rule, i) => rule with { When = operands[2 * i], Value = operands[(2 * i) + 1] });
                net.Register(signal, register.Initial, register.Resets, [.. rules]);
                break;
        }
    }

    private void Delay(Step step, int stage)
    {
        int[] literals = stages[step.Index] >= stage
            ? []
            : [.. BitsGivenBy(step).Select(bit => step.Bits[bit]).Where(literal => lastStages[literal] >= stage)];
        if (literals.Length == 0)
        {
            return;
        }

        Expression word = Expression.FromBits(Array.ConvertAll(literals, literal => copies[literal].Last()));
        Signal register = net.Register(
            new Signal($"{step.Signal.Name}_s{stage}", literals.Length),
            literals.Select((literal, bit) => idle?[literal] is true ? 1L << bit : 0).Sum(),
            resets: literals.Any(literal => idle?[literal] is not null),
            new Rule(enable, word));
        for (int bit = 0; bit < literals.Length; bit++)
        {
            copies[literals[bit]].Add(register[bit]);
        }
    }
}
