using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering;

/// <summary>
/// A circuit from its raw inputs to its raw results: what every protocol and every software model wraps.
/// </summary>
public sealed class Body
{
    // The copies that are taken on the last clock count as a block of their own.
    private const string HeldOrigin = "held";

    private readonly NetlistBuilder net;
    private readonly Circuit circuit;
    private readonly PortNames names;
    private readonly Schedule schedule;
    private readonly bool isSole;
    private readonly Dictionary<Phase, Expression> busy = [];
    private readonly Dictionary<Phase, Clocking> clockings = [];
    private readonly Dictionary<int, Operand> held = [];
    private readonly List<Operand> links = [];
    private readonly List<Elaboration> blocks = [];

    public Body(NetlistBuilder net, Circuit circuit, PortNames names)
    {
        this.net = net;
        this.circuit = circuit;
        this.names = names;
        schedule = new Schedule(circuit);
        isSole = circuit.Sole is not null;
        foreach (Phase phase in schedule.Phases)
        {
            busy[phase] = net.Within(ScopeOf(phase), () => phase.Timebase.Busy(net));
        }

        Busy = net.Wire("any_busy", schedule.CriticalPath.Select(phase => busy[phase]).Aggregate((a, b) => b | a));
    }

    /// <summary>High on each clock of an evaluation.</summary>
    public Expression Busy { get; }

    /// <summary>High on the last, once the body has been elaborated.</summary>
    public Expression Last => Final.Last;

    /// <summary>What each block shows of itself, once the body has been elaborated.</summary>
    public IReadOnlyList<Elaboration> Blocks => blocks;

    private Clocking Final => clockings[schedule.EndingAt(schedule.Clocks)];

    /// <summary>
    /// Adds every block, and returns the results. They hold after the last clock, whatever the inputs do.
    /// </summary>
    public IReadOnlyList<Expression> Elaborate(Control control, IReadOnlyList<Expression> inputs)
    {
        foreach (Phase phase in schedule.Phases)
        {
            Control phaseControl = phase.Start > 0
                ? new Control(clockings[schedule.EndingAt(phase.Start)].Last, busy[phase]) { Stop = control.Start }
                : phase.End < schedule.Clocks ? control with { Busy = busy[phase] } : control;
            clockings[phase] = net.Within(ScopeOf(phase), () => phase.Timebase.Elaborate(net, phaseControl));
        }

        AddBlocks(inputs);
        return [.. circuit.Results.Select(result => Lasting(result.Link).Word)];
    }

    /// <summary>
    /// Adds every block of a circuit that has no registers, and returns results that follow the inputs.
    /// </summary>
    public IReadOnlyList<Expression> ElaborateAtOnce(IReadOnlyList<Expression> inputs)
    {
        AddBlocks(inputs);
        return [.. circuit.Results.Select(result => links[result.Link.Index].Word)];
    }

    private void AddBlocks(IReadOnlyList<Expression> inputs)
    {
        links.AddRange(circuit.Inputs.Select((input, i) => new Operand(inputs[i], input.Carrier, names.Inputs[i])));
        for (int index = 0; index < circuit.Blocks.Count; index++)
        {
            Add(index);
        }
    }

    private string ScopeOf(Phase phase) =>
        schedule.Phases.Count == 1 ? "" : $"phase{schedule.Phases.ToList().IndexOf(phase)}";

    private void Add(int index)
    {
        Block block = circuit.Blocks[index];
        Phase? phase = schedule.PhaseByBlock[index];
        bool isAlone = circuit.Blocks.Count == 1;
        string[] resultNames = block.NamesAt(index);
        bool isLate = phase is null && block.Arguments.Any(schedule.IsLate);
        Operand[] arguments = [.. block.Arguments.Select(link => isLate ? Lasting(link) : links[link.Index])];
        if (!isAlone)
        {
            net.Heading($"{string.Join(", ", resultNames)}, as {string.Join(", ", block.Formats)}: "
                + block.Describe([.. arguments.Select(argument => argument.Name)])
                + (phase is null ? "." : $".\nIt takes clocks {phase.Start + 1} to {phase.End}."));
        }

        net.Origin = block.NameAt(index);

        // The results of a circuit's one block are spoken of as its ports, and a constant as its value.
        string[] titles = isSole ? [.. names.Results] : resultNames;
        if (block.Arguments.Count == 0)
        {
            titles = [block.Describe([])];
        }

        Clocking clocking = phase is null ? Clocking.None : clockings[phase];
        Elaboration parts =
            net.Within(isAlone ? "" : net.Origin, () => block.Elaborate(net, clocking, arguments, titles));
        blocks.Add(parts);
        for (int result = 0; result < parts.Results.Count; result++)
        {
            Expression word = parts.Results[result];
            if (!isSole || word is not Concatenation)
            {
                word = net.Wire(isSole ? $"value{result}" : resultNames[result], word);
            }

            links.Add(new Operand(word, block.Formats[result], titles[result]));
        }

        net.Origin = "";
    }

    /// <summary>A link as it is on the last clock, for what reads it after that.</summary>
    private Operand Lasting(Link link)
    {
        Operand now = links[link.Index];
        if (schedule.NeedsHolding(link) && !held.ContainsKey(link.Index))
        {
            net.Paragraph($"{now.Name} is taken on the last clock, and then held as a count from its least value.");
            net.Origin = HeldOrigin;
            Signal copy = net.Declare($"held{held.Count}_q", now.Word.Bits);
            net.Register(copy, 0, resets: true, new Rule(Final.Control.Busy, now.Ordered));
            held[link.Index] = now with { Word = net.Wire($"held{held.Count}", (now with { Word = copy }).Ordered) };
            net.Origin = "";
        }

        return held.TryGetValue(link.Index, out Operand? kept) ? kept : now;
    }
}
