using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>What code that has a value of some type can do to the arrays in it, from the least to the most.</summary>
internal enum Exposure
{
    /// <summary>It holds no array.</summary>
    None,

    /// <summary>Only unsafe code can change the elements, as with ReadOnlySpan.</summary>
    Sealed,

    /// <summary>A cast gives the array back, as with IReadOnlyList.</summary>
    View,

    Open,
}

internal static class Exposures
{
    private const int MaxNesting = 8;

    public static Exposure Of(ITypeSymbol? type, int nesting = 0) => type switch
    {
        null or { TypeKind: TypeKind.Enum or TypeKind.Delegate or TypeKind.Error } => Exposure.None,
        { SpecialType: SpecialType.System_String or SpecialType.System_Void } => Exposure.None,
        { IsUnmanagedType: true, IsRefLikeType: false, TypeKind: not TypeKind.Pointer } => Exposure.None,
        INamedTypeSymbol view when IsReadOnly(view) && nesting < MaxNesting => (Exposure)Math.Max(
            (int)(view.IsValueType ? Exposure.Sealed : Exposure.View), (int)Of(view.TypeArguments[0], nesting + 1)),
        _ => Exposure.Open,
    };

    public static bool CanHoldArray(this ITypeSymbol? type) => Of(type) >= Exposure.View;

    /// <summary>Whether it is a sequence whose elements, once copied, share nothing with it.</summary>
    public static bool IsFlat(this ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => !array.ElementType.CanHoldArray(),
        INamedTypeSymbol { Arity: 1 } sequence when IsReadOnly(sequence) || sequence.FullName()
            is "System.Span" or "System.Memory" or "System.ArraySegment" or "System.Collections.Generic.IList"
            or "System.Collections.Generic.ICollection" =>
            !sequence.TypeArguments[0].CanHoldArray(),
        _ => false,
    };

    public static bool IsReadOnly(ITypeSymbol type) => type is INamedTypeSymbol { Arity: 1 } && type.FullName()
        is "System.ReadOnlySpan" or "System.ReadOnlyMemory" or "System.Collections.Immutable.ImmutableArray"
        or "System.Collections.Generic.IEnumerable" or "System.Collections.Generic.IReadOnlyList"
        or "System.Collections.Generic.IReadOnlyCollection";
}
