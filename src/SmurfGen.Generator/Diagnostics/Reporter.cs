using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;

namespace SmurfGen.Generator.Diagnostics;

/// <summary>Collects one method's diagnostics.</summary>
public sealed class Reporter(string methodName)
{
    /// <summary>The diagnostic property that holds, as C#, the value that a code fix should write.</summary>
    public const string Replacement = "Replacement";

    private readonly List<Diagnostic> diagnostics = [];

    public IReadOnlyList<Diagnostic> Diagnostics => diagnostics;

    /// <summary>Whether nothing can be generated, for a reason that we or the compiler report.</summary>
    public bool Failed { get; private set; }

    public void Report(DiagnosticDescriptor descriptor, Location location, params object[] arguments) =>
        ReportFixable(descriptor, location, null, arguments);

    public void ReportFixable(
        DiagnosticDescriptor descriptor, Location location, string? replacement, params object[] arguments)
    {
        Failed |= descriptor.DefaultSeverity == DiagnosticSeverity.Error;
        ImmutableDictionary<string, string?>? properties = replacement is null
            ? null
            : ImmutableDictionary<string, string?>.Empty.Add(Replacement, replacement);
        object[] texts =
            [methodName, .. arguments.Select(argument => Convert.ToString(argument, CultureInfo.InvariantCulture))];
        diagnostics.Add(Diagnostic.Create(descriptor, location, properties, texts));
    }

    /// <summary>Gives up on code that has an error of the compiler's own, without adding to the noise.</summary>
    public void LeaveToCompiler() => Failed = true;
}
