namespace SmurfGen.Core.Numerics;

/// <summary>
/// Random numbers for searches. Unlike those of <see cref="Random"/>, they are the same on every runtime, and so are
/// circuits.
/// </summary>
public sealed class SeededRandom(ulong seed)
{
    private SplitMix bits = new(seed);

    /// <summary>Scrambles a number, one to one.</summary>
    public static ulong Hash(ulong bits) => SplitMix.Mix(bits);

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1.</summary>
    public int Next(int count) => (int)(((bits.Next() >> 32) * (ulong)count) >> 32);

    /// <summary>A number in [0, 1).</summary>
    public double NextShare() => (bits.Next() >> 11) * (1.0 / (1UL << 53));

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
}
