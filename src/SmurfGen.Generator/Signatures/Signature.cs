using Microsoft.CodeAnalysis;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Signatures;

/// <summary>What a method's parameters and types mean as a circuit's inputs and results.</summary>
internal static class Signature
{
    /// <summary>The parameters as they stand, whether or not they are allowed.</summary>
    public static EquatableArray<Parameter> Parameters(IMethodSymbol method)
    {
        var parameters = new List<Parameter>();
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            (ITypeSymbol item, Holder holder) = Unwrap(parameter.Type);
            int length =
                holder == Holder.Value ? 1 : Binary.Clamp(LengthOf(parameter) ?? 1, 1, Limits.MaxCircuitInputs);
            parameters.Add(
                new Parameter(ScalarOf(parameter.Name, item), parameters.Sum(p => p.Length), holder, length));
        }

        return [.. parameters];
    }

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

    public static TypeCode TypeOf(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_Double => TypeCode.Double,
        SpecialType.System_Single => TypeCode.Single,
        SpecialType.System_Byte => TypeCode.Byte,
        SpecialType.System_SByte => TypeCode.SByte,
        SpecialType.System_Int16 => TypeCode.Int16,
        SpecialType.System_UInt16 => TypeCode.UInt16,
        SpecialType.System_Int32 => TypeCode.Int32,
        _ => TypeCode.Empty,
    };

    public static Scalar ScalarOf(string name, ITypeSymbol type) => new(name, TypeOf(type));
}
