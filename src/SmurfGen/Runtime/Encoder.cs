#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
#endif

namespace SmurfGen.Runtime;

/// <summary>
/// Packs one input's codes. The raw number is round((value − low) × scale), held within min to max; the code is that,
/// less the origin, and shifted left.
/// </summary>
internal readonly struct Encoder(int input, int bits, double low, double scale, int min, int max, int origin, int shift)
{
    // Adding 1.5 × 2^52 leaves the nearest whole number, ties to even, in the low bits of a double.
    private const double Rounder = 6755399441055744;

    private readonly int right = Math.Max(-shift, 0);
    private readonly int left = Math.Max(shift, 0) + (input * bits);

    public Encoder(int input, int bits, double low, double scale)
        : this(input, bits, low, scale, 0, (1 << bits) - 1, 0, 0)
    {
    }

    /// <summary>
    /// The bits of a double whose low ones are a value, held within limits and rounded. NaN gives the least.
    /// </summary>
    public static long Rounded(double value, int min, int max) =>
        BitConverter.DoubleToInt64Bits((value > max ? max : value > min ? value : min) + Rounder);

#if NET
    /// <summary>The same for a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Rounded(Vector<double> values, Vector<double> mins, Vector<double> maxes)
    {
        Vector<double> held = Vector.ConditionalSelect(Vector.GreaterThan<double>(values, mins), values, mins);
        held = Vector.ConditionalSelect(Vector.GreaterThan<double>(held, maxes), maxes, held);
        return Vector.AsVectorInt64(held + new Vector<double>(Rounder));
    }
#endif

    /// <summary>A raw number's code, in its place among the packed codes.</summary>
    public long Pack(int raw) => (long)((Math.Min(Math.Max(raw, min), max) - origin) >> right) << left;

    /// <summary>Adds this input's codes to the packed ones. Input 0 starts them afresh.</summary>
    public void Encode(ReadOnlySpan<double> values, Span<long> codes)
    {
        codes = codes.Slice(0, values.Length);
        long keep = input == 0 ? 0 : -1;
        long zero = BitConverter.DoubleToInt64Bits(Rounder + origin);
        int done = 0;
#if NET
        if (Vector.IsHardwareAccelerated)
        {
            ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(values);
            Span<Vector<long>> to = MemoryMarshal.Cast<long, Vector<long>>(codes);
            Vector<double> lows = new(low);
            Vector<double> scales = new(scale);
            Vector<double> mins = new(min);
            Vector<double> maxes = new(max);
            Vector<long> zeros = new(zero);
            Vector<long> keeps = new(keep);
            Vector<long> signs = new(long.MinValue);
            int down = right;
            int up = left;
            for (int i = 0; i < from.Length; i++)
            {
                // NaN gets a code like any other, beside its sign bit.
                Vector<double> scaled = (from[i] - lows) * scales;
                to[i] = (to[i] & keeps) | ((Rounded(scaled, mins, maxes) - zeros) >>> down << up)
                    | Vector.AndNot(signs, Vector.Equals(scaled, scaled));
            }

            done = from.Length * Vector<double>.Count;
        }
#endif
        for (int i = done; i < values.Length; i++)
        {
            double scaled = (values[i] - low) * scale;
            long code = (Rounded(scaled, min, max) - zero) >> right << left;
            codes[i] = (codes[i] & keep) | (double.IsNaN(scaled) ? long.MinValue : code);
        }
    }

    public void Encode(ReadOnlySpan<float> values, Span<long> codes)
    {
        const int Part = 256;
        Span<double> wide = stackalloc double[Part];
        for (int start = 0; start < values.Length; start += Part)
        {
            ReadOnlySpan<float> part = values.Slice(start, Math.Min(Part, values.Length - start));
            Widen(part, wide);
            Encode(wide.Slice(0, part.Length), codes.Slice(start));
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
