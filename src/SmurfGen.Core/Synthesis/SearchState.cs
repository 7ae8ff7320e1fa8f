using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;

namespace SmurfGen.Core.Synthesis;

/// <summary>
/// What changes while one function is searched: the samples that have been taken of it, and the work so far.
/// </summary>
internal sealed class SearchState
{
    // The code bits, of all inputs without a format together, at which a first look tells whether the function turns.
    private const int TrendBits = 12;
    private const int LeastTrendBitsPerInput = 4;

    // A range is not widened for values that only a float's rounding puts outside it.
    private const double RangeNoise = 4e-7;

    /// <summary>Takes the first samples.</summary>
    /// <exception cref="ProblemException">The function cannot be sampled.</exception>
    public SearchState(ReferenceFunction function, Settings settings, CancellationToken cancellation)
    {
        Function = function;
        Cancellation = cancellation;
        Sampler = new Sampler(function, settings, cancellation);
        Work = new WorkCounter(Sampler.Inputs);
        Interval[] ranges = RangeFinder.Find(Sampler, settings);
        Witnesses = new Witnesses(function, Sampler, cancellation);

        // Whole-number code that must be exact is built as it is written, so no search needs its hardest inputs.
        bool isWholeCode = settings.Rounding is not null && settings.WholeResults is [_, ..] whole
            && !whole.Contains(false)
            && SearchSpace.Of(settings).Composes && Witnesses.Traced.IsExact;
        Meter = new Meter(Sampler, settings, ranges, steersFits: !isWholeCode, cancellation);
        if (settings.LimitsLargestError && Sampler.IsExact)
        {
            // A grid misses what the low bits of an input do, which the meter's points show.
            Cover(ranges, Meter.Points.AreAll || isWholeCode ? Meter.Points : Meter.Points.Concat(Witnesses.Suspects));
        }

        double[] limits = ErrorLimits.Of(settings, function.Spans ?? ranges, ErrorLimits.Faithful);
        Verifier = new Verifier(Witnesses, Meter, limits, cancellation);
    }

    public ReferenceFunction Function { get; }

    public CancellationToken Cancellation { get; }

    public Sampler Sampler { get; }

    public WorkCounter Work { get; }

    public Meter Meter { get; }

    public Witnesses Witnesses { get; }

    public Verifier Verifier { get; }

    /// <summary>Where the function rises and falls, before there is a circuit whose codes to follow.</summary>
    public Trend Trend => Meter.TrendFor(_ => Math.Max(TrendBits / Sampler.Inputs, LeastTrendBitsPerInput));

    /// <summary>An input along which some result both rises and falls, if there is one.</summary>
    public int? TurningInput => (
        from input in Enumerable.Range(0, Sampler.Inputs)
        from output in Enumerable.Range(0, Sampler.Outputs)
        where Trend.WayOf(output, input) == Way.Either
        select (int?)input).FirstOrDefault();

    /// <summary>What is made once, and then serves every synthesiser.</summary>
    public Cache Cache { get; } = new();

    /// <summary>A limit on the largest error holds in rare branches too, so a result must reach their values.</summary>
    private static void Cover(Interval[] ranges, TestPoints points)
    {
        double[][] values = points.Values;
        for (int output = 0; output < ranges.Length && values.Length > 0; output++)
        {
            Interval all = ranges[output].Hull(Interval.Spanning(values.Select(results => results[output])));
            if (all.Width > ranges[output].Width + (RangeNoise * all.Size))
            {
                ranges[output] = all;
            }
        }
    }
}
