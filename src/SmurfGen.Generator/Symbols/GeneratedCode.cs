using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace SmurfGen.Generator.Symbols;

/// <summary>Recognises what generators wrote. Analyzers see that code, and generators do not.</summary>
internal static class GeneratedCode
{
    private const string GeneratorName = "SmurfGen.Generator.SmurfGenerator";

    public static bool Holds(Location location) => location.SourceTree?.FilePath is { } path
        && (path.EndsWith(".g.cs", StringComparison.OrdinalIgnoreCase)
            || path.EndsWith(".generated.cs", StringComparison.OrdinalIgnoreCase));

    /// <summary>The compiler puts a generator's files in a folder that is named after it.</summary>
    public static bool IsOurs(Location location) =>
        location.SourceTree?.FilePath.Contains(GeneratorName) == true;

    /// <summary>The arguments of some attributes that are built from a generated constant.</summary>
    public static IEnumerable<Location> Arguments(
        IEnumerable<AttributeData> attributes, Compilation compilation, CancellationToken cancellation)
    {
        foreach (AttributeArgumentSyntax argument in attributes
            .Select(attribute => attribute.ApplicationSyntaxReference?.GetSyntax(cancellation))
            .OfType<AttributeSyntax>().SelectMany(attribute => attribute.ArgumentList?.Arguments ?? default))
        {
            var sources = new Sources(compilation, onLargeStack: true, cancellation);
            SemanticModel model = compilation.GetSemanticModel(argument.SyntaxTree);
            foreach (SimpleNameSyntax name in argument.Expression.DescendantNodesAndSelf().OfType<SimpleNameSyntax>())
            {
                if (model.GetSymbolInfo(name, cancellation).Symbol is IFieldSymbol constant)
                {
                    sources.NoteUse(constant, name);
                }
            }

            if (sources.GeneratedUse is not null)
            {
                yield return argument.Expression.GetLocation();
            }
        }
    }
}
