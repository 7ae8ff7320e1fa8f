using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Lowering;

/// <summary>
/// AXI4-Stream. A source must hold its data until they are taken, so the circuit works on them where they are and
/// takes them on its last clock. That needs no input register.
/// </summary>
public sealed record AxiStream() : Protocol("axi-stream")
{
    private const string Info = "X_INTERFACE_INFO";
    private const string Parameter = "X_INTERFACE_PARAMETER";

    private static IEnumerable<(string Bus, string Signal)> Signals =>
        from bus in (string[])["s_axis", "m_axis"]
        from signal in (string[])["tvalid", "tready", "tdata", "tlast"]
        select (bus, signal);

    public override string Checks => "reset, results, their order, tlast and holding, under random stalls";

    public static IReadOnlyList<Field> InputFields(Circuit circuit) =>
        Fields(circuit.Inputs.Select(input => input.Bits));

    public static IReadOnlyList<Field> ResultFields(Circuit circuit) =>
        Fields(circuit.Results.Select(result => result.Bits));

    /// <summary>The clocks from one result to the next when nothing stalls.</summary>
    public static int Period(Circuit circuit) => circuit.Clocks == 1 ? 1 : circuit.Clocks + 1;

    public override IEnumerable<string> Ports(PortNames names) => Signals.Select(pin => $"{pin.Bus}_{pin.Signal}");

    /// <summary>What ties the clock and the reset to the buses in Vivado, by AMD's guides UG994 and UG1118.</summary>
    public override IReadOnlyList<PortAttribute> Attributes(Reset reset) =>
    [
        new("clk_i", Info, "xilinx.com:signal:clock:1.0 clk_i CLK"),
        new("clk_i", Parameter, $"ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET {reset.Port}"),
        new(reset.Port, Info, $"xilinx.com:signal:reset:1.0 {reset.Port} RST"),
        new(reset.Port, Parameter, reset.ActiveHigh ? "POLARITY ACTIVE_HIGH" : "POLARITY ACTIVE_LOW"),
        .. Signals.Select(pin => new PortAttribute(
            $"{pin.Bus}_{pin.Signal}",
            Info,
            $"xilinx.com:interface:axis:1.0 {pin.Bus} {pin.Signal.ToUpperInvariant()}")),
    ];

    public override Netlist Elaborate(Circuit circuit, PortNames names)
    {
        var net = new NetlistBuilder();
        IReadOnlyList<Field> inputs = InputFields(circuit);
        Signal offered = net.Input("s_axis_tvalid", 1);
        Signal data = net.Input("s_axis_tdata", inputs.Sum(f => f.Span));
        Signal endsPacket = net.Input("s_axis_tlast", 1);
        Signal accepted = net.Input("m_axis_tready", 1);
        Signal valid = new("valid_q", 1);
        Signal packetEnd = new("tlast_q", 1);

        var body = new Body(net, circuit, names);

        // A circuit of one clock needs no start, and so takes new inputs on every clock.
        bool atOnce = Period(circuit) == 1;
        net.Paragraph("An evaluation may overwrite the result once that has been taken.");
        Expression room = net.Wire("room", ~valid | accepted);
        Expression busy = atOnce ? net.Wire("take", offered & room) : body.Busy;
        var control = new Control(atOnce ? Expression.Zero : net.Wire("start", offered & room & ~busy), busy);

        net.Paragraph("The inputs, which their source holds until they are taken.");
        Expression[] ports =
            [.. inputs.Select((field, i) => net.Wire(names.Inputs[i], data.Take(field.Low, field.Bits)))];
        IReadOnlyList<Expression> results = body.Elaborate(control, ports);

        net.Paragraph("On the last clock the inputs are taken, and the result becomes valid.");
        Expression last = atOnce ? busy : body.Last;
        net.Register(valid, 0, resets: true, new Rule(Expression.One, last | ~room));
        net.Register(packetEnd, 0, resets: true, new Rule(busy, endsPacket));
        net.Output("s_axis_tready", atOnce ? room : last);
        net.Output("m_axis_tvalid", valid);
        net.Output("m_axis_tdata", Expression.Join(ResultFields(circuit).Select(Extended).Reverse()));
        net.Output("m_axis_tlast", packetEnd);
        return net.Build();

        Expression Extended(Field field, int index) =>
            results[index].Take(0, field.Span, circuit.Results[index].Link.Format.IsSigned);
    }

    public override string Describe(Circuit circuit, PortNames names, Reset reset) => $"""
        AXI4-Stream: one result for each transfer, with its tlast, every {Words.Count(Period(circuit), "clock")} at best
          s_axis_tdata: {Places(InputFields(circuit), names.Inputs)}; other bits are ignored
          m_axis_tdata: {Places(ResultFields(circuit), names.Results)}, extended to whole bytes
        Reset: {reset}. It drops any result, and clears m_axis_tvalid.
        """;

    private static string Places(IEnumerable<Field> fields, IEnumerable<string> names) =>
        string.Join(", ", fields.Zip(names, (field, name) => $"{name} in [{field.Low + field.Bits - 1}:{field.Low}]"));

    private static List<Field> Fields(IEnumerable<int> widths) => widths.Aggregate(
        new List<Field>(), (fields, bits) => [.. fields, new Field(fields.Sum(field => field.Span), bits)]);
}

/// <summary>Where a value is in tdata.</summary>
public readonly record struct Field(int Low, int Bits)
{
    /// <summary>The bits that it takes up: whole bytes.</summary>
    public int Span => (Bits + 7) / 8 * 8;
}
