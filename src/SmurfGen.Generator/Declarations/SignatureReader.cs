using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core;
using SmurfGen.Generator.Diagnostics;

namespace SmurfGen.Generator.Declarations;

/// <summary>Checks where a method is declared, and what it takes and returns.</summary>
internal static class SignatureReader
{
    private const string WrapIt = "Annotate a wrapper that takes and returns double or float";

    /// <summary>False if the method is somewhere that no class can go, which makes every other check moot.</summary>
    public static bool CheckPlace(IMethodSymbol method, Reporter reporter, CancellationToken cancellation)
    {
        string? place = method.MethodKind switch
        {
            MethodKind.Ordinary => null,
            MethodKind.LocalFunction => "a local function",
            MethodKind.AnonymousFunction => "a lambda",
            MethodKind.ExplicitInterfaceImplementation => "an explicit interface implementation",
            _ => "an accessor or an operator",
        };
        foreach (INamedTypeSymbol type in Containers(method))
        {
            bool isOrdinary = type.TypeKind is TypeKind.Class or TypeKind.Struct or TypeKind.Interface;
            place ??= type.IsFileLocal ? "in a file-local type"
                : !isOrdinary ? "in an extension block"
                : type.IsImplicitClass || type.IsScriptClass ? "outside any type"
                : type.TypeParameters.Any(p => p.Variance != VarianceKind.None) ? "in a variant interface"
                : null;
        }

        if (place is not null)
        {
            reporter.Report(Descriptors.UnsupportedPlace, method.Locations[0], place);
            return false;
        }

        if (!method.IsStatic)
        {
            reporter.Report(Descriptors.NotStatic, method.Locations[0]);
        }

        foreach (INamedTypeSymbol type in Containers(method))
        {
            foreach (SyntaxReference part in type.DeclaringSyntaxReferences)
            {
                if (part.GetSyntax(cancellation) is TypeDeclarationSyntax syntax
                    && !syntax.Modifiers.Any(SyntaxKind.PartialKeyword))
                {
                    reporter.Report(Descriptors.NotPartial, syntax.Identifier.GetLocation(), type.Name);
                }
            }

            if (type.Name.Length == 0 || type.TypeParameters.Any(parameter => parameter.Name.Length == 0))
            {
                reporter.LeaveToCompiler();
            }
        }

        return true;
    }

    /// <summary>The enclosing types, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> Containers(ISymbol symbol)
    {
        for (INamedTypeSymbol? type = symbol.ContainingType; type is not null; type = type.ContainingType)
        {
            yield return type;
        }
    }

    public static EquatableArray<Scalar> Parameters(IMethodSymbol method, Reporter reporter)
    {
        if (method.Parameters.Length is 0 or > Limits.MaxInputs)
        {
            reporter.Report(
                Descriptors.Arity,
                method.Locations[0],
                method.Parameters.Length,
                method.Parameters.IsEmpty
                    ? "Give it a double or float parameter"
                    : "Fix some as constants, or split the function");
        }

        if (method.IsGenericMethod)
        {
            reporter.Report(Descriptors.UnsupportedType, method.Locations[0], "is generic", WrapIt);
            return default;
        }

        foreach (IParameterSymbol parameter in method.Parameters)
        {
            if (parameter.Type.TypeKind == TypeKind.Error || parameter.Name.Length == 0)
            {
                reporter.LeaveToCompiler();
            }
            else if (parameter.RefKind is RefKind.Ref or RefKind.Out)
            {
                reporter.Report(
                    Descriptors.UnsupportedType,
                    parameter.Locations[0],
                    $"can write to '{parameter.Name}'",
                    "Pass inputs by value, and return several results as a tuple");
            }
            else if (!IsReal(parameter.Type))
            {
                reporter.Report(
                    Descriptors.UnsupportedType,
                    parameter.Locations[0],
                    $"takes '{parameter.Name}' as {parameter.Type}",
                    WrapIt);
            }
        }

        return [.. method.Parameters.Select(parameter => ScalarOf(parameter.Name, parameter.Type))];
    }

    public static EquatableArray<Scalar> Results(IMethodSymbol method, Reporter reporter)
    {
        (string Name, ITypeSymbol Type)[] results =
            method.ReturnType is INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: > 1 } elements }
                ? [.. elements.Select(item => (item.IsExplicitlyNamedTupleElement ? item.Name : "", item.Type))]
                : [("", method.ReturnType)];
        if (results.Any(result => result.Type.TypeKind == TypeKind.Error) || method.IsGenericMethod)
        {
            reporter.LeaveToCompiler();
        }
        else if (method.RefKind != RefKind.None || results.Length > Limits.MaxOutputs
            || !results.All(result => IsReal(result.Type)))
        {
            reporter.Report(
                Descriptors.UnsupportedType,
                method.Locations[0],
                $"returns {(method.RefKind == RefKind.None ? "" : "ref ")}{method.ReturnType}",
                $"Return double, float or a tuple of up to {Limits.MaxOutputs} of them");
        }

        return [.. results.Select(result => ScalarOf(result.Name, result.Type))];
    }

    private static bool IsReal(ITypeSymbol type) =>
        type.SpecialType is SpecialType.System_Double or SpecialType.System_Single;

    private static Scalar ScalarOf(string name, ITypeSymbol type) =>
        new(name, type.SpecialType == SpecialType.System_Single);
}
