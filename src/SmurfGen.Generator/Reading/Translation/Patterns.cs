using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers patterns and case labels to tests that fall through on a match.</summary>
internal sealed class Patterns(Frame frame)
{
    private Assembler Code => frame.Code;

    public Value Switch(ISwitchExpressionOperation choice)
    {
        Subject input = Subject.Of(frame, choice.Value, choice.Arms.Select(arm => arm.Pattern));
        Value result = frame.New(frame.Storage(choice));
        Label end = Code.NewLabel();
        foreach (ISwitchExpressionArmOperation arm in choice.Arms)
        {
            Label next = Code.NewLabel();
            frame.Variables.EnterScope(arm.Locals);
            Guarded(arm.Pattern, arm.Guard, input, next);
            frame.Expressions.Into(result, arm.Value);
            Code.Jump(end);
            Code.Mark(next);
        }

        frame.Throw(Failures.NoArmMatches);
        Code.Mark(end);
        return result;
    }

    public void Test(IOperation pattern, Subject input, Label fail)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        switch (pattern)
        {
            case IDiscardPatternOperation:
                break;
            case IPatternCaseClauseOperation clause:
                Guarded(clause.Pattern, clause.Guard, input, fail);
                break;
            case ISingleValueCaseClauseOperation clause:
                Compare(BinaryOperatorKind.Equals, input.Value, clause.Value, fail);
                break;
            case IConstantPatternOperation constant:
                Compare(BinaryOperatorKind.Equals, input.Value, constant.Value, fail);
                break;
            case IRelationalPatternOperation relation:
                Compare(relation.OperatorKind, input.Value, relation.Value, fail);
                break;
            case INegatedPatternOperation negated:
                Unless(negated.Pattern, input, fail);
                break;
            case IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both:
                Test(both.LeftPattern, input, fail);
                Test(both.RightPattern, input, fail);
                break;
            case IBinaryPatternOperation either:
                Label matched = Code.NewLabel();
                Unless(either.LeftPattern, input, matched);
                Test(either.RightPattern, input, fail);
                Code.Mark(matched);
                break;
            case IDeclarationPatternOperation declaration:
                Value value = declaration.MatchesNull
                    ? input.Value
                    : Narrow(input.Value, declaration.MatchedType, pattern, fail);
                Declare(declaration.DeclaredSymbol, value, pattern);
                break;
            case ITypePatternOperation type:
                Narrow(input.Value, type.MatchedType, pattern, fail);
                break;
            case IRecursivePatternOperation recursive:
                Value present = Narrow(input.Value, recursive.MatchedType, pattern, fail);
                Recursive(recursive, input with { Value = present }, fail);
                break;
            default:
                throw Refusals.Construct(pattern);
        }
    }

    private void Guarded(IOperation pattern, IOperation? guard, Subject input, Label fail)
    {
        Test(pattern, input, fail);
        if (guard is not null)
        {
            frame.Expressions.JumpWhen(false, guard, fail);
        }
    }

    private void Unless(IOperation pattern, Subject input, Label matched)
    {
        Label other = Code.NewLabel();
        Test(pattern, input, other);
        Code.Jump(matched);
        Code.Mark(other);
    }

    private void Compare(BinaryOperatorKind kind, Value input, IOperation constant, Label fail)
    {
        if (constant.IsNull())
        {
            frame.Conversions.Present(input, constant.Syntax, out int isNull);
            Code.JumpWhen(false, isNull, fail);
            return;
        }

        if (!constant.ConstantValue.HasValue)
        {
            constant = constant.WithoutImplicitConversions();
        }

        Value value = Narrow(input, null, constant, fail);
        if (value.Storage.Form != Form.Number || constant.ConstantValue.Value is not { } bound
            || (constant.Parent is IPatternOperation { InputType: ITypeParameterSymbol }
                && !value.Storage.Type.Is(constant.Type)))
        {
            throw Refusals.Construct(constant.Parent!);
        }

        // Unlike ==, the pattern double.NaN matches NaN.
        bool isNaN = bound is double.NaN or float.NaN;
        Value other = isNaN ? value : frame.Expressions.Constant(bound, value.Storage);
        Code.JumpWhen(isNaN, frame.Arithmetic.Compare(kind, value, other)!.Value, fail);
    }

    /// <summary>Fails on null. The only type that a value can be tested for is its own.</summary>
    private Value Narrow(Value input, ITypeSymbol? type, IOperation at, Label fail)
    {
        if (input.Storage.Form is not (Form.Number or Form.Tuple))
        {
            input = frame.Conversions.Present(input, at.Syntax, out int isNull);
            Code.JumpWhen(true, isNull, fail);
        }

        return type is null || frame.Sources.Compilation
            .ClassifyCommonConversion(input.Storage.Type, frame.Storage(type, at.Syntax).Type).IsIdentity
            ? input
            : throw Refusals.Construct(at);
    }

    private void Recursive(IRecursivePatternOperation pattern, Subject input, Label fail)
    {
        Subject[] parts = pattern.DeconstructionSubpatterns.IsEmpty ? [] : input.Parts(frame, pattern);
        for (int part = 0; part < parts.Length; part++)
        {
            Test(pattern.DeconstructionSubpatterns[part], parts[part], fail);
        }

        foreach (IPropertySubpatternOperation property in pattern.PropertySubpatterns)
        {
            Test(property.Pattern, input.Member(frame, property.Member), fail);
        }

        Declare(pattern.DeclaredSymbol, input.Value, pattern);
    }

    private void Declare(ISymbol? variable, Value value, IOperation pattern)
    {
        if (variable is ILocalSymbol)
        {
            frame.Places.Store(frame.Variables.Find(variable, pattern.Syntax), value);
        }
    }
}
