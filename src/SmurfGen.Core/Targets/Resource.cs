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

    /// <summary>
    /// A multiplexer in a shifter. It lengthens the path through a table, which synthesis spends gates to shorten.
    /// </summary>
    Shifter,
    TableGate,
    TableMultiplexer,
}
