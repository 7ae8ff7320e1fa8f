using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Synthesis;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Driver;

/// <summary>A circuit that a search found to meet the targets.</summary>
/// <param name="Clocks">Its clocks per result.</param>
/// <param name="Area">Its area by the area model, in µm².</param>
/// <param name="IsStochastic">Whether it is stochastic.</param>
/// <param name="Description">Its shape.</param>
public sealed record Alternative(int Clocks, double Area, bool IsStochastic, string Description)
{
    public Alternative(Circuit circuit, double area)
        : this(circuit.Clocks, area, circuit.IsStochastic, circuit.Description)
    {
    }
}

/// <summary>What a compilation came to. There is a design unless one of the problems is an error.</summary>
public sealed record Outcome(Design? Design, EquatableArray<Problem> Problems)
{
    /// <summary>The circuits that a search confirmed on its way, the chosen one among them.</summary>
    public EquatableArray<Alternative> Alternatives { get; init; }

    /// <summary>What the design was chosen by; null for a saved one.</summary>
    public SearchSpace? SearchSpace { get; init; }

    public static Outcome Failure(params IEnumerable<Problem> problems) => new(null, [.. problems]);
}
