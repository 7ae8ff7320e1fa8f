using System.Runtime.CompilerServices;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data;

/// <summary>Finds boxes of the unit cube that have no rows, and are too large to be empty by chance.</summary>
internal sealed class Holes
{
    private const int Probes = 1024;
    private const int ScreenedRows = 4096;
    private const int MostBoxes = 48;

    // Among n even random rows, a given box that should hold ln n + this many is empty with a chance of e^-3 / n.
    private const double Unlikely = 3;

    // Less is not worth a warning.
    private const double LeastShare = 0.02;

    // The data may stop this far short of an end of the domain, however few its rows.
    private const double Margin = 0.1;

    /// <param name="points">Distinct points, in a random order.</param>
    /// <param name="cancellation">Stops the search.</param>
    public Holes(double[][] points, CancellationToken cancellation)
    {
        int inputs = points[0].Length;
        double[][] some = [.. points.Take(ScreenedRows)];
        double[][] probes = Points.Random(inputs, Probes, seed: 31);

        // The gaps between the lines of a grid are no holes.
        double[] gaps = Arrays.Of(inputs, input => 0.5 / Math.Max(some.DistinctBy(p => p[input]).Count() - 1, 1));
        double least = (Math.Log(some.Length) + Unlikely) / some.Length;
        List<Interval[]> boxes = [.. Enumerable.Range(0, inputs).SelectMany(input => Beyond(points, input))];
        foreach (double[] probe in probes.Select(probe => (At: probe, Volume: Volume(Around(probe, some, gaps))))
            .Where(probe => probe.Volume > least).OrderByDescending(probe => probe.Volume).Select(probe => probe.At))
        {
            cancellation.ThrowIfCancellationRequested();
            if (boxes.Count < MostBoxes && !IsCovered(probe))
            {
                boxes.Add(Around(probe, points, new double[inputs]));
            }
        }

        double share = (double)probes.Count(IsCovered) / Probes;
        (Share, Largest) = share < LeastShare ? (0, null) : (share, boxes.MaxBy(Volume));

        bool IsCovered(double[] probe) =>
            boxes.Exists(box => box.Zip(probe, (side, x) => side.Clamp(x) == x).All(x => x));
    }

    /// <summary>The share of the cube that the boxes cover.</summary>
    public double Share { get; }

    /// <summary>Null if there are none to speak of.</summary>
    public Interval[]? Largest { get; }

    private static double Volume(Interval[] box) => box.Aggregate(1.0, (volume, side) => volume * side.Width);

    private static IEnumerable<Interval[]> Beyond(double[][] points, int input) =>
        from side in (Interval[])[new(0, points.Min(point => point[input])), new(points.Max(point => point[input]), 1)]
        where side.Width > Math.Max(Margin, Unlikely / points.Length / 2)
        select Arrays.Of(points[0].Length, other => other == input ? side : Interval.Unit);

    /// <summary>The largest cube about a centre that stays the gaps away from every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval[] Around(double[] centre, double[][] points, double[] gaps)
    {
        double radius = 1;
        foreach (double[] point in points)
        {
            double distance = 0;
            for (int input = 0; input < centre.Length && distance < radius; input++)
            {
                distance = Math.Max(distance, Math.Abs(point[input] - centre[input]) - gaps[input]);
            }

            radius = Math.Min(radius, distance);
        }

        return Array.ConvertAll(centre, x => new Interval(Math.Max(x - radius, 0), Math.Min(x + radius, 1)));
    }
}
