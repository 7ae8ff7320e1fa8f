using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading;

/// <summary>A function or a refusal; neither if the code has errors that the compiler itself reports.</summary>
/// <param name="Function">The method and all that it uses.</param>
/// <param name="Refusal">Why there is no function.</param>
/// <param name="GeneratedUse">The first use of a member that a generated file declares.</param>
internal sealed record MethodReading(Function? Function, Refusal? Refusal, Location? GeneratedUse)
{
    /// <summary>The reads of static data that is not shown to stay as it is.</summary>
    public IReadOnlyList<Refusal> Doubts { get; init; } = [];

    /// <summary>The code that each instruction came from.</summary>
    public IReadOnlyList<SyntaxNode?> Sites { get; init; } = [];
}
