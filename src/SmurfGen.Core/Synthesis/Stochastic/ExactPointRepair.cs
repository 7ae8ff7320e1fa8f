using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>Moves a tuned circuit's thresholds, by as little as it can, until the exact points are met.</summary>
internal static class ExactPointRepair
{
    // Clocks and codes visited, for about a tenth of a second.
    private const long MostWork = 30_000_000;

    /// <summary>The block with every point met or, failing that, as nearly as was found.</summary>
    public static FittedBlock Apply(
        Specification spec, FittedBlock block, LossFunction[] losses, CancellationToken cancellation)
    {
        if (spec.Constraints.OfType<Exactness>().SingleOrDefault() is not { } exactness)
        {
            return block;
        }

        var datapath = (UnaryDatapath)block.Datapath;
        var circuit = Circuit.Of(block);
        var model = new StreamModel(block.Inputs, datapath, block.Outputs);
        int[][] tables = model.Tables;
        int workPerPoint = tables.Length * (datapath.Clocks + (1 << datapath.CodeBits) - 1);
        long tries = MostWork / (spec.ExactPoints.Count * workPerPoint);
        int top = 1 << datapath.EntryBits;
        int codesOff = exactness.CodesOff(circuit, model.Run);

        // Steps grow while none helps, and begin again from 1 after one that does.
        for (int size = 1; codesOff > 0 && size <= top && tries > 0;)
        {
            size = MakeBestStep(size) ? 1 : size + 1 + (size / 4);
        }

        return block with
        {
            Outputs = [.. block.Outputs.Zip(tables, (output, table) => output with { Entries = new(table) })],
        };

        bool MakeBestStep(int size)
        {
            Step? best = null;
            foreach (Step step in Steps(tables, losses, size, top).TakeWhile(_ => tries > 0))
            {
                cancellation.ThrowIfCancellationRequested();
                tries--;
                int was = step.Table[step.Codeword];
                step.Table[step.Codeword] = step.Value;
                int after = exactness.CodesOff(circuit, model.Run);
                step.Table[step.Codeword] = was;
                if (after < codesOff)
                {
                    best = step;
                    codesOff = after;
                }
            }

            best?.Table[best.Codeword] = best.Value;
            return best is not null;
        }
    }

    /// <summary>Each way to move one threshold up or down by so much that keeps its table in order.</summary>
    private static IEnumerable<Step> Steps(int[][] tables, LossFunction[] losses, int size, int top) =>
        from output in Enumerable.Range(0, tables.Length)
        let table = tables[output]
        from codeword in Enumerable.Range(0, table.Length)
        from value in (int[])[table[codeword] + size, table[codeword] - size]
        where losses[output].Order?.Allows(table, codeword, value) ?? true
        select new Step(table, codeword, Binary.Clamp(value, 0, top));

    private sealed record Step(int[] Table, int Codeword, int Value);
}
