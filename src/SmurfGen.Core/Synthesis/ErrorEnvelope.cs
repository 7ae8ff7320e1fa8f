using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis;

/// <summary>
/// The raw results that one output may give at each value of the one input. Every limit on the largest error, the exact
/// points and the result's range all come to this.
/// </summary>
/// <param name="FirstCode">The code of the input's least value.</param>
/// <param name="Wanted">The function, in codes of the result.</param>
/// <param name="Low">The least result at each value.</param>
/// <param name="High">The greatest.</param>
/// <param name="Ways">The way that the result may move from each value to the next.</param>
/// <param name="Tolerance">How far from the function it reaches, in codes.</param>
/// <param name="Reach">The raw numbers that the result can have; null if it wraps.</param>
internal sealed record ErrorEnvelope(
    int FirstCode, double[] Wanted, int[] Low, int[] High, Way[] Ways, double Tolerance, Interval? Reach)
{
    /// <summary>
    /// The ratio of a fit's tolerance to its mean error. Errors that fill an envelope evenly would give 2, and a fit's
    /// are a little more central.
    /// </summary>
    public const double LargestPerMean = 2.3;

    // The half of a code that the nearest result needs.
    private const double LeastLeeway = 0.5;

    public int Count => Wanted.Length;

    /// <summary>Whether it goes beyond the reach, so that the port must saturate.</summary>
    public bool IsOpen { get; private init; }

    /// <summary>The envelope that keeps to the specification's largest errors, and to a further tolerance.</summary>
    public static ErrorEnvelope Of(Specification spec, SearchState search, int output, double leeway)
    {
        InputPort port = spec.Ports[0];
        double step = spec.Settings.FormatOf(output)!.Step;
        leeway = Math.Min(Math.Max(leeway, LeastLeeway), spec.LargestAllowed(output) / step);
        Interval? reach = spec.Settings.ReachOf(output) is var (min, max) ? new Interval(min / step, max / step) : null;
        Interval codes = reach ?? new Interval(int.MinValue, int.MaxValue);
        double[] wanted = Array.ConvertAll(search.Meter.EveryValue!.Values, values => values[output] / step);
        int[] low = Array.ConvertAll(wanted, y => (int)codes.Clamp(Math.Min(Math.Ceiling(y - leeway), Math.Round(y))));
        int[] high = Array.ConvertAll(wanted, y => (int)codes.Clamp(Math.Max(Math.Floor(y + leeway), Math.Round(y))));
        foreach (ExactPoint point in spec.ExactPoints)
        {
            int value = (int)Math.Round(point.Shares[0] * (port.Values - 1));
            low[value] = point.Results[output];
            high[value] = point.Results[output];
        }

        Way[] ways = spec.Settings.Monotonic
            ? [.. search.Trend.Steps(output, 0).Select(trend => trend.Way), Way.Either]
            : Arrays.Of(wanted.Length, _ => Way.Either);
        return new ErrorEnvelope(port.CodeOf(0, port.UsefulBits), wanted, low, high, ways, leeway, reach);
    }

    /// <summary>
    /// The same, open by a margin wherever it touches an end of the reach, for a port that saturates.
    /// </summary>
    public ErrorEnvelope Opened(int margin) => this with
    {
        IsOpen = true,
        Low = Array.ConvertAll(Low, low => low == Reach?.Min ? low - margin : low),
        High = Array.ConvertAll(High, high => high == Reach?.Max ? high + margin : high),
    };
}
