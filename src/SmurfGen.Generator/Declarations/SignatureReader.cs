using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Signatures;
using static SmurfGen.Generator.Signatures.Signature;

namespace SmurfGen.Generator.Declarations;

/// <summary>Checks where a method is declared, and what it takes and returns.</summary>
internal static class SignatureReader
{
    private const string Types = "double, float, bool, an enum or a whole number other than ulong";
    private const string WrapIt = $"Annotate a wrapper that takes and returns {Types}";

    private static readonly Regex TupleMember =
        new("^(Item[0-9]+|Rest|CompareTo|Deconstruct|Equals|GetHashCode|ToString)$");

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
        long inputs = InputsOf(method).Sum(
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
            else if (parameter.RefKind is RefKind.Ref)
            {
                reporter.Report(
                    Descriptors.UnsupportedType,
                    parameter.Locations[0],
                    $"can write to '{parameter.Name}'",
                    "Pass inputs by value, and give several results as a tuple or with 'out'");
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
        (string Name, ITypeSymbol Type)[] returned = Returned(method);
        List<Scalar> results = [.. returned.Select(result => ScalarOf(result.Name, result.Type))];
        string what = $"returns {(method.RefKind == RefKind.None ? "" : "ref ")}{method.ReturnType}";
        int count = returned.Length + OutsOf(method).Count;
        ImmutableArray<AttributeData> onReturn = method.GetReturnTypeAttributes();
        if (returned.Any(result => result.Type.TypeKind == TypeKind.Error) || method.IsGenericMethod)
        {
            reporter.LeaveToCompiler();
        }
        else if (method.RefKind != RefKind.None || count is 0 or > Limits.MaxOutputs
            || results.Exists(result => result.Type == TypeCode.Empty))
        {
            reporter.Report(
                Descriptors.UnsupportedType,
                method.Locations[0],
                count > Math.Max(returned.Length, Limits.MaxOutputs) ? $"has {count} results" : what,
                $"Return {Types}, or up to {Limits.MaxOutputs} of them in a tuple or with 'out'");
        }
        else if (returned.FirstOrDefault(one => NeedsWidth(one.Type, onReturn)).Type is { } wide)
        {
            reporter.Report(
                Descriptors.UnsupportedType,
                method.Locations[0],
                what,
                $"Say how wide {Words.WithArticle($"{wide}")} is, with [return: SmurfFormat] or [return: SmurfRange]");
        }

        // The results are also the elements of a tuple, which cannot have every name that a parameter can.
        foreach (IParameterSymbol parameter in OutsOf(method))
        {
            bool isTaken =
                results.Exists(result => result.Name == parameter.Name) || TupleMember.IsMatch(parameter.Name);
            results.Add(ScalarOf(isTaken ? "" : parameter.Name, parameter.Type) with
            {
                Out = (parameter.Name, parameter.Ordinal),
            });
        }

        return [.. results];
    }

    private static string? CureFor(IParameterSymbol parameter) => (Unwrap(parameter.Type), LengthOf(parameter)) switch
    {
        ((_, not Holder.Value), _) when parameter.RefKind == RefKind.Out => "Give each result a parameter of its own",
        var ((item, _), _) when TypeOf(item) == TypeCode.Empty => WrapIt + ", or arrays or spans of them",
        ((_, Holder.Value), not null) => "Take [SmurfLength] off, since that is for an array or a span",
        ((_, not Holder.Value), not > 0) => "Say how many inputs that is, with [SmurfLength] and a number from 1 up",
        var ((item, _), _) when NeedsWidth(item, parameter.GetAttributes()) =>
            $"Say how wide {Words.WithArticle($"{item}")} is, with [SmurfFormat] or [SmurfRange]",
        _ => null,
    };

    private static bool NeedsWidth(ITypeSymbol type, ImmutableArray<AttributeData> attributes) =>
        ScalarOf("", type).NeedsWidth
        && (Attributes.Find(attributes, Attributes.Format) ?? Attributes.Find(attributes, Attributes.Range)) is null;
}
