using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Targets;

/// <summary>
/// Counts the gates of tables as synthesis first builds them: for each bit of an entry, a tree of multiplexers over the
/// bits of the index, in which equal or opposite parts are shared. The count follows each change to an entry cheaply.
/// </summary>
/// <param name="lutInputs">On an FPGA, the gates on so many low bits of the index are one look-up table.</param>
internal sealed class TableLogic(int lutInputs = 0)
{
    // A function of the index is named by a hash of its tree. Bit 0 inverts it, and the next two give its kind of gate.
    private const ulong Inverted = 1;
    private const int Free = 0;
    private const int Simple = 1;
    private const int Multiplexer = 2;

    private readonly int lutInputs = lutInputs;
    private readonly UseCounts uses = new();
    private readonly int[] gates = new int[Multiplexer + 1];

    /// <summary>The gates of two inputs, and the multiplexers and exclusive-ors.</summary>
    public (int Simple, int Multiplexers) Gates => (gates[Simple], gates[Multiplexer]);

    /// <summary>
    /// Adds a table. Each digit of its index, least significant first, has a name shared by all that use it.
    /// </summary>
    public Tree Add(IReadOnlyList<(int Name, int Radix)> digits, int bits, IReadOnlyList<int> entries) =>
        new(this, digits, bits, entries);

    private static ulong Combine(ulong select, ulong ifClear, ulong ifSet)
    {
        if (ifClear == ifSet)
        {
            return ifClear;
        }

        ulong inverted = ifClear & Inverted;
        ifClear ^= inverted;
        ifSet ^= inverted;
        int kind = ifClear == 0 && ifSet == Inverted ? Free
            : ifClear == 0 || ifSet <= Inverted ? Simple
            : Multiplexer;
        return (SplitMix.Mix(SplitMix.Mix(ifClear + select) + ifSet) << 3) | ((ulong)kind << 1) | inverted;
    }

    [MethodImpl(Hot.Loop)]
    private void Use(ulong function, int change)
    {
        int kind = (int)(function >> 1) & 3;
        if (kind == Free)
        {
            return;
        }

        ulong key = function & ~Inverted;
        if (change > 0 ? uses.Add(key) : uses.Remove(key))
        {
            gates[kind] += change;
        }
    }

    /// <summary>One table's trees. The leaves come first, in the order of the entries.</summary>
    public sealed class Tree
    {
        private readonly TableLogic logic;
        private readonly int[] parents;
        private readonly (int IfClear, int IfSet, ulong Select)[] nodes;
        private readonly ulong[][] functions;

        // By node: the bits of the index that it depends on.
        private readonly int[] heights;

        public Tree(TableLogic logic, IReadOnlyList<(int Name, int Radix)> digits, int bits, IReadOnlyList<int> entries)
        {
            this.logic = logic;
            int next = entries.Count;
            parents = new int[(2 * next) - 1];
            nodes = new (int, int, ulong)[parents.Length];
            heights = new int[parents.Length];
            parents[Build(digits.Count - 1, 0, 0, int.MaxValue)] = -1;
            functions = Arrays.Jagged<ulong>(bits, parents.Length);
            for (int bit = 0; bit < bits; bit++)
            {
                ulong[] bitFunctions = functions[bit];
                for (int node = 0; node < bitFunctions.Length; node++)
                {
                    bitFunctions[node] =
                        node < entries.Count ? (ulong)(entries[node] >> bit) & 1 : Function(bitFunctions, node);
                    Use(bitFunctions, node, 1);
                }
            }

            // The part of the table in which a digit is from low to low + 2^span, given the digits above it.
            int Build(int digit, int above, int low, int span)
            {
                if (digit < 0)
                {
                    return above;
                }

                (int name, int radix) = digits[digit];
                span = Math.Min(span, Binary.Width(radix - 1));
                if (span == 0)
                {
                    return Build(digit - 1, (above * radix) + low, 0, int.MaxValue);
                }

                int half = low + (1 << (span - 1));
                int ifClear = Build(digit, above, low, span - 1);
                if (half >= radix)
                {
                    return ifClear;
                }

                int ifSet = Build(digit, above, half, span - 1);
                nodes[next] = (ifClear, ifSet, SplitMix.Mix((ulong)((32 * name) + span)));
                heights[next] = heights[ifClear] + 1;
                parents[ifClear] = next;
                parents[ifSet] = next;
                return next++;
            }
        }

        [MethodImpl(Hot.Loop)]
        public void Set(int index, int entry)
        {
            for (int bit = 0; bit < functions.Length; bit++)
            {
                ulong[] bitFunctions = functions[bit];
                if (bitFunctions[index] != ((ulong)(entry >> bit) & 1))
                {
                    bitFunctions[index] ^= 1;
                    for (int node = parents[index]; node >= 0; node = parents[node])
                    {
                        Use(bitFunctions, node, -1);
                        bitFunctions[node] = Function(bitFunctions, node);
                        Use(bitFunctions, node, 1);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Use(ulong[] bitFunctions, int node, int change)
        {
            if (parents[node] < 0 || heights[parents[node]] > logic.lutInputs)
            {
                logic.Use(bitFunctions[node], change);
            }
        }

        private ulong Function(ulong[] bitFunctions, int node) =>
            Combine(nodes[node].Select, bitFunctions[nodes[node].IfClear], bitFunctions[nodes[node].IfSet]);
    }
}
