using System.Numerics;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Arithmetic;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis.Logic;

namespace SmurfGen.Core.Synthesis.Exact;

/// <summary>An option at one node of a trace.</summary>
internal readonly record struct OptionAt(Node Node, Option Option);

/// <summary>A circuit that was lowered from a trace, or tabulated.</summary>
/// <param name="Circuit">The circuit.</param>
/// <param name="IsProved">Whether every step from the method to it is exact.</param>
internal sealed record ExactCandidate(Circuit Circuit, bool IsProved)
{
    /// <summary>Whether some floating-point code became a table.</summary>
    public bool HasRealTables { get; init; }
}

/// <summary>Builds the circuits of one function that need no fit. Every port has a format.</summary>
internal sealed class ExactBuilder(Specification spec, SearchState search)
{
    private readonly Tabulator tabulator = new(new Cache(), search.Cancellation);
    private TableSites? sites;
    private Guards? guards;
    private ExclusiveOperations? exclusive;

    private Settings Settings => spec.Settings;

    /// <summary>The function's trace with some options taken; null unless each result is exactly a code.</summary>
    /// <param name="trace">The trace.</param>
    /// <param name="taken">The options to take.</param>
    /// <param name="offered">Gains each option that the circuit comes to, even if it then cannot be built.</param>
    /// <exception cref="Obstacle">The circuit would be too large.</exception>
    public ExactCandidate? Lower(Trace trace, IReadOnlyCollection<OptionAt> taken, List<OptionAt> offered)
    {
        HashSet<OptionAt> known = [.. offered];
        var logic = new LogicGraph(Choose);
        CircuitBuilder builder = NewBuilder();
        sites ??= new TableSites(trace.Results);
        guards ??= new Guards(trace.Results);
        exclusive ??= new ExclusiveOperations(trace.Results, guards);
        var lowering = new TraceLowering(logic, InputsOf(logic, builder), sites, guards, exclusive, tabulator);
        var results = new BitVector[spec.Outputs];
        bool isProved = true;
        for (int output = 0; output < results.Length; output++)
        {
            if (lowering.At(trace.Results[output], Settings.FormatOf(output)!.FractionBits) is not { } value)
            {
                return null;
            }

            logic.Origin = null;
            (results[output], bool isExact) = Saturated(logic, value, trace, output);
            isProved &= isExact && IsFinite(trace, output);
        }

        return new ExactCandidate(Build(logic, builder, results), isProved && lowering.IsLiteral)
        {
            HasRealTables = lowering.HasRealTables,
        };

        bool Choose(Node node, Option option)
        {
            if (known.Add(new OptionAt(node, option)))
            {
                offered.Add(new OptionAt(node, option));
            }

            return taken.Contains(new OptionAt(node, option));
        }
    }

    /// <summary>
    /// For each result, a table of the nearest codes on all the inputs' bits, which must be few enough.
    /// </summary>
    public Circuit Tabulate()
    {
        var logic = new LogicGraph((_, _) => false);
        CircuitBuilder builder = NewBuilder();
        BitVector[] inputs = InputsOf(logic, builder);
        return Build(logic, builder, Arrays.Of(spec.Outputs, output =>
            tabulator.Of(logic, output, inputs, raws => NearestCode(raws, output))!));
    }

    private double NearestCode(double[] raws, int output)
    {
        double value =
            search.Sampler.SampleAt([.. raws.Zip(spec.Ports, (raw, port) => raw * port.Format!.Step)])[output];
        FixedFormat format = Settings.FormatOf(output)!;
        return Settings.ReachOf(output) is { } reach
            ? format.CodeOf(reach.Clamp(value))
            : format.Wrap((int)Math.Round((value - format.Turns(value)) / format.Step));
    }

    private CircuitBuilder NewBuilder() => new(spec.Ports.Select(port => new CircuitInput(port)));

    private BitVector[] InputsOf(LogicGraph logic, CircuitBuilder builder) =>
    [
        .. builder.Inputs.Zip(
            spec.Ports.Select(port => new CircuitInput(port).Encoding),
            (link, raws) => logic.Given(link, raws.Min, raws.Max)),
    ];

    private Circuit Build(LogicGraph logic, CircuitBuilder builder, BitVector[] results)
    {
        Link[] links = new LogicBlocks(logic, builder.AddAll)
            .Build([.. results.Select((value, output) => (value, Settings.FormatOf(output)!))]);
        Circuit circuit = builder.Build(links.Select(link => new CircuitResult(link) { Wraps = Settings.Wraps }));
        return circuit.Blocks.Count <= Limits.MaxBlocks
            ? circuit
            : throw new Obstacle(
                null,
                $"it needs {circuit.Blocks.Count} blocks, but the limit is {Limits.MaxBlocks}",
                Obstacle.Simplify);
    }

    /// <summary>
    /// A result within its port's reach, and whether that is what the settings compare it with. A clamp is built only
    /// on a side that the function may pass.
    /// </summary>
    private (BitVector Value, bool IsExact) Saturated(LogicGraph logic, BitVector value, Trace trace, int output)
    {
        if (Settings.ReachOf(output) is not { } reach)
        {
            return (value, true);
        }

        FixedFormat format = Settings.FormatOf(output)!;
        BigInteger min = format.CodeOf(reach.Min);
        BigInteger max = format.CodeOf(reach.Max);
        bool isBelow = value.Min < min && MayBe(Interval.Everything with { Max = reach.Min - format.Step });
        bool isAbove = value.Max > max && MayBe(Interval.Everything with { Min = reach.Max + format.Step });
        value = value.Within(isBelow ? value.Min : min, isAbove ? value.Max : max);
        bool isMeant = Settings.SaturationOf(output) == reach && Settings.ResultLimitsOf(output) is null;
        return (logic.Clamp(value, min, max), isMeant || !(isBelow || isAbove));

        bool MayBe(Interval values) =>
            trace.Unfaithful is not null
                || !search.Witnesses.Traced.Refutes(new Condition(trace.Results[output], values));
    }

    private bool IsFinite(Trace trace, int output) =>
        Settings.IsWhole(output) || search.Witnesses.Traced.Refutes(Condition.Holds(trace.NotFinite[output]));
}
