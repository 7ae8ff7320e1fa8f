using SmurfGen.Core.Circuits;
using SmurfGen.Core.Lowering.Operators;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;
using SmurfGen.Core.Targets.Bits;

namespace SmurfGen.Core.Lowering;

/// <summary>A circuit as the hardware that is printed, with its timing and what it is expected to take.</summary>
public sealed class Module
{
    private readonly Lazy<Forecast> forecast;

    internal Module(Circuit circuit, ModuleSpec spec, Netlist netlist, ModuleTiming timing)
    {
        Circuit = circuit;
        Spec = spec;
        Netlist = netlist;
        Timing = timing;
        forecast = new(() => new Forecast(
            spec.IsPlain ? OperatorLowering.Apply(netlist, Target, double.PositiveInfinity) : netlist, Target.Device));
    }

    public Circuit Circuit { get; }

    public ModuleSpec Spec { get; }

    public Target Target => Spec.Target;

    public Protocol Protocol => Spec.Protocol;

    public Netlist Netlist { get; }

    public ModuleTiming Timing { get; }

    public Usage Usage => Forecast.Usage;

    /// <summary>Its area, logic cells or LUTs.</summary>
    public int Size => (int)Math.Round(Spec.IsPlain ? Target.AreaOf(Circuit) : Usage.Size);

    /// <summary>A speed in MHz that it is unlikely to miss, rounded down to tenths.</summary>
    public double Mhz => Math.Floor(10 * Forecast.Mhz) / 10;

    /// <summary>The statement that takes the most of its longest path; null if it has no logic.</summary>
    public Statement? Slowest => Forecast.Slowest;

    internal Forecast Forecast => forecast.Value;
}
