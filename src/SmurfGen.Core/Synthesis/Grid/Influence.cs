using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// Which samples each entry of a table acts on. A key says how strongly, in a way that only the layout can read.
/// </summary>
internal sealed class Influence(int entries)
{
    private readonly List<(int Entry, int Sample, int Key)> added = [];

    /// <summary>The samples of each entry, once <see cref="Close"/> has sorted them.</summary>
    public int[][] Samples { get; } = new int[entries][];

    public int[][] Keys { get; } = new int[entries][];

    /// <summary>
    /// For a layout that needs more than a key: as many further numbers for each of an entry's samples.
    /// </summary>
    public List<short>?[] Details { get; } = new List<short>?[entries];

    /// <summary>For a layout in which a table of zeros does not add up to 0: what it gives each sample.</summary>
    public int[]? Starts { get; set; }

    /// <summary>The pairs of an entry and a sample, which is the work of one pass over the table.</summary>
    public int Size { get; private set; }

    public void Add(int entry, int sample, int key) => added.Add((entry, sample, key));

    public void AddDetail(int entry, int number) => (Details[entry] ??= []).Add((short)number);

    [MethodImpl(Hot.Loop)]
    public Influence Close()
    {
        int[] counts = new int[entries];
        foreach ((int entry, _, _) in added)
        {
            counts[entry]++;
        }

        for (int entry = 0; entry < entries; entry++)
        {
            Samples[entry] = new int[counts[entry]];
            Keys[entry] = new int[counts[entry]];
            counts[entry] = 0;
        }

        foreach ((int entry, int sample, int key) in added)
        {
            Samples[entry][counts[entry]] = sample;
            Keys[entry][counts[entry]++] = key;
        }

        Size = added.Count;
        added.Clear();
        added.TrimExcess();
        return this;
    }
}
