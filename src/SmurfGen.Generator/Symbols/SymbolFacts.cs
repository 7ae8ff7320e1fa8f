using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace SmurfGen.Generator.Symbols;

/// <summary>Small questions about symbols and operations, including those that Roslyn 4.8 has no API for.</summary>
internal static class SymbolFacts
{
    private const OperationKind CollectionExpression = (OperationKind)0x7F;
    private const TypeKind ExtensionBlock = (TypeKind)14;

    public static bool Is(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>The dotted name without type arguments, such as System.Span.</summary>
    public static string FullName(this ISymbol symbol) =>
        symbol.ContainingSymbol is null or INamespaceSymbol { IsGlobalNamespace: true }
            ? symbol.Name
            : $"{symbol.ContainingSymbol.FullName()}.{symbol.Name}";

    /// <summary>The type of a variable or a property.</summary>
    public static ITypeSymbol? ValueType(this ISymbol? symbol) => symbol switch
    {
        ILocalSymbol local => local.Type,
        IParameterSymbol parameter => parameter.Type,
        IFieldSymbol field => field.Type,
        IPropertySymbol property => property.Type,
        _ => null,
    };

    public static bool IsNestedFunction(this ISymbol? symbol) =>
        symbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction or MethodKind.AnonymousFunction };

    public static bool IsExtensionBlock(this ISymbol? symbol) => symbol is ITypeSymbol { TypeKind: ExtensionBlock };

    public static bool IsCollectionExpression(this IOperation operation) =>
        operation.Kind == CollectionExpression
        || (operation.Kind == OperationKind.None && operation.Syntax is CollectionExpressionSyntax);

    public static bool IsSpread(this IOperation operation) =>
        operation.Syntax is SpreadElementSyntax && operation is not IConversionOperation;

    public static bool IsNull(this IOperation operation) =>
        operation.ConstantValue is { HasValue: true, Value: null }
        || (operation is IConversionOperation { OperatorMethod: null } conversion && conversion.Operand.IsNull());

    public static bool IsPrimaryConstructor(this ISymbol symbol) =>
        symbol is IMethodSymbol { MethodKind: MethodKind.Constructor, IsImplicitlyDeclared: false }
        && symbol.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax() is TypeDeclarationSyntax);

    public static IFieldSymbol? BackingField(this IPropertySymbol property) =>
        property.ContainingType.GetMembers().OfType<IFieldSymbol>()
            .FirstOrDefault(f => f.AssociatedSymbol.Is(property));

    /// <summary>Whether an accessor is missing or has no body, so that a backing field stands in for it.</summary>
    public static bool IsAutomatic(this IMethodSymbol? accessor) =>
        (accessor?.PartialImplementationPart ?? accessor)?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax()
            is null or ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null };

    /// <summary>The '= value' of a field, or of the property that it backs.</summary>
    public static EqualsValueClauseSyntax? Initialiser(this IFieldSymbol field) =>
        (field.AssociatedSymbol ?? field).DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() switch
        {
            VariableDeclaratorSyntax declarator => declarator.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            EnumMemberDeclarationSyntax member => member.EqualsValue,
            _ => null,
        };

    public static IMethodSymbol? EnclosingMethod(this IOperation operation) =>
        operation.SemanticModel?.GetEnclosingSymbol(operation.Syntax.SpanStart) as IMethodSymbol;

    public static IOperation WithoutImplicitConversions(this IOperation operation) =>
        operation is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion
            ? conversion.Operand.WithoutImplicitConversions()
            : operation;
}
