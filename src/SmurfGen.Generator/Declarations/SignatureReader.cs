using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Signatures;
using static SmurfGen.Generator.Signatures.Signature;

namespace SmurfGen.Generator.Declarations;

/// <summary>Checks where a method is declared, and what it takes and returns.</summary>
internal static class SignatureReader
{
    private const string Types = "double, float, byte, sbyte, short, ushort or int";
    private const string WrapIt = $"Annotate a wrapper that takes and returns {Types}";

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

    public static void CheckParameters(IMethodSymbol method, Reporter reporter)
    {
        long inputs = method.Parameters.Sum(
            parameter => Unwrap(parameter.Type).Holder == Holder.Value ? 1L : Math.Max(LengthOf(parameter) ?? 1, 1));
        if (inputs is 0 or > Limits.MaxCircuitInputs)
        {
            reporter.Report(
                Descriptors.Arity,
                method.Locations[0],
                inputs == 0
                    ? "has 0 parameters"
                    : $"has {inputs} inputs, but a circuit takes at most {Limits.MaxCircuitInputs}",
                inputs == 0 ? "Give it a double or float parameter" : "Fix some as constants, or split the function");
        }

        if (method.IsGenericMethod)
        {
            reporter.Report(Descriptors.UnsupportedType, method.Locations[0], "is generic", WrapIt);
            return;
        }

        foreach (IParameterSymbol parameter in method.Parameters)
        {
            if (Unwrap(parameter.Type).Item.TypeKind == TypeKind.Error || parameter.Name.Length == 0)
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
            else if (CureFor(parameter) is { } cure)
            {
                reporter.Report(
                    Descriptors.UnsupportedType,
                    parameter.Locations[0],
                    $"takes '{parameter.Name}' as {parameter.Type}",
                    cure);
            }
        }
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
            || results.Any(result => TypeOf(result.Type) == TypeCode.Empty))
        {
            reporter.Report(
                Descriptors.UnsupportedType,
                method.Locations[0],
                $"returns {(method.RefKind == RefKind.None ? "" : "ref ")}{method.ReturnType}",
                $"Return {Types}, or a tuple of up to {Limits.MaxOutputs} of them");
        }
        else if (results.Any(result => NeedsWidth(result.Type, method.GetReturnTypeAttributes())))
        {
            reporter.Report(
                Descriptors.UnsupportedType,
                method.Locations[0],
                $"returns {method.ReturnType}",
                "Say how wide an int is, with [return: SmurfFormat] or [return: SmurfRange]");
        }

        return [.. results.Select(result => ScalarOf(result.Name, result.Type))];
    }

    private static string? CureFor(IParameterSymbol parameter) => (Unwrap(parameter.Type), LengthOf(parameter)) switch
    {
        var ((item, _), _) when TypeOf(item) == TypeCode.Empty => WrapIt + ", or arrays or spans of them",
        ((_, Holder.Value), not null) => "Take [SmurfLength] off, since that is for an array or a span",
        ((_, not Holder.Value), not > 0) => "Say how many inputs that is, with [SmurfLength] and a number from 1 up",
        var ((item, _), _) when NeedsWidth(item, parameter.GetAttributes()) =>
            "Say how wide an int is, with [SmurfFormat] or [SmurfRange]",
        _ => null,
    };

    private static bool NeedsWidth(ITypeSymbol type, ImmutableArray<AttributeData> attributes) =>
        TypeOf(type) == TypeCode.Int32
        && (Attributes.Find(attributes, Attributes.Format) ?? Attributes.Find(attributes, Attributes.Range)) is null;
}
