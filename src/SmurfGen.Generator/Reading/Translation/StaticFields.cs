using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Reading.Statics;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>A static readonly field that the function uses.</summary>
/// <param name="Symbol">Its definition.</param>
/// <param name="Owner">Its type, with type arguments: each has its own copy of the field.</param>
/// <param name="Address">Where it lies in the function's data.</param>
/// <param name="Initialiser">The routine for its '= value'.</param>
/// <param name="Constructor">The static constructor, if that has a say in the value.</param>
/// <param name="Use">Where it is first used.</param>
internal sealed record StaticField(
    IFieldSymbol Symbol, Instance Owner, int Address, Routine? Initialiser, Routine? Constructor, SyntaxNode Use);

/// <summary>
/// Finds the code that gives each used static field its value. The type's other fields are left unread.
/// </summary>
internal sealed class StaticFields(ProgramBuilder program)
{
    private readonly Dictionary<Instance, StaticField> known = [];
    private readonly List<StaticField> all = [];

    public IReadOnlyList<StaticField> All => all;

    /// <summary>For each field that is not shown to keep its value, its first use and the reason.</summary>
    public List<Refusal> Doubts { get; } = [];

    public StaticField this[Instance field] => known[field];

    /// <summary>Once all is lowered, finds the fields whose delegates let other code change captured state.</summary>
    public void DoubtClosures()
    {
        foreach (StaticField field in all)
        {
            if (Closures.Change(field, program.Sources) is { } change)
            {
                Doubts.Add(Refusals.Doubted(field.Use, field.Symbol.AssociatedSymbol ?? field.Symbol, change));
            }
        }
    }

    public StaticField Require(IFieldSymbol field, Instance context, SyntaxNode use)
    {
        Sources sources = program.Sources;
        Instance instance = Instance.Of(field, context, sources.Compilation);
        if (known.TryGetValue(instance, out StaticField? found))
        {
            return found;
        }

        ISymbol named = (field.AssociatedSymbol ?? field).OriginalDefinition;
        if (!sources.Declares(field))
        {
            throw Refusals.NoSource(use, named);
        }

        // Each thread but the first sees a [ThreadStatic] field as zero.
        if (!field.IsReadOnly || field.GetAttributes().Any(a => a.AttributeClass?.Name == "ThreadStaticAttribute"))
        {
            throw field.IsConst ? Refusals.Broken() : Refusals.Mutable(use, named);
        }

        Storage storage = program.Storages.Of(context.Substitute(field.Type), use);
        var search = new WriteSearch(sources, named);
        if (search.OutsideWrite is { } write)
        {
            throw Refusals.Written(use, named, write);
        }

        if (search.Doubt is { } doubt)
        {
            Doubts.Add(Refusals.Doubted(use, named, doubt));
        }

        IMethodSymbol? constructor = search.ConstructorWrites ? field.ContainingType.StaticConstructors[0] : null;
        found = new StaticField(
            field.OriginalDefinition,
            Instance.Of(field.ContainingType, context, sources.Compilation),
            program.AddData(new long[storage.Size]),
            field.Initialiser() is null ? null : program.Require(instance, null, use),
            constructor is null
                ? null
                : program.Require(Instance.Of(constructor, context, sources.Compilation), null, use),
            use);
        known[instance] = found;
        all.Add(found);
        return found;
    }
}
