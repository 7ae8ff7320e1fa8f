using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Fitting;
using SmurfGen.Generator.Signatures;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Loading;

/// <summary>Reads the annotated methods of C# files with the generator's own front end.</summary>
internal static class MethodSources
{
    private const int MostCompilerErrors = 10;
    private const string MissingBody = "CS8795";

    /// <summary>Every chosen method, or an exception with all that is wrong with any of them.</summary>
    public static IReadOnlyList<Source> Read(Request request, Terminal terminal, CancellationToken cancellation)
    {
        SyntaxTree[] trees = [.. request.Sources.DistinctBy(Path.GetFullPath).Select(path => Parse(path, request))];
        Fail(trees.SelectMany(tree => tree.GetDiagnostics(cancellation)));
        Compilation compilation = Compilations.Of(trees);
        Fail(MisspeltAttributes(compilation, trees, cancellation));
        return ToolException.Collect(Choose(request, Compilations.AnnotatedMethods(compilation)), method =>
        {
            (Compiled opened, Message[] warnings) = Open(method, compilation, request.Name is null, cancellation);
            AnnotatedMethod read = opened.Method!;
            Array.ForEach(warnings, terminal.Report);
            return new Source(
                $"'{method.Name}'",
                read.Request.Reference ?? new UnknownFunction(
                    read.Declaration.Inputs.Count, read.Declaration.Results.Count),
                read.Request.Settings,
                read.Declaration.Module)
            {
                DesignReference = read.DesignReference,
                IsFloat = input => read.Declaration.Inputs[input].IsFloat,
                Locate = problem =>
                {
                    var reporter = new Reporter(method.Name);
                    reporter.Report(method, problem, opened.Sites);
                    return reporter.Diagnostics is [var first] ? DiagnosticMessages.Of(first) : null;
                },
            };
        });
    }

    public static (Compiled Opened, Message[] Warnings) Open(
        IMethodSymbol method, Compilation compilation, bool checkName, CancellationToken cancellation)
    {
        // Errors elsewhere matter only if the method needs that code: files often use the classes yet to be generated.
        Fail(
            from part in (IMethodSymbol?[])[method, method.PartialImplementationPart]
            from syntax in part?.DeclaringSyntaxReferences ?? []
            from diagnostic in compilation.GetSemanticModel(syntax.SyntaxTree).GetDiagnostics(syntax.Span, cancellation)
            where diagnostic.Id != MissingBody || !EmptyMethod.Is(method)
            select diagnostic);

        Compiled opened = FrontEnd.Open(method, compilation, checkName, cancellation);
        Message[] messages = [.. opened.Diagnostics.Select(DiagnosticMessages.Of)];
        if (opened.Method is not null && messages.All(message => message.IsWarning))
        {
            return (opened, messages);
        }

        if (messages.All(message => message.IsWarning))
        {
            Fail(compilation.GetDiagnostics(cancellation));
        }

        throw new ToolException(messages.Length > 0 ? messages : [new($"'{method.Name}' does not compile.")]);
    }

    /// <summary>Refuses a file whose code, as against its comments and strings, is in another encoding.</summary>
    private static SyntaxTree Parse(string path, Request request)
    {
        string text = SourceFiles.Read(path, request.Encoding);
        SyntaxTree tree = Compilations.Parse(text, path, request.Defines);
        SyntaxNode root = tree.GetRoot();
        IEnumerable<SyntaxToken> skipped = root.DescendantTrivia()
            .Where(trivia => trivia.IsKind(SyntaxKind.SkippedTokensTrivia))
            .SelectMany(trivia => trivia.GetStructure()!.DescendantTokens());
        SyntaxToken unreadable = root.DescendantTokens().Concat(skipped).FirstOrDefault(token =>
            (token.IsKind(SyntaxKind.BadToken) || token.IsKind(SyntaxKind.CharacterLiteralToken))
            && token.Text.AsSpan().ContainsAny(TextEncoding.Unreadable, '\0'));
        return unreadable == default ? tree : throw new ToolException(
            new Message($"This character cannot be read. {TextEncoding.Cure}")
            {
                File = path,
                Line = unreadable.GetLocation().GetLineSpan().StartLinePosition.Line + 1,
            });
    }

    private static bool IsCalled(IMethodSymbol method, string name) =>
        $".{method.ContainingType}.{method.Name}".EndsWith("." + name, StringComparison.Ordinal)
        || ClassNames.Of(method, Attributes.Find(method.GetAttributes(), Attributes.Approx)!) == name;

    private static List<IMethodSymbol> Choose(Request request, List<IMethodSymbol> annotated)
    {
        if (annotated.Count == 0)
        {
            throw new ToolException(
                $"No method in {string.Join(", ", request.Sources)} has [SmurfApprox]. Put it on a static method.");
        }

        if (request.Methods.FirstOrDefault(name => !annotated.Exists(method => IsCalled(method, name))) is { } unknown)
        {
            throw ToolException.Usage($"--method names '{unknown}', but the methods with [SmurfApprox] are: "
                + $"{string.Join(", ", annotated.Select(method => method.Name).Distinct())}.");
        }

        List<IMethodSymbol> chosen =
            annotated.FindAll(method =>
                request.Methods.Count == 0 || request.Methods.Any(name => IsCalled(method, name)));
        return request.Name is not null && chosen.Count > 1
            ? throw ToolException.Usage($"--name cannot name {chosen.Count} circuits. Choose one with --method.")
            : chosen;
    }

    /// <summary>A misspelt [SmurfApprox] would otherwise drop its method without a word.</summary>
    private static IEnumerable<Diagnostic> MisspeltAttributes(
        Compilation compilation, SyntaxTree[] trees, CancellationToken cancellation) =>
        from tree in trees
        let model = compilation.GetSemanticModel(tree)
        from attribute in tree.GetRoot(cancellation).DescendantNodes().OfType<AttributeSyntax>()
        where attribute.Name.ToString().Contains("Smurf", StringComparison.OrdinalIgnoreCase)
            && model.GetTypeInfo(attribute, cancellation).Type is null or { TypeKind: TypeKind.Error }
        from diagnostic in model.GetDiagnostics(attribute.Name.Span, cancellation)
        select diagnostic;

    private static void Fail(IEnumerable<Diagnostic> diagnostics)
    {
        Message[] errors =
        [
            .. diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                .Select(DiagnosticMessages.Of)
                .DistinctBy(message => (message.File, message.Line, message.Column))
                .Take(MostCompilerErrors),
        ];
        if (errors.Length > 0)
        {
            throw new ToolException(errors);
        }
    }
}
