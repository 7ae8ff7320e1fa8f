using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Serialization;

/// <summary>The target that a saved design's module was made for, and the latency that it keeps.</summary>
internal static class TimingSection
{
    // Beyond the clocks of its circuit: far more stages than a circuit of the most blocks is seen to need.
    private const int MostStages = 4096;

    /// <summary>Null for a plain module, whose timing follows from its circuit.</summary>
    public static Members? Write(ModuleSpec spec) => spec.IsPlain ? null :
    [
        ("device", spec.Target.Device.Name),
        ("targetMhz", spec.Target.Mhz),
        ("memories", spec.Target.Memories),
        ("multipliers", spec.Target.Multipliers),
        ("latency", spec.Latency),
    ];

    public static ModuleSpec Read(JsonValue module, Protocol protocol, Circuit circuit)
    {
        if (protocol is AxiStream stream)
        {
            protocol = stream with { UserBits = module.Find("userBits")?.Whole(1, AxiStream.MostUserBits) ?? 0 };
        }

        if (module.Find("timing") is not { } json)
        {
            return new ModuleSpec(Target.Cells, protocol);
        }

        var target = new Target(json["device"].OneOf(Device.All, device => device.Name))
        {
            Mhz = json.Find("targetMhz")?.Number(Target.LeastMhz, Target.MostMhz),
            Memories = json.Find("memories")?.Whole(0, int.MaxValue),
            Multipliers = json.Find("multipliers")?.Whole(0, int.MaxValue),
        };
        int least = protocol.TimingOf(circuit, 0).Latency;
        int latency = json["latency"].Whole(Math.Max(least, 1), least + MostStages);
        return new ModuleSpec(target, protocol) { Latency = latency };
    }
}
