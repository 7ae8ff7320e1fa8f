using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering;

/// <summary>A note on a port, for the tools that join modules.</summary>
public sealed record PortAttribute(string Port, string Name, string Value);

/// <summary>A module's timing, in clocks.</summary>
/// <param name="Latency">From an input to its result.</param>
/// <param name="Interval">From one input to the next, at best.</param>
public readonly record struct ModuleTiming(int Latency, int Interval);

/// <summary>How the main module takes inputs and gives results.</summary>
/// <param name="Name">As the setting has it, in lowercase with hyphens.</param>
public abstract record Protocol(string Name)
{
    public static Handshake Handshake { get; } = new();

    public static AxiStream AxiStream { get; } = new();

    public static Pipeline Pipeline { get; } = new();

    /// <summary>Every protocol, in the order of the public <c>SmurfInterface</c>.</summary>
    public static IReadOnlyList<Protocol> All { get; } = [Handshake, AxiStream, Pipeline];

    /// <summary>What a test bench checks, for its header.</summary>
    public abstract string Checks { get; }

    /// <summary>Whether its results come straight from registers, so that the next module has a whole clock.</summary>
    public virtual bool RegistersResults => true;

    /// <summary>Whether it can stop a body that flows.</summary>
    public virtual bool Stalls => false;

    /// <summary>The names of the module's ports, apart from the clock and the reset.</summary>
    public abstract IEnumerable<string> Ports(PortNames names);

    public virtual IReadOnlyList<PortAttribute> Attributes(Reset reset) => [];

    /// <summary>Whether it gives a circuit new inputs on every clock.</summary>
    public virtual bool Flows(Circuit circuit) => circuit.Clocks == 1;

    /// <summary>The module around a staged body.</summary>
    public abstract Netlist Elaborate(Circuit circuit, PortNames names, StagedBody body);

    /// <summary>The timing of the module around a body of so many stages or, given none, of a plain module.</summary>
    public abstract ModuleTiming TimingOf(Circuit circuit, int? stages);

    /// <summary>How to drive the module, for its header.</summary>
    public abstract string Describe(Module module, PortNames names, Reset reset);
}

/// <summary>
/// A protocol that also has a plain module: the blocks as they spell themselves, with no added stage.
/// </summary>
public abstract record PlainProtocol(string Name) : Protocol(Name)
{
    public abstract Netlist Elaborate(Circuit circuit, PortNames names);
}
