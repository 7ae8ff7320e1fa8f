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
    // Counts for this many results stay in the first-level cache until they are decoded.
    private const int BlockSize = 512;

    private readonly Counter counter;
    private readonly Encoder[] encoders;
    private readonly double[][] scales;
    private readonly Formatter[] formatters;

    // The tables of the commonest case, in which a count of 16 bits is the result as it is.
    private readonly ushort[][]? tables;

    /// <summary>Builds the tables for a circuit.</summary>
    public CircuitKernel(CircuitDescriptor circuit)
    {
        scales = Argument.NotNull(circuit, nameof(circuit)).Scales;
        int[][] formats = circuit.ResultFormats;
        formatters = [.. scales.Select((_, output) => new Formatter(formats.Length > 0 ? formats[output] : []))];
        encoders = new Encoder[circuit.Domains.Length];
        for (int input = 0, bits = circuit.CodeBits; input < encoders.Length; input++)
        {
            double[] domain = circuit.Domains[input];
            encoders[input] = circuit.InputFormats.Length > 0 && circuit.InputFormats[input] is { Length: > 0 } format
                ? new Encoder(input, bits, 0, 1 << format[0], format[1], format[2], format[3], format[4])
                : new Encoder(input, bits, domain[0], ((1 << bits) - 1) / (domain[1] - domain[0]));
        }

        if (circuit.Digits.Length > 0)
        {
            counter = new KernelCircuit(circuit).NewCounter();
        }
        else
        {
            counter = new FunctionCounter(circuit.Counts);
            int allBits = encoders.Length * circuit.CodeBits;
            if (allBits <= TableCounter.MostBits)
            {
                counter = TableCounter.Of(counter, scales.Length, allBits);
            }
        }

        tables = formats.Length == 0 && counter is TableCounter { High: null } table ? table.Low : null;
    }

    /// <summary>The code for the raw number at an input port, in its place among the packed codes.</summary>
    public long Pack(int input, int raw) => encoders[input].Pack(raw);

    /// <summary>The raw number at one result port.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(int output, long codes) =>
        tables is null ? formatters[output].Raw(counter.Count(output, codes)) : tables[output][codes];

    /// <summary>Adds one input's codes to the packed codes. Input 0 starts them afresh.</summary>
    public void Encode(int input, ReadOnlySpan<double> values, Span<long> codes) =>
        encoders[input].Encode(values, codes);

    /// <summary>Adds one input's codes to the packed codes. Input 0 starts them afresh.</summary>
    public void Encode(int input, ReadOnlySpan<float> values, Span<long> codes) =>
        encoders[input].Encode(values, codes);

    /// <summary>Writes one output's value for each of the packed codes.</summary>
    public void Decode(int output, ReadOnlySpan<long> codes, Span<double> results)
    {
        double zero = scales[output][0];
        double step = scales[output][1];
        codes = codes.Slice(0, results.Length);
        if (tables?[output] is { } table)
        {
            for (int i = 0; i < results.Length; i++)
            {
                results[i] = codes[i] < 0 ? double.NaN : zero + (table[codes[i]] * step);
            }

            return;
        }

        Formatter formatter = formatters[output];
        Span<int> counts = stackalloc int[Math.Min(BlockSize, results.Length)];
        for (int start = 0; start < results.Length; start += BlockSize)
        {
            ReadOnlySpan<long> block = codes.Slice(start, Math.Min(BlockSize, results.Length - start));
            counter.Count(output, block, counts);
            for (int i = 0; i < block.Length; i++)
            {
                results[start + i] = block[i] < 0 ? double.NaN : zero + (formatter.Raw(counts[i]) * step);
            }
        }
    }

    /// <summary>Writes one output's value for each of the packed codes.</summary>
    public void Decode(int output, ReadOnlySpan<long> codes, Span<float> results)
    {
        double zero = scales[output][0];
        double step = scales[output][1];
        codes = codes.Slice(0, results.Length);
        if (tables?[output] is { } table)
        {
            for (int i = 0; i < results.Length; i++)
            {
                results[i] = codes[i] < 0 ? float.NaN : (float)(zero + (table[codes[i]] * step));
            }

            return;
        }

        Span<double> wide = stackalloc double[Math.Min(BlockSize, results.Length)];
        for (int start = 0; start < results.Length; start += BlockSize)
        {
            Span<double> block = wide.Slice(0, Math.Min(BlockSize, results.Length - start));
            Decode(output, codes.Slice(start), block);
            for (int i = 0; i < block.Length; i++)
            {
                results[start + i] = (float)block[i];
            }
        }
    }

    /// <summary>Turns a count into the raw number at a port, given a row of the descriptor's result formats.</summary>
    private readonly struct Formatter(int[] format)
    {
        private readonly int least = format.Length > 0 ? format[0] : int.MinValue;
        private readonly int greatest = format.Length > 0 ? format[1] : int.MaxValue;
        private readonly int origin = format.Length > 0 ? format[2] : 0;
        private readonly int up = format.Length > 0 ? Math.Max(format[3], 0) : 0;
        private readonly int down = format.Length > 0 ? Math.Max(-format[3], 0) : 0;
        private readonly bool wraps = format.Length > 4 && format[4] == 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Raw(int count) => wraps
            ? least + ((origin + (count << up >> down) - least) & (greatest - least))
            : Math.Min(Math.Max(origin + (count << up >> down), least), greatest);
    }
}
