using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Signatures;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Declarations;

/// <summary>A partial method that has a saved design in place of a body. All but the name is C# source.</summary>
/// <param name="Name">The method's name.</param>
/// <param name="Scopes">Its namespace and types, outermost first.</param>
/// <param name="Owner">The full name of its type.</param>
/// <param name="Head">Its declaration up to the parameters.</param>
/// <param name="Parameters">Each parameter's declaration.</param>
public sealed record EmptyMethod(
    string Name, EquatableArray<string> Scopes, string Owner, string Head, EquatableArray<string> Parameters)
{
    /// <summary>The analyzer sees the body that we wrote, which is not the user's function.</summary>
    public static bool Is(IMethodSymbol method) => method.IsPartialDefinition
        && Attributes.Find(method.GetAttributes(), Attributes.Approx)?.Named(DesignReference.Setting) is string
        && method.PartialImplementationPart?.Locations.All(GeneratedCode.IsOurs) != false;

    /// <summary>Null unless the method is one, and a body for it would compile.</summary>
    public static EmptyMethod? Of(GeneratorAttributeSyntaxContext found)
    {
        var method = (IMethodSymbol)found.TargetSymbol;
        var syntax = (MethodDeclarationSyntax)found.TargetNode;
        INamedTypeSymbol[] types = [.. SignatureReader.Containers(method).Reverse()];
        if (!Is(method) || method.IsGenericMethod || method.RefKind != RefKind.None || syntax.ContainsDiagnostics
            || types.Any(type => type.IsFileLocal || type.IsImplicitClass || type.Name is "")
            || !syntax.Ancestors().OfType<TypeDeclarationSyntax>().All(t => t.Modifiers.Any(SyntaxKind.PartialKeyword)))
        {
            return null;
        }

        INamespaceSymbol space = method.ContainingNamespace;
        return new EmptyMethod(
            method.Name,
            [
                .. space.IsGlobalNamespace ? [] : (string[])[$"namespace {space.ToDisplayString()}"],
                .. types.Select(DeclarationReader.Header),
            ],
            FullName(method.ContainingType),
            Declare(syntax.Modifiers, method.ReturnType, method.Name),
            [
                .. method.Parameters.Zip(
                    syntax.ParameterList.Parameters,
                    (symbol, parameter) => Declare(parameter.Modifiers, symbol.Type, symbol.Name)),
            ]);
    }

    private static string Declare(SyntaxTokenList modifiers, ITypeSymbol type, string name) =>
        string.Join(" ", [.. modifiers.Select(modifier => modifier.Text), FullName(type), CSharpNames.Escape(name)]);

    private static string FullName(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
}
