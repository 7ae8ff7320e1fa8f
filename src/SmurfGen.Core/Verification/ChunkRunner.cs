using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Verification;

/// <summary>What some consecutive inputs came to.</summary>
/// <param name="Outputs">Each output's errors.</param>
/// <param name="Ranges">What the function spans there, before it saturates.</param>
/// <param name="Failures">The inputs at which it has no value, and the circuit's raw results for them.</param>
internal sealed record Chunk(Totals[] Outputs, Interval[] Ranges, List<(int Index, int[] Raws)> Failures);

/// <summary>
/// Compares a function with a circuit's model on consecutive inputs, the first input varying fastest. Each thread of an
/// <see cref="Enumeration"/> has one.
/// </summary>
internal sealed class ChunkRunner(FunctionEvaluator function, Circuit circuit, Model model, Settings settings)
{
    public const int ChunkSize = 1 << 12;

    private readonly CircuitResult[] results = [.. circuit.Results];
    private readonly int[][] raws = Arrays.Jagged<int>(circuit.Inputs.Count, ChunkSize);

    private readonly Interval[] saturations =
        Arrays.Of(circuit.Results.Count, output => settings.SaturationOf(output) ?? Interval.Everything);

    private readonly (int Least, int Values, double Step)[] ports =
        [.. circuit.Inputs.Select(input => (input.Encoding.Min, input.Port.Values, input.Format!.Step))];

    private enum Call
    {
        Finite,
        NotFinite,
        Threw,
    }

    [MethodImpl(Hot.Loop)]
    public Chunk Run(int first, int count)
    {
        Fill(first, count);
        int[][] given = model(raws, count);
        var none = new Interval(double.PositiveInfinity, double.NegativeInfinity);
        var chunk = new Chunk(new Totals[results.Length], Arrays.Of(results.Length, _ => none), []);
        double[] point = new double[ports.Length];
        double[] values = new double[results.Length];
        for (int at = 0; at < count; at++)
        {
            for (int input = 0; input < point.Length; input++)
            {
                point[input] = raws[input][at] * ports[input].Step;
            }

            Call call = Evaluate(point, values);
            if (call == Call.Finite)
            {
                Compare(chunk, values, given, first, at);
                continue;
            }

            chunk.Failures.Add((first + at, Column(given, at)));

            // Exceptions are slow, and the first one ends the compilation.
            if (call == Call.Threw)
            {
                break;
            }
        }

        return chunk;
    }

    private static int[] Column(int[][] rows, int at) => Array.ConvertAll(rows, row => row[at]);

    [MethodImpl(Hot.Loop)]
    private void Compare(Chunk chunk, double[] values, int[][] given, int first, int at)
    {
        for (int output = 0; output < values.Length; output++)
        {
            CircuitResult result = results[output];
            double wanted = saturations[output].Clamp(values[output]);
            chunk.Ranges[output] = chunk.Ranges[output].Hull(Interval.Only(values[output]));
            chunk.Outputs[output].Add(result.Difference(result.Decode(given[output][at]), wanted), first + at);
        }
    }

    [MethodImpl(Hot.Loop)]
    private Call Evaluate(double[] point, double[] values)
    {
        try
        {
            function(point, values);
        }
        catch (EvaluationException)
        {
            return Call.Threw;
        }

        foreach (double value in values)
        {
            if (!PortableMath.IsFinite(value))
            {
                return Call.NotFinite;
            }
        }

        return Call.Finite;
    }

    [MethodImpl(Hot.Loop)]
    private void Fill(int first, int count)
    {
        for (int input = 0, stride = 1; input < ports.Length; stride *= ports[input++].Values)
        {
            (int least, int values, _) = ports[input];
            int value = first / stride % values;
            int repeats = first % stride;
            for (int at = 0; at < count; at++)
            {
                raws[input][at] = least + value;
                if (++repeats == stride)
                {
                    value = value + 1 == values ? 0 : value + 1;
                    repeats = 0;
                }
            }
        }
    }
}
