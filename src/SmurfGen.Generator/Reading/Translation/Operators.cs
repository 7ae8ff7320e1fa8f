using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers operator expressions: built-in, user-defined, generic and lifted.</summary>
internal sealed class Operators(Frame frame)
{
    private Assembler Code => frame.Code;

    /// <summary>Whether an operator takes an operand as 'in', and so sees later changes to the variable.</summary>
    public static bool Lends(IMethodSymbol? method, int operand) =>
        method is { IsStatic: true } && method.Parameters[operand].RefKind != RefKind.None;

    public Place Operand(IOperation operand, IMethodSymbol? method, int position) =>
        Lends(method, position) ? frame.Places.Of(operand) : Place.In(frame.Expressions.Read(operand));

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

        IMethodSymbol? method = binary.IsLifted ? null : binary.OperatorMethod;
        Place left = Lends(method, 0) || Expressions.IsQuiet(binary.RightOperand)
            ? Operand(binary.LeftOperand, method, 0)
            : Place.In(frame.Expressions.Snapshot(binary.LeftOperand));
        Place right = Operand(binary.RightOperand, method, 1);
        return binary.IsLifted
            ? Lifted(binary, frame.Places.Load(left), frame.Places.Load(right))
            : Apply(binary, left, right) with { Storage = frame.Storage(binary) };
    }

    public Value Unary(IUnaryOperation unary)
    {
        Place operand = Operand(unary.Operand, unary.OperatorMethod, 0);
        Value Apply(Place place) => UserDefined(unary.OperatorMethod, unary.ConstrainedToType, unary, place)
            ?? frame.Arithmetic.Unary(unary.OperatorKind, frame.Places.Load(place), unary.IsChecked, unary);
        return unary switch
        {
            { IsLifted: true } => frame.Conversions.Lift(
                frame.Places.Load(operand), frame.Storage(unary), value => Apply(Place.In(value)), unary.Syntax),
            { OperatorKind: UnaryOperatorKind.Hat } =>
                frame.Sequences.Index(frame.Places.Load(operand), fromEnd: true, frame.Storage(unary)),
            _ => Apply(operand),
        };
    }

    public Value CompareTuples(ITupleBinaryOperation comparison)
    {
        Value left = frame.Expressions.Snapshot(comparison.LeftOperand);
        Value right = frame.Expressions.Read(comparison.RightOperand);
        int Equal(Value a, Value b) => (a.Storage.Form, b.Storage.Form) switch
        {
            (Form.Tuple, Form.Tuple) => a.Storage.Members
                .Zip(b.Storage.Members, (first, second) => Equal(a[first], b[second]))
                .Aggregate((first, second) => Code.Compute(Op.And, first, second)),
            _ when a.Storage.Number == b.Storage.Number =>
                frame.Arithmetic.Binary(BinaryOperatorKind.Equals, a, b, false, comparison).Register,
            _ => throw Refusals.Construct(comparison),
        };
        int equal = Equal(left, right);
        return frame.Bool(comparison.OperatorKind == BinaryOperatorKind.Equals ? equal : Code.Compute(Op.Not, equal));
    }

    /// <summary>
    /// Calls an operator method; null if there is none, or generic math names a number's own operator.
    /// </summary>
    public Value? UserDefined(IMethodSymbol? method, ITypeSymbol? constraint, IOperation at, params Place[] operands)
    {
        if (method is null || (!frame.Sources.Declares(method)
            && frame.Storage(constraint ?? method.ContainingType, at.Syntax).Form == Form.Number))
        {
            return null;
        }

        return method.IsStatic
            ? frame.Calls.Call(method, constraint, null, operands, at.Syntax)
            : throw Refusals.Construct(at);
    }

    private Value Apply(IBinaryOperation binary, Place left, Place right) =>
        UserDefined(binary.OperatorMethod, binary.ConstrainedToType, binary, left, right)
        ?? frame.Arithmetic.Binary(
            binary.OperatorKind, frame.Places.Load(left), frame.Places.Load(right), binary.IsChecked, binary);

    private Value Lifted(IBinaryOperation binary, Value left, Value right)
    {
        Place a = Place.In(frame.Conversions.Present(left, binary.Syntax, out int leftIsNull));
        Place b = Place.In(frame.Conversions.Present(right, binary.Syntax, out int rightIsNull));
        Storage storage = frame.Storage(binary);
        if (storage.Form == Form.Nullable && a.Storage.Number == TypeCode.Boolean)
        {
            // bool? has three-valued logic, unlike every other lifted operator.
            throw Refusals.Construct(binary);
        }

        Value result = binary.OperatorKind switch
        {
            BinaryOperatorKind.Equals => frame.Bool(Code.Compute(Op.Equal, leftIsNull, rightIsNull)),
            BinaryOperatorKind.NotEquals => frame.Bool(Code.Compute(Op.Xor, leftIsNull, rightIsNull)),
            _ => frame.Default(storage),
        };
        Code.When(false, Code.Compute(Op.Or, leftIsNull, rightIsNull), () => frame.Places.Store(
            Place.In(result), frame.Conversions.Convert(Apply(binary, a, b), storage, Overflow.Wrap, binary.Syntax)));
        return result;
    }
}
