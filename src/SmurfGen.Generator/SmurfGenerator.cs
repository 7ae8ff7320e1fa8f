using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Emit;
using SmurfGen.Generator.Pipeline;

namespace SmurfGen.Generator;

/// <summary>
/// Writes a class for each annotated method that can be compiled. <see cref="SmurfAnalyzer"/> explains the rest.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class SmurfGenerator : IIncrementalGenerator
{
    internal const string ReadStep = "Read";
    internal const string FitStep = "Fit";

    // The largest machines need about 300 MB each.
    private const int MostFitsAtOnce = 4;

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<(AnnotatedMethod Method, Design Design)> designs = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                "SmurfGen." + Attributes.Approx, (node, _) => node is MethodDeclarationSyntax, Read)
            .WithTrackingName(ReadStep)
            .Collect()
            .SelectMany(Fit)
            .WithTrackingName(FitStep);

        context.RegisterSourceOutput(designs, (output, item) => output.AddSource(
            ClassWriter.FileName(item.Method.Declaration),
            GeneratedClass.Text(item.Method, item.Design, output.CancellationToken)));
    }

    private static AnnotatedMethod? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation) =>
        context.TargetSymbol is IMethodSymbol method
            ? FrontEnd.Read(method, context.SemanticModel.Compilation, cancellation)
            : null;

    private static IEnumerable<(AnnotatedMethod, Design)> Fit(
        ImmutableArray<AnnotatedMethod?> read, CancellationToken cancellation)
    {
        // Half-typed code can declare one class twice, and a repeated file name would fail the whole generator.
        AnnotatedMethod[] methods =
            [.. read.OfType<AnnotatedMethod>().GroupBy(method => ClassWriter.FileName(method.Declaration))
            .Select(group => group.First())];
        var outcomes = new Outcome[methods.Length];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, methods.Length), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = MostFitsAtOnce },
            i => outcomes[i] = FitCache.Get(methods[i].Request, cancellation));
        return
        [
            .. from i in Enumerable.Range(0, methods.Length)
               let design = outcomes[i].Design
               where design is not null
               select (methods[i], design),
        ];
    }
}
