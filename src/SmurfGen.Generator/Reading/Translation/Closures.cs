using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Reading.Statics;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>A delegate in a static field keeps its captured variables alive, for any caller to change.</summary>
internal static class Closures
{
    private const int MaxNesting = 8;

    /// <summary>Where a function that the field may hold changes what it captures, if anywhere.</summary>
    public static SyntaxNode? Change(StaticField field, Sources sources) => (
        from routine in Routine.Reached(field.Initialiser).Concat(Routine.Reached(field.Constructor))
        where routine.Enclosing is { MakesDelegates: true } && HoldsDelegate(field.Symbol.Type, 0)
        let function = routine.Instance.Definition
        let captures = routine.Enclosing!.CapturesOf(function)
        from use in routine.Enclosing!.BlockOf(function).Descendants()
        where captures.Any(variable => References.Names(use, variable))
            && (VariableUse.MayBeWritten(use, sources) || WriteSearch.MayChange(use, sources))
        select use.Parent!.Syntax).FirstOrDefault();

    private static bool HoldsDelegate(ITypeSymbol type, int nesting) => nesting == MaxNesting || type switch
    {
        { TypeKind: TypeKind.Delegate or TypeKind.TypeParameter } => true,
        { IsUnmanagedType: true } => false,
        IArrayTypeSymbol array => HoldsDelegate(array.ElementType, nesting + 1),
        INamedTypeSymbol named => named.TypeArguments
            .Concat(named.GetMembers().OfType<IFieldSymbol>().Where(part => !part.IsStatic).Select(part => part.Type))
            .Any(part => HoldsDelegate(part, nesting + 1)),
        _ => false,
    };
}
