using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification.Bounds;

/// <summary>The least and the greatest of any run of some intervals, from a segment tree.</summary>
internal sealed class Extremes
{
    private readonly Interval[] tree;

    public Extremes(Interval[] values)
    {
        tree = new Interval[2 * values.Length];
        for (int node = tree.Length - 1; node > 0; node--)
        {
            tree[node] = node >= values.Length
                ? values[node - values.Length]
                : tree[2 * node].Hull(tree[(2 * node) + 1]);
        }
    }

    public Interval Of(int first, int last)
    {
        first += tree.Length / 2;
        last += tree.Length / 2;
        Interval all = tree[first].Hull(tree[last]);
        for (; last - first > 1; first /= 2, last /= 2)
        {
            if (first % 2 == 0)
            {
                all = all.Hull(tree[first + 1]);
            }

            if (last % 2 == 1)
            {
                all = all.Hull(tree[last - 1]);
            }
        }

        return all;
    }
}
