using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>C#'s arithmetic on every integer type, held in 64 bits.</summary>
public static class Integers
{
    public static bool IsSigned(TypeCode type) =>
        type is TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64;

    public static int Width(TypeCode type) => type switch
    {
        TypeCode.SByte or TypeCode.Byte => 8,
        TypeCode.Int16 or TypeCode.UInt16 or TypeCode.Char => 16,
        TypeCode.Int32 or TypeCode.UInt32 => 32,
        _ => 64,
    };

    public static long Min(TypeCode type) => IsSigned(type) ? -1L << (Width(type) - 1) : 0;

    /// <summary>The bits of the largest value, which for ulong read as -1.</summary>
    public static long Max(TypeCode type) => IsSigned(type) ? ~Min(type) : -1L >>> (64 - Width(type));

    public static Interval RangeOf(TypeCode type) =>
        new(Min(type), type == TypeCode.UInt64 ? ulong.MaxValue : Max(type));

    /// <summary>Drops the bits that the type does not have, and extends the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Wrap(long value, TypeCode type) => type == TypeCode.Int32 ? (int)value : WrapAny(value, type);

    /// <summary>The operations that can throw or depend on the width.</summary>
    public static long Apply(Op op, long left, long right, TypeCode type)
    {
        if (op is Op.ShiftLeft or Op.ShiftRight or Op.ShiftRightUnsigned)
        {
            return Shift(op, left, (int)right & (Width(type) - 1), type);
        }

        if (type == TypeCode.UInt64)
        {
            return (long)Unsigned(op, (ulong)left, (ulong)right);
        }

        // MinValue % -1 throws as MinValue / -1 does, even in unchecked code.
        bool badRemainder = op == Op.Remainder && right == -1 && left == Min(type);
        long result = Signed(op, left, right);
        return result == Wrap(result, type) && !badRemainder ? result : throw new OverflowException();
    }

    private static long WrapAny(long value, TypeCode type) => type switch
    {
        TypeCode.SByte => (sbyte)value,
        TypeCode.Byte => (byte)value,
        TypeCode.Int16 => (short)value,
        TypeCode.UInt16 or TypeCode.Char => (ushort)value,
        TypeCode.UInt32 => (uint)value,
        _ => value,
    };

    private static long Shift(Op op, long value, int count, TypeCode type) => Wrap(
        op switch
        {
            Op.ShiftLeft => value << count,
            Op.ShiftRight when IsSigned(type) => value >> count,
            _ => (value & (-1L >>> (64 - Width(type)))) >>> count,
        },
        type);

    private static long Signed(Op op, long left, long right) => op switch
    {
        Op.AddChecked => checked(left + right),
        Op.SubtractChecked => checked(left - right),
        Op.MultiplyChecked => checked(left * right),
        Op.Divide => left / right,
        _ => left % right,
    };

    private static ulong Unsigned(Op op, ulong left, ulong right) => op switch
    {
        Op.AddChecked => checked(left + right),
        Op.SubtractChecked => checked(left - right),
        Op.MultiplyChecked => checked(left * right),
        Op.Divide => left / right,
        _ => left % right,
    };
}
