using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Declarations;

/// <summary>Chooses the generated class's name and access, and checks that the name is free.</summary>
public static class ClassNames
{
    public static string Of(IMethodSymbol method, AttributeData approx) =>
        approx.Named("Name") is string name
            ? name.StartsWith("@", StringComparison.Ordinal) ? name.Substring(1) : name
            : method.Name + "Smurf";

    /// <summary>
    /// Of several methods that want one name, the first that can be compiled keeps it, so that adding or breaking an
    /// overload takes nothing away.
    /// </summary>
    public static void Check(
        IMethodSymbol method, AttributeData approx, Func<IMethodSymbol, bool> compiles, Reporter reporter)
    {
        string name = Of(method, approx);
        INamedTypeSymbol type = method.ContainingType;
        bool isIdentifier = SyntaxFacts.IsValidIdentifier(name) && SyntaxFactory.ParseToken(name).ValueText == name;
        bool isTypes = type.Name == name || type.TypeParameters.Any(parameter => parameter.Name == name);
        bool isMembers = !type.GetMembers(name).All(CanShareName);
        string? problem = !isIdentifier ? "that is not a C# identifier"
            : CSharpNames.IsMember(name) ? "it has a member of that name"
            : isTypes ? $"'{type.Name}' uses that name itself"
            : isMembers ? $"'{type.Name}' has a member of that name that is not a partial class"
            : Earlier(method, name).Any(compiles) ? "an earlier method's class has that name"
            : null;
        if (problem is not null)
        {
            string suggestion = Suggest(method, name);
            reporter.ReportFixable(
                Descriptors.UnusableName,
                approx.Where("Name"),
                SymbolDisplay.FormatLiteral(suggestion, quote: true),
                name,
                problem,
                suggestion);
        }
    }

    /// <summary>
    /// That of the user's own part of the class, if it states one. Otherwise the class is visible outside the assembly
    /// exactly where the method is, and everywhere inside it.
    /// </summary>
    public static string AccessibilityOf(IMethodSymbol method, string name)
    {
        INamedTypeSymbol? part = method.ContainingType.GetTypeMembers(name, 0).FirstOrDefault();
        if (part is not null
            && Parts(part).SelectMany(p => p.Modifiers).Any(word => SyntaxFacts.IsAccessibilityModifier(word.Kind())))
        {
            return SyntaxFacts.GetText(part.DeclaredAccessibility);
        }

        // Evaluate takes and gives the method's types, and may be no more accessible than those are.
        IEnumerable<ITypeSymbol> types = method.Parameters.Select(parameter => Signature.Unwrap(parameter.Type).Item)
            .Concat(Signature.Returned(method).Select(result => result.Type));
        if (types.SelectMany(type => SignatureReader.Containers(type).Append(type)).Any(IsHidden))
        {
            return SyntaxFacts.GetText(method.DeclaredAccessibility);
        }

        return method.DeclaredAccessibility switch
        {
            Accessibility.Public => "public",
            Accessibility.Protected or Accessibility.ProtectedOrInternal => "protected internal",
            _ => "internal",
        };
    }

    private static bool IsHidden(ITypeSymbol type) => type.DeclaredAccessibility
        is Accessibility.Private or Accessibility.Protected or Accessibility.ProtectedAndInternal;

    private static IEnumerable<(IMethodSymbol Method, string Name)> Annotated(INamedTypeSymbol type) =>
        from method in type.GetMembers().OfType<IMethodSymbol>()
        let approx = Attributes.Find(method.GetAttributes(), Attributes.Approx)
        where approx is not null
        select (method, Of(method, approx));

    /// <summary>The methods declared before this one that want the same name.</summary>
    private static IEnumerable<IMethodSymbol> Earlier(IMethodSymbol method, string name) =>
        Annotated(method.ContainingType)
            .TakeWhile(other => !SymbolEqualityComparer.Default.Equals(other.Method, method))
            .Where(other => other.Name == name)
            .Select(other => other.Method);

    private static IEnumerable<TypeDeclarationSyntax> Parts(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>();

    private static bool CanShareName(ISymbol member) => member is INamedTypeSymbol { Arity: > 0 }
        || (member is INamedTypeSymbol { TypeKind: TypeKind.Class, IsRecord: false } type
            && Parts(type).All(part => part.Modifiers.Any(SyntaxKind.PartialKeyword)));

    /// <summary>
    /// A free name, and another for each method that shares this one, so that all can be fixed at once.
    /// </summary>
    private static string Suggest(IMethodSymbol method, string wanted)
    {
        INamedTypeSymbol type = method.ContainingType;
        List<(IMethodSymbol Method, string Name)> annotated = [.. Annotated(type)];
        int earlier = Earlier(method, wanted).Count();
        return Enumerable.Range(earlier + 1, int.MaxValue - earlier - 1)
            .Select(n => n == 1 ? $"{method.Name}Smurf" : $"{method.Name}{n}Smurf")
            .First(name => name != type.Name && type.GetMembers(name).IsEmpty
                && annotated.TrueForAll(other => other.Name != name));
    }
}
