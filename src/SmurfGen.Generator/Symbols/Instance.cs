using Microsoft.CodeAnalysis;

namespace SmurfGen.Generator.Symbols;

/// <summary>
/// A member's definition with the type arguments of itself and of all that encloses it. Roslyn binds only definitions,
/// so every type met in a body passes through <see cref="Substitute"/>.
/// </summary>
internal sealed class Instance : IEquatable<Instance>
{
    private const int MaxTypeNodes = 64;

    private readonly List<ITypeParameterSymbol> parameters = [];
    private readonly List<ITypeSymbol> arguments = [];
    private readonly Compilation compilation;

    private Instance(ISymbol definition, Compilation compilation)
    {
        Definition = definition;
        this.compilation = compilation;
    }

    public ISymbol Definition { get; }

    /// <summary>Whether the type arguments have grown as only endless generic recursion makes them.</summary>
    public bool IsHuge => arguments.Exists(argument => Nodes(argument) > MaxTypeNodes);

    /// <summary>A member as it is named inside <paramref name="context"/>.</summary>
    public static Instance Of(ISymbol member, Instance? context, Compilation compilation)
    {
        var instance = new Instance(Implementation(member), compilation);
        for (ISymbol? scope = member; scope is not (null or INamespaceSymbol); scope = scope.ContainingSymbol)
        {
            (IEnumerable<ITypeParameterSymbol> parameters, IEnumerable<ITypeSymbol> arguments) = scope switch
            {
                IMethodSymbol method => (((IMethodSymbol)Implementation(method)).TypeParameters, method.TypeArguments),
                INamedTypeSymbol type => (type.OriginalDefinition.TypeParameters, type.TypeArguments),
                _ => (Enumerable.Empty<ITypeParameterSymbol>(), Enumerable.Empty<ITypeSymbol>()),
            };
            instance.parameters.AddRange(parameters);
            instance.arguments.AddRange(arguments.Select(argument => context?.Substitute(argument) ?? argument));
        }

        return instance;
    }

    public ITypeSymbol Substitute(ITypeSymbol type) => parameters.Count == 0 ? type : type switch
    {
        ITypeParameterSymbol => parameters.FindIndex(p => p.Is(type)) is >= 0 and int index ? arguments[index] : type,
        IArrayTypeSymbol array => compilation.CreateArrayTypeSymbol(Substitute(array.ElementType), array.Rank),
        INamedTypeSymbol { IsGenericType: true, TypeKind: not TypeKind.Error } named => Construct(named),
        _ => type,
    };

    public bool Equals(Instance? other) =>
        other is not null
        && Definition.Is(other.Definition)
        && arguments.SequenceEqual<ISymbol>(other.arguments, SymbolEqualityComparer.Default);

    public override bool Equals(object? obj) => Equals(obj as Instance);

    public override int GetHashCode() => arguments.Aggregate(
        SymbolEqualityComparer.Default.GetHashCode(Definition),
        (hash, argument) => unchecked((hash * 31) + SymbolEqualityComparer.Default.GetHashCode(argument)));

    private static ISymbol Implementation(ISymbol member) =>
        (member.OriginalDefinition as IMethodSymbol)?.PartialImplementationPart ?? member.OriginalDefinition;

    private static int Nodes(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => 1 + Nodes(array.ElementType),
        INamedTypeSymbol named => 1 + Nodes(named.ContainingType) + named.TypeArguments.Sum(Nodes),
        _ => 0,
    };

    private INamedTypeSymbol Construct(INamedTypeSymbol type)
    {
        INamedTypeSymbol open = type.ContainingType is { IsGenericType: true } outer
            ? Construct(outer).GetTypeMembers().First(nested => nested.OriginalDefinition.Is(type.OriginalDefinition))
            : type.OriginalDefinition;
        return type.Arity == 0 ? open : open.Construct([.. type.TypeArguments.Select(Substitute)]);
    }
}
