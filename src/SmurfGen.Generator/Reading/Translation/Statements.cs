using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers statements to jumps.</summary>
internal sealed class Statements(Frame frame)
{
    private readonly Dictionary<ISymbol, Label> labels = new(SymbolEqualityComparer.Default);

    private Assembler Code => frame.Code;

    public void Lower(IOperation? statement)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        frame.Sources.Cancellation.ThrowIfCancellationRequested();
        Code.At = statement?.Syntax ?? Code.At;
        switch (statement)
        {
            case null or IEmptyOperation or ILocalFunctionOperation:
                break;
            case IBlockOperation block:
                frame.Variables.EnterScope(block.Locals);
                LowerAll(block.Operations);
                break;
            case IVariableDeclarationGroupOperation group:
                LowerAll(group.Declarations.SelectMany(declaration => declaration.Declarators));
                break;
            case IVariableDeclaratorOperation declarator:
                Declare(declarator);
                break;
            case IExpressionStatementOperation expression:
                frame.Expressions.Read(expression.Operation);
                break;
            case IConditionalOperation choice:
                frame.Expressions.Choose(choice, Lower);
                break;
            case IWhileLoopOperation loop:
                Loop(loop, loop.Condition, loop.ConditionIsTop, loop.Locals, []);
                break;
            case IForLoopOperation loop:
                frame.Variables.EnterScope(loop.Locals);
                LowerAll(loop.Before);
                Loop(loop, loop.Condition, true, loop.ConditionLocals, loop.AtLoopBottom);
                break;
            case IForEachLoopOperation loop:
                ForEach(loop);
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IBranchOperation branch:
                Code.Jump(LabelOf(branch.Target));
                break;
            case ILabeledOperation labelled:
                Code.Mark(LabelOf(labelled.Label));
                Lower(labelled.Operation);
                break;
            case IReturnOperation { Kind: OperationKind.Return } result:
                Return(Result(result.ReturnedValue));
                break;
            case IThrowOperation thrown:
                Throw(thrown);
                break;
            default:
                throw Refusals.Construct(statement);
        }
    }

    public void Return(Value result)
    {
        (int first, int count) = frame.Routine.IsEntry ? Entry.Results(frame, result) : (result.Register, result.Size);
        Code.Emit(Op.Return, b: first, c: count, d: frame.Variables.AllocationsEscape ? 1 : 0);
    }

    /// <summary>Only a library exception is named: the function must not change when the user renames a type.</summary>
    public void Throw(IThrowOperation thrown) => frame.Throw(Failures.Throws(
        thrown.Exception?.WithoutImplicitConversions().Type is { TypeKind: TypeKind.Class } type
        && type.Name != nameof(Exception) && !frame.Sources.Declares(type)
            ? type.Name
            : "an exception"));

    private void LowerAll(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
        {
            Lower(statement);
        }
    }

    private Label LabelOf(ILabelSymbol symbol)
    {
        if (!labels.TryGetValue(symbol, out Label label))
        {
            label = Code.NewLabel();
            labels[symbol] = label;
        }

        return label;
    }

    private Value Result(IOperation? result) => (result, frame.Routine.Instance.Definition) switch
    {
        (not null, IMethodSymbol { RefKind: RefKind.None } method) =>
            frame.Expressions.Read(result, frame.Storage(method.ReturnType, result.Syntax)),
        (not null, _) => frame.Int(frame.Places.Address(frame.Places.Of(result))),
        (null, IMethodSymbol { ReturnsVoid: false }) => throw Refusals.Broken(),
        _ => frame.Nothing,
    };

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        if (declarator.Symbol.IsConst || declarator.Initializer?.Value is not { } value)
        {
            return;
        }

        Place place = frame.Variables.Find(declarator.Symbol, value.Syntax);
        if (declarator.Symbol.IsRef)
        {
            Code.Move(place.Register, frame.Places.Address(frame.Places.Of(value)));
        }
        else
        {
            frame.Assignments.Assign(place, value);
        }
    }

    // With the test at the bottom, a pass costs one jump.
    private void Loop(
        ILoopOperation loop,
        IOperation? condition,
        bool testFirst,
        IEnumerable<ILocalSymbol> locals,
        IEnumerable<IOperation> step)
    {
        Label top = Code.NewLabel();
        Label test = Code.NewLabel();
        if (testFirst)
        {
            Code.Jump(test);
        }

        Code.Mark(top);
        Lower(loop.Body);
        Code.Mark(LabelOf(loop.ContinueLabel));
        LowerAll(step);
        Code.Mark(test);
        frame.Variables.EnterScope(locals);
        if (condition is null)
        {
            Code.Jump(top);
        }
        else
        {
            frame.Expressions.JumpWhen(true, condition, top);
        }

        Code.Mark(LabelOf(loop.ExitLabel));
    }

    private void ForEach(IForEachLoopOperation loop)
    {
        Value collection = frame.Expressions.Snapshot(loop.Collection.WithoutImplicitConversions());
        Slice items = frame.Sequences.Whole(collection, loop.Collection.Syntax);
        Code.Repeat(items.Length, index =>
        {
            frame.Variables.EnterScope(loop.Locals);
            Place item = frame.Sequences.At(items, index);
            if (loop.LoopControlVariable is not IVariableDeclaratorOperation declarator)
            {
                frame.Assignments.Deconstruct(loop.LoopControlVariable, () => frame.Places.Load(item), loop.Syntax);
            }
            else if (frame.Variables.Find(declarator.Symbol, declarator.Syntax) is var variable
                && declarator.Symbol.IsRef)
            {
                Code.Move(variable.Register, item.Register);
            }
            else
            {
                frame.Places.Store(
                    variable,
                    frame.Conversions.InContext(frame.Places.Load(item), variable.Storage, declarator.Syntax));
            }

            Lower(loop.Body);
            Code.Mark(LabelOf(loop.ContinueLabel));
        });
        Code.Mark(LabelOf(loop.ExitLabel));
    }

    private void Switch(ISwitchOperation choice)
    {
        Subject input = Subject.Of(frame, choice.Value, choice.Cases.SelectMany(section => section.Clauses));
        frame.Variables.EnterScope(choice.Locals);
        Label[] sections = [.. choice.Cases.Select(_ => Code.NewLabel())];
        Label otherwise = LabelOf(choice.ExitLabel);
        for (int section = 0; section < sections.Length; section++)
        {
            frame.Variables.EnterScope(choice.Cases[section].Locals);
            foreach (ICaseClauseOperation clause in choice.Cases[section].Clauses)
            {
                if (clause is IDefaultCaseClauseOperation)
                {
                    otherwise = sections[section];
                    continue;
                }

                Label next = Code.NewLabel();
                frame.Patterns.Test(clause, input, next);
                Code.Jump(sections[section]);
                Code.Mark(next);
            }
        }

        Code.Jump(otherwise);
        for (int section = 0; section < sections.Length; section++)
        {
            Code.Mark(sections[section]);
            foreach (ILabelSymbol label in choice.Cases[section].Clauses.Select(c => c.Label).OfType<ILabelSymbol>())
            {
                Code.Mark(LabelOf(label));
            }

            LowerAll(choice.Cases[section].Body);
        }

        Code.Mark(LabelOf(choice.ExitLabel));
    }
}
