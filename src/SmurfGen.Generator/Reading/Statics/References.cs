using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>Finds the uses of a symbol by its name, binding only the members that mention it.</summary>
internal static class References
{
    // An edit replaces one tree, so all the others are searched once for a name and not on every keystroke.
    private static readonly ConditionalWeakTable<SyntaxTree, ConcurrentDictionary<string, int[]>> Mentions = new();

    private static readonly ConditionalWeakTable<SyntaxTree, SyntaxNode[]> Deconstructions = new();

    /// <summary>The uses anywhere that the symbol can be seen, and those of what it may implement.</summary>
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
                && Bind(name, sources) is { } operation
                && (Names(operation, symbol) || MayImplement(symbol, Target(operation))))
            {
                yield return operation;
            }
        }
    }

    public static bool Names(IOperation use, ISymbol symbol) => symbol.Is(Target(use)?.OriginalDefinition);

    /// <summary>Every variable that a deconstruction or a positional pattern may set to a value of this type.</summary>
    public static IEnumerable<ISymbol> Deconstructed(ITypeSymbol type, Sources sources) =>
        from tree in sources.Compilation.SyntaxTrees
        from node in Deconstructions.GetValue(
            tree, _ => [.. tree.GetRoot(sources.Cancellation).DescendantNodes().Where(IsDeconstructed)])
        let model = sources.Model(node)
        let variable = model.GetDeclaredSymbol(node, sources.Cancellation)
            ?? model.GetSymbolInfo(node, sources.Cancellation).Symbol
        where variable.ValueType() is { } target && target.CanHoldArray()
            && sources.Compilation.ClassifyCommonConversion(type, target).IsImplicit
        select variable.OriginalDefinition;

    private static bool IsDeconstructed(SyntaxNode node) => node switch
    {
        SingleVariableDesignationSyntax => node.Ancestors().TakeWhile(outer => outer is not StatementSyntax).Any(
            outer => outer is ParenthesizedVariableDesignationSyntax or PositionalPatternClauseSyntax
                or TupleExpressionSyntax || IsDeconstructCall(outer)),
        ExpressionSyntax { Parent: ArgumentSyntax { Parent: { } list } } => IsDeconstructCall(list.Parent)
            || (list is TupleExpressionSyntax && list.FirstAncestorOrSelf<AssignmentExpressionSyntax>() is { } whole
                && whole.Left.Contains(node)),
        _ => false,
    };

    private static bool IsDeconstructCall(SyntaxNode? node) => node is InvocationExpressionSyntax call
        && call.Expression.GetLastToken().ValueText == WellKnownMemberNames.DeconstructMethodName;

    // The two have the same name. A derived class can make any public member implement an interface.
    private static bool MayImplement(ISymbol symbol, ISymbol? used) =>
        used is { IsAbstract: true } or { IsVirtual: true } or { IsOverride: true }
        && (used.Kind, used.IsStatic) == (symbol.Kind, symbol.IsStatic)
        && (symbol.IsOverride || symbol.IsVirtual
            || (symbol.DeclaredAccessibility == Accessibility.Public && !symbol.ContainingType.IsStatic
                && used.ContainingType.TypeKind == TypeKind.Interface));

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
        if (text.IndexOf("\\u", StringComparison.OrdinalIgnoreCase) >= 0)
        {
            // An identifier may be spelt with escapes.
            return [.. tree.GetRoot(cancellation).DescendantTokens()
                .Where(token => token.ValueText == name).Select(token => token.SpanStart)];
        }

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
