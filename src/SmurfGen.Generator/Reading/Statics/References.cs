using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Reading.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>Finds the uses of a symbol by its name, binding only the members that mention it.</summary>
internal static class References
{
    // An edit replaces one tree, so all the others are searched once for a name and not on every keystroke.
    private static readonly ConditionalWeakTable<SyntaxTree, ConcurrentDictionary<string, int[]>> Mentions = new();

    /// <summary>The uses anywhere that the symbol can be seen.</summary>
    public static IEnumerable<IOperation> To(ISymbol symbol, Sources sources)
    {
        IEnumerable<SyntaxNode> scopes = symbol switch
        {
            ILocalSymbol or IParameterSymbol when !symbol.ContainingSymbol.IsPrimaryConstructor() =>
                Declarations(symbol, sources).Select(OutermostCode),
            IMethodSymbol { MethodKind: MethodKind.LocalFunction } =>
                Declarations(symbol, sources).Select(OutermostCode),
            IParameterSymbol or { DeclaredAccessibility: Accessibility.Private } =>
                Declarations(symbol.ContainingType, sources),
            _ => sources.Compilation.SyntaxTrees.Select(tree => tree.GetRoot(sources.Cancellation)),
        };
        return scopes.SelectMany(scope => In(scope, symbol, sources));
    }

    /// <summary>The uses of a member in the initialisers of its own type's fields and properties.</summary>
    public static IEnumerable<IOperation> InInitialisers(ISymbol member, Sources sources) =>
        Declarations(member.ContainingType, sources).SelectMany(type => In(type, member, sources, IsInInitialiser));

    public static IEnumerable<IOperation> In(
        SyntaxNode scope, ISymbol symbol, Sources sources, Func<SyntaxNode, bool>? filter = null)
    {
        SyntaxTree tree = scope.SyntaxTree;
        int[] positions =
            Mentions.GetOrCreateValue(tree).GetOrAdd(symbol.Name, name => Find(name, tree, sources.Cancellation));
        foreach (int position in positions.Where(scope.Span.Contains))
        {
            sources.Cancellation.ThrowIfCancellationRequested();
            SyntaxToken token = scope.FindToken(position);
            if (token.Parent is SimpleNameSyntax name && token.Span.Contains(position) && token.ValueText == symbol.Name
                && filter?.Invoke(name) != false
                && Bind(name, sources) is { } operation && symbol.Is(Target(operation)?.OriginalDefinition))
            {
                yield return operation;
            }
        }
    }

    private static IEnumerable<SyntaxNode> Declarations(ISymbol symbol, Sources sources) =>
        symbol.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax(sources.Cancellation));

    private static bool IsInInitialiser(SyntaxNode node) => OutermostCode(node) switch
    {
        PropertyDeclarationSyntax property => property.Initializer?.Contains(node) == true,
        var member => member is FieldDeclarationSyntax,
    };

    private static SyntaxNode OutermostCode(SyntaxNode node) =>
        node.FirstAncestorOrSelf<MemberDeclarationSyntax>(member => member is not GlobalStatementSyntax)
        ?? node.SyntaxTree.GetRoot();

    private static int[] Find(string name, SyntaxTree tree, CancellationToken cancellation)
    {
        string text = tree.GetText(cancellation).ToString();
        bool InWord(int at) => at >= 0 && at < text.Length && SyntaxFacts.IsIdentifierPartCharacter(text[at]);
        List<int> positions = [];
        for (int at = -1; name.Length > 0 && (at = text.IndexOf(name, at + 1, StringComparison.Ordinal)) >= 0;)
        {
            if (!InWord(at - 1) && !InWord(at + name.Length))
            {
                positions.Add(at);
            }
        }

        return [.. positions];
    }

    private static IOperation? Bind(SimpleNameSyntax name, Sources sources)
    {
        SyntaxNode node = name.Parent is MemberBindingExpressionSyntax
            || (name.Parent is MemberAccessExpressionSyntax access && access.Name == name) ? name.Parent : name;
        SemanticModel model = sources.Model(node);
        return model.GetOperation(node, sources.Cancellation)
            ?? (node.Parent is InvocationExpressionSyntax call ? model.GetOperation(call, sources.Cancellation) : null);
    }

    private static ISymbol? Target(IOperation operation) => operation switch
    {
        IMemberReferenceOperation reference => reference.Member,
        ILocalReferenceOperation reference => reference.Local,
        IParameterReferenceOperation reference => reference.Parameter,
        IInvocationOperation call => call.TargetMethod,
        _ => null,
    };
}
