using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Reading.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>
/// Finds what changes a static readonly field or the arrays in it. An array is followed through every variable,
/// parameter and result that it reaches; where it cannot be followed, it counts as changed.
/// </summary>
internal sealed class WriteSearch
{
    private const int MaxCallers = 4;

    private readonly Sources sources;
    private readonly IMethodSymbol? constructor;
    private readonly Queue<(ISymbol Holder, bool Initialising)> pending = new();
    private readonly HashSet<ISymbol> followed = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> followedWhileInitialising = new(SymbolEqualityComparer.Default);

    /// <summary>Searches for a field, or for a property that has a backing field.</summary>
    public WriteSearch(Sources sources, ISymbol member)
    {
        this.sources = sources;
        constructor = member.ContainingType.StaticConstructors.FirstOrDefault(c => !c.IsImplicitlyDeclared);
        ConstructorWrites = constructor is not null && sources.Declaration(constructor) is { } declaration
            && References.In(declaration, member, sources).Any(ArrayFlow.IsWritten);

        // Only the initialisers of used fields run, so one with a side effect on this field might be missed.
        OutsideWrite = References.InInitialisers(member, sources).FirstOrDefault(ArrayFlow.IsWritten)?.Parent!.Syntax;
        if (ArrayFlow.ExposesElements((member as IFieldSymbol)?.Type ?? ((IPropertySymbol)member).Type))
        {
            pending.Enqueue((member, false));
        }

        while (pending.Count > 0 && OutsideWrite is null)
        {
            (ISymbol holder, bool initialising) = pending.Dequeue();
            if ((initialising ? followedWhileInitialising : followed).Add(holder))
            {
                Follow(holder, initialising);
            }
        }
    }

    /// <summary>Whether the static constructor must run for the field to have its value.</summary>
    public bool ConstructorWrites { get; private set; }

    /// <summary>Code that may change the field's elements after its type is initialised.</summary>
    public SyntaxNode? OutsideWrite { get; private set; }

    private void Follow(ISymbol holder, bool calledWhileInitialising)
    {
        foreach (IOperation use in References.To(holder, sources))
        {
            List<ISymbol> holders = [];
            IOperation? write = ArrayFlow.Trace(use, holders, sources);
            bool initialising = (write is not null || holders.Count > 0)
                && (calledWhileInitialising || OnlyInitialises(use, MaxCallers));
            ConstructorWrites |= write is not null && initialising;
            OutsideWrite ??= initialising ? null : write?.Syntax;
            foreach (ISymbol next in holders)
            {
                pending.Enqueue((next.OriginalDefinition, initialising && next is (ILocalSymbol or IParameterSymbol)));
            }
        }
    }

    /// <summary>Whether code is in the static constructor, or in a private method that only such code calls.</summary>
    private bool OnlyInitialises(IOperation use, int callers)
    {
        if (constructor is null
            || use.SemanticModel?.GetEnclosingSymbol(use.Syntax.SpanStart) is not IMethodSymbol method)
        {
            return false;
        }

        if (method.Is(constructor))
        {
            return true;
        }

        if (callers == 0 || method.DeclaredAccessibility != Accessibility.Private
            || method.MethodKind is not (MethodKind.Ordinary or MethodKind.LocalFunction))
        {
            return false;
        }

        List<IOperation> calls =
            [.. References.To(method, sources).Where(call => !sources.Declaration(method)!.Contains(call.Syntax))];
        return calls.Count > 0
            && calls.TrueForAll(call => call is IInvocationOperation && OnlyInitialises(call, callers - 1));
    }
}
