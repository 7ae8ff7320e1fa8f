using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>The values that one of a fold's corrections may take: multiples of 2^Shift, from Least to Most.</summary>
internal readonly record struct Corrections(long Least, long Most, int Shift)
{
    // A first table tries this many values with each choice.
    private const int MostTried = 16;

    /// <summary>
    /// The narrowest sets of values that could serve every segment, the cheapest first: a constant, and then ever finer
    /// steps. Each bit in which they differ costs an adder.
    /// </summary>
    public static IEnumerable<Corrections> For(IEnumerable<SegmentChoice[]> segments, int column, int guardBits)
    {
        (long First, long Last)[] spans =
        [
            .. from choices in segments
               let each = choices.Select(choice => SpanOf(choice, column)).OfType<(long First, long Last)>().ToArray()
               where each.Length > 0
               select (each.Min(span => span.First), each.Max(span => span.Last)),
        ];

        // Every set of values must reach down to the first of these, and up to the second.
        long least = spans.Select(span => span.Last).DefaultIfEmpty().Min();
        long most = spans.Select(span => span.First).DefaultIfEmpty().Max();
        if (most <= least)
        {
            long constant = most > 0 ? Binary.Roundest(most, least) : -Binary.Roundest(-least, -most);
            yield return new Corrections(constant, constant, 0);
            (least, most) = (most, least);
        }

        for (int shift = guardBits; shift >= 0; shift--)
        {
            if (spans.All(span => span.Last >> shift > (span.First - 1) >> shift))
            {
                yield return new Corrections(least >> shift << shift, -(-most >> shift << shift), shift);
            }
        }

        // The choices of a segment may have gaps between them, and a monotonic curve needs room.
        yield return new Corrections(
            spans.Select(span => span.First).DefaultIfEmpty().Min(),
            spans.Select(span => span.Last).DefaultIfEmpty().Max(),
            0);
    }

    /// <summary>The value that could go with a choice and is nearest to a wanted one; null if none could.</summary>
    [MethodImpl(Hot.Loop)]
    public long? Nearest(long wanted, SegmentChoice choice, int column)
    {
        (long first, long last) = SpanOf(choice, column) ?? (Least, Most);
        first = -(-Math.Max(first, Least) >> Shift);
        last = Math.Min(last, Most) >> Shift;
        return first <= last ? Math.Min(Math.Max(wanted >> Shift, first), last) << Shift : null;
    }

    /// <summary>That value, and then those beside it.</summary>
    public IEnumerable<long> Near(long wanted, SegmentChoice choice, int column)
    {
        if (Nearest(wanted, choice, column) is not { } nearest)
        {
            yield break;
        }

        for (int index = 0; index < MostTried; index++)
        {
            long value = nearest + ((long)Binary.ZigZag(index) << Shift);
            if (Nearest(value, choice, column) == value)
            {
                yield return value;
            }
        }
    }

    /// <summary>By how much the bases on a column's side can exceed those off it; null if there are not both.</summary>
    private static (long First, long Last)? SpanOf(SegmentChoice choice, int column)
    {
        (long First, long Last)? span = null;
        for (int other = 0, side = 1 << column; other <= 3 - side; other += 3 - side)
        {
            if ((choice.Bases[other], choice.Bases[other + side]) is ({ } off, { } on))
            {
                (long first, long last) = span ?? (long.MinValue, long.MaxValue);
                span = (Math.Max(first, on.First - off.Last), Math.Min(last, on.Last - off.First));
            }
        }

        return span;
    }
}
