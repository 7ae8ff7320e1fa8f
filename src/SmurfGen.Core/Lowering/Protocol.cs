using SmurfGen.Core.Circuits;
using SmurfGen.Core.Netlists;

namespace SmurfGen.Core.Lowering;

/// <summary>A note on a port, for the tools that join modules.</summary>
public sealed record PortAttribute(string Port, string Name, string Value);

/// <summary>How the main module takes inputs and gives results.</summary>
/// <param name="Name">As the setting has it, in lowercase with hyphens.</param>
public abstract record Protocol(string Name)
{
    public static Protocol Handshake { get; } = new Handshake();

    public static Protocol AxiStream { get; } = new AxiStream();

    /// <summary>Every protocol, in the order of the public <c>SmurfInterface</c>.</summary>
    public static IReadOnlyList<Protocol> All { get; } = [Handshake, AxiStream];

    /// <summary>What a test bench checks, for its header.</summary>
    public abstract string Checks { get; }

    /// <summary>The names of the module's ports, apart from the clock and the reset.</summary>
    public abstract IEnumerable<string> Ports(PortNames names);

    public virtual IReadOnlyList<PortAttribute> Attributes(Reset reset) => [];

    public abstract Netlist Elaborate(Circuit circuit, PortNames names);

    /// <summary>How to drive the module, for its header.</summary>
    public abstract string Describe(Circuit circuit, PortNames names, Reset reset);
}
