using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Lowering;

/// <summary>How a module is reset.</summary>
public readonly record struct Reset(bool Asynchronous = false, bool ActiveHigh = false)
{
    public string Port => ActiveHigh ? "rst_i" : "rst_ni";

    public override string ToString() =>
        $"{Port} is active {(ActiveHigh ? "high" : "low")} and {(Asynchronous ? "asynchronous" : "synchronous")}";
}

/// <summary>
/// What the files say beyond the design. Any text is safe here: the printers make it legal and inert.
/// </summary>
/// <param name="QualifiedName">The namespaces, types and class that name the module, outermost first.</param>
/// <param name="InputNames">The parameters' names.</param>
/// <param name="OutputNames">The tuple elements' names; empty for a single result.</param>
/// <param name="Source">The function as the user wrote it, for the header.</param>
/// <param name="Regenerate">How to make the file again, for the header.</param>
public sealed record ModuleOptions(
    EquatableArray<string> QualifiedName,
    EquatableArray<string> InputNames,
    EquatableArray<string> OutputNames,
    string Source,
    string Regenerate)
{
    /// <summary>Whether <see cref="Source"/> is a formula, from which alone the function can be read again.</summary>
    public bool SourceIsFormula { get; init; }

    public Reset Reset { get; init; }

    public Protocol Protocol { get; init; } = Protocol.Handshake;
}
