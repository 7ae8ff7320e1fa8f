using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Picks the instructions for the built-in operators, by the type of the left operand.</summary>
internal sealed class Arithmetic(Frame frame)
{
    private Assembler Code => frame.Code;

    public Value Binary(BinaryOperatorKind kind, Value left, Value right, bool isChecked, IOperation at)
    {
        Storage storage = left.Storage;
        if (storage.Form != Form.Number || right.Storage.Form != Form.Number)
        {
            throw storage.Form == Form.Opaque ? Refusals.Type(at.Syntax, storage.Type) : Refusals.Construct(at);
        }

        if (Compare(kind, left, right) is { } truth)
        {
            return frame.Bool(truth);
        }

        Op op = (storage.IsReal ? RealOp(kind) : IntegerOp(kind, isChecked)) ?? throw Refusals.Construct(at);
        int result = Code.Compute(op, left.Register, right.Register, (int)storage.Number);
        return new Value(storage.Number == TypeCode.Single ? Code.Compute(Op.RoundToFloat, result) : result, storage);
    }

    public Value Unary(UnaryOperatorKind kind, Value operand, bool isChecked, IOperation at) => kind switch
    {
        _ when operand.Storage.Form != Form.Number => throw Refusals.Construct(at),
        UnaryOperatorKind.Plus => operand,
        UnaryOperatorKind.Not => frame.Bool(Code.Compute(Op.Not, operand.Register)),
        UnaryOperatorKind.Minus when operand.Storage.IsReal =>
            operand with { Register = Code.Compute(Op.NegateReal, operand.Register) },
        UnaryOperatorKind.Minus =>
            Binary(BinaryOperatorKind.Subtract, frame.Default(operand.Storage), operand, isChecked, at),
        UnaryOperatorKind.BitwiseNegation =>
            Binary(BinaryOperatorKind.Subtract, operand with { Register = Code.Constant(-1) }, operand, false, at),
        _ => throw Refusals.Construct(at),
    };

    /// <summary>Null, with nothing emitted, if the operator is not a comparison.</summary>
    public int? Compare(BinaryOperatorKind kind, Value left, Value right)
    {
        (Op equal, Op less, Op atMost) = left.Storage switch
        {
            { IsReal: true } => (Op.EqualReal, Op.LessReal, Op.LessOrEqualReal),
            { Number: TypeCode.UInt64 } => (Op.Equal, Op.LessUnsigned, Op.LessOrEqualUnsigned),
            _ => (Op.Equal, Op.Less, Op.LessOrEqual),
        };
        return kind switch
        {
            BinaryOperatorKind.Equals => Code.Compute(equal, left.Register, right.Register),
            BinaryOperatorKind.NotEquals => Code.Compute(Op.Not, Code.Compute(equal, left.Register, right.Register)),
            BinaryOperatorKind.LessThan => Code.Compute(less, left.Register, right.Register),
            BinaryOperatorKind.LessThanOrEqual => Code.Compute(atMost, left.Register, right.Register),
            BinaryOperatorKind.GreaterThan => Code.Compute(less, right.Register, left.Register),
            BinaryOperatorKind.GreaterThanOrEqual => Code.Compute(atMost, right.Register, left.Register),
            _ => null,
        };
    }

    /// <summary>
    /// What CompareTo returns: the difference for narrow integers, otherwise its sign, with NaN lowest.
    /// </summary>
    public Value CompareTo(Value left, Value right)
    {
        if (Integers.Width(left.Storage.Number) < 32)
        {
            return frame.Int(Code.Long(Op.Subtract, left.Register, right.Register));
        }

        int Less(Value low, Value high) => Compare(BinaryOperatorKind.LessThan, low, high)!.Value;
        int IsNumber(Value value) => Compare(BinaryOperatorKind.Equals, value, value)!.Value;
        int order = Code.Long(Op.Subtract, Less(right, left), Less(left, right));
        return frame.Int(Code.Long(Op.Add, order, Code.Long(Op.Subtract, IsNumber(left), IsNumber(right))));
    }

    private static Op? RealOp(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.Add => Op.AddReal,
        BinaryOperatorKind.Subtract => Op.SubtractReal,
        BinaryOperatorKind.Multiply => Op.MultiplyReal,
        BinaryOperatorKind.Divide => Op.DivideReal,
        BinaryOperatorKind.Remainder => Op.RemainderReal,
        _ => null,
    };

    private static Op? IntegerOp(BinaryOperatorKind kind, bool isChecked) => kind switch
    {
        BinaryOperatorKind.Add => isChecked ? Op.AddChecked : Op.Add,
        BinaryOperatorKind.Subtract => isChecked ? Op.SubtractChecked : Op.Subtract,
        BinaryOperatorKind.Multiply => isChecked ? Op.MultiplyChecked : Op.Multiply,
        BinaryOperatorKind.Divide => Op.Divide,
        BinaryOperatorKind.Remainder => Op.Remainder,
        BinaryOperatorKind.LeftShift => Op.ShiftLeft,
        BinaryOperatorKind.RightShift => Op.ShiftRight,
        BinaryOperatorKind.UnsignedRightShift => Op.ShiftRightUnsigned,
        BinaryOperatorKind.And => Op.And,
        BinaryOperatorKind.Or => Op.Or,
        BinaryOperatorKind.ExclusiveOr => Op.Xor,
        _ => null,
    };
}
