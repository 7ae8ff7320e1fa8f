using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Lowering;
using SmurfGen.Core.Numerics;
using SmurfGen.Generator.Signatures;

namespace SmurfGen.Generator.Declarations;

/// <summary>Turns a checked method's symbols into a <see cref="Declaration"/>, which holds none.</summary>
internal static class DeclarationReader
{
    private const int LongestQuote = 4000;

    public static Declaration Read(
        IMethodSymbol method,
        AttributeData approx,
        Reset reset,
        Protocol protocol,
        EquatableArray<Parameter> parameters,
        EquatableArray<Scalar> results,
        Compilation compilation)
    {
        string name = ClassNames.Of(method, approx);
        INamedTypeSymbol[] types = [.. SignatureReader.Containers(method).Reverse()];
        var namespaces = new List<string>();
        for (var space = method.ContainingNamespace; !space.IsGlobalNamespace; space = space.ContainingNamespace)
        {
            namespaces.Insert(0, space.Name);
        }

        EquatableArray<string> qualifiedName = [.. namespaces, .. types.Select(type => type.MetadataName), name];
        string fullName = string.Join(".", [.. namespaces, .. types.Select(type => type.Name), method.Name]);
        EquatableArray<string> languages =
        [
            .. OutputLanguages.All.Where(language => approx.Named(language.Setting) is true)
                .Select(language => language.Name),
        ];

        // Only files quote the method, so without them an edit that leaves its function alone changes nothing.
        var module = new ModuleOptions(
            qualifiedName,
            [.. Parameter.Inputs(parameters).Select(input => input.Name)],
            results.Count == 1 ? [] : [.. results.Select(result => result.Name)],
            languages.Count > 0 ? Quote(method) : "",
            $"Build the project that declares {fullName}.")
        {
            Reset = reset,
            Protocol = protocol,
        };
        return new Declaration(
            string.Join(".", namespaces.Select(CSharpNames.Escape)),
            [.. types.Select(Header)],
            ClassNames.AccessibilityOf(method, name),
            name,
            method.Name,
            parameters,
            results,
            module,
            languages)
        {
            Call = MethodCall.Of(method, name),
            LibraryAlias = AliasOf(approx.AttributeClass!.ContainingAssembly, compilation),
        };
    }

    private static string? AliasOf(IAssemblySymbol library, Compilation compilation)
    {
        // The global namespace has the library's types unless every reference to it is aliased.
        bool isGlobal = compilation.GlobalNamespace.ConstituentNamespaces
            .Any(space => SymbolEqualityComparer.Default.Equals(space.ContainingAssembly, library));
        return isGlobal ? null : compilation.GetMetadataReference(library)?.Properties.Aliases.FirstOrDefault();
    }

    public static string Header(INamedTypeSymbol type)
    {
        string kind = type switch
        {
            { TypeKind: TypeKind.Interface } => "interface",
            { IsValueType: true, IsRecord: true } => "record struct",
            { IsValueType: true } => "struct",
            { IsRecord: true } => "record",
            _ => "class",
        };
        string parameters = type.Arity == 0
            ? ""
            : $"<{string.Join(", ", type.TypeParameters.Select(parameter => CSharpNames.Escape(parameter.Name)))}>";
        return $"partial {kind} {CSharpNames.Escape(type.Name)}{parameters}";
    }

    /// <summary>
    /// The method as written, without its comments or its place in the file, so that neither changes the output.
    /// </summary>
    public static string Quote(IMethodSymbol method)
    {
        SyntaxNode syntax = (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences[0].GetSyntax();
        var text = new StringBuilder();
        int margin = Start(syntax.GetFirstToken()).Character;
        int line = Start(syntax.GetFirstToken()).Line;
        SyntaxToken previous = default;
        foreach (SyntaxToken token in syntax.DescendantTokens().TakeWhile(_ => text.Length < LongestQuote))
        {
            LinePosition start = Start(token);
            if (start.Line != line)
            {
                text.Append('\n').Append(' ', Math.Min(Math.Max(start.Character - margin, 0), 40));
            }
            else if (text.Length > 0 && previous.Span.End < token.SpanStart)
            {
                text.Append(' ');
            }

            text.Append(token.Text.Replace("\r\n", "\n"));
            line = start.Line;
            previous = token;
        }

        return text.ToString();

        static LinePosition Start(SyntaxToken token) => token.GetLocation().GetLineSpan().StartLinePosition;
    }
}
