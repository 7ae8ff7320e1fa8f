using SmurfGen.Core.Circuits;

namespace SmurfGen.Core.Tuning;

/// <summary>Moves a tuned circuit's thresholds, by as little as it can, until the exact points are met.</summary>
internal static class ExactMender
{
    // Clocks and codes visited, for about a tenth of a second.
    private const long MostWork = 30_000_000;

    /// <summary>The circuit with every point met or, failing that, as nearly as was found.</summary>
    public static Circuit Mend(Job job, Circuit circuit)
    {
        if (job.ExactPoints.Count == 0)
        {
            return circuit;
        }

        // The counter reads these very arrays.
        int[][] tables = [.. circuit.Outputs.Select(output => output.Thresholds.ToArray())];
        Counter counter = circuit.Datapath.NewCounter(tables);
        long tries = MostWork / (job.ExactPoints.Count * tables.Length * (circuit.Clocks + circuit.MaxCode));
        int top = 1 << circuit.Datapath.ThresholdBits;
        for (int miss = job.ExactMiss(circuit, counter), size = 1; miss > 0 && size <= top && tries > 0;)
        {
            (int Miss, int[] Table, int Codeword, int Value)? best = null;
            foreach ((int[] table, int codeword, int change) in
                from table in tables
                from codeword in Enumerable.Range(0, table.Length)
                from sign in (int[])[1, -1]
                select (table, codeword, sign * size))
            {
                job.Cancellation.ThrowIfCancellationRequested();
                int was = table[codeword];
                table[codeword] = Binary.Clamp(was + change, 0, top);
                int now = tries-- > 0 ? job.ExactMiss(circuit, counter) : miss;
                best = now < (best?.Miss ?? miss) ? (now, table, codeword, table[codeword]) : best;
                table[codeword] = was;
            }

            if (best is { } found)
            {
                (found.Table[found.Codeword], miss) = (found.Value, found.Miss);
            }

            size = best is null ? size + 1 + (size / 4) : 1;
        }

        return circuit with
        {
            Outputs = [.. circuit.Outputs.Select((o, output) => o with { Thresholds = new(tables[output]) })],
        };
    }
}
