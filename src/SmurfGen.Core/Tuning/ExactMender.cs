using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Searching;

namespace SmurfGen.Core.Tuning;

/// <summary>Moves a tuned circuit's thresholds, by as little as it can, until the exact points are met.</summary>
internal static class ExactMender
{
    // Clocks and codes visited, for about a tenth of a second.
    private const long MostWork = 30_000_000;

    /// <summary>The block with every point met or, failing that, as nearly as was found.</summary>
    public static FittedBlock Mend(Job job, FittedBlock block, Goal[] goals)
    {
        if (job.Constraints.OfType<Exactness>().SingleOrDefault() is not { } exactness
            || block.Datapath is not UnaryDatapath datapath)
        {
            return block;
        }

        var circuit = Circuit.Of(block);
        var model = new StreamModel(block.Inputs, datapath, block.Outputs);
        int[][] tables = model.Tables;
        long tries =
            MostWork / (job.ExactPoints.Count * tables.Length * (datapath.Clocks + (1 << datapath.CodeBits) - 1));
        int top = 1 << datapath.EntryBits;
        for (int miss = exactness.CodesOff(circuit, model.Run), size = 1; miss > 0 && size <= top && tries > 0;)
        {
            (int Miss, int[] Table, int Codeword, int Value)? best = null;
            foreach ((int[] table, int codeword, int change) in
                from output in Enumerable.Range(0, tables.Length)
                let table = tables[output]
                from codeword in Enumerable.Range(0, table.Length)
                from sign in (int[])[1, -1]
                where goals[output].Order?.Allows(table, codeword, table[codeword] + (sign * size)) ?? true
                select (table, codeword, sign * size))
            {
                job.Cancellation.ThrowIfCancellationRequested();
                int was = table[codeword];
                table[codeword] = Binary.Clamp(was + change, 0, top);
                int now = tries-- > 0 ? exactness.CodesOff(circuit, model.Run) : miss;
                best = now < (best?.Miss ?? miss) ? (now, table, codeword, table[codeword]) : best;
                table[codeword] = was;
            }

            if (best is { } found)
            {
                (found.Table[found.Codeword], miss) = (found.Value, found.Miss);
            }

            size = best is null ? size + 1 + (size / 4) : 1;
        }

        return block with
        {
            Outputs = [.. block.Outputs.Zip(tables, (own, table) => own with { Entries = new(table) })],
        };
    }
}
