using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>
/// Finds what changes a static readonly field or the arrays in it. An array is followed through every variable,
/// parameter and result that it reaches, and is trusted only if every use is shown to be a read.
/// </summary>
internal sealed class WriteSearch
{
    private const int MaxCallers = 4;

    private readonly Sources sources;
    private readonly IMethodSymbol? constructor;
    private readonly Queue<(Holder Holder, bool Initialising)> pending = new();
    private readonly HashSet<(Holder Holder, bool Initialising)> followed = [];
    private SyntaxNode? outsideDoubt;
    private SyntaxNode? constructorDoubt;

    /// <summary>Searches for a field, or for a property that has a backing field.</summary>
    public WriteSearch(Sources sources, ISymbol member)
    {
        this.sources = sources;
        constructor = member.ContainingType.StaticConstructors.FirstOrDefault(c => !c.IsImplicitlyDeclared);
        bool MayBeWritten(IOperation use) => VariableUse.MayBeWritten(use, sources);
        ConstructorWrites = constructor is not null && sources.Declaration(constructor) is { } declaration
            && References.In(declaration, member, sources).Any(MayBeWritten);

        // Only the initialisers of used fields run, so one with a side effect on this field might be missed.
        IOperation[] effects = [.. References.InInitialisers(member, sources).Where(MayBeWritten)];
        OutsideWrite = effects.FirstOrDefault(VariableUse.IsWritten)?.Parent!.Syntax;
        outsideDoubt = effects.FirstOrDefault()?.Parent!.Syntax;
        if (Exposures.Of(member.ValueType()) != Exposure.None)
        {
            pending.Enqueue((new Holder(member, Doubtful: false), false));
        }

        FollowAll();
    }

    private WriteSearch(Sources sources) => this.sources = sources;

    /// <summary>Whether the static constructor must run for the field to have its value.</summary>
    public bool ConstructorWrites { get; private set; }

    /// <summary>Code that may change the field's elements after its type is initialised.</summary>
    public SyntaxNode? OutsideWrite { get; private set; }

    /// <summary>Code that is probably harmless, but is not shown to be. A constructor that runs shows itself.</summary>
    public SyntaxNode? Doubt => outsideDoubt ?? (ConstructorWrites ? null : constructorDoubt);

    /// <summary>Whether the arrays in the value of one expression are not shown to stay as they are.</summary>
    public static bool MayChange(IOperation use, Sources sources)
    {
        var search = new WriteSearch(sources);
        search.Record(ArrayFlow.From(use, doubtful: false, sources), initialising: false);
        search.FollowAll();
        return (search.OutsideWrite ?? search.Doubt) is not null;
    }

    private static bool BuildsItsOwner(IOperation use) =>
        use is IMemberReferenceOperation { Instance: IInstanceReferenceOperation } or IParameterReferenceOperation
        && use.EnclosingMethod() is { MethodKind: MethodKind.Constructor };

    private void FollowAll()
    {
        while (pending.Count > 0 && OutsideWrite is null)
        {
            (Holder holder, bool initialising) = pending.Dequeue();
            if (followed.Add((holder, initialising)))
            {
                Follow(holder, initialising);
            }
        }
    }

    private void Follow(Holder holder, bool calledWhileInitialising)
    {
        foreach (IOperation use in References.To(holder.Symbol, sources)
            .Where(use => !(holder.Built && BuildsItsOwner(use))))
        {
            Trail trail = ArrayFlow.From(use, holder.Doubtful || !References.Names(use, holder.Symbol), sources);
            bool initialising = trail.Hazards.Count + trail.Holders.Count > 0
                && (calledWhileInitialising || OnlyInitialises(use, MaxCallers));
            Record(trail, initialising);
        }
    }

    private void Record(Trail trail, bool initialising)
    {
        foreach (Hazard hazard in trail.Hazards)
        {
            Note(hazard, initialising);
        }

        foreach (Holder next in trail.Holders)
        {
            pending.Enqueue((next, initialising && next.Symbol is (ILocalSymbol or IParameterSymbol)));
        }
    }

    private void Note(Hazard hazard, bool initialising)
    {
        switch (initialising, hazard)
        {
            case (true, { Writes: true } or { Doubtful: false }):
                ConstructorWrites = true;
                break;
            case (true, _):
                constructorDoubt ??= hazard.At;
                break;
            case (false, { Doubtful: true }):
                outsideDoubt ??= hazard.At;
                break;
            default:
                OutsideWrite ??= hazard.At;
                break;
        }
    }

    /// <summary>Whether code is in the static constructor, or in a private method that only such code calls.</summary>
    private bool OnlyInitialises(IOperation use, int callers)
    {
        if (constructor is null || use.EnclosingMethod() is not { } method)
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
