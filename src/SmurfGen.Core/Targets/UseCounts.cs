using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets;

/// <summary>
/// How often each gate is used, by its hash. Annealing spends most of its time here, so this is a table with linear
/// probing that changes a count in one look-up, where a dictionary takes two.
/// </summary>
internal sealed class UseCounts
{
    private const int FirstSize = 64;

    // The low bits of a key say what kind of gate it is, and only those above are a hash.
    private const int KindBits = 3;

    // A count of 0 marks a free slot.
    private (ulong Key, int Count)[] slots = new (ulong, int)[FirstSize];
    private int taken;

    /// <summary>Adds a use. Returns whether it is the first.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Add(ulong key)
    {
        ref (ulong Key, int Count) slot = ref slots[Find(key)];
        slot.Key = key;
        slot.Count++;
        if (slot.Count > 1)
        {
            return false;
        }

        taken++;
        if (4 * taken > slots.Length)
        {
            Grow();
        }

        return true;
    }

    /// <summary>Takes away a use that was added. Returns whether it was the last.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Remove(ulong key)
    {
        int gap = Find(key);
        slots[gap].Count--;
        if (slots[gap].Count > 0)
        {
            return false;
        }

        // A later key moves back into the gap if its search would otherwise stop there.
        int mask = slots.Length - 1;
        for (int next = (gap + 1) & mask; slots[next].Count > 0; next = (next + 1) & mask)
        {
            if (((next - HomeOf(slots[next].Key)) & mask) >= ((next - gap) & mask))
            {
                slots[gap] = slots[next];
                slots[next].Count = 0;
                gap = next;
            }
        }

        taken--;
        return true;
    }

    private int HomeOf(ulong key) => (int)(key >> KindBits) & (slots.Length - 1);

    /// <summary>The slot that has a key, or the free one where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ulong key)
    {
        int at = HomeOf(key);
        while (slots[at].Count > 0 && slots[at].Key != key)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return at;
    }

    private void Grow()
    {
        (ulong Key, int Count)[] old = slots;
        slots = new (ulong, int)[4 * old.Length];
        foreach ((ulong Key, int Count) slot in old.Where(slot => slot.Count > 0))
        {
            slots[Find(slot.Key)] = slot;
        }
    }
}
