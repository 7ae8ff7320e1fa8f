using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering;

/// <summary>AXI4-Stream, with one result for each transfer.</summary>
public sealed record AxiStream() : PlainProtocol("axi-stream")
{
    public const int MostUserBits = 32;

    private const string Info = "X_INTERFACE_INFO";
    private const string Parameter = "X_INTERFACE_PARAMETER";

    /// <summary>The width of tuser; 0 if there is none.</summary>
    public int UserBits { get; init; }

    /// <summary>The signals that travel from each transfer to its result.</summary>
    public IReadOnlyList<(string Name, int Bits)> Sidebands =>
        UserBits > 0 ? [("tlast", 1), ("tuser", UserBits)] : [("tlast", 1)];

    public override bool Stalls => true;

    public override string Checks =>
        $"reset, latency, full throughput, and results, {SidebandNames} and holding under random stalls";

    private string SidebandNames => string.Join(" and ", Sidebands.Select(sideband => sideband.Name));

    private IEnumerable<(string Bus, string Signal)> Signals =>
        from bus in (string[])["s_axis", "m_axis"]
        from signal in (string[])["tvalid", "tready", "tdata", .. Sidebands.Select(sideband => sideband.Name)]
        select (bus, signal);

    public static IReadOnlyList<Field> InputFields(Circuit circuit) =>
        Fields(circuit.Inputs.Select(input => input.Bits));

    public static IReadOnlyList<Field> ResultFields(Circuit circuit) =>
        Fields(circuit.Results.Select(result => result.Bits));

    public override ModuleTiming TimingOf(Circuit circuit, int? stages)
    {
        int clocks = (Flows(circuit) ? 0 : circuit.Clocks) + (stages ?? 0) + 1;
        return new ModuleTiming(clocks, Flows(circuit) ? 1 : clocks);
    }

    public override IEnumerable<string> Ports(PortNames names) =>
        (this with { UserBits = 1 }).Signals.Select(pin => $"{pin.Bus}_{pin.Signal}");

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

    public override Netlist Elaborate(Circuit circuit, PortNames names) => new AxiModule(this, circuit, names).Plain();

    public override Netlist Elaborate(Circuit circuit, PortNames names, StagedBody body)
    {
        var module = new AxiModule(this, circuit, names);
        return body.Flows ? module.Flowing(body) : module.Holding(body);
    }

    public override string Describe(Module module, PortNames names, Reset reset) => $"""
        AXI4-Stream: one result for each transfer, with its {SidebandNames}, {Pacing(module.Timing)} at best
          s_axis_tdata: {Places(InputFields(module.Circuit), names.Inputs)}; other bits are ignored
          m_axis_tdata: {Places(ResultFields(module.Circuit), names.Results)}, extended to whole bytes
        Reset: {reset}. It drops any result, and clears m_axis_tvalid.
        """;

    private static string Pacing(ModuleTiming timing) =>
        timing.Interval == 1 ? "on every clock" : $"every {timing.Interval} clocks";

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
