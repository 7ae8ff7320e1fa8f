using Microsoft.CodeAnalysis;
using SmurfGen.Core.Functions.Interpreting;

namespace SmurfGen.Generator.Symbols;

/// <summary>How the values of a type are held in slots.</summary>
internal enum Form
{
    /// <summary>One slot: a number, bool, char or enum.</summary>
    Number,

    /// <summary>No slots: void, or a string or object, which can only end up in an exception's message.</summary>
    Opaque,

    /// <summary>The address of the length, then each dimension if there are several, then the elements.</summary>
    Array,

    /// <summary>The address of the first element, and the length.</summary>
    Span,

    /// <summary>
    /// The address of a routine's start, followed by the addresses of the variables that it captures.
    /// </summary>
    Delegate,

    /// <summary>One slot, complemented when it counts from the end.</summary>
    Index,

    /// <summary>Two indices.</summary>
    Range,

    /// <summary>Whether there is a value, then the value or zeros.</summary>
    Nullable,

    /// <summary>The elements in order.</summary>
    Tuple,

    /// <summary>The fields in order.</summary>
    Struct,
}

/// <summary>A tuple element, a field, or a primary constructor's parameter.</summary>
internal sealed record Member(ISymbol Symbol, Storage Storage, int Offset);

/// <summary>A type that can be evaluated.</summary>
internal sealed record Storage(ITypeSymbol Type, Form Form, int Size)
{
    public TypeCode Number { get; init; }

    /// <summary>What an array, a span or a nullable holds.</summary>
    public ITypeSymbol? Element { get; init; }

    public IReadOnlyList<Member> Members { get; init; } = [];

    public bool HoldsAddresses { get; init; } = Form is Form.Array or Form.Span or Form.Delegate;

    public bool IsReal => Casts.IsReal(Number);

    public bool IsSequence => Form is Form.Array or Form.Span;

    public int Rank => (Type as IArrayTypeSymbol)?.Rank ?? 1;

    public int Header => Rank == 1 ? 1 : 1 + Rank;

    public Member? Find(ISymbol symbol) => Form == Form.Tuple && symbol is IFieldSymbol field
        ? Members.FirstOrDefault(m => m.Symbol.Name == (field.CorrespondingTupleField ?? field).Name)
        : Members.FirstOrDefault(m => m.Symbol.Is(symbol.OriginalDefinition));
}

/// <summary>Lays out types, and refuses those that cannot be evaluated.</summary>
internal sealed class Storages(Sources sources)
{
    private const int MaxSize = 4096;
    private const int MaxNesting = 32;

    private readonly Dictionary<ITypeSymbol, Storage> known = new(SymbolEqualityComparer.Default);

    public Storage Of(ITypeSymbol type, SyntaxNode at) => Of(type, at, 0);

    public static TypeCode NumberOf(ITypeSymbol type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type).SpecialType switch
        {
            SpecialType.System_Double => TypeCode.Double,
            SpecialType.System_Single => TypeCode.Single,
            SpecialType.System_Boolean => TypeCode.Boolean,
            SpecialType.System_Char => TypeCode.Char,
            SpecialType.System_SByte => TypeCode.SByte,
            SpecialType.System_Byte => TypeCode.Byte,
            SpecialType.System_Int16 => TypeCode.Int16,
            SpecialType.System_UInt16 => TypeCode.UInt16,
            SpecialType.System_Int32 => TypeCode.Int32,
            SpecialType.System_UInt32 => TypeCode.UInt32,
            SpecialType.System_Int64 => TypeCode.Int64,
            SpecialType.System_UInt64 => TypeCode.UInt64,
            _ => TypeCode.Empty,
        };

    // These attributes overlap or repeat fields.
    private static bool HasSpecialLayout(ISymbol symbol) => symbol.GetAttributes()
        .Any(attribute => attribute.AttributeClass?.Name is "FieldOffsetAttribute" or "InlineArrayAttribute");

