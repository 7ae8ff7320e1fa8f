using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Lookup = System.Func<
    Microsoft.CodeAnalysis.SemanticModel,
    Microsoft.CodeAnalysis.CSharp.Syntax.InvocationExpressionSyntax,
    System.Threading.CancellationToken,
    Microsoft.CodeAnalysis.IMethodSymbol?>;

namespace SmurfGen.Generator.Symbols;

/// <summary>Finds the calls that the compiler sends to another method than the one that they name.</summary>
internal static class Interceptors
{
    private static readonly Lookup? AskCompiler = (Lookup?)typeof(Microsoft.CodeAnalysis.CSharp.CSharpExtensions)
        .GetMethod("GetInterceptorMethod")?.CreateDelegate(typeof(Lookup));

    private static readonly ConditionalWeakTable<Compilation, HashSet<(string, int, int)>> Named = new();

    public static bool Redirect(IInvocationOperation call, Sources sources)
    {
        IEnumerable<string> features = call.Syntax.SyntaxTree.Options.Features.Keys;
        if (call.Syntax is not InvocationExpressionSyntax syntax
            || !features.Any(feature => feature.StartsWith("Interceptors", StringComparison.Ordinal)))
        {
            return false;
        }

        if (AskCompiler is not null)
        {
            return AskCompiler(sources.Model(syntax), syntax, sources.Cancellation) is not null;
        }

        // Compilers that cannot be asked know only the attribute that gives a file, a line and a column.
        SyntaxNode name = (syntax.Expression as MemberAccessExpressionSyntax)?.Name ?? syntax.Expression;
        FileLinePositionSpan at = name.GetLocation().GetLineSpan();
        return Named.GetValue(sources.Compilation, _ => [.. Places(sources)])
            .Contains((Path.GetFileName(at.Path), at.StartLinePosition.Line + 1, at.StartLinePosition.Character + 1));
    }

    private static IEnumerable<(string File, int Line, int Column)> Places(Sources sources)
    {
        foreach (SyntaxTree tree in sources.Compilation.SyntaxTrees
            .Where(tree => tree.GetText(sources.Cancellation).ToString().Contains("InterceptsLocation")))
        {
            foreach (AttributeSyntax attribute in tree.GetRoot(sources.Cancellation).DescendantNodes()
                .OfType<AttributeSyntax>().Where(attribute => attribute.Name.ToString().Contains("InterceptsLocation")))
            {
                object?[] values =
                [
                    .. (attribute.ArgumentList?.Arguments ?? default).Select(argument =>
                        sources.Model(attribute).GetConstantValue(argument.Expression, sources.Cancellation).Value),
                ];
                if (values is [string path, int line, int column])
                {
                    yield return (Path.GetFileName(path), line, column);
                }
            }
        }
    }
}
