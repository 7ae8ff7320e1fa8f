namespace SmurfGen.Core;

/// <summary>
/// SplitMix64. Unlike <see cref="Random"/>, its sequence is the same on every runtime, and so are circuits.
/// </summary>
public sealed class SeededRandom(ulong seed)
{
    private ulong state = seed;

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count) => (int)(((NextBits() >> 32) * (ulong)count) >> 32);

    /// <summary>A number in [0, 1).</summary>
    public double NextShare() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public int[] Permutation(int count)
    {
        int[] order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int j = Next(i + 1);
            order[i] = order[j];
            order[j] = i;
        }

        return order;
    }

    /// <summary>One number from each of <paramref name="count"/> equal parts of [0, 1), shuffled.</summary>
    public double[] Stratified(int count) => Array.ConvertAll(Permutation(count), part => (part + NextShare()) / count);

    /// <summary>Scrambles a number, one to one.</summary>
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private ulong NextBits() => Mix(state += 0x9E3779B97F4A7C15);
}
