namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// The instructions that work one number out from one or two. The interpreter's loop has its own copy of the
/// commonest, for speed.
/// </summary>
internal static class Scalars
{
    public static long Apply(in Instruction i, Slot b, Slot c) => i.Op switch
    {
        Op.AddReal => Real(b.Real + c.Real),
        Op.SubtractReal => Real(b.Real - c.Real),
        Op.MultiplyReal => Real(b.Real * c.Real),
        Op.DivideReal => Real(b.Real / c.Real),
        Op.RemainderReal => Real(b.Real % c.Real),
        Op.NegateReal => Real(-b.Real),
        Op.RoundToFloat => Real((float)b.Real),
        Op.ToReal => Real(b.Bits),
        Op.EqualReal => Truth(b.Real == c.Real),
        Op.LessReal => Truth(b.Real < c.Real),
        Op.LessOrEqualReal => Truth(b.Real <= c.Real),
        Op.Add => Integers.Wrap(b.Bits + c.Bits, (TypeCode)i.D),
        Op.Subtract => Integers.Wrap(b.Bits - c.Bits, (TypeCode)i.D),
        Op.Multiply => Integers.Wrap(b.Bits * c.Bits, (TypeCode)i.D),
        Op.And => b.Bits & c.Bits,
        Op.Or => b.Bits | c.Bits,
        Op.Xor => b.Bits ^ c.Bits,
        Op.Not => b.Bits ^ 1,
        Op.Equal => Truth(b.Bits == c.Bits),
        Op.Less => Truth(b.Bits < c.Bits),
        Op.LessOrEqual => Truth(b.Bits <= c.Bits),
        Op.LessUnsigned => Truth((ulong)b.Bits < (ulong)c.Bits),
        Op.LessOrEqualUnsigned => Truth((ulong)b.Bits <= (ulong)c.Bits),
        Op.Convert => Casts.Apply(b, i.C, (Overflow)i.D),
        _ => Integers.Apply(i.Op, b.Bits, c.Bits, (TypeCode)i.D),
    };

    private static long Real(double value) => BitConverter.DoubleToInt64Bits(value);

    private static long Truth(bool value) => value ? 1 : 0;
}
