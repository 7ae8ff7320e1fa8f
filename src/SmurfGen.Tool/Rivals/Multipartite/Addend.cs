using SmurfGen.Tool.Rivals.Tables;

namespace SmurfGen.Tool.Rivals.Multipartite;

/// <summary>One table of a sum.</summary>
/// <param name="Address">From the top bit down.</param>
/// <param name="Entries">In address order.</param>
/// <param name="Bits">The entries' width.</param>
/// <param name="WordBits">
/// For offsets, how many bits at the address's end are the sub-word. Inverting them all inverts the entry.
/// </param>
internal sealed record Addend(InputBit[] Address, int[] Entries, int Bits, int WordBits = 0)
{
    private const int XorCost = 2;

    /// <summary>Roughly its area, in multiplexers.</summary>
    public int Cost => Math.Min(WholeCost, FoldedCost);

    /// <summary>Whether storing half of the table saves more than its exclusive-or gates cost.</summary>
    public bool IsFolded => FoldedCost < WholeCost;

    /// <summary>
    /// The entries whose sub-word begins with 1. The top bit of each is its sign, and inverts the others where it is 0,
    /// so that a falling slope is as cheap as a rising one.
    /// </summary>
    public int[] Half =>
    [
        .. Entries.Where((_, at) => ((at >> (WordBits - 1)) & 1) == 1)
            .Select(entry => entry >> (Bits - 1) == 1 ? entry : entry ^ ((1 << (Bits - 1)) - 1)),
    ];

    private int WholeCost => Multiplexers(Entries);

    private int FoldedCost => WordBits == 0 ? int.MaxValue : Multiplexers(Half) + (XorCost * (WordBits + Bits - 2));

    /// <summary>Adds its entry at each point to the sums. Codes are by input, and of the widest width.</summary>
    public void AddTo(int[] sums, int[][] codes)
    {
        int[] addresses = new int[sums.Length];
        foreach (InputBit bit in Address)
        {
            int[] column = codes[bit.Input];
            int shift = Decomposition.WidestWord - 1 - bit.Place;
            for (int point = 0; point < addresses.Length; point++)
            {
                addresses[point] = (addresses[point] << 1) | ((column[point] >> shift) & 1);
            }
        }

        for (int point = 0; point < sums.Length; point++)
        {
            sums[point] += Entries[addresses[point]];
        }
    }

    private int Multiplexers(int[] entries)
    {
        var diagram = new DecisionDiagram();
        diagram.Add(entries, Bits);
        return diagram.Multiplexers;
    }
}
