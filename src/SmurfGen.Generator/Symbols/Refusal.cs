using Microsoft.CodeAnalysis;

namespace SmurfGen.Generator.Symbols;

/// <summary>The expression that cannot be evaluated, and full sentences with the cause and the cure.</summary>
internal sealed record Refusal(Location Location, string Reason);
