using SmurfGen.Core.Circuits;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Verification;

namespace SmurfGen.Tool.Loading;

/// <summary>A compiled function: what every command works on.</summary>
/// <param name="Reference">The function.</param>
/// <param name="Settings">Its settings, flags included.</param>
/// <param name="Design">Its circuit.</param>
/// <param name="Module">Its names, its ports, and the text for headers.</param>
/// <param name="Arguments">What to type after a command's name to get this circuit again.</param>
public sealed record Subject(
    ReferenceFunction Reference, Settings Settings, Design Design, ModuleOptions Module, string Arguments)
{
    /// <summary>The circuits that a search confirmed on its way.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    /// <summary>What the circuit was chosen by; null if it came from a saved design.</summary>
    public SearchSpace? Space { get; init; }

    /// <summary>Whether it did, so that nothing may be tuned for it.</summary>
    public bool IsSaved => Space is null;

    /// <summary>False for a saved design that came without its function.</summary>
    public bool HasFunction => Reference is not UnknownFunction;

    public PortNames Names => new(Module);

    /// <summary>Builds the main module.</summary>
    public Module BuildModule() => Design.ModuleFor(Module.Protocol, Names);

    public Circuit Circuit => Design.Circuit;

    public IReadOnlyList<string> Inputs => Module.InputNames;

    public IReadOnlyList<string> Outputs => OutputNames(Module);

    public static IReadOnlyList<string> OutputNames(ModuleOptions module) => module.OutputNames.Count == 0
        ? ["result"]
        : [.. module.OutputNames.Select((name, index) => name.Length > 0 ? name : $"item{index + 1}")];

    /// <summary>The exact function, with a budget of steps of its own.</summary>
    public Sampler NewSampler(CancellationToken cancellation) => new(Reference, Settings, cancellation);
}
