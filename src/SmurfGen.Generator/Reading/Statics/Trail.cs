using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>A variable, property or method whose uses lead to the array.</summary>
internal sealed record Holder(ISymbol Symbol, bool Doubtful)
{
    /// <summary>Whether it is a field of a struct that was already built, so that no constructor matters.</summary>
    public bool Built { get; init; }
}

/// <summary>Code that writes to the array, or to which it cannot be followed.</summary>
internal sealed record Hazard(SyntaxNode At, bool Writes, bool Doubtful);

/// <summary>Where the array went from one use. Whatever is not a holder or a hazard was shown to be a read.</summary>
internal sealed class Trail(Sources sources)
{
    public List<Holder> Holders { get; } = [];

    public List<Hazard> Hazards { get; } = [];

    /// <summary>
    /// Whether the way here passed a step that is usually harmless, such as a read-only interface or a LINQ query.
    /// A hazard beyond one earns a warning and not an error.
    /// </summary>
    public bool Doubtful { get; set; }

    public void Write(IOperation at) => Hazards.Add(new Hazard(at.Syntax, Writes: true, Doubtful));

    public void Lose(IOperation at) => Hazards.Add(new Hazard(at.Syntax, Writes: false, Doubtful));

    public void Doubt(IOperation at) => Hazards.Add(new Hazard(at.Syntax, Writes: false, Doubtful: true));

    /// <summary>Follows a side branch, whose doubts do not carry over.</summary>
    public void Branch(bool doubtful, Action follow)
    {
        bool before = Doubtful;
        Doubtful |= doubtful;
        follow();
        Doubtful = before;
    }

    public void Hold(ISymbol holder, IOperation at)
    {
        Holders.Add(new Holder(holder.OriginalDefinition, Doubtful));
        if (IsReachedUnnamed(holder))
        {
            Doubt(at);
        }

        if (holder is IFieldSymbol or IPropertySymbol && holder.ContainingType.IsRecord)
        {
            // A record's generated Deconstruct hands its members out without naming them.
            Holders.AddRange(References.Deconstructed(holder.ValueType()!, sources)
                .Select(variable => new Holder(variable, Doubtful: true)));
        }
    }

    /// <summary>Passes the array to a method of this project.</summary>
    public void Pass(IMethodSymbol callee, int ordinal, IOperation at)
    {
        IParameterSymbol parameter =
            (callee.OriginalDefinition.PartialImplementationPart ?? callee).Parameters[ordinal];
        Hold(parameter, at);
        foreach (ISymbol member in callee.ContainingType.GetMembers(parameter.Name)
            .Where(_ => callee.IsPrimaryConstructor()))
        {
            Hold(member, at);
        }

        if (callee.IsVirtual || callee.IsAbstract || callee.IsOverride || callee.IsExtern || !sources.Declares(callee))
        {
            Lose(at);
        }
    }

    /// <summary>A struct's own code reaches its arrays through its fields, so those are followed instead.</summary>
    public void Lend(ITypeSymbol? type, IMethodSymbol? callee, IOperation at)
    {
        if (callee is not null && sources.ExtensionReceiver(callee.OriginalDefinition) is { } receiver)
        {
            Branch(type?.TypeKind == TypeKind.Struct, () => Hold(receiver, at));
        }
        else if (type is INamedTypeSymbol { TypeKind: TypeKind.Struct } owner && sources.Declares(owner))
        {
            IEnumerable<ISymbol> fields = owner.GetMembers().OfType<IFieldSymbol>()
                .Where(field => !field.IsStatic && field.Type.CanHoldArray())
                .Select(field => field.AssociatedSymbol ?? field);
            IEnumerable<ISymbol> parameters = owner.InstanceConstructors
                .Where(constructor => constructor.IsPrimaryConstructor())
                .SelectMany(constructor => constructor.Parameters);
            int first = Holders.Count;
            foreach (ISymbol part in fields.Concat(parameters))
            {
                Hold(part, at);
            }

            for (int index = first; index < Holders.Count; index++)
            {
                Holders[index] = Holders[index] with { Built = true };
            }
        }
        else
        {
            Lose(at);
        }
    }

    /// <summary>Whether code can get at a member's value without its name: by a keyword or a pattern.</summary>
    private static bool IsReachedUnnamed(ISymbol holder) => holder switch
    {
        IPropertySymbol { ExplicitInterfaceImplementations.IsEmpty: false } => true,
        IPropertySymbol property when property.BackingField() is not null =>
            !property.GetMethod.IsAutomatic() || !property.SetMethod.IsAutomatic(),
        IPropertySymbol or IMethodSymbol => holder.Name is "Current" or "GetEnumerator" or "Slice" or "GetResult"
            or "GetPinnableReference" or "Select" or "Where",
        _ => false,
    };
}
