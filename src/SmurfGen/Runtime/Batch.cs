using System.ComponentModel;
using System.Runtime.InteropServices;
#if NET
using System.Numerics;
#endif

namespace SmurfGen.Runtime;

/// <summary>The parts of a batch evaluation that are the same for every circuit. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Batch
{
    // Adding 2^52 leaves the nearest whole number, ties to even, in the low bits of a double.
    private const double Rounder = 4503599627370496;

    /// <summary>
    /// Throws unless an input can be evaluated into the results: as long, and apart from them or the very same span.
    /// </summary>
    public static void Check<TInput, TResult>(ReadOnlySpan<TInput> input, string name, Span<TResult> results)
        where TInput : struct
        where TResult : struct
    {
        if (input.Length != results.Length)
        {
            throw new ArgumentException(
                $"All spans must have the same length, but this one has {input.Length} values "
                + $"and the results have {results.Length}.",
                name);
        }

        if (typeof(TInput) == typeof(TResult)
            && input.Overlaps(MemoryMarshal.Cast<TResult, TInput>(results), out int offset) && offset != 0)
        {
            throw new ArgumentException(
                "This span partly overlaps the results. Pass the same span, or a separate one.", name);
        }
    }

    /// <summary>Throws unless there is a source, and the streams are equally long.</summary>
    public static void Check(NumberSource source, params BitStream[] streams)
    {
        Argument.NotNull(source, nameof(source));
        if (streams.Any(stream => Argument.NotNull(stream, nameof(streams)).Length != streams[0].Length))
        {
            string lengths = string.Join(", ", streams.Select(stream => stream.Length));
            throw new ArgumentException(
                $"All streams must have the same length, but these have {lengths} bits.", nameof(streams));
        }
    }

    /// <summary>
    /// Adds one input's codes, round((value − low) × scale), to the packed codes. Input 0 starts them afresh.
    /// </summary>
    public static void Encode(
        ReadOnlySpan<double> values, int input, int bits, double low, double scale, Span<long> codes)
    {
        codes = codes.Slice(0, values.Length);
        int done = 0, shift = input * bits;
        long maxCode = (1L << bits) - 1, keep = input == 0 ? 0 : -1;
#if NET
        if (Vector.IsHardwareAccelerated)
        {
            ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(values);
            Span<Vector<long>> to = MemoryMarshal.Cast<long, Vector<long>>(codes);
            Vector<double> lows = new(low), scales = new(scale), tops = new(maxCode), rounders = new(Rounder);
            Vector<long> masks = new(maxCode), keeps = new(keep), signs = new(long.MinValue);
            for (int i = 0; i < from.Length; i++)
            {
                Vector<double> scaled = (from[i] - lows) * scales;
                Vector<long> code =
                    Vector.AsVectorInt64(scaled + rounders) & Vector.GreaterThan(scaled, Vector<double>.Zero);
                code = (code | Vector.GreaterThan(scaled, tops)) & masks;
                to[i] = (to[i] & keeps) | Vector.ShiftLeft(code, shift)
                    | Vector.AndNot(signs, Vector.Equals(scaled, scaled));
            }

            done = from.Length * Vector<double>.Count;
        }
#endif
        for (int i = done; i < values.Length; i++)
        {
            double scaled = (values[i] - low) * scale;
            long code = scaled >= maxCode
                ? maxCode
                : scaled > 0 ? BitConverter.DoubleToInt64Bits(scaled + Rounder) & maxCode : 0;
            codes[i] = (codes[i] & keep) | (double.IsNaN(scaled) ? long.MinValue : code << shift);
        }
    }

    /// <summary>
    /// Adds one input's codes, round((value − low) × scale), to the packed codes. Input 0 starts them afresh.
    /// </summary>
    public static void Encode(
        ReadOnlySpan<float> values, int input, int bits, double low, double scale, Span<long> codes)
    {
        const int Part = 256;
        Span<double> wide = stackalloc double[Part];
        for (int start = 0; start < values.Length; start += Part)
        {
            ReadOnlySpan<float> part = values.Slice(start, Math.Min(Part, values.Length - start));
            Widen(part, wide);
            Encode(wide.Slice(0, part.Length), input, bits, low, scale, codes.Slice(start));
        }
    }

    private static void Widen(ReadOnlySpan<float> values, Span<double> wide)
    {
        int done = 0;
#if NET
        if (Vector.IsHardwareAccelerated)
        {
            ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(values);
            Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(wide);
            for (int i = 0; i < from.Length; i++)
            {
                Vector.Widen(from[i], out to[2 * i], out to[(2 * i) + 1]);
            }

            done = from.Length * Vector<float>.Count;
        }
#endif
        for (int i = done; i < values.Length; i++)
        {
            wide[i] = values[i];
        }
    }
}
