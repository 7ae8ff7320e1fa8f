using SmurfGen.Core.Ports;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Corridors;

/// <summary>
/// The raw results that one output may give at each value of the one input. Every limit on the largest error, the exact
/// points and the result's range all come to this.
/// </summary>
/// <param name="FirstCode">The code of the input's least value.</param>
/// <param name="Wanted">The function, in codes of the result.</param>
/// <param name="Low">The least result at each value.</param>
/// <param name="High">The greatest.</param>
/// <param name="Ways">The way that the result may move from each value to the next.</param>
/// <param name="Leeway">How far from the function it reaches, in codes.</param>
/// <param name="Reach">The raw numbers that the result can have; null if it wraps.</param>
internal sealed record Corridor(
    int FirstCode, double[] Wanted, int[] Low, int[] High, Way[] Ways, double Leeway, Interval? Reach)
{
    // The half of a code that the nearest result needs.
    private const double LeastLeeway = 0.5;

    public int Count => Wanted.Length;

    /// <summary>Whether it goes beyond the reach, so that the port must saturate.</summary>
    public bool IsOpen { get; private init; }

    /// <summary>The corridor within the job's limits on the largest error, and within a leeway of its own.</summary>
    public static Corridor Of(Job job, int output, double leeway)
    {
        (InputPort port, double step) = (job.Sampler.Ports[0], job.Settings.FormatOf(output)!.Step);
        leeway = Math.Min(Math.Max(leeway, LeastLeeway), job.LargestAllowed(output) / step);
        Interval? reach = job.Settings.ReachOf(output) is var (min, max) ? new Interval(min / step, max / step) : null;
        Interval codes = reach ?? new Interval(int.MinValue, int.MaxValue);
        double[] wanted = Array.ConvertAll(job.Meter.EveryValue!.Values, values => values[output] / step);
        int[] low = Array.ConvertAll(wanted, y => (int)codes.Clamp(Math.Min(Math.Ceiling(y - leeway), Math.Round(y))));
        int[] high = Array.ConvertAll(wanted, y => (int)codes.Clamp(Math.Max(Math.Floor(y + leeway), Math.Round(y))));
        foreach (ExactPoint point in job.ExactPoints)
        {
            int value = (int)Math.Round(point.Shares[0] * (port.Values - 1));
            low[value] = high[value] = point.Results[output];
        }

        Way[] ways = job.Settings.Monotonic
            ? [.. job.Trend.Steps(output, 0).Select(own => own.Way), Way.Either]
            : Arrays.Of(wanted.Length, _ => Way.Either);
        return new Corridor(port.CodeOf(0, port.UsefulBits), wanted, low, high, ways, leeway, reach);
    }

    /// <summary>
    /// The same, open by a margin wherever it touches an end of the reach, for a port that saturates.
    /// </summary>
    public Corridor Opened(int margin) => this with
    {
        IsOpen = true,
        Low = Array.ConvertAll(Low, low => low == Reach?.Min ? low - margin : low),
        High = Array.ConvertAll(High, high => high == Reach?.Max ? high + margin : high),
    };
}
