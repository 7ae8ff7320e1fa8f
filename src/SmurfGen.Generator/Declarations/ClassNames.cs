using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Emit;

namespace SmurfGen.Generator.Declarations;

/// <summary>Chooses the generated class's name and access, and checks that the name is free.</summary>
internal static class ClassNames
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
        string? problem = !SyntaxFacts.IsValidIdentifier(name)
            || SyntaxFactory.ParseToken(name).ValueText != name ? "that is not a C# identifier"
            : Identifiers.IsMember(name) ? "it has a member of that name"
            : type.Name == name
                || type.TypeParameters.Any(parameter => parameter.Name == name) ? $"'{type.Name}' uses that name itself"
            : type.GetMembers(name).Any(member =>
                !CanShareName(member)) ? $"'{type.Name}' has a member of that name that is not a partial class"
            : Annotated(type).TakeWhile(other => !SymbolEqualityComparer.Default.Equals(other.Method, method))
                .Any(other => other.Name == name && compiles(other.Method))
                ? "an earlier method's class has that name"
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
        if (part is not null && Parts(part)
            .Any(syntax => syntax.Modifiers.Any(modifier => SyntaxFacts.IsAccessibilityModifier(modifier.Kind()))))
        {
            return SyntaxFacts.GetText(part.DeclaredAccessibility);
        }

        return method.DeclaredAccessibility switch
        {
            Accessibility.Public => "public",
            Accessibility.Protected or Accessibility.ProtectedOrInternal => "protected internal",
            _ => "internal",
        };
    }

    private static IEnumerable<(IMethodSymbol Method, string Name)> Annotated(INamedTypeSymbol type) =>
        from method in type.GetMembers().OfType<IMethodSymbol>()
        let approx = Attributes.Find(method.GetAttributes(), Attributes.Approx)
        where approx is not null
        select (method, Of(method, approx));

    private static IEnumerable<TypeDeclarationSyntax> Parts(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>();

    private static bool CanShareName(ISymbol member) => member is INamedTypeSymbol type
        && (type.Arity > 0
        || (type is { TypeKind: TypeKind.Class, IsRecord: false }
        && Parts(type).All(part => part.Modifiers.Any(SyntaxKind.PartialKeyword))));

    /// <summary>
    /// A free name, and another for each method that shares this one, so that all can be fixed at once.
    /// </summary>
    private static string Suggest(IMethodSymbol method, string wanted)
    {
        INamedTypeSymbol type = method.ContainingType;
        List<(IMethodSymbol Method, string Name)> annotated = [.. Annotated(type)];
        int earlier = annotated.TakeWhile(other => !SymbolEqualityComparer.Default.Equals(other.Method, method))
            .Count(other => other.Name == wanted);
        return Enumerable.Range(earlier + 1, int.MaxValue - earlier - 1)
            .Select(n => n == 1 ? $"{method.Name}Smurf" : $"{method.Name}{n}Smurf")
            .First(name => name != type.Name && type.GetMembers(name).IsEmpty
                && annotated.TrueForAll(other => other.Name != name));
    }
}
