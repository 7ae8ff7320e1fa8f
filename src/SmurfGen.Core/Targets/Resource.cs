namespace SmurfGen.Core.Targets;

/// <summary>The kinds of hardware that a target prices, each one bit wide.</summary>
public enum Resource
{
    FlipFlop,
    FullAdder,
    HalfAdder,
    Multiplexer,
    Gate,
    Comparator,
    TableGate,
    TableMultiplexer,
}
