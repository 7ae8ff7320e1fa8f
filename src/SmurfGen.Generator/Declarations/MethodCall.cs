using Microsoft.CodeAnalysis;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Declarations;

/// <summary>How the generated class calls the annotated method, to check it.</summary>
/// <param name="CheckName">The name of the member that does so.</param>
/// <param name="Method">The method's full name as C# source.</param>
/// <param name="Lent">Whether each parameter that holds inputs is passed with <c>in</c>.</param>
public sealed record MethodCall(string CheckName, string Method, EquatableArray<bool> Lent)
{
    private const string UsualName = "CheckAgainstMethod";

    /// <summary>Null if no call is sure to compile and to reach this very method.</summary>
    internal static MethodCall? Of(IMethodSymbol method, string className)
    {
        INamedTypeSymbol[] types = [.. SignatureReader.Containers(method)];
        string[] typeParameters =
            [.. types.SelectMany(type => type.TypeParameters).Select(parameter => parameter.Name)];
        ISymbol[] declaredMembers =
        [
            .. method.ContainingType.GetTypeMembers(className, 0).SelectMany(part => part.GetMembers())
                .Where(member => !member.Locations.Any(GeneratedCode.IsOurs)),
        ];
        bool hidden = typeParameters.Distinct().Count() < typeParameters.Length
            || typeParameters.Any(
                name => CSharpNames.IsMember(name) || declaredMembers.Any(member => member.Name == name));
        if (hidden || !CanBeCalled(method))
        {
            return null;
        }

        // The user's part of the class may have a member of this name, or use one of an enclosing type.
        bool IsTaken(string name) => name == className || typeParameters.Contains(name)
            || declaredMembers.Any(member => member.Name == name)
            || (declaredMembers.Length > 0 && types.SelectMany(WithBases).Any(type => !type.GetMembers(name).IsEmpty));
        string check = UsualName;
        while (IsTaken(check))
        {
            check += "_";
        }

        return new MethodCall(
            check,
            $"{CSharpNames.FullNameOf(method.ContainingType)}.{CSharpNames.Escape(method.Name)}",
            [.. Signature.InputsOf(method).Select(parameter => parameter.RefKind != RefKind.None)]);
    }

    private static bool CanBeCalled(IMethodSymbol method) => !method.IsVirtual
        && !method.GetAttributes().Any(attribute => (attribute.AttributeClass?.Name, attribute.ConstructorArguments)
            is ("UnmanagedCallersOnlyAttribute", _) or ("ObsoleteAttribute", [_, { Value: true }]))
        && !WithBases(method.ContainingType).SelectMany(type => type.GetMembers(method.Name))
            .SelectMany(overload => overload.GetAttributes())
            .Any(attribute => attribute.AttributeClass?.Name == "OverloadResolutionPriorityAttribute");

    private static IEnumerable<INamedTypeSymbol> WithBases(INamedTypeSymbol type) =>
        type.BaseType is { } parent ? WithBases(parent).Prepend(type) : [type];
}
