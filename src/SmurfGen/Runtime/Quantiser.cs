#if NET
using System.Numerics;
#endif
using System.Runtime.InteropServices;

namespace SmurfGen.Runtime;

/// <summary>Turns many doubles or floats into the raw numbers of a port.</summary>
internal static class Quantiser
{
    /// <summary>False if any value is NaN, and then the raw numbers mean nothing.</summary>
    public static bool Run<T>(ReadOnlySpan<T> values, double low, double scale, int min, int max, Span<int> raws)
        where T : struct
    {
        bool isFloat = typeof(T) == typeof(float);
        bool areNumbers = true;
        ReadOnlySpan<float> floats = isFloat ? MemoryMarshal.Cast<T, float>(values) : default;
        ReadOnlySpan<double> doubles = isFloat ? default : MemoryMarshal.Cast<T, double>(values);
        int done = 0;
#if NET
        if (Vector.IsHardwareAccelerated)
        {
            ReadOnlySpan<Vector<float>> narrow = MemoryMarshal.Cast<float, Vector<float>>(floats);
            ReadOnlySpan<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(doubles);
            Span<Vector<int>> to = MemoryMarshal.Cast<int, Vector<int>>(raws.Slice(0, values.Length));
            Vector<double> lows = new(low);
            Vector<double> scales = new(scale);
            Vector<double> mins = new(min);
            Vector<double> maxes = new(max);
            Vector<long> numbers = Vector<long>.AllBitsSet;
            for (int i = 0; i < to.Length; i++)
            {
                Vector<double> first;
                Vector<double> second;
                if (isFloat)
                {
                    Vector.Widen(narrow[i], out first, out second);
                }
                else
                {
                    first = wide[2 * i];
                    second = wide[(2 * i) + 1];
                }

                numbers &= Vector.Equals(first, first) & Vector.Equals(second, second);
                to[i] = Vector.Narrow(
                    Encoder.Rounded((first - lows) * scales, mins, maxes),
                    Encoder.Rounded((second - lows) * scales, mins, maxes));
            }

            done = to.Length * Vector<int>.Count;
            areNumbers = numbers == Vector<long>.AllBitsSet;
        }
#endif
        for (int i = done; i < values.Length; i++)
        {
            double scaled = ((isFloat ? floats[i] : doubles[i]) - low) * scale;
            areNumbers &= !double.IsNaN(scaled);
            raws[i] = (int)Encoder.Rounded(scaled, min, max);
        }

        return areNumbers;
    }
}
