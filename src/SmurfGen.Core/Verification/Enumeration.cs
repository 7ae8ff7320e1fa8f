using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>
/// Runs a function and a circuit on every combination of the ports' values, the first input varying fastest. It keeps
/// none of them. Chunks run side by side and are added up in order, so the figures are the same on any machine.
/// </summary>
internal sealed class Enumeration(
    ReferenceFunction reference, Sampler sampler, Settings settings, Circuit circuit, CancellationToken cancellation)
{
    public const int MostInputs = 1 << 24;

    private const int ChunkSize = ChunkRunner.ChunkSize;
    private const int ChunksPerRound = 64;
    private const int MostThreads = 4;

    // The work that it may usually take, and that of an interpreter's step, of an input and of a netlist's operator, in
    // nanoseconds of one core. It is counted and never timed, so that every machine states the same kind of figure.
    public const double UsualWork = 7e9;
    private const double StepWork = 2;
    private const double InputWork = 25;
    private const double OperatorWork = 0.6;

    // A block whose arguments have no more bits than this is run once on each, and then looked up.
    private const int MostTabulatedBits = 16;

    private readonly Dictionary<Block, int[][]> tables = [];

    public double Count { get; } = TestPoints.CountAll(sampler.Ports);

    /// <summary>Whether the inputs are few enough, and the function and the circuit quick enough.</summary>
    public bool IsAffordable(double work) => Count <= MostInputs
        && Count * ((StepWork * sampler.StepsPerCall) + InputWork + circuit.Blocks.Sum(WorkOf)) <= work;

    /// <summary>The input of some number, in the function's units.</summary>
    public double[] InputAt(int index) =>
    [
        .. circuit.Inputs.Select(input =>
        {
            index = Math.DivRem(index, input.Port.Values, out int value);
            return (input.Encoding.Min + value) * input.Format!.Step;
        }),
    ];

    /// <summary>Each output's errors. It stops short once one of them is above a limit.</summary>
    public (Totals[] Outputs, bool AreAll) Run(double[] limits)
    {
        foreach (Block block in circuit.Blocks.Where(IsTabulated))
        {
            tables[block] = Tabulate(block);
        }

        int chunks = (int)Math.Ceiling(Count / ChunkSize);
        int rounds = (chunks + ChunksPerRound - 1) / ChunksPerRound;
        ChunkRunner[] runners = Arrays.Of(Math.Min(Environment.ProcessorCount, MostThreads), _ =>
            new ChunkRunner(reference.NewEvaluator(cancellation), circuit, circuit.NewModel(ModelOf), settings));
        var totals = new Totals[circuit.Results.Count];
        for (int round = 0; round < rounds; round++)
        {
            // Each round takes chunks from all over the domain, so that a wrong circuit is soon found out.
            int taken = ((chunks - round - 1) / rounds) + 1;
            int[] firsts = Arrays.Of(taken, index => (round + (index * rounds)) * ChunkSize);
            foreach (Chunk chunk in RunAll(runners, firsts))
            {
                Merge(chunk, totals);
            }

            if (round + 1 < rounds && totals.Where((total, output) => total.Largest > limits[output]).Any())
            {
                return (totals, false);
            }
        }

        return (totals, true);
    }

    private static bool IsTabulated(Block block) =>
        block is FittedBlock && block.Arguments.Sum(link => link.Format.Bits) <= MostTabulatedBits;

    /// <summary>What a block costs for each input, in nanoseconds.</summary>
    private double WorkOf(Block block)
    {
        if (IsTabulated(block))
        {
            return block.Arguments.Count + block.Formats.Count;
        }

        if (block is FittedBlock { Datapath.IsStochastic: true } stream)
        {
            // A block that reads the ports directly works out all the values of the first together.
            int inputsPerLine = circuit.Sole is null ? 1 : sampler.Ports[0].Values;
            return InputWork + (Meter.LineWork(stream) / inputsPerLine);
        }

        return OperatorWork * block.Unrolled().Expressions.Count();
    }

    private static int[][] Tabulate(Block block)
    {
        int[] strides = Arrays.Strides(block.Arguments.Select(link => 1 << link.Format.Bits));
        int count = 1 << block.Arguments.Sum(link => link.Format.Bits);
        return block.NewModel()(
            [.. block.Arguments.Select((link, at) => Arrays.Of(count, index => link.Format.Wrap(index / strides[at])))],
            count);
    }

    private Chunk[] RunAll(ChunkRunner[] runners, int[] firsts)
    {
        var chunks = new Chunk[firsts.Length];
        int next = -1;
        Parallel.ForEach(runners, new ParallelOptions { CancellationToken = cancellation }, runner =>
        {
            for (int at = Interlocked.Increment(ref next); at < firsts.Length; at = Interlocked.Increment(ref next))
            {
                chunks[at] = runner.Run(firsts[at], Math.Min(ChunkSize, (int)Count - firsts[at]));
            }
        });
        return chunks;
    }

    /// <summary>Adds a chunk in. Where the function has no value, the sampler takes its limit or refuses.</summary>
    private void Merge(Chunk chunk, Totals[] totals)
    {
        for (int output = 0; output < totals.Length; output++)
        {
            totals[output].Add(chunk.Outputs[output]);
            sampler.Note(output, chunk.Ranges[output]);
        }

        foreach ((int index, int[] raws) in chunk.Failures)
        {
            double[] values = sampler.SampleAt(InputAt(index));
            for (int output = 0; output < totals.Length; output++)
            {
                CircuitResult result = circuit.Results[output];
                totals[output].Add(result.Difference(result.Decode(raws[output]), values[output]), index);
            }
        }
    }

    private Model ModelOf(Block block)
    {
        if (!tables.TryGetValue(block, out int[][]? table))
        {
            return block.NewModel();
        }

        int[] bits = [.. block.Arguments.Select(link => link.Format.Bits)];
        return (raws, points) => LookUp(table, bits, raws, points);
    }

    [MethodImpl(Hot.Loop)]
    private static int[][] LookUp(int[][] table, int[] bits, int[][] raws, int points)
    {
        int[][] results = Arrays.Jagged<int>(table.Length, points);
        for (int point = 0; point < points; point++)
        {
            int index = 0;
            for (int argument = bits.Length - 1; argument >= 0; argument--)
            {
                index = (index << bits[argument]) | (raws[argument][point] & ((1 << bits[argument]) - 1));
            }

            for (int result = 0; result < table.Length; result++)
            {
                results[result][point] = table[result][index];
            }
        }

        return results;
    }
}
