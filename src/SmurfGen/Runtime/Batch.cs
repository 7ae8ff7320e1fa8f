using System.ComponentModel;
using System.Runtime.InteropServices;

namespace SmurfGen.Runtime;

/// <summary>The parts of a batch evaluation that are the same for every circuit. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Batch
{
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

    /// <summary>Throws unless an input has so many values for each of the results, and is apart from them.</summary>
    public static void Check<TInput, TResult>(
        ReadOnlySpan<TInput> input, int length, string name, Span<TResult> results)
        where TInput : struct
        where TResult : struct
    {
        if (input.Length != (long)length * results.Length)
        {
            throw new ArgumentException(
                $"This span needs {length} values for each of the {results.Length} results, but has {input.Length}.",
                name);
        }

        if (typeof(TInput) == typeof(TResult) && input.Overlaps(MemoryMarshal.Cast<TResult, TInput>(results)))
        {
            throw new ArgumentException("This span overlaps the results. Pass a separate one.", name);
        }
    }

    /// <summary>
    /// Writes round((value − low) × scale), held within min to max, for doubles or floats. False if any is NaN.
    /// </summary>
    public static bool Quantise<T>(ReadOnlySpan<T> values, double low, double scale, int min, int max, Span<int> raws)
        where T : struct => Quantiser.Run(values, low, scale, min, max, raws);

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
}
