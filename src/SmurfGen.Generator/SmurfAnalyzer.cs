using System.Collections.Concurrent;
using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using SmurfGen.Generator.Diagnostics;
using SmurfGen.Generator.Fitting;

namespace SmurfGen.Generator;

/// <summary>Explains why an annotated method gets no class, or a poor one.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class SmurfAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        Descriptors.All.ToImmutableArray();

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.EnableConcurrentExecution();
        context.RegisterCompilationStartAction(start =>
        {
            // An editor lets generated files lag behind the source, so they are compared only at the end of a build.
            var fitted = new ConcurrentQueue<(IMethodSymbol Method, Compiled Compiled)>();
            start.RegisterSymbolAction(member => AnalyzeMember(member, fitted), SymbolKind.Method);
            start.RegisterCompilationEndAction(end => Report(
                fitted.SelectMany(item => GeneratedClass.Verify(item.Method, item.Compiled, end.CancellationToken)),
                end.ReportDiagnostic));
        });
        context.RegisterSyntaxNodeAction(
            AnalyzeNested, SyntaxKind.LocalFunctionStatement, SyntaxKind.ParenthesizedLambdaExpression);
    }

    private static void AnalyzeMember(SymbolAnalysisContext context, ConcurrentQueue<(IMethodSymbol, Compiled)> fitted)
    {
        // Both parts of a partial method come here, with the same attributes.
        if (context.Symbol is not IMethodSymbol { PartialDefinitionPart: null } method || !FrontEnd.IsAnnotated(method))
        {
            return;
        }

        Compiled compiled =
            FrontEnd.Compile(method, context.Compilation, context.Options.AdditionalFiles, context.CancellationToken);
        Report(compiled.Diagnostics, context.ReportDiagnostic);
        if (compiled.Design is null)
        {
            return;
        }

        IReadOnlyList<Diagnostic> causes =
            GeneratedClass.Explain(method, compiled, context.Compilation, context.CancellationToken);
        Report(causes, context.ReportDiagnostic);
        if (causes.Count == 0)
        {
            fitted.Enqueue((method, compiled));
        }
    }

    private static void AnalyzeNested(SyntaxNodeAnalysisContext context)
    {
        ISymbol? symbol = context.Node switch
        {
            LocalFunctionStatementSyntax { AttributeLists.Count: > 0 } local =>
                context.SemanticModel.GetDeclaredSymbol(local, context.CancellationToken),
            LambdaExpressionSyntax { AttributeLists.Count: > 0 } lambda =>
                context.SemanticModel.GetSymbolInfo(lambda, context.CancellationToken).Symbol,
            _ => null,
        };
        if (symbol is IMethodSymbol method && FrontEnd.IsAnnotated(method))
        {
            Compiled compiled = FrontEnd.Compile(method, context.Compilation, [], context.CancellationToken);
            Report(compiled.Diagnostics, context.ReportDiagnostic);
        }
    }

    private static void Report(IEnumerable<Diagnostic> diagnostics, Action<Diagnostic> report)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            report(diagnostic);
        }
    }
}
