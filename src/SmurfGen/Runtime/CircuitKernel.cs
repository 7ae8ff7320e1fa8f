using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace SmurfGen.Runtime;

/// <summary>
/// Gives a circuit's counts without stepping it. For generated code only. Codes come packed in a <see cref="long"/>,
/// the first input lowest; a negative one stands for a NaN input.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CircuitKernel
{
    private readonly ushort[][]? tables;
    private readonly RowCounter? rows;

    /// <summary>Builds the tables for a circuit.</summary>
    /// <param name="inputBits">The width of an input code.</param>
    /// <param name="streamLength">Clocks per result.</param>
    /// <param name="firstSource">The source register on the first clock.</param>
    /// <param name="nextSource">The source register's step.</param>
    /// <param name="chains">The digits of the codeword, least significant first.</param>
    /// <param name="gateNumber">What the θ-gate makes of the source register; null for a sigma-delta gate.</param>
    /// <param name="thresholdBits">The width of the gate.</param>
    /// <param name="thresholds">Each output's thresholds in turn.</param>
    public CircuitKernel(
        int inputBits,
        int streamLength,
        int firstSource,
        Func<int, int> nextSource,
        KernelChain[] chains,
        Func<int, int>? gateNumber,
        int thresholdBits,
        int[] thresholds)
    {
        int[] sources = new int[streamLength];
        for (int clock = 0; clock < streamLength; clock++)
        {
            sources[clock] = clock == 0 ? firstSource : nextSource(sources[clock - 1]);
        }

        var circuit = new KernelCircuit(inputBits, sources, chains, gateNumber, thresholdBits, thresholds);
        if (circuit.Inputs * inputBits <= CountTable.MostBits)
        {
            tables = CountTable.Build(circuit);
        }
        else
        {
            rows = RowCounter.For(circuit, int.MaxValue);
        }
    }

    /// <summary>One output's count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(int output, long codes) => tables is null ? rows!.Count(output, codes) : tables[output][codes];

    /// <summary>Writes zero + count × step for each result.</summary>
    public void Decode(int output, ReadOnlySpan<long> codes, double zero, double step, Span<double> results)
    {
        codes = codes.Slice(0, results.Length);
        ushort[]? table = tables?[output];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = Value(table, output, codes[i], zero, step);
        }
    }

    /// <summary>Writes zero + count × step for each result.</summary>
    public void Decode(int output, ReadOnlySpan<long> codes, double zero, double step, Span<float> results)
    {
        codes = codes.Slice(0, results.Length);
        ushort[]? table = tables?[output];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = (float)Value(table, output, codes[i], zero, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Value(ushort[]? table, int output, long codes, double zero, double step) =>
        codes < 0 ? double.NaN : zero + ((table is null ? rows!.Count(output, codes) : table[codes]) * step);
}
