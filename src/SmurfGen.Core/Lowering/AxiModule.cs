using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering;

/// <summary>Builds one module with AXI4-Stream ports, in one of three ways.</summary>
internal sealed class AxiModule
{
    private readonly NetlistBuilder net = new();
    private readonly Signal valid = new("valid_q", 1);
    private readonly Signal ready = new("ready_q", 1);
    private readonly Signal differs = new("differs_q", 1);
    private readonly AxiStream protocol;
    private readonly Circuit circuit;
    private readonly PortNames names;
    private readonly Signal offered;
    private readonly Signal data;
    private readonly (string Name, Expression Word)[] sidebands;
    private readonly Signal accepted;

    public AxiModule(AxiStream protocol, Circuit circuit, PortNames names)
    {
        this.protocol = protocol;
        this.circuit = circuit;
        this.names = names;
        offered = net.Input("s_axis_tvalid", 1);
        data = net.Input("s_axis_tdata", AxiStream.InputFields(circuit).Sum(field => field.Span));
        sidebands = [.. protocol.Sidebands.Select(one => (one.Name, net.Input("s_axis_" + one.Name, one.Bits)))];
        accepted = net.Input("m_axis_tready", 1);
    }

    /// <summary>
    /// A source must hold its data until they are taken, so the circuit works on them where they are and takes them on
    /// its last clock. That needs no input register.
    /// </summary>
    public Netlist Plain()
    {
        var body = new Body(net, circuit, names);

        // A circuit of one clock needs no start, and so takes new inputs on every clock.
        bool atOnce = protocol.Flows(circuit);
        Expression room = Room();
        Expression busy = atOnce ? net.Wire("take", offered & room) : body.Busy;
        var control = new Control(atOnce ? Expression.Zero : net.Wire("start", offered & room & ~busy), busy);
        IReadOnlyList<Expression> results = body.Elaborate(control, Inputs());

        net.Paragraph("On the last clock the inputs are taken, and the result becomes valid.");
        Expression last = atOnce ? busy : body.Last;
        net.Register(valid, 0, resets: true, new Rule(Expression.One, last | ~room));
        return Finish(
            atOnce ? room : last, results, [.. sidebands.Select(one => Keep(one.Name, one.Word, busy, resets: true))]);
    }

    /// <summary>
    /// All the stages stop together, a clock after the sink does. A skid buffer takes the result that is still on its
    /// way, so tready comes from a register.
    /// </summary>
    public Netlist Flowing(StagedBody body)
    {
        Expression moves = Enable(body);
        IReadOnlyList<Expression> results = body.Flow(net, Inputs(), moves);
        net.Paragraph("These pass through as many registers as their values do.");
        Expression arrives = DelayLine.Of(net, "valid", offered, body.Stages, moves, resets: true);
        Expression[] beside =
            [.. sidebands.Select(one => DelayLine.Of(net, one.Name, one.Word, body.Stages, moves, resets: false))];
        Expression room = Room();
        net.Paragraph("A result that finds no room waits in the skid buffer, and the stages stop until that is empty.");
        AddFlags(room | (ready & ~arrives), ~room | ~ready | arrives);
        return Finish(
            ready,
            [.. results.Select((result, index) => Skidding($"result{index}", result))],
            [.. beside.Select((word, index) => Skidding(sidebands[index].Name, word))]);

        Expression Skidding(string name, Expression word) =>
            word is Constant ? word : Keep(name, moves.Choose(word, Keep(name + "_skid", word, moves)), room);
    }

    /// <summary>
    /// Registers take the inputs at once, which frees the source for its next evaluation. This one starts as soon as
    /// its last result has been taken.
    /// </summary>
    public Netlist Holding(StagedBody body)
    {
        var waiting = new Signal("waiting_q", 1);
        Expression takes = Enable(body);
        IReadOnlyList<Expression> inputs = ValuePorts.Hold(net, names, Inputs(), takes);
        Expression[] held = [.. sidebands.Select(one => Keep(one.Name + "_in", one.Word, takes))];
        Expression room = Room();
        Expression loaded = net.Wire("loaded", waiting | (offered & ready));
        Expression start = net.Wire("start", loaded & room);
        (IReadOnlyList<Expression> results, _, Expression last) = body.Evaluate(net, start, inputs);

        net.Paragraph("On the last clock the result becomes valid, and the input registers are free.");
        net.Register(waiting, 0, resets: true, new Rule(Expression.One, loaded & ~room));
        AddFlags(last | (ready & ~offered), last | ~room);
        return Finish(ready, results, [.. held.Select((word, index) => Keep(sidebands[index].Name, word, ~valid))]);
    }

    /// <summary>
    /// The value of tready, for its many readers within the module. On cells, synthesis gives a register no buffers,
    /// and takes a simple gate apart. So there it comes from an exclusive or.
    /// </summary>
    private Expression Enable(StagedBody body)
    {
        net.Paragraph("This always equals ready_q, but synthesis can buffer it for its many readers.");
        return body.Device.IsFpga ? ready : net.Wire("enable", valid ^ differs);
    }

    private void AddFlags(Expression willBeReady, Expression willBeValid)
    {
        willBeReady = net.Wire("will_be_ready", willBeReady);
        willBeValid = net.Wire("will_be_valid", willBeValid);
        net.Register(ready, 1, resets: true, new Rule(Expression.One, willBeReady));
        net.Register(valid, 0, resets: true, new Rule(Expression.One, willBeValid));
        net.Register(differs, 1, resets: true, new Rule(Expression.One, willBeReady ^ willBeValid));
    }

    private Expression Room()
    {
        net.Paragraph("An evaluation may overwrite the result once that has been taken.");
        return net.Wire("room", ~valid | accepted);
    }

    private Expression[] Inputs()
    {
        net.Paragraph("The inputs, which their source holds until they are taken.");
        return
        [
            .. AxiStream.InputFields(circuit)
                .Select((field, i) => net.Wire(names.Inputs[i], data.Take(field.Low, field.Bits))),
        ];
    }

    private Signal Keep(string name, Expression word, Expression when, bool resets = false) =>
        net.Register(new Signal(name + "_q", word.Bits), 0, resets, new Rule(when, word));

    private Netlist Finish(Expression takes, IReadOnlyList<Expression> results, Expression[] beside)
    {
        net.Output("s_axis_tready", takes);
        net.Output("m_axis_tvalid", valid);
        net.Output("m_axis_tdata", Expression.Join(AxiStream.ResultFields(circuit).Select(Extended).Reverse()));
        for (int index = 0; index < beside.Length; index++)
        {
            net.Output("m_axis_" + sidebands[index].Name, beside[index]);
        }

        return net.Build();

        Expression Extended(Field field, int index) =>
            results[index].Take(0, field.Span, circuit.Results[index].Link.Format.IsSigned);
    }
}
