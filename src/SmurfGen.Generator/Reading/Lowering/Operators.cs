using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions;
using SmurfGen.Generator.Reading.Symbols;

namespace SmurfGen.Generator.Reading.Lowering;

/// <summary>Lowers operator expressions: built-in, user-defined, generic and lifted.</summary>
internal sealed class Operators(Frame frame)
{
    private Assembler Code => frame.Code;

    public Value Binary(IBinaryOperation binary)
    {
        BinaryOperatorKind kind = binary.OperatorKind;
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            return binary.OperatorMethod is null
                ? frame.Expressions.Truth(fail => frame.Expressions.JumpWhen(false, binary, fail))
                : throw Refusals.Construct(binary);
        }

        if (kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
            && (binary.OperatorMethod is null || binary.IsLifted)
            && (binary.LeftOperand.IsNull() || binary.RightOperand.IsNull()))
        {
            IOperation tested = binary.LeftOperand.IsNull() ? binary.RightOperand : binary.LeftOperand;
            frame.Conversions.Present(
                frame.Expressions.Read(tested.WithoutImplicitConversions()), binary.Syntax, out int isNull);
            return frame.Bool(kind == BinaryOperatorKind.Equals ? isNull : Code.Compute(Op.Not, isNull));
        }

        Value left = frame.Expressions.ReadBefore(binary.LeftOperand, binary.RightOperand);
        Value right = frame.Expressions.Read(binary.RightOperand);
        return binary.IsLifted
            ? Lifted(binary, left, right)
            : Apply(binary, left, right) with { Layout = frame.Layout(binary) };
    }

    public Value Unary(IUnaryOperation unary)
    {
        Value operand = frame.Expressions.Read(unary.Operand);
        Value Apply(Value value) => UserDefined(unary.OperatorMethod, unary.ConstrainedToType, unary, value)
            ?? frame.Arithmetic.Unary(unary.OperatorKind, value, unary.IsChecked, unary);
        return unary switch
        {
            { IsLifted: true } => frame.Conversions.Lift(operand, frame.Layout(unary), Apply, unary.Syntax),
            { OperatorKind: UnaryOperatorKind.Hat } =>
                frame.Sequences.Index(operand, fromEnd: true, frame.Layout(unary)),
            _ => Apply(operand),
        };
    }

    public Value CompareTuples(ITupleBinaryOperation comparison)
    {
        Value left = frame.Expressions.Snapshot(comparison.LeftOperand);
        Value right = frame.Expressions.Read(comparison.RightOperand);
        int Equal(Value a, Value b) => (a.Layout.Shape, b.Layout.Shape) switch
        {
            (Shape.Tuple, Shape.Tuple) => a.Layout.Members
                .Zip(b.Layout.Members, (first, second) => Equal(a[first], b[second]))
                .Aggregate((first, second) => Code.Compute(Op.And, first, second)),
            _ when a.Layout.Number == b.Layout.Number =>
                frame.Arithmetic.Binary(BinaryOperatorKind.Equals, a, b, false, comparison).Register,
            _ => throw Refusals.Construct(comparison),
        };
        int equal = Equal(left, right);
        return frame.Bool(comparison.OperatorKind == BinaryOperatorKind.Equals ? equal : Code.Compute(Op.Not, equal));
    }

    /// <summary>
    /// Calls an operator method; null if there is none, or generic math names a number's own operator.
    /// </summary>
    public Value? UserDefined(IMethodSymbol? method, ITypeSymbol? constraint, IOperation at, params Value[] operands)
    {
        if (method is null || (!frame.Sources.Declares(method)
            && frame.Layout(constraint ?? method.ContainingType, at.Syntax).Shape == Shape.Number))
        {
            return null;
        }

        return method.IsStatic
            ? frame.Calls.Call(method, constraint, null, operands, at.Syntax)
            : throw Refusals.Construct(at);
    }

    private Value Apply(IBinaryOperation binary, Value left, Value right) =>
        UserDefined(binary.OperatorMethod, binary.ConstrainedToType, binary, left, right)
        ?? frame.Arithmetic.Binary(binary.OperatorKind, left, right, binary.IsChecked, binary);

    private Value Lifted(IBinaryOperation binary, Value left, Value right)
    {
        Value a = frame.Conversions.Present(left, binary.Syntax, out int leftIsNull);
        Value b = frame.Conversions.Present(right, binary.Syntax, out int rightIsNull);
        Layout layout = frame.Layout(binary);
        if (layout.Shape == Shape.Nullable && a.Layout.Number == TypeCode.Boolean)
        {
            // bool? has three-valued logic, unlike every other lifted operator.
            throw Refusals.Construct(binary);
        }

        Value result = binary.OperatorKind switch
        {
            BinaryOperatorKind.Equals => frame.Bool(Code.Compute(Op.Equal, leftIsNull, rightIsNull)),
            BinaryOperatorKind.NotEquals => frame.Bool(Code.Compute(Op.Xor, leftIsNull, rightIsNull)),
            _ => frame.Default(layout),
        };
        Code.When(false, Code.Compute(Op.Or, leftIsNull, rightIsNull), () => frame.Places.Store(
            Place.In(result), frame.Conversions.Convert(Apply(binary, a, b), layout, Overflow.Wrap, binary.Syntax)));
        return result;
    }
}
