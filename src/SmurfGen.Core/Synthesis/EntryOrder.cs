using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis;

/// <summary>
/// Which entries of a table may not be above which. A larger code only ever moves a digit up, on every clock of a
/// stream, so a table that goes the function's way along each digit gives a circuit that is monotonic.
/// </summary>
internal sealed class EntryOrder
{
    // Averaging pairs comes near the least-squares answer within this many passes.
    private const int AveragingPasses = 4;

    private readonly List<(int Lower, int Upper)> pairs = [];
    private readonly int[][] uppers;
    private readonly int[][] lowers;

    /// <param name="radices">The digits that index the table, least significant first.</param>
    /// <param name="way">For an entry and a digit, the way that the table may go when the digit steps up.</param>
    public EntryOrder(IReadOnlyList<int> radices, Func<int, int, Way> way)
    {
        int[] strides = Arrays.Strides(radices);
        int entries = radices.Aggregate(1, (product, radix) => product * radix);
        foreach ((int entry, int digit) in
            from entry in Enumerable.Range(0, entries)
            from digit in Enumerable.Range(0, radices.Count)
            where (entry / strides[digit] % radices[digit]) + 1 < radices[digit]
            select (entry, digit))
        {
            if (!Trend.Allows(way(entry, digit), -1))
            {
                pairs.Add((entry, entry + strides[digit]));
            }

            if (!Trend.Allows(way(entry, digit), 1))
            {
                pairs.Add((entry + strides[digit], entry));
            }
        }

        uppers = Arrays.Grouped(entries, pairs);
        lowers = Arrays.Grouped(entries, pairs.Select(pair => (pair.Upper, pair.Lower)));
    }

    /// <summary>Whether one entry of an ordered table may take a value.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Allows(ReadOnlySpan<int> table, int entry, int value)
    {
        bool rises = value > table[entry];
        foreach (int other in rises ? uppers[entry] : lowers[entry])
        {
            if (rises ? value > table[other] : value < table[other])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>An ordered table near this one. Rounding keeps it ordered.</summary>
    [MethodImpl(Hot.Loop)]
    public double[] Nearest(double[] table)
    {
        double[] raised = [.. table];
        for (int pass = 0; pass < AveragingPasses; pass++)
        {
            foreach ((int lower, int upper) in pairs)
            {
                if (raised[lower] > raised[upper])
                {
                    double mean = (raised[lower] + raised[upper]) / 2;
                    raised[lower] = mean;
                    raised[upper] = mean;
                }
            }
        }

        // The least ordered table above it and the greatest below it are both exact, and so is their mean.
        double[] lowered = [.. raised];
        for (bool settled = false; !settled;)
        {
            settled = true;
            for (int index = -pairs.Count; index < pairs.Count; index++)
            {
                (int lower, int upper) = pairs[index < 0 ? ~index : index];
                settled &= raised[lower] <= raised[upper] && lowered[lower] <= lowered[upper];
                raised[upper] = Math.Max(raised[upper], raised[lower]);
                lowered[lower] = Math.Min(lowered[lower], lowered[upper]);
            }
        }

        return [.. raised.Zip(lowered, (high, low) => (high + low) / 2)];
    }

    public int[] Nearest(int[] table) =>
        Array.ConvertAll(Nearest(Array.ConvertAll(table, entry => (double)entry)), entry => (int)Math.Round(entry));
}
