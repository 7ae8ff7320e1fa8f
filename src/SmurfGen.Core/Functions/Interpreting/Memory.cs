namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// One growing run of slots: the function's data, then whatever its initialisers allocate, then the frames and arrays
/// of the present call in order of creation. Address 0 holds 0 and stands for null.
/// </summary>
internal sealed class Memory
{
    public Memory(ReadOnlySpan<long> data)
    {
        Slots = new Slot[data.Length + 256];
        Top = data.Length;
        for (int address = 0; address < data.Length; address++)
        {
            Slots[address].Bits = data[address];
        }
    }

    /// <summary>Replaced by a larger array when memory grows.</summary>
    public Slot[] Slots { get; private set; }

    /// <summary>The first free address.</summary>
    public int Top { get; set; }

    /// <summary>The end of the static data, which no call may change; 0 while the initialisers run.</summary>
    public int Frozen { get; set; }

    /// <summary>The end of the memory that the present code may not change, which includes the static data.</summary>
    public int Guarded { get; set; }

    /// <summary>Takes slots without clearing them.</summary>
    public int Take(long count)
    {
        int start = Top;
        if (count > Slots.Length - start)
        {
            Grow(count);
        }

        Top = start + (int)count;
        return start;
    }

    public int TakeZeros(long count)
    {
        int start = Take(count);
        Array.Clear(Slots, start, (int)count);
        return start;
    }

    public int NewArray(long length, int stride, int header)
    {
        if (length is < 0 or > int.MaxValue)
        {
            throw new EvaluationException(length < 0 ? Failures.OutOfRange : Failures.TooMuchMemory);
        }

        int array = TakeZeros(header + (length * stride));
        Slots[array].Bits = length;
        return array;
    }

    public int Writable(long address) => address >= Guarded ? (int)address : throw Forbidden(address);

    /// <summary>Copies one span to another, given where each is described, and returns the slots copied.</summary>
    public int CopySpan(int target, int source, int stride)
    {
        if (Slots[source + 1].Bits > Slots[target + 1].Bits)
        {
            throw new EvaluationException(Failures.OutOfRange);
        }

        int count = (int)Slots[source + 1].Bits * stride;
        if (count > 0)
        {
            Array.Copy(Slots, (int)Slots[source].Bits, Slots, Writable(Slots[target].Bits), count);
        }

        return count;
    }

    private EvaluationException Forbidden(long address) =>
        new(address < Frozen ? Failures.ChangesStaticData : Failures.PatternChangesData);

    private void Grow(long count)
    {
        if (Top + count > CallLimits.Slots)
        {
            throw new EvaluationException(Failures.TooMuchMemory);
        }

        var larger = new Slot[Math.Min(2 * (Top + count), CallLimits.Slots)];
        Array.Copy(Slots, larger, Top);
        Slots = larger;
    }
}
