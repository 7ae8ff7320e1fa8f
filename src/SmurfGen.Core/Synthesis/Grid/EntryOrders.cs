using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis.Grid;

/// <summary>The order in which a layout's entries must stand for its circuit to be monotonic.</summary>
internal static class EntryOrders
{
    // What finding the cell of one step costs, as so many visits to a sample.
    private const int VisitsPerStep = 10;

    /// <summary>Null if the circuit need not be monotonic, or no order would make it so.</summary>
    public static EntryOrder? Of(Specification spec, SearchState search, Layout layout, int output)
    {
        if (!spec.Settings.Monotonic || layout.Sides is not { } sides)
        {
            return null;
        }

        // Only where the function turns do the steps, and so the codes' width, matter.
        int bits = search.TurningInput is null ? 0 : layout.CodeBits;
        return search.Cache.Get((layout is BlendLayout, new EquatableArray<int>(sides), bits, output), () =>
        {
            Way[][] ways = Arrays.Of(sides.Length, input => WaysAlong(spec, search, layout, sides, output, input));
            return new EntryOrder(sides, (entry, input) => ways[input][entry]);
        });
    }

    /// <summary>From each entry to the next along an input, the way that every step between the two allows.</summary>
    private static Way[] WaysAlong(
        Specification spec, SearchState search, Layout layout, int[] sides, int output, int input)
    {
        Way overall = search.Trend.WayOf(output, input);
        Way[] ways = Arrays.Of(layout.Entries, _ => overall);
        if (overall != Way.Either)
        {
            return ways;
        }

        int[] strides = Arrays.Strides(sides);
        int bits = layout.CodeBits;
        Trend trend = search.Meter.TrendFor(_ => bits);
        int[][] segments =
        [
            .. spec.Ports.Select((port, each) => Arrays.Of(port.RawCount(bits), code =>
                port.CodeOfRaw(port.Encoding(bits).Min + code, bits) >> (bits - layout.Splits[each].TopBits))),
        ];

        // A blend moves along every edge of its cell that lies this way; a plain table only from cell to cell.
        bool blends = layout is BlendLayout;
        int[] edges = strides.Where((_, other) => blends && other != input)
            .Aggregate((int[])[0], (corners, stride) => [.. corners, .. corners.Select(corner => corner + stride)]);
        foreach ((int[] from, Way way) in trend.Steps(output, input))
        {
            int cell = 0;
            for (int each = 0; each < from.Length; each++)
            {
                cell += strides[each] * segments[each][from[each]];
            }

            bool leaves = segments[input][from[input]] != segments[input][from[input] + 1];
            if (!blends && !leaves)
            {
                continue;
            }

            foreach (int edge in edges)
            {
                ways[cell + edge] &= way;
            }
        }

        search.Work.SpendVisits(VisitsPerStep * trend.Points);
        return ways;
    }
}
