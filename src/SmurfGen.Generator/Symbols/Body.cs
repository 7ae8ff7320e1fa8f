using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace SmurfGen.Generator.Symbols;

/// <summary>What one pass over a member's operations finds: errors, nested functions, and what those capture.</summary>
internal sealed class Body
{
    // Each analysis walks the whole member, so past this many it is quicker to ask for diagnostics once.
    private const int MaxFlowAnalyses = 8;

    private readonly Dictionary<ISymbol, NestedFunction> functions = new(SymbolEqualityComparer.Default);
    private readonly List<(NestedFunction Function, ISymbol Variable)> captures = [];
    private int flowAnalyses;

    public Body(IEnumerable<IOperation> roots, Sources sources)
    {
        var pending = new Stack<(IOperation Operation, NestedFunction? Inside)>();
        foreach (IOperation root in roots.Reverse())
        {
            pending.Push((root, null));
        }

        bool broken = false;
        while (pending.Count > 0)
        {
            (IOperation operation, NestedFunction? inside) = pending.Pop();
            broken |= operation is IInvalidOperation || operation.Type?.TypeKind == TypeKind.Error;
            Note(operation, inside, sources);
            inside = operation switch
            {
                ILocalFunctionOperation local => Add(local.Symbol, local.Body),
                IAnonymousFunctionOperation lambda => Add(lambda.Symbol, lambda.Body),
                _ => inside,
            };

            // What is thrown is never evaluated, so it may use anything, even members that are not generated yet.
            if (operation is not (IThrowOperation or INameOfOperation))
            {
                foreach (IOperation child in operation.ChildOperations.Reverse())
                {
                    pending.Push((child, inside));
                }
            }
        }

        if (broken)
        {
            throw Refusals.Broken();
        }

        Captured = [.. captures.Select(capture => capture.Variable).Distinct(SymbolEqualityComparer.Default)];
        SpreadCaptures();
    }

    /// <summary>Whether a captured variable can outlive its scope, and so cannot live in a register.</summary>
    public bool MakesDelegates { get; private set; }

    /// <summary>Every variable that some nested function captures, in order of first use.</summary>
    public IReadOnlyList<ISymbol> Captured { get; }

    /// <summary>The nested function that declares a variable, or null for the member itself.</summary>
    public static ISymbol? Owner(ISymbol variable) =>
        variable.ContainingSymbol.IsNestedFunction() ? variable.ContainingSymbol : null;

    public IBlockOperation? BlockOf(ISymbol function) => functions[function].Block;

    public IReadOnlyList<ISymbol> CapturesOf(ISymbol function) =>
        functions.TryGetValue(function, out NestedFunction? nested) ? nested.Captures : [];

    private NestedFunction Add(IMethodSymbol symbol, IBlockOperation? block) =>
        functions[symbol] = new NestedFunction(symbol, block);

    private void Note(IOperation operation, NestedFunction? inside, Sources sources)
    {
        MakesDelegates |= operation is IDelegateCreationOperation;
        ISymbol? symbol = operation switch
        {
            ILocalReferenceOperation { Local.IsConst: false } reference => reference.Local,
            IParameterReferenceOperation reference => reference.Parameter,
            IAnonymousFunctionOperation lambda => lambda.Symbol,
            IInvocationOperation call => call.TargetMethod,
            IMemberReferenceOperation reference => reference.Member,
            IObjectCreationOperation creation => creation.Constructor,
            _ => null,
        };
        if (symbol is ILocalSymbol or IParameterSymbol)
        {
            Capture(inside, symbol);
        }
        else if (symbol.IsNestedFunction())
        {
            inside?.Uses.Add(symbol!.OriginalDefinition);
        }
        else if (symbol is not null)
        {
            sources.NoteUse(symbol, operation.Syntax);
        }

        if (operation is IConversionOperation { IsImplicit: true, Conversion.IsImplicit: false }
            || (operation is IVariableDeclarationGroupOperation group && MayBeReadUnassigned(group)))
        {
            sources.Doubt(operation.Syntax);
        }
    }

    private bool MayBeReadUnassigned(IVariableDeclarationGroupOperation group)
    {
        ILocalSymbol[] unset =
        [
            .. group.Declarations.SelectMany(declaration => declaration.Declarators)
                .Where(declarator => declarator.Initializer is null)
                .Select(declarator => declarator.Symbol),
        ];
        if (unset.Length == 0)
        {
            return false;
        }

        if (++flowAnalyses > MaxFlowAnalyses || group.Syntax.Parent is not BlockSyntax { Statements: var statements })
        {
            return true;
        }

        int next = statements.IndexOf((StatementSyntax)group.Syntax) + 1;
        return next < statements.Count
            && group.SemanticModel!.AnalyzeDataFlow(statements[next], statements.Last()) is var flow
            && (!flow.Succeeded || flow.DataFlowsIn.Any(variable => unset.Any(variable.Is)));
    }

    private void Capture(NestedFunction? function, ISymbol variable)
    {
        if (function is not null && !function.Symbol.Is(Owner(variable)) && function.Seen.Add(variable))
        {
            function.Captures.Add(variable);
            captures.Add((function, variable));
        }
    }

    // A function must pass on what the functions that it uses capture.
    private void SpreadCaptures()
    {
        ILookup<ISymbol, NestedFunction> users = functions.Values
            .SelectMany(user => user.Uses.Select(used => (Used: used, User: user)))
            .ToLookup(pair => pair.Used, pair => pair.User, (IEqualityComparer<ISymbol>)SymbolEqualityComparer.Default);
        for (int next = 0; next < captures.Count; next++)
        {
            foreach (NestedFunction user in users[captures[next].Function.Symbol])
            {
                Capture(user, captures[next].Variable);
            }
        }
    }

    private sealed record NestedFunction(IMethodSymbol Symbol, IBlockOperation? Block)
    {
        public List<ISymbol> Captures { get; } = [];

        public HashSet<ISymbol> Seen { get; } = new(SymbolEqualityComparer.Default);

        public List<ISymbol> Uses { get; } = [];
    }
}
