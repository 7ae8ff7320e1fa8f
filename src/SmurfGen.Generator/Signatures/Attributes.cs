using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SmurfGen.Generator.Signatures;

/// <summary>Finds our attributes, their arguments, and where those are written.</summary>
public static class Attributes
{
    public const string Approx = "SmurfApproxAttribute";
    public const string Range = "SmurfRangeAttribute";
    public const string States = "SmurfStatesAttribute";
    public const string Segments = "SmurfSegmentsAttribute";
    public const string Format = "SmurfFormatAttribute";
    public const string Exact = "SmurfExactAttribute";
    public const string Length = "SmurfLengthAttribute";
    public const string Wraps = "SmurfWrapsAttribute";

    public static AttributeData? Find(ImmutableArray<AttributeData> attributes, string name) =>
        All(attributes, name).FirstOrDefault();

    public static IEnumerable<AttributeData> All(ImmutableArray<AttributeData> attributes, string name) =>
        attributes.Where(attribute => Is(attribute.AttributeClass, name));

    public static bool Is(INamedTypeSymbol? type, string name) =>
        type is { ContainingType: null, ContainingNamespace.ContainingNamespace.IsGlobalNamespace: true }
        && (type.ContainingNamespace.Name, type.Name) == ("SmurfGen", name);

    /// <summary>A named argument's value; null if it is unset.</summary>
    public static object? Named(this AttributeData attribute, string name) =>
        attribute.NamedArguments
            .FirstOrDefault(argument => argument.Key == name && argument.Value.Kind != TypedConstantKind.Array)
            .Value.Value;

    /// <summary>Whether the compiler understood the attribute and every argument.</summary>
    public static bool IsWellFormed(this AttributeData attribute) =>
        attribute.AttributeConstructor is { } constructor
        && attribute.ConstructorArguments.Length == constructor.Parameters.Length
        && attribute.NamedArguments.Length == attribute.Arguments().Count(argument => argument.NameEquals is not null)
        && attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(argument => argument.Value))
            .All(IsWellFormed);

    public static Location Where(this AttributeData attribute) =>
        attribute.ApplicationSyntaxReference?.GetSyntax().GetLocation() ?? Location.None;

    /// <summary>The value of a named argument, or the whole attribute if it has none of that name.</summary>
    public static Location Where(this AttributeData attribute, string name) =>
        attribute.Arguments().FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name)
            ?.Expression.GetLocation()
        ?? attribute.Where();

    public static SeparatedSyntaxList<AttributeArgumentSyntax> Arguments(this AttributeData attribute) =>
        (attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax)?.ArgumentList?.Arguments ?? default;

    private static bool IsWellFormed(TypedConstant value) =>
        value.Kind == TypedConstantKind.Array
            ? value.IsNull || value.Values.All(IsWellFormed)
            : value.Kind != TypedConstantKind.Error;
}