    private Storage Of(ITypeSymbol type, SyntaxNode at, int nesting)
    {
        if (!known.TryGetValue(type, out Storage? storage))
        {
            storage = nesting < MaxNesting ? Create(type, at, nesting + 1) : throw Refusals.TooLarge(at);
            known[type] = storage.Size <= MaxSize ? storage : throw Refusals.TooLarge(at);
        }

        return storage;
    }

    private Storage Create(ITypeSymbol type, SyntaxNode at, int nesting) => type switch
    {
        _ when NumberOf(type) is not TypeCode.Empty and var number => new(type, Form.Number, 1) { Number = number },
        { SpecialType: SpecialType.System_Void or SpecialType.System_String or SpecialType.System_Object } =>
            new(type, Form.Opaque, 0),
        { TypeKind: TypeKind.Error } => throw Refusals.Broken(),
        { TypeKind: TypeKind.Delegate } => new(type, Form.Delegate, 1),
        IArrayTypeSymbol array => new(type, Form.Array, 1) { Element = array.ElementType },
        INamedTypeSymbol named => Create(named, at, nesting) ?? throw Refusals.Type(at, type),
        _ => throw Refusals.Type(at, type),
    };

    private Storage? Create(INamedTypeSymbol type, SyntaxNode at, int nesting)
    {
        switch (type.FullName(), type.Arity)
        {
            case ("System.Span" or "System.ReadOnlySpan", 1):
                return new(type, Form.Span, 2) { Element = type.TypeArguments[0] };

            // No other collection can be made, so whatever has one of these types is an array.
            case ("System.Collections.Generic.IEnumerable" or "System.Collections.Generic.IReadOnlyList"
                or "System.Collections.Generic.IReadOnlyCollection"
                or "System.Collections.Immutable.ImmutableArray", 1):
                return new(type, Form.Array, 1) { Element = type.TypeArguments[0] };
            case ("System.Index", 0):
                return new(type, Form.Index, 1);
            case ("System.Range", 0):
                return new(type, Form.Range, 2);
            case ("System.Nullable", 1):
                Storage value = Of(type.TypeArguments[0], at, nesting);
                return new(type, Form.Nullable, 1 + value.Size)
                {
                    Element = value.Type,
                    HoldsAddresses = value.HoldsAddresses,
                };
            case var _ when type.IsTupleType:
                var elements = type.TupleElements.Select(e => ((ISymbol)(e.CorrespondingTupleField ?? e), e.Type));
                return Compose(type, Form.Tuple, elements, at, nesting);
            default:
                return type.TypeKind == TypeKind.Struct && sources.Declares(type) ? Struct(type, at, nesting) : null;
        }
    }

    private Storage? Struct(INamedTypeSymbol type, SyntaxNode at, int nesting)
    {
        IFieldSymbol[] fields = [.. type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
        if (HasSpecialLayout(type) || fields.Any(field => field.RefKind != RefKind.None || HasSpecialLayout(field)))
        {
            return null;
        }

        IEnumerable<(ISymbol, ITypeSymbol)> captured = type.InstanceConstructors
            .Where(constructor => !type.IsRecord && constructor.IsPrimaryConstructor())
            .SelectMany(constructor => constructor.Parameters.Select(p => ((ISymbol)p.OriginalDefinition, p.Type)));
        IEnumerable<(ISymbol, ITypeSymbol)> declared = fields.Select(f => ((ISymbol)f.OriginalDefinition, f.Type));
        return Compose(type, Form.Struct, declared.Concat(captured), at, nesting);
    }

    private Storage Compose(
        ITypeSymbol type, Form shape, IEnumerable<(ISymbol, ITypeSymbol)> parts, SyntaxNode at, int nesting)
    {
        List<Member> members = [];
        int size = 0;
        foreach ((ISymbol symbol, ITypeSymbol partType) in parts)
        {
            Storage storage = Of(partType, at, nesting);
            members.Add(new Member(symbol, storage, size));
            size += storage.Size;
        }

        bool holdsAddresses = members.Exists(member => member.Storage.HoldsAddresses);
        return new(type, shape, size) { Members = members, HoldsAddresses = holdsAddresses };
    }
}
