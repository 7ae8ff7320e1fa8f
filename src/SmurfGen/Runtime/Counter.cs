#if NET
using System.Runtime.CompilerServices;
#endif

namespace SmurfGen.Runtime;

/// <summary>One way to a circuit's counts, given its packed codes.</summary>
internal abstract class Counter
{
    public abstract int Count(int output, long codes);

    /// <summary>Counts for many codes. Those that stand for NaN give some count or other.</summary>
#if NET
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
#endif
    public virtual void Count(int output, ReadOnlySpan<long> codes, Span<int> counts)
    {
        for (int i = 0; i < codes.Length; i++)
        {
            counts[i] = Count(output, codes[i] & long.MaxValue);
        }
    }
}

/// <summary>Calls a function for each output's count.</summary>
internal sealed class FunctionCounter(Func<long, int>[] functions) : Counter
{
    public override int Count(int output, long codes) => functions[output](codes);

#if NET
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
#endif
    public override void Count(int output, ReadOnlySpan<long> codes, Span<int> counts)
    {
        Func<long, int> function = functions[output];
        for (int i = 0; i < codes.Length; i++)
        {
            counts[i] = function(codes[i] & long.MaxValue);
        }
    }
}

/// <summary>The counts for every combination of codes, in two halves so that most circuits need only the lower.
/// </summary>
internal sealed class TableCounter(int outputs, int length) : Counter
{
    /// <summary>
    /// The most code bits, over all inputs, for which a table is built: 2 MB an output for each half.
    /// </summary>
    public const int MostBits = 20;

    public ushort[][] Low { get; } = Halves(outputs, length);

    public ushort[][]? High { get; private set; }

    /// <summary>Asks another counter for everything.</summary>
    public static TableCounter Of(Counter counter, int outputs, int bits)
    {
        var table = new TableCounter(outputs, 1 << bits);
        long[] codes = new long[1 << Math.Min(bits, 10)];
        int[] counts = new int[codes.Length];
        for (int first = 0; first < 1 << bits; first += codes.Length)
        {
            for (int i = 0; i < codes.Length; i++)
            {
                codes[i] = first + i;
            }

            for (int output = 0; output < outputs; output++)
            {
                counter.Count(output, codes, counts);
                table.Store(output, first, counts, 0);
            }
        }

        return table;
    }

    /// <summary>
    /// Stores totals without their low bits. This runs before the JIT has optimised anything, so it makes no calls.
    /// </summary>
    public void Store(int output, int first, int[] totals, int droppedBits)
    {
        ushort[] low = Low[output];
        int any = 0;
        for (int i = 0; i < totals.Length; i++)
        {
            low[first + i] = (ushort)(totals[i] >> droppedBits);
            any |= totals[i];
        }

        ushort[]? high = any >> droppedBits > ushort.MaxValue ? (High ??= Halves(outputs, length))[output] : null;

        for (int i = 0; high is not null && i < totals.Length; i++)
        {
            high[first + i] = (ushort)(totals[i] >> droppedBits >> 16);
        }
    }

    public override int Count(int output, long codes) =>
        Low[output][codes] | (High is null ? 0 : High[output][codes] << 16);

    private static ushort[][] Halves(int outputs, int length)
    {
        ushort[][] halves = new ushort[outputs][];
        for (int output = 0; output < outputs; output++)
        {
            halves[output] = new ushort[length];
        }

        return halves;
    }
}
