namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// The instructions kept out of the interpreter's loop, so that its variables stay in machine registers.
/// </summary>
internal static class RareInstructions
{
    /// <summary>Runs one instruction and returns the steps that it costs beyond the first.</summary>
    public static long Run(in Instruction i, int frame, Memory memory, Function function)
    {
        Slot[] m = memory.Slots;
        int a = frame + i.A;
        int b = frame + i.B;
        int c = frame + i.C;
        switch (i.Op)
        {
            case Op.MoveMany:
                Array.Copy(m, b, m, a, i.C);
                return Bulk(i.C);
            case Op.Clear:
                Array.Clear(m, a, i.C);
                return Bulk(i.C);
            case Op.LoadMany:
                Array.Copy(m, (int)m[b].Bits + i.C, m, a, i.D);
                return Bulk(i.D);
            case Op.StoreMany:
                Array.Copy(m, a, m, memory.Writable(m[b].Bits + i.C), i.D);
                return Bulk(i.D);
            case Op.CopySpan:
                return Bulk(memory.CopySpan(a, b, i.C));
            case Op.Algorithm:
                return SpanAlgorithms.Run((SpanAlgorithm)i.C, (TypeCode)i.D, memory, b, ref m[a]);
            case Op.Reserve or Op.NewArray:
                int start = i.Op == Op.Reserve ? memory.TakeZeros(i.C) : memory.NewArray(m[b].Bits, i.C, i.D);
                memory.Slots[a].Bits = start;
                return Bulk(memory.Top - start);
            case Op.RemainderReal:
                // Long division takes a turn for each bit by which the exponents differ.
                long turns = Math.Max(0, ((m[b].Bits >> 52) & 0x7FF) - ((m[c].Bits >> 52) & 0x7FF));
                m[a].Real = m[b].Real % m[c].Real;
                return 8 + (2 * turns);
            case Op.Convert:
                m[a].Bits = Casts.Apply(m[b], i.C, (Overflow)i.D);
                return 4;
            case Op.Guard:
                m[a].Bits = memory.Guarded;
                memory.Guarded = memory.Top;
                return 0;
            case Op.Unguard:
                memory.Guarded = (int)m[b].Bits;
                return 0;
            case Op.Throw:
                throw new EvaluationException(function.Texts[i.C]);
            default:
                m[a].Bits = i.Op switch
                {
                    Op.AddressOf => b,
                    Op.EntryOf => i.C,
                    _ => Scalars.Apply(in i, m[b], m[c]),
                };
                return 3;
        }
    }

    private static long Bulk(int slots) => 5 + (slots / 2);
}
