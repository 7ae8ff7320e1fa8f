using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>
/// Chooses a table's entries for error + price × multiplexers. Each result bit is a tree of multiplexers over the
/// address, which stops where the bit is constant. So in each part of the table the choice is to fix the next result
/// bit, or to split the part and pay for every bit that is still open; dynamic programming finds the best.
/// </summary>
public sealed class EntryTree
{
    private readonly EntryTree? lower;
    private readonly EntryTree? upper;
    private readonly int entries;
    private readonly int least;
    private readonly int most;
    private readonly double[] errors;
    private readonly double[][] costs;
    private double split;

    /// <param name="cells">For each entry, the function at points of its cell, in result codes.</param>
    /// <param name="bits">The result's width.</param>
    public EntryTree(ReadOnlySpan<double[]> cells, int bits)
    {
        entries = cells.Length;
        if (entries == 1)
        {
            double[] values = cells[0];
            least = Binary.Clamp((int)Math.Floor(values.Min()), 0, (1 << bits) - 1);
            most = Binary.Clamp((int)Math.Ceiling(values.Max()), 0, (1 << bits) - 1);
            errors = Levels(level => values.Average(value => Math.Abs(value - level)));
        }
        else
        {
            lower = new EntryTree(cells[..(entries / 2)], bits);
            upper = new EntryTree(cells[(entries / 2)..], bits);
            least = Math.Min(lower.least, upper.least);
            most = Math.Max(lower.most, upper.most);
            errors = Levels(level => lower.Cost(0, level) + upper.Cost(0, level));
        }

        costs = [errors, .. Enumerable.Range(1, bits).Select(open => new double[(most >> open) - (least >> open) + 1])];
    }

    /// <summary>The best entries when a multiplexer is worth this much error in one entry.</summary>
    public int[] Choose(double price)
    {
        Solve(price);
        int[] table = new int[entries];
        Fill(table, costs.Length - 1, 0);
        return table;
    }

    private double[] Levels(Func<int, double> error) => [.. Enumerable.Range(least, most - least + 1).Select(error)];

    private void Solve(double price)
    {
        lower?.Solve(price);
        upper?.Solve(price);

        // The lowest multiplexers are functions of one or two address bits, of which there are few, and so shared.
        split = price * (entries == 2 ? 0.25 : entries == 4 ? 0.5 : 1);
        for (int open = 1; open < costs.Length; open++)
        {
            for (int index = 0; index < costs[open].Length; index++)
            {
                int prefix = (least >> open) + index;
                costs[open][index] = Math.Min(
                    SplitCost(open, prefix), Math.Min(Cost(open - 1, 2 * prefix), Cost(open - 1, (2 * prefix) + 1)));
            }
        }
    }

    private double SplitCost(int open, int prefix) => lower is null || upper is null
        ? double.PositiveInfinity
        : (split * open) + lower.Cost(open, prefix) + upper.Cost(open, prefix);

    /// <summary>The least cost once the result bits above the open ones are fixed as the prefix.</summary>
    private double Cost(int open, int prefix) =>
        prefix < least >> open ? errors[0] + ((double)entries * (least - (((prefix + 1) << open) - 1)))
        : prefix > most >> open ? errors[errors.Length - 1] + ((double)entries * ((prefix << open) - most))
        : costs[open][prefix - (least >> open)];

    private void Fill(Span<int> table, int open, int prefix)
    {
        if (open == 0)
        {
            table.Fill(prefix);
            return;
        }

        double zero = Cost(open - 1, 2 * prefix);
        double one = Cost(open - 1, (2 * prefix) + 1);
        if (SplitCost(open, prefix) < Math.Min(zero, one))
        {
            lower!.Fill(table[..(entries / 2)], open, prefix);
            upper!.Fill(table[(entries / 2)..], open, prefix);
        }
        else
        {
            Fill(table, open - 1, (2 * prefix) + (one < zero ? 1 : 0));
        }
    }
}
