using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>A library method over a run of doubles, floats, or whole numbers of up to an int.</summary>
public enum SpanAlgorithm
{
    Sort,
    Reverse,
    BinarySearch,
    Sum,
    Average,
    Min,
    Max,
}

/// <summary>
/// Runs the real library methods on a copy of the elements, which every one of the types fits as a double.
/// </summary>
internal static class SpanAlgorithms
{
    /// <summary>The operands are a span and, for a search, the value sought. Returns the steps used.</summary>
    public static long Run(SpanAlgorithm algorithm, TypeCode type, Memory memory, int operands, ref Slot result)
    {
        Slot[] m = memory.Slots;
        int start = (int)m[operands].Bits;
        int length = (int)m[operands + 1].Bits;
        if (algorithm == SpanAlgorithm.BinarySearch)
        {
            result.Bits = Search(m, start, length, Number(m[operands + 2], type), type);
            return 4 * Binary.Width(length);
        }

        if (length == 0 && algorithm is SpanAlgorithm.Average or SpanAlgorithm.Min or SpanAlgorithm.Max)
        {
            throw new EvaluationException(
                Failures.LibraryThrows($"Enumerable.{algorithm}", nameof(InvalidOperationException)));
        }

        double[] items = new double[length];
        for (int index = 0; index < length; index++)
        {
            items[index] = Number(m[start + index], type);
        }

        if (algorithm is not (SpanAlgorithm.Sort or SpanAlgorithm.Reverse))
        {
            result = algorithm switch
            {
                SpanAlgorithm.Sum => Store(items.Sum(), type),
                SpanAlgorithm.Average => Store(items.Average(), type == TypeCode.Int32 ? TypeCode.Double : type),
                _ => Store(algorithm == SpanAlgorithm.Min ? items.Min() : items.Max(), type),
            };
            return 15 + (3L * length);
        }

        Action<double[]> reorder = algorithm == SpanAlgorithm.Sort ? Array.Sort : Array.Reverse;
        reorder(items);
        for (int index = 0; index < length; index++)
        {
            m[memory.Writable(start + index)] = Store(items[index], type);
        }

        return 20 + (2L * length * Binary.Width(length));
    }

    private static double Number(Slot slot, TypeCode type) => Casts.IsReal(type) ? slot.Real : slot.Bits;

    private static Slot Store(double value, TypeCode type) => type switch
    {
        TypeCode.Double => new Slot { Real = value },
        TypeCode.Single => new Slot { Real = (float)value },
        _ => new Slot { Bits = checked((int)value) },
    };

    // Probes as Array.BinarySearch does, so it finds the same one of several equal elements.
    private static int Search(Slot[] m, int start, int length, double sought, TypeCode type)
    {
        int low = 0;
        for (int high = length - 1; low <= high;)
        {
            int middle = low + ((high - low) / 2);
            int order = Number(m[start + middle], type).CompareTo(sought);
            if (order == 0)
            {
                return middle;
            }

            (low, high) = order < 0 ? (middle + 1, high) : (low, middle - 1);
        }

        return ~low;
    }
}
