using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace SmurfGen.Generator.Symbols;

/// <summary>Binds the source that one reading needs, without ever letting Roslyn overflow the stack.</summary>
internal sealed class Sources(Compilation compilation, bool onLargeStack, CancellationToken cancellation)
{
    // A level of a + b + c + ... costs little stack, because Roslyn walks such chains in a loop.
    private const int NestedLevel = 20;
    private const int MaxWeight = 2_000 * NestedLevel;
    private const int MaxDepthOnAnyStack = 80;

    private readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    private readonly HashSet<SyntaxNode> measured = [];
    private readonly List<SyntaxNode> read = [];
    private readonly HashSet<SyntaxNode> doubted = [];
    private readonly HashSet<ISymbol> followed = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    public CancellationToken Cancellation => cancellation;

    public bool OnLargeStack => onLargeStack;

    public Location? GeneratedUse { get; private set; }

    /// <summary>The first use of a class that SmurfGen itself generated.</summary>
    public Location? CircuitUse { get; private set; }

    /// <summary>Casts of real numbers to integers saturate from .NET 9 on, and were unspecified before.</summary>
    public bool CastsSaturate => compilation.ObjectType.ContainingAssembly.Identity.Version.Major >= 9;

    /// <summary>An IDE also has source for referenced projects, but the build does not, and they must agree.</summary>
    public bool Declares(ISymbol symbol) => symbol.ContainingAssembly.Is(compilation.Assembly);

    public SyntaxNode? Declaration(ISymbol symbol) =>
        Declares(symbol) ? symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation) : null;

    /// <summary>A model that is safe to ask about the member around a node.</summary>
    public SemanticModel Model(SyntaxNode node)
    {
        SyntaxNode member = node.FirstAncestorOrSelf<MemberDeclarationSyntax>() ?? node;
        if (member is GlobalStatementSyntax)
        {
            member = member.Parent!;
        }

        if (member is not BaseTypeDeclarationSyntax && measured.Add(member))
        {
            Measure(member);
        }

        if (!models.TryGetValue(node.SyntaxTree, out SemanticModel? model))
        {
            model = compilation.GetSemanticModel(node.SyntaxTree);
            models[node.SyntaxTree] = model;
        }

        return model;
    }

    /// <summary>Binds a body or an initialiser that is about to be lowered.</summary>
    public IOperation? Read(SyntaxNode node)
    {
        SemanticModel model = Model(node);
        read.Add(node);
        if (node.ContainsDiagnostics)
        {
            Doubt(node);
        }

        return model.GetOperation(node, cancellation);
    }

    /// <summary>
    /// Marks code that may have an error which its operations do not show. Asking the compiler is slow.
    /// </summary>
    public void Doubt(SyntaxNode node) => doubted.Add(node.FirstAncestorOrSelf<MemberDeclarationSyntax>() ?? node);

    public bool DoubtsAreErrors() => doubted.Any(HasErrors);

    /// <summary>The receiver that an instance member of an extension block is declared on.</summary>
    public IParameterSymbol? ExtensionReceiver(IMethodSymbol method) =>
        method.ContainingSymbol.IsExtensionBlock() && !method.IsStatic
        && Declaration(method.ContainingSymbol)
            is TypeDeclarationSyntax { ParameterList.Parameters: [{ } receiver] }
            ? Model(receiver).GetDeclaredSymbol(receiver, Cancellation) as IParameterSymbol
            : null;

    public bool HasErrors() => read.Exists(HasErrors);

    /// <summary>
    /// Records a use of a member if a generated file declares it, or a constant that it is built from.
    /// </summary>
    public void NoteUse(ISymbol member, SyntaxNode use)
    {
        var pending = new Stack<ISymbol>();
        pending.Push(member);
        while (CircuitUse is null && pending.Count > 0)
        {
            ISymbol next = pending.Pop().OriginalDefinition;
            next = (next as IMethodSymbol)?.PartialImplementationPart ?? next;
            if (!Declares(next) || !followed.Add(next))
            {
                continue;
            }

            if (next.Locations.Any(GeneratedCode.Holds))
            {
                GeneratedUse ??= use.GetLocation();
                CircuitUse = next.Locations.All(GeneratedCode.IsOurs) ? use.GetLocation() : null;
            }
            else if (next is IFieldSymbol { IsConst: true } constant
                && constant.Initialiser() is { Value: not LiteralExpressionSyntax } value)
            {
                foreach (IOperation part in Model(value).GetOperation(value, cancellation).Descendants())
                {
                    if (part is IFieldReferenceOperation reference)
                    {
                        pending.Push(reference.Field);
                    }
                }
            }
        }
    }

    /// <summary>Whether the compiler drops calls to a [Conditional] method at this place.</summary>
    public bool Omits(IMethodSymbol method, SyntaxNode call)
    {
        string[] conditions =
        [
            .. method.GetAttributes()
                .Where(attribute => attribute.AttributeClass?.FullName() == "System.Diagnostics.ConditionalAttribute")
                .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value)
                .OfType<string>(),
        ];
        if (conditions.Length == 0)
        {
            return false;
        }

        HashSet<string> defined = [.. call.SyntaxTree.Options.PreprocessorSymbolNames];
        SyntaxToken first = call.SyntaxTree.GetRoot(cancellation).GetFirstToken();
        foreach (SyntaxTrivia trivia in first.LeadingTrivia.Where(trivia => trivia.IsDirective))
        {
            switch (trivia.GetStructure())
            {
                case DefineDirectiveTriviaSyntax { IsActive: true } define:
                    defined.Add(define.Name.ValueText);
                    break;
                case UndefDirectiveTriviaSyntax { IsActive: true } undefine:
                    defined.Remove(undefine.Name.ValueText);
                    break;
            }
        }

        return !defined.Overlaps(conditions);
    }

    /// <summary>Whether integer overflow throws here, for the conversions that no operation stands for.</summary>
    public bool IsChecked(SyntaxNode node) =>
        node.FirstAncestorOrSelf<SyntaxNode>(n => n is CheckedExpressionSyntax or CheckedStatementSyntax) is { } context
            ? context.Kind() is SyntaxKind.CheckedExpression or SyntaxKind.CheckedStatement
            : compilation.Options.CheckOverflow;

    private bool HasErrors(SyntaxNode node)
    {
        SemanticModel model = Model(node);
        try
        {
            return model.GetDiagnostics(node.Span, cancellation)
                .Any(d => d.DefaultSeverity == DiagnosticSeverity.Error);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // Roslyn 5.0 itself throws on some half-typed extension blocks.
            return true;
        }
    }

    private void Measure(SyntaxNode member)
    {
        var pending = new Stack<(SyntaxNode Node, int Depth, int Weight)>([(member, 0, 0)]);
        while (pending.Count > 0)
        {
            (SyntaxNode node, int depth, int weight) = pending.Pop();
            if (depth > MaxDepthOnAnyStack && !onLargeStack)
            {
                throw new InsufficientExecutionStackException();
            }

            if (weight > MaxWeight)
            {
                throw Refusals.TooDeeplyNested(member);
            }

            foreach (SyntaxNode child in node.ChildNodes())
            {
                bool chained = node is BinaryExpressionSyntax binary && binary.Left == child;
                pending.Push((child, depth + 1, weight + (chained ? 1 : NestedLevel)));
            }
        }
    }
}
