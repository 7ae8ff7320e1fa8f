using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering;

/// <summary>What a circuit costs a search.</summary>
/// <param name="Area">In the device's unit, with a penalty if it is past a limit.</param>
/// <param name="Clocks">Those that count against the limit on clocks.</param>
/// <param name="IsInTime">Whether it meets the clock and keeps to the limits.</param>
public readonly record struct Price(double Area, int Clocks, bool IsInTime)
{
    /// <summary>The nanoseconds that a search is charged for staging the circuit; 0 for a plain module.</summary>
    public double Work { get; init; }
}

/// <summary>How circuits become modules: on which target, behind which ports, and within which limits.</summary>
public sealed record ModuleSpec(Target Target, Protocol Protocol)
{
    // A module past a limit costs a search this many times as much, and more the further it is.
    private const double Penalty = 3;

    // About half of the nanoseconds that staging takes, so that a search with stages may take twice as long.
    private const double WorkPerStatement = 10_000;

    public static ModuleSpec Plain { get; } = new(Target.Cells, Protocol.Handshake);

    /// <summary>The most clocks for each result, as <see cref="ClocksOf"/> counts them.</summary>
    public int? MaxClocks { get; init; }

    public int? MaxLatency { get; init; }

    /// <summary>The latency that the module must have, whatever its speed then is.</summary>
    public int? Latency { get; init; }

    /// <summary>Whether modules are spelled for the least area on cells, with no clock to meet.</summary>
    public bool IsPlain => Target is { Device.IsFpga: false, Mhz: null } && Protocol is PlainProtocol;

    /// <summary>
    /// With a clock to meet, the module's interval. Without one, or where a handshake could do no better, the clock on
    /// which an evaluation starts is not counted.
    /// </summary>
    public int ClocksOf(ModuleTiming timing) =>
        Target.Mhz is null || timing.Latency == 1 ? Math.Max(timing.Interval - 1, 1) : timing.Interval;

    public bool IsTooSlow(Module module) => Target.Mhz is { } mhz && module.Mhz < mhz;

    /// <summary>The shares by which a module is past each limit, added up; 0 if it keeps to all.</summary>
    public double ExcessOf(Module module) => (IsTooSlow(module) ? (Target.Mhz!.Value / module.Mhz) - 1 : 0)
        + Over(ClocksOf(module.Timing), MaxClocks) + Over(module.Timing.Latency, Latency ?? MaxLatency);

    /// <summary>What the target charges for a circuit, counting only a share of its tables' gates.</summary>
    public Price PriceOf(Circuit circuit, double tableShare = 1)
    {
        if (IsPlain)
        {
            double excess = Over(Protocol.TimingOf(circuit, null).Latency, MaxLatency);
            return Penalised(Target.AreaOf(circuit, tableShare), circuit.Clocks, excess);
        }

        var stager = new Stager(this, circuit, Models.PlainNames(circuit));
        Module module = stager.Run();
        Price price = Penalised(Target.CostOf(module.Usage, tableShare), ClocksOf(module.Timing), ExcessOf(module));
        return price with { Work = WorkPerStatement * stager.Statements };
    }

    public double AreaOf(Circuit circuit, double tableShare = 1) => PriceOf(circuit, tableShare).Area;

    /// <summary>
    /// The same without its limits, but so that it always gives this circuit the module that it does now.
    /// </summary>
    public ModuleSpec PinnedFor(Circuit circuit) =>
        new(Target, Protocol) { Latency = IsPlain ? null : Latency ?? Build(circuit).Timing.Latency };

    /// <summary>The same behind other ports, whose latency is then whatever they need.</summary>
    public ModuleSpec Behind(Protocol protocol) =>
        protocol.Name == Protocol.Name ? this : this with { Protocol = protocol, Latency = null };

    /// <summary>A module whose names hold nothing of the user's.</summary>
    public Module Build(Circuit circuit) => Build(circuit, Models.PlainNames(circuit));

    /// <summary>The first module that keeps to the limits or, if none does, the one that comes nearest.</summary>
    public Module Build(Circuit circuit, PortNames names)
    {
        if (IsPlain)
        {
            Netlist netlist = ((PlainProtocol)Protocol).Elaborate(circuit, names);
            return new Module(circuit, this, netlist, Protocol.TimingOf(circuit, null));
        }

        return new Stager(this, circuit, names).Run();
    }

    private static double Over(int value, int? most) => value > most ? ((double)value / most.Value) - 1 : 0;

    private static Price Penalised(double area, int clocks, double excess) =>
        new(excess > 0 ? area * Penalty * (1 + excess) : area, clocks, excess == 0);
}
