using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core.Driver;
using SmurfGen.Core.Verification;
using SmurfGen.Generator.Declarations;
using SmurfGen.Generator.Emit;
using SmurfGen.Generator.Fitting;
using SmurfGen.Generator.Signatures;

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
            .Combine(context.AdditionalTextsProvider.Collect())
            .Select((pair, cancellation) => SavedDesigns.Resolve(pair.Left, pair.Right, null, cancellation))
            .Collect()
            .SelectMany(Fit)
            .WithTrackingName(FitStep);

        context.RegisterSourceOutput(designs, (output, item) => output.AddSource(
            ClassWriter.FileName(item.Method.Declaration),
            GeneratedClass.Text(item.Method, item.Design, output.CancellationToken)));

        IncrementalValuesProvider<(EmptyMethod Method, Declaration? Class)> bodies = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                "SmurfGen." + Attributes.Approx,
                (node, _) => node is MethodDeclarationSyntax { Body: null, ExpressionBody: null },
                (found, cancellation) => (Empty: EmptyMethod.Of(found), Read: Read(found, cancellation)?.Declaration))
            .Collect()
            .Combine(designs.Select((item, _) => ClassWriter.FileName(item.Method.Declaration)).Collect())
            .SelectMany((pair, _) => Implement(pair.Left, pair.Right));

        context.RegisterSourceOutput(bodies, (output, item) =>
            output.AddSource(BodyWriter.FileName(item.Method), BodyWriter.Write(item.Method, item.Class)));
    }

    private static AnnotatedMethod? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation) =>
        context.TargetSymbol is IMethodSymbol method
            ? FrontEnd.Read(method, context.SemanticModel.Compilation, cancellation)
            : null;

    /// <summary>Each method that needs a body, once, with its class if one is written.</summary>
    private static IEnumerable<(EmptyMethod, Declaration?)> Implement(
        ImmutableArray<(EmptyMethod? Empty, Declaration? Read)> methods, ImmutableArray<string> classFiles) =>
        from method in methods
        where method.Empty is not null
        group method by BodyWriter.FileName(method.Empty) into same
        let read = same.First().Read
        select (same.First().Empty, read is not null && classFiles.Contains(ClassWriter.FileName(read)) ? read : null);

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
