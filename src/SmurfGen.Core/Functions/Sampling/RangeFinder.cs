using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>Finds the range that each output spans, and refuses a function with a pole.</summary>
internal static class RangeFinder
{
    private const double Coarse = 1.0 / (1L << 16);
    private const double Fine = 1.0 / (1L << 32);
    private const double Finest = 1.0 / (1L << 48);

    private const int ScatteredPoints = 4096;

    private static readonly int[] IntervalsPerAxis = [2048, 64, 16, 8, 4, 4];

    /// <summary>The parts into which a first look at a function cuts each of its inputs.</summary>
    public static int Intervals(int inputs) => IntervalsPerAxis[inputs - 1];

    /// <summary>
    /// Each output's range, after saturation. An output that varies only by rounding gets a single point.
    /// </summary>
    public static Interval[] Find(Sampler sampler, Settings settings)
    {
        int intervals = Intervals(Math.Min(sampler.Inputs, Limits.MaxInputs));
        Func<int, int, Starts> starts =
            sampler.Inputs > Limits.MaxInputs ? Scattered(sampler) : OnGrid(sampler, intervals);
        return Arrays.Of(sampler.Outputs, output =>
        {
            double min = -Highest(sampler, starts(output, -1), output, -1, 1.0 / intervals);
            double max = Highest(sampler, starts(output, 1), output, 1, 1.0 / intervals);
            if (settings.SaturationOf(output) is { } limits)
            {
                min = limits.Clamp(min);
                max = limits.Clamp(max);
            }

            double rounding = Math.Max((settings.FloatResults ? 4e-7 : 1e-13) * Math.Abs(max), 1e-280);
            return max - min > rounding ? new Interval(min, max) : new Interval(max, max);
        });
    }

    /// <summary>Even nodes from end to end, and zero, where singularities are most at home.</summary>
    private static double[] Axis(Interval domain, int intervals) =>
    [
        .. Enumerable.Range(0, intervals + 1).Select(node => (double)node / intervals)
            .Append(domain.ShareOf(domain.Clamp(0))).Distinct().OrderBy(share => share),
    ];

    /// <summary>For an output and a sign, the highest and the most prominent nodes of a grid.</summary>
    private static Func<int, int, Starts> OnGrid(Sampler sampler, int intervals)
    {
        double[][] axes = [.. sampler.Ports.Select(port => Axis(port.Domain, intervals))];
        SampleGrid grid = SampleGrid.Sample(sampler.SampleUnclamped, sampler.Outputs, axes);
        return (output, sign) =>
        {
            double[] heights = Array.ConvertAll(grid.Values[output], value => sign * value);
            IEnumerable<int> nodes = Arrays.Largest(heights, 3).Union(Arrays.Largest(Prominence(grid, heights), 3));
            return new Starts(heights.Max() - heights.Min(), nodes.Select(node =>
            {
                double[] point = new double[sampler.Inputs];
                grid.PointAt(node, point);
                return point;
            }));
        };
    }

    /// <summary>The highest of some scattered points, for too many inputs to have a grid.</summary>
    private static Func<int, int, Starts> Scattered(Sampler sampler)
    {
        double[][] points = HardPoints.Of(sampler.Ports, ScatteredPoints, seed: 3);
        double[][] values = Array.ConvertAll(points, point => (double[])[.. sampler.SampleUnclamped(point)]);
        return (output, sign) =>
        {
            double[] heights = Array.ConvertAll(values, results => sign * results[output]);
            return new Starts(
                heights.Max() - heights.Min(),
                Arrays.Largest(heights, 3).Select(index => (double[])[.. points[index]]));
        };
    }

    private static double Highest(Sampler sampler, Starts starts, int output, int sign, double spacing)
    {
        double spread = starts.Spread;
        Interval[] box = Arrays.Of(sampler.Inputs, _ => Interval.Unit);
        double highest = double.NegativeInfinity;
        foreach (double[] point in starts.Points)
        {
            var climber = new Climber(p => sign * sampler.SampleUnclamped(p)[output], box, point, spacing / 4);
            double coarse = climber.ClimbTo(Coarse);

            // Zooming in on a summit that is already flat would only find the method's rounding noise.
            if (climber.Drop > 1e-3 * spread)
            {
                double fine = climber.ClimbTo(Fine);
                double finest = climber.ClimbTo(Finest);

                // Even a logarithm, the mildest pole, gains as much from the second zoom as from the first.
                if (fine - coarse > 1e-3 * spread && finest - fine > 0.4 * (fine - coarse))
                {
                    throw SamplingProblems.Pole(sampler.Locate(point), sign * finest);
                }
            }

            highest = Math.Max(highest, climber.Height);
        }

        return highest;
    }

    /// <summary>How far each point stands above its neighbours' mean: this shows a narrow peak on a slope.</summary>
    private static double[] Prominence(SampleGrid grid, double[] heights)
    {
        double[] prominence = new double[heights.Length];
        int stride = 1;
        foreach (double[] axis in grid.Axes)
        {
            for (int index = 0; index < heights.Length; index++)
            {
                int node = index / stride % axis.Length;
                if (node > 0 && node < axis.Length - 1)
                {
                    double above = heights[index] - (heights[index - stride] / 2) - (heights[index + stride] / 2);
                    prominence[index] = Math.Max(prominence[index], above);
                }
            }

            stride *= axis.Length;
        }

        return prominence;
    }

    /// <summary>How much the function was seen to vary, and the points from which to climb.</summary>
    private sealed record Starts(double Spread, IEnumerable<double[]> Points);
}
