using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Netlists;
using SmurfGen.Core.Text;

namespace SmurfGen.Core.Driver;

/// <summary>
/// Says why a circuit misses its clock or a limit on its timing, and gives settings that it does meet.
/// </summary>
internal sealed class TimingRefusal(Circuit circuit, ModuleSpec spec)
{
    // A search may take another way at another speed. If it then fails, it is tried this much slower, a few times.
    private const double Slower = 0.85;
    private const int MostTrials = 3;

    /// <summary>
    /// Whether the function builds once its settings are changed. Without a search it is the same circuit.
    /// </summary>
    public Func<Func<Settings, Settings>, bool> Builds { get; init; } = _ => true;

    private string Shape => circuit.Description.Replace(";", ",");

    public Problem Explain()
    {
        Module unlimited = (spec with { MaxClocks = null, MaxLatency = null }).Build(circuit);
        return spec.IsTooSlow(unlimited) ? OfTheClock(unlimited) : OfALimit(unlimited);
    }

    private static Problem Missed(Setting setting, FormattableString cause, FormattableString[] cures)
    {
        FormattableString cure = cures switch
        {
            [var only] => $"Use {only}",
            [var first, var second] => $"Use {first}, or {second}",
            _ => $"Leave {setting} unset",
        };
        return new Problem(ProblemKind.TargetMissed, cause, cure) { Place = new Place(setting) };
    }

    /// <summary>No number of stages would do.</summary>
    private Problem OfTheClock(Module unlimited)
    {
        // Stages that are placed for a speed out of reach can be slower than those for one within it.
        int? fastest = FastestSpeed();
        Module nearest = fastest > unlimited.Mhz ? At(fastest.Value).Build(circuit) : unlimited;
        return Missed(
            Setting.TargetMhz,
            $"""
            no circuit that was tried meets {spec.Target.Mhz} MHz on {spec.Target.Device.Title}. The nearest,
            with {Shape}, reaches {nearest.Mhz} MHz. Its slowest operation is {SlowestOf(nearest)}
            """,
            [.. OfSpeed(fastest)]);
    }

    /// <summary>The circuit meets its clock, if it has one, but takes too many of them.</summary>
    private Problem OfALimit(Module unlimited)
    {
        bool isLatency = unlimited.Timing.Latency > spec.MaxLatency;
        Setting limit = isLatency ? Setting.MaxLatency : Setting.MaxClocks;
        string need = isLatency
            ? $"{unlimited.Timing.Latency} clocks from an input to its result"
            : $"{spec.ClocksOf(unlimited.Timing)} clocks for each input";
        FormattableString[] cures = [.. OfSpeed(FastestSpeed()), .. OfLimits(unlimited.Timing)];
        if (spec.Target.Mhz is not { } mhz)
        {
            return Missed(
                limit, $"no circuit that was tried keeps to {limit}. The nearest, with {Shape}, needs {need}", cures);
        }

        return Missed(
            limit,
            $"""
            no circuit that was tried meets {mhz} MHz on {spec.Target.Device.Title} within {limit}. The nearest,
            with {Shape}, needs {need} at that speed. Its slowest operation is {SlowestOf(unlimited)}
            """,
            cures);
    }

    private ModuleSpec At(int mhz) => spec with { Target = spec.Target with { Mhz = mhz } };

    private string SlowestOf(Module module)
    {
        if (module.Mhz >= spec.Target.Device.FastestClock)
        {
            return "that of the device's clock tree";
        }

        Statement? statement = module.Slowest;
        string operation = statement switch
        {
            null => "that of a register alone",
            Table { Form: TableForm.Memory } => "the reading of a memory",
            Table table => $"a table of {table.Entries.Count} entries",
            Register => "the choice of a register's next value",
            Wire { Value: Multiplication product } => $"a product of {product.Left.Bits} by {product.Right.Bits} bits",
            Wire { Value: Operation { Operator: Operator.Add } sum } =>
                $"an addition of {Words.Count(sum.Bits, "bit")}",
            Wire { Value: Operation { Compares: true } test } =>
                $"a comparison of {Words.Count(test.Left.Bits, "bit")}",
            Wire { Value: Choice } => $"a multiplexer of {Words.Count(statement.Signal.Bits, "bit")}",
            _ => $"a gate on {Words.Count(statement.Signal.Bits, "bit")}",
        };
        return circuit.Blocks.Count > 1 && statement?.Origin.Length > 0
            ? $"{operation}, in {statement.Origin}"
            : operation;
    }

    /// <summary>
    /// A whole number of MHz at which the circuit keeps to the limits, by bisection; null if there is none.
    /// </summary>
    private int? FastestSpeed()
    {
        int? fastest = null;
        for (int low = 1, high = (int)Math.Ceiling(spec.Target.Mhz ?? 0) - 1; low <= high;)
        {
            int middle = low + ((high - low) / 2);
            if (At(middle).PriceOf(circuit).IsInTime)
            {
                fastest = middle;
                low = middle + 1;
            }
            else
            {
                high = middle - 1;
            }
        }

        return fastest;
    }

    private IEnumerable<FormattableString> OfSpeed(int? fastest)
    {
        for (int trial = 0, mhz = fastest ?? 0; trial < MostTrials && mhz > 0; trial++, mhz = (int)(Slower * mhz))
        {
            if (Builds(settings => settings with { TargetMhz = mhz }))
            {
                return [$"{new Assignment(Setting.TargetMhz, mhz)}"];
            }
        }

        return [];
    }

    /// <summary>
    /// What keeps the speed: the limits that the circuit needs, or ports that take an input on every clock.
    /// </summary>
    private IEnumerable<FormattableString> OfLimits(ModuleTiming timing)
    {
        int? latency = timing.Latency > spec.MaxLatency ? timing.Latency : spec.MaxLatency;
        int? clocks = spec.ClocksOf(timing) > spec.MaxClocks ? spec.ClocksOf(timing) : spec.MaxClocks;
        if (circuit.Clocks == 1 && (spec with { Protocol = Protocol.Pipeline }).PriceOf(circuit).IsInTime
            && Builds(settings => settings with { Protocol = Protocol.Pipeline, UserBits = null }))
        {
            return [$"{new Assignment(Setting.Interface, Protocol.Pipeline.Name)}"];
        }

        if (!Builds(settings => settings with { MaxClocks = clocks, MaxLatency = latency }))
        {
            return [];
        }

        var ofLatency = new Assignment(Setting.MaxLatency, latency ?? 0);
        var ofClocks = new Assignment(Setting.MaxClocks, clocks ?? 0);
        return latency == spec.MaxLatency ? [$"{ofClocks}"]
            : clocks == spec.MaxClocks ? [$"{ofLatency}"]
            : [$"{ofClocks} and {ofLatency}"];
    }
}
