namespace SmurfGen.Core.Targets;

/// <summary>What a lowered netlist comes to, bit by bit. On an FPGA, a gate is a look-up table.</summary>
public enum Primitive
{
    FlipFlop,

    /// <summary>A flip-flop that is the only reader of a look-up table.</summary>
    PackedFlipFlop,

    /// <summary>A look-up table that stands for a row of flip-flops.</summary>
    ShiftRegister,
    Gate,
    Xor,
    Multiplexer,
    TableGate,
    TableMultiplexer,

    /// <summary>A column of a carry chain, with two operands or with one.</summary>
    AdderBit,
    CounterBit,

    /// <summary>A carry whose sum is not on a chain.</summary>
    CarryBit,

    /// <summary>Before a carry chain or a flip-flop, which cannot invert their own inputs.</summary>
    Inverter,

    /// <summary>A gate for an operand of one column of a carry chain, whose own table may have room for it.</summary>
    OperandGate,
    Memory,
    Multiplier,
}
