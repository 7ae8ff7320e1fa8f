using SmurfGen.Core.Numerics;

namespace SmurfGen.Tool.Data.Smoothing;

/// <summary>
/// Isotonic regression of a fit: the nearest function that goes one way along each input. It is found on a grid, by
/// Dykstra's projections, with each node weighed by the rows around it. Interpolating the grid keeps its order.
/// </summary>
internal sealed class Monotone
{
    private const int NodesPerRow = 64;
    private const int FewestNodes = 1 << 13;
    private const int MostNodes = 1 << 17;
    private const int LongestAxis = 2048;
    private const int Sweeps = 24;
    private const int SampledRows = 4096;

    // Nodes are weighed in blocks that have about this many rows, and an empty one counts as a part of a row.
    private const double RowsPerBlock = 8;
    private const double EmptyRows = 0.1;

    // The trend is taken over this share of the rows on either side of each.
    private const double Reach = 0.1;

    private readonly double[][] axes;
    private readonly int[] strides;
    private readonly double[] weights;
    private readonly int[] ways;

    /// <param name="points">The rows, in the unit cube and in a random order.</param>
    /// <param name="fit">A fit to them, whose mean rise where they are gives each input's way.</param>
    public Monotone(double[][] points, Func<double[], double> fit)
    {
        int inputs = points[0].Length;
        int nodes = Math.Clamp(NodesPerRow * points.Length, FewestNodes, MostNodes);
        int side = Math.Min((int)Math.Pow(nodes, 1.0 / inputs), LongestAxis);
        points = [.. points.Take(SampledRows)];
        double[][] sorted = Array.ConvertAll(Arrays.Transpose(points), values => values.Distinct().Order().ToArray());
        axes = Array.ConvertAll(sorted, values => Axis(values, side));
        strides = Arrays.Strides(axes.Select(axis => axis.Length));
        ways = Arrays.Of(inputs, input => points.Sum(point => Rise(fit, point, input, sorted[input])) < 0 ? -1 : 1);

        // Weighed by single rows, the grid would thread its way between them and be wrong at any others.
        int blocks = Math.Clamp((int)Math.Pow(points.Length / RowsPerBlock, 1.0 / inputs), 1, side);
        Dictionary<int, int> counts =
            points.CountBy(point => BlockOf(input => Between(axes[input], point[input]).Below)).ToDictionary();
        weights = Arrays.Of(
            strides[^1] * side, node => EmptyRows + counts.GetValueOrDefault(BlockOf(input => PlaceOf(node, input))));

        int BlockOf(Func<int, int> place) =>
            Enumerable.Range(0, inputs)
                .Aggregate(0, (block, input) => (block * blocks) + (place(input) * blocks / side));
    }

    /// <summary>A fit that follows the trend, which is the given one if that does already.</summary>
    public Func<double[], double> Of(Func<double[], double> fit, CancellationToken cancellation)
    {
        double[] heights = new double[weights.Length];
        Parallel.For(0, heights.Length, new() { CancellationToken = cancellation }, node =>
            heights[node] = fit(Arrays.Of(axes.Length, input => axes[input][PlaceOf(node, input)])));
        if (Envelope(heights, 1).AsSpan().SequenceEqual(heights))
        {
            return fit;
        }

        double[][] corrections = Arrays.Jagged<double>(axes.Length, heights.Length);
        for (int turn = 0; turn < (axes.Length == 1 ? 1 : Sweeps * axes.Length); turn++)
        {
            cancellation.ThrowIfCancellationRequested();
            Project(heights, corrections[turn % axes.Length], turn % axes.Length);
        }

        // The projections only come near an order. The least ordered grid above and the greatest below have one.
        double[] ordered = [.. Envelope(heights, 1).Zip(Envelope(heights, -1), (above, below) => (above + below) / 2)];
        return point => Interpolate(ordered, point, 0, 0);
    }

    /// <summary>
    /// Nodes that are even in the mean of an input's value and its rank, so that crowded rows get more.
    /// </summary>
    private static double[] Axis(double[] sorted, int count)
    {
        double[] values = [0, .. sorted.Where(x => x is > 0 and < 1), 1];
        double[] marks = [.. values.Select((x, rank) => (x + ((double)rank / (values.Length - 1))) / 2)];
        return Arrays.Of(count, node =>
        {
            (int below, double part) = Between(marks, (double)node / (count - 1));
            return double.Lerp(values[below], values[below + 1], part);
        });
    }

    private static (int Below, double Part) Between(double[] ascending, double x)
    {
        int found = Array.BinarySearch(ascending, x);
        int below = Math.Clamp(found < 0 ? ~found - 1 : found, 0, ascending.Length - 2);
        return (below, new Interval(ascending[below], ascending[below + 1]).ShareOf(x));
    }

    private static double Rise(Func<double[], double> fit, double[] point, int input, double[] distinct)
    {
        int rank = Array.BinarySearch(distinct, point[input]);
        int reach = (int)Math.Ceiling(Reach * distinct.Length);
        double[] low = [.. point];
        double[] high = [.. point];
        low[input] = distinct[Math.Max(rank - reach, 0)];
        high[input] = distinct[Math.Min(rank + reach, distinct.Length - 1)];
        return fit(high) - fit(low);
    }

    private int PlaceOf(int node, int input) => node / strides[input] % axes[input].Length;

    private double Interpolate(double[] heights, double[] point, int input, int node)
    {
        if (input == axes.Length)
        {
            return heights[node];
        }

        (int below, double part) = Between(axes[input], point[input]);
        node += below * strides[input];
        return double.Lerp(
            Interpolate(heights, point, input + 1, node),
            Interpolate(heights, point, input + 1, node + strides[input]),
            part);
    }

    /// <summary>
    /// The nearest ordered grid that is nowhere below this one, or for a sign of −1 nowhere above it.
    /// </summary>
    private double[] Envelope(double[] heights, int sign)
    {
        double[] bound = [.. heights];
        for (int input = 0; input < axes.Length; input++)
        {
            int way = sign * ways[input];
            for (int index = 0; index < bound.Length; index++)
            {
                int node = way > 0 ? index : bound.Length - 1 - index;
                if (PlaceOf(node, input) != (way > 0 ? 0 : axes[input].Length - 1))
                {
                    bound[node] = sign * Math.Max(sign * bound[node], sign * bound[node - (way * strides[input])]);
                }
            }
        }

        return bound;
    }

    /// <summary>Orders every line along one input, by pooling adjacent violators.</summary>
    private void Project(double[] heights, double[] correction, int input)
    {
        int stride = strides[input];
        int length = axes[input].Length;
        var pools = new (double Mean, double Weight, int First)[length];
        for (int line = 0; line < heights.Length / length; line++)
        {
            int start = (line % stride) + (line / stride * stride * length);
            int count = 0;
            for (int place = 0, node = start; place < length; place++, node += stride)
            {
                correction[node] += heights[node];
                double mean = correction[node];
                double weight = weights[node];
                int first = place;
                for (; count > 0 && ways[input] * (mean - pools[count - 1].Mean) < 0; count--)
                {
                    (double other, double more, first) = pools[count - 1];
                    mean = ((mean * weight) + (other * more)) / (weight + more);
                    weight += more;
                }

                pools[count++] = (mean, weight, first);
            }

            for (int place = length - 1; place >= 0; place--)
            {
                count -= place < pools[count - 1].First ? 1 : 0;
                int node = start + (place * stride);
                heights[node] = pools[count - 1].Mean;
                correction[node] -= heights[node];
            }
        }
    }
}
