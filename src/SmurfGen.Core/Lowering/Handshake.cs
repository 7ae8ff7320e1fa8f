using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Lowering;

/// <summary>A start pulse, and busy and done flags.</summary>
public sealed record Handshake() : PlainProtocol("handshake")
{
    public const string Start = "start_i";

    public override string Checks => "reset, restart, latency, holding and results";

    public override bool RegistersResults => false;

    /// <summary>Gives a datapath its busy_o and done_o ports.</summary>
    public static void AddFlags(NetlistBuilder net, Control control, Expression last)
    {
        net.Paragraph("The results stand from the last clock until the next start.");
        var done = new Signal("done_q", 1);
        net.Register(done, 0, resets: true, new Rule(Expression.One, ~control.Start & (done | last)));
        net.Output("busy_o", control.Busy);
        net.Output("done_o", done);
    }

    public override IEnumerable<string> Ports(PortNames names) =>
        [Start, .. names.Inputs, "busy_o", "done_o", .. names.Results];

    public override bool Flows(Circuit circuit) => false;

    public override ModuleTiming TimingOf(Circuit circuit, int? stages) =>
        new(circuit.Clocks + (stages ?? 0), circuit.Clocks + (stages ?? 0) + 1);

    public override Netlist Elaborate(Circuit circuit, PortNames names)
    {
        var net = new NetlistBuilder();
        var body = new Body(net, circuit, names);
        var control = new Control(net.Input(Start, 1), body.Busy);
        IReadOnlyList<Expression> results = body.Elaborate(control, ValuePorts.AddInputs(net, circuit, names));
        AddFlags(net, control, body.Last);
        ValuePorts.AddResults(net, circuit, names, results);
        return net.Build();
    }

    public override Netlist Elaborate(Circuit circuit, PortNames names, StagedBody body)
    {
        var net = new NetlistBuilder();
        Signal start = net.Input(Start, 1);
        (IReadOnlyList<Expression> results, Expression busy, Expression last) =
            body.Evaluate(net, start, ValuePorts.AddInputs(net, circuit, names));
        AddFlags(net, new Control(start, busy), last);
        ValuePorts.AddResults(net, circuit, names, results);
        return net.Build();
    }

    public override string Describe(Module module, PortNames names, Reset reset) => $"""
        Latency: {Words.Count(module.Timing.Latency, "clock")}
          Pulse start_i for one clock and hold the inputs. done_o rises that many edges after the
          one that saw start_i; it and the results then hold until the next start. A start while
          busy_o is high abandons the evaluation and begins again.
        Reset: {reset}. It clears {Cleared(module.Circuit)}.
        """;

    // A count of 0 need not be 0 in a result's format, within an output range, or after further blocks.
    private static string Cleared(Circuit circuit) =>
        circuit.Sole?.Outputs.All(output => output.Port is { Format: null, Bounds.Min: 0 }) is true
            ? "every output"
            : "busy_o and done_o";
}
