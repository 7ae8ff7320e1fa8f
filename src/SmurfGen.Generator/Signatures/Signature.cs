using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Signatures;

/// <summary>What a method's parameters and types mean as a circuit's inputs and results.</summary>
internal static class Signature
{
    /// <summary>The parameters that hold inputs as they stand, whether or not they are allowed.</summary>
    public static EquatableArray<Parameter> Parameters(IMethodSymbol method)
    {
        var parameters = new List<Parameter>();
        foreach (IParameterSymbol parameter in InputsOf(method))
        {
            (ITypeSymbol item, Holder holder) = Unwrap(parameter.Type);
            int length =
                holder == Holder.Value ? 1 : Binary.Clamp(LengthOf(parameter) ?? 1, 1, Limits.MaxCircuitInputs);
            parameters.Add(
                new Parameter(ScalarOf(parameter.Name, item), parameters.Sum(p => p.Length), holder, length));
        }

        return [.. parameters];
    }

    public static IReadOnlyList<IParameterSymbol> InputsOf(IMethodSymbol method) =>
        [.. method.Parameters.Where(parameter => parameter.RefKind != RefKind.Out)];

    /// <summary>The parameters that are results. They come after what the method returns.</summary>
    public static IReadOnlyList<IParameterSymbol> OutsOf(IMethodSymbol method) =>
        [.. method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out)];

    /// <summary>What a method returns: nothing, one value, or the elements of a tuple.</summary>
    public static (string Name, ITypeSymbol Type)[] Returned(IMethodSymbol method) => method.ReturnType switch
    {
        { SpecialType: SpecialType.System_Void } => [],
        INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: > 1 } elements } =>
            [.. elements.Select(item => (item.IsExplicitlyNamedTupleElement ? item.Name : "", item.Type))],
        var type => [("", type)],
    };

    /// <summary>The attributes that speak of a result.</summary>
    public static ImmutableArray<AttributeData> AttributesOfResult(IMethodSymbol method, int output) =>
        OutsOf(method).ElementAtOrDefault(output - Returned(method).Length)?.GetAttributes()
        ?? method.GetReturnTypeAttributes();

    public static int? LengthOf(IParameterSymbol parameter) =>
        Attributes.Find(parameter.GetAttributes(), Attributes.Length)?.ConstructorArguments is [{ Value: int length }]
            ? length
            : null;

    public static (ITypeSymbol Item, Holder Holder) Unwrap(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol { IsSZArray: true } array => (array.ElementType, Holder.Array),
        INamedTypeSymbol { TypeArguments: [var item] } when type.FullName() is "System.Span" => (item, Holder.Span),
        INamedTypeSymbol { TypeArguments: [var item] } when type.FullName() is "System.ReadOnlySpan" =>
            (item, Holder.ReadOnlySpan),
        _ => (type, Holder.Value),
    };

    /// <summary>Empty for a type that no port has.</summary>
    public static TypeCode TypeOf(ITypeSymbol type) =>
        Storages.NumberOf(type) is not (TypeCode.Char or TypeCode.UInt64) and var number ? number : TypeCode.Empty;

    public static Scalar ScalarOf(string name, ITypeSymbol type) => new(name, TypeOf(type))
    {
        Enum = type.TypeKind == TypeKind.Enum && TypeOf(type) != TypeCode.Empty ? EnumOf(type) : null,
    };

    private static EnumType EnumOf(ITypeSymbol type)
    {
        IEnumerable<long> values = type.GetMembers().OfType<IFieldSymbol>()
            .Where(member => member.HasConstantValue)
            .Select(member => Convert.ToInt64(member.ConstantValue, CultureInfo.InvariantCulture));
        return new EnumType(CSharpNames.FullNameOf(type), [.. values.Distinct().OrderBy(value => value)]);
    }
}
