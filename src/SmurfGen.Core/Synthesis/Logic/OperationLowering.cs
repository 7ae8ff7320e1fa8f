using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>Gives each of C#'s operations on whole numbers its meaning in logic.</summary>
internal static class OperationLowering
{
    /// <summary>An operation's result, given its operands. Null for a conversion to a double that may round.</summary>
    public static BitVector? Lower(this LogicGraph logic, WholeOperation operation, BitVector[] x)
    {
        TypeCode type = operation.Type;
        return operation.Op switch
        {
            Op.Constant => BitVector.Of(operation.Bits),
            Op.ToReal => x[0].Bits.Count <= Binary.Exponent(Roundoff.LargestWhole) ? x[0] : null,
            Op.LessUnsigned => BitVector.Of(logic.Less(In(type, x[0]), In(type, x[1]))),
            Op.LessOrEqualUnsigned => BitVector.Of(~logic.Less(In(type, x[1]), In(type, x[0]))),
            Op.CallLibrary => logic.Call(operation.Method, type, x),
            _ => InSlot(type, logic.Unwrapped(operation.Op, type, x[0], x[1])),
        };
    }

    private static BitVector In(TypeCode type, BitVector x) => x.Wrapped(Integers.Width(type), Integers.IsSigned(type));

    private static BitVector InSlot(TypeCode type, BitVector x) =>
        In(type == TypeCode.UInt64 ? TypeCode.Int64 : type, x);

    private static BitVector Unwrapped(this LogicGraph logic, Op op, TypeCode type, BitVector a, BitVector b)
    {
        int width = Integers.Width(type);
        BitVector distance = b.Wrapped(Binary.Log2(width), signed: false);
        return op switch
        {
            Op.Add or Op.AddChecked => logic.Plus(a, 1, b),
            Op.Subtract or Op.SubtractChecked => logic.Plus(a, -1, b),
            Op.Multiply or Op.MultiplyChecked => logic.Product(a, b),
            Op.Divide => logic.Divide(In(type, a), In(type, b)).Quotient,
            Op.Remainder => logic.Divide(In(type, a), In(type, b)).Remainder,
            Op.ShiftLeft => logic.ShiftLeft(a, distance),
            Op.ShiftRight => logic.ShiftRight(In(type, a), distance),
            Op.ShiftRightUnsigned => logic.ShiftRight(a.Wrapped(width, signed: false), distance),
            Op.And => logic.And(a, b),
            Op.Or => logic.Or(a, b),
            Op.Xor => logic.Xor(a, b),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };
    }

    private static BitVector Call(this LogicGraph logic, string method, TypeCode type, BitVector[] x)
    {
        int width = Integers.Width(type);
        BitVector bits = x[0].Wrapped(width, signed: false);
        return method switch
        {
            "PopCount" => logic.Ones(x[0], width),
            "TrailingZeroCount" => logic.TrailingZeros(x[0], width),

            // A negative number has no leading zeros, and its copies of the sign need not be looked at.
            "LeadingZeroCount" =>
                logic.Select(bits[width - 1], BitVector.Of(0), logic.LeadingZeros(BelowSign(), width)),
            "Log2" => logic.Select(bits[width - 1], BitVector.Of(width - 1), logic.Highest(BelowSign())),
            "IsPow2" => logic.And(IsOne(logic.Ones(x[0], width)), BitVector.Of(~In(type, x[0]).Sign)),
            "IsEvenInteger" => BitVector.Of(~bits[0]),
            "IsOddInteger" => BitVector.Of(bits[0]),
            "RotateLeft" => InSlot(type, logic.Rotate(bits, width, x[1], way: 1)),
            "RotateRight" => InSlot(type, logic.Rotate(bits, width, x[1], way: -1)),
            "ReverseEndianness" =>
                InSlot(type, BitVector.Unsigned(Arrays.Of(width, place => bits[place ^ (width - 8)]))),
            "RoundUpToPowerOf2" => InSlot(type, logic.PowerAtOrAbove(bits)),
            "BigMul" => InSlot(TypeCode.Int64, logic.Product(x[0], x[1])),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

        BitVector BelowSign() => x[0].IsSigned ? x[0].Wrapped(x[0].Width - 1, signed: false) : x[0];

        BitVector IsOne(BitVector count) => BitVector.Of(logic.Equal(count, BitVector.Of(1)));
    }
}
