namespace SmurfGen.Core.Targets;

/// <summary>The times that a device's parts take, in nanoseconds. Each includes the wire that leads to it.</summary>
public sealed record Delays
{
    /// <summary>A register's time from the clock to its output, and its setup time.</summary>
    public required double Register { get; init; }

    public required double Gate { get; init; }

    /// <summary>A multiplexer or an exclusive or.</summary>
    public required double Multiplexer { get; init; }

    /// <summary>From one column of an adder to the next.</summary>
    public required double Carry { get; init; }

    /// <summary>What a signal loses each time that its readers double.</summary>
    public required double PerDoubling { get; init; }

    /// <summary>What a register's output loses for each reader, if synthesis gives it no buffers.</summary>
    public double PerReader { get; init; }

    /// <summary>The same for the gates of tables that it selects in, each time that they double.</summary>
    public double PerDoublingInTables { get; init; }

    /// <summary>What it loses each time that the circuit's size doubles, and so its wires grow longer.</summary>
    public double Detour { get; init; }

    /// <summary>From an operand to the carry chain.</summary>
    public double OntoChain { get; init; }

    /// <summary>From the carry chain to a sum.</summary>
    public double OffChain { get; init; }

    /// <summary>What a chain's last carry takes beyond that.</summary>
    public double CarryOut { get; init; }

    public double Inverter { get; init; }

    /// <summary>To a flip-flop in another logic cell.</summary>
    public double Wire { get; init; }

    /// <summary>To a flip-flop's enable or reset.</summary>
    public double Control { get; init; }

    /// <summary>To a memory's address.</summary>
    public double Address { get; init; }

    /// <summary>How much later than a register a memory gives its word.</summary>
    public double MemoryRead { get; init; }

    /// <summary>Through a multiplier.</summary>
    public double Product { get; init; }

    /// <summary>Through the adder that follows it.</summary>
    public double Total { get; init; }
}
