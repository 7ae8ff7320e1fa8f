namespace SmurfGen.Core.Verilog;

/// <summary>
/// What the Verilog says beyond the design. Any text is safe here: the writers make it legal and inert.
/// </summary>
/// <param name="QualifiedName">The namespaces, types and class that name the module, outermost first.</param>
/// <param name="InputNames">The parameters' names.</param>
/// <param name="OutputNames">The tuple elements' names; empty for a single result.</param>
/// <param name="Source">The function as the user wrote it, for the header.</param>
/// <param name="Regenerate">How to make the file again, for the header.</param>
/// <param name="AsyncReset">Whether <c>rst_ni</c> acts without a clock.</param>
public sealed record VerilogOptions(
    EquatableArray<string> QualifiedName,
    EquatableArray<string> InputNames,
    EquatableArray<string> OutputNames,
    string Source,
    string Regenerate,
    bool AsyncReset);
