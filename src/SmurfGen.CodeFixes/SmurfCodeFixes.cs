using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Generator.Diagnostics;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace SmurfGen.CodeFixes;

/// <summary>Fixes for the mechanical errors: a missing modifier, a taken name, a setting out of range.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(SmurfCodeFixes))]
[Shared]
public sealed class SmurfCodeFixes : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(
        Descriptors.NotStatic.Id,
        Descriptors.NotPartial.Id,
        Descriptors.InvalidSetting.Id,
        Descriptors.TooManyWeights.Id,
        Descriptors.UnusableName.Id);

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false) is not { } root)
        {
            return;
        }

        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            SyntaxNode node = root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true);

            // An attribute without arguments covers the same text as its name.
            if (node.Parent is AttributeSyntax attribute)
            {
                node = attribute;
            }

            if (Fix(diagnostic, node) is var (title, replacement))
            {
                context.RegisterCodeFix(
                    CodeAction.Create(
                        title,
                        _ => Task.FromResult(context.Document.WithSyntaxRoot(root.ReplaceNode(node, replacement))),
                        diagnostic.Id),
                    diagnostic);
            }
        }
    }

    private static (string Title, SyntaxNode Replacement)? Fix(Diagnostic diagnostic, SyntaxNode node)
    {
        diagnostic.Properties.TryGetValue(Reporter.Replacement, out string? value);
        string? setting = diagnostic.Id == Descriptors.UnusableName.Id
            ? "Name"
            : diagnostic.Id == Descriptors.TooManyWeights.Id ? "States" : null;
        return node switch
        {
            MethodDeclarationSyntax method when CanBeStatic(method) =>
                ("Make static", AddModifier(method, SyntaxKind.StaticKeyword)),
            TypeDeclarationSyntax type => ("Make partial", AddModifier(type, SyntaxKind.PartialKeyword)),
            AttributeSyntax attribute when value is not null && setting is not null => (
                $"Set {setting} = {value}",
                attribute.AddArgumentListArguments(
                    AttributeArgument(NameEquals(setting), null, ParseExpression(value)))),
            ExpressionSyntax expression when value is not null =>
                ($"Change to {value}", ParseExpression(value).WithTriviaFrom(expression)),
            _ => null,
        };
    }

    private static bool CanBeStatic(MethodDeclarationSyntax method) => !method.Modifiers.Any(modifier =>
        modifier.Kind() is SyntaxKind.VirtualKeyword or SyntaxKind.OverrideKeyword or SyntaxKind.AbstractKeyword
            or SyntaxKind.ReadOnlyKeyword or SyntaxKind.PartialKeyword);

    /// <summary>
    /// Adds a modifier after the others. As the first, it takes over the comments and indentation of what follows.
    /// </summary>
    private static MemberDeclarationSyntax AddModifier(MemberDeclarationSyntax member, SyntaxKind kind)
    {
        SyntaxToken modifier = Token(TriviaList(), kind, TriviaList(Space));
        if (member.Modifiers.Count > 0)
        {
            return member.AddModifiers(modifier);
        }

        SyntaxToken first = member.AttributeLists.Count == 0
            ? member.GetFirstToken()
            : member.AttributeLists.Last().GetLastToken().GetNextToken();
        return member.ReplaceToken(first, first.WithLeadingTrivia())
            .AddModifiers(modifier.WithLeadingTrivia(first.LeadingTrivia));
    }
}
