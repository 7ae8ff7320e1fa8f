using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Targets;

namespace SmurfGen.Core.Lowering;

/// <summary>
/// Tries ways to cut one circuit into stages, until its module meets the clock and keeps to the limits.
/// </summary>
internal sealed class Stager(ModuleSpec spec, Circuit circuit, PortNames names)
{
    // A module that is too slow gets registers on its long paths, up to so many times.
    private const int MostRepairs = 3;

    // A saved latency that is too short for today's delays is kept by stretching the time by this factor, step by step.
    // Past so many nanoseconds, it gets no limit at all.
    private const double Stretch = 1.1;
    private const double LongestStretched = 100;

    // If repairs fail, its operations are cut finer, as for this share of the time.
    private const double FinerShare = 0.8;

    /// <summary>The statements of all the modules that it has tried, which is a measure of its work.</summary>
    public int Statements { get; private set; }

    private Target Target => spec.Target;

    private Target InLogic => Target with { Memories = 0 };

    /// <summary>
    /// The nanoseconds that logic may take between two registers. A module's speed is stated in tenths.
    /// </summary>
    private double Time => Target.Mhz is { } mhz
        ? Target.Device.Margin.Likeliest(10_000 / Math.Ceiling(10 * mhz)) - Target.Device.Delays.Register
        : double.PositiveInfinity;

    public Module Run()
    {
        Module best = Best(leastStages: 0);
        if (spec.Latency is not { } latency)
        {
            return best;
        }

        int stages = latency - spec.Protocol.TimingOf(circuit, 0).Latency;
        best = best.Timing.Latency < latency ? Best(stages) : best;
        double time = Math.Max(Time, Target.Device.Delays.Gate);
        while (best.Timing.Latency > latency && !double.IsInfinity(time))
        {
            time = time < LongestStretched ? Stretch * time : double.PositiveInfinity;
            best = Wrap(new StagedBody(circuit, names, InLogic, spec.Protocol, time, stages));
        }

        return best;
    }

    /// <summary>A memory takes a clock, for which there may be no time.</summary>
    private Module Best(int leastStages)
    {
        Module best = Fastest(Target, leastStages);
        return spec.ExcessOf(best) > 0 && best.Usage.Memories > 0 ? Nearer(best, Fastest(InLogic, leastStages)) : best;
    }

    private Module Fastest(Target target, int leastStages)
    {
        var body = new StagedBody(circuit, names, target, spec.Protocol, Time, leastStages);
        Module best = Repaired(body);
        return spec.IsTooSlow(best) && !body.HasSlowLoop && Time > 0
            ? Nearer(
                best, Repaired(new StagedBody(circuit, names, target, spec.Protocol, FinerShare * Time, leastStages)))
            : best;
    }

    private Module Repaired(StagedBody body)
    {
        Module module = Wrap(body);
        Module best = module;
        for (int repair = 0; repair < MostRepairs && spec.IsTooSlow(module) && !body.HasSlowLoop; repair++)
        {
            if (!body.Cut(module.Forecast.PathsOver(Time)))
            {
                break;
            }

            module = Wrap(body);
            best = Nearer(best, module);
        }

        return best;
    }

    private Module Nearer(Module first, Module second) => spec.ExcessOf(second) < spec.ExcessOf(first) ? second : first;

    private Module Wrap(StagedBody body)
    {
        Netlist netlist = spec.Protocol.Elaborate(circuit, names, body);
        Statements += netlist.Statements.Count;
        return new Module(circuit, spec, netlist, spec.Protocol.TimingOf(circuit, body.Stages));
    }
}
