using System.Runtime.CompilerServices;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using Point = SmurfGen.Core.Synthesis.Piecewise.FoldedEnvelope.Point;

namespace SmurfGen.Core.Synthesis.Piecewise;

/// <summary>
/// A folded envelope, cut into segments. Given its slope and curvature, a segment's bases are an interval, which one
/// pass over its points finds exactly. So the choices of a segment are found by walking out from its least-squares
/// polynomial.
/// </summary>
internal sealed class Segmentation
{
    // A real fit, and a first look at a choice, take about this many of a segment's points.
    private const int Probes = 24;

    // A walk from the real fit ends after this many misses in a row, since rounding leaves gaps among the choices.
    private const int MostMisses = 3;

    // Beyond this many steps either way, a finer coefficient only gives more of the same.
    private const int LongestWalk = 6;
    private const int LongestCurvatureWalk = 3;

    // What a real fit costs, as so many visits to a sample; and one point's part in a choice, and in its monotonicity.
    private const int VisitsToFit = 30 * Probes;
    private const int VisitsPerPoint = 3;
    private const int VisitsPerStep = 5;

    private readonly Point[] points;

    // Each point's place, as the octaves spread it.
    private readonly int[] spread;
    private readonly int[] firsts;
    private readonly int[] ends;
    private readonly WorkCounter work;
    private readonly Parabola?[] reals;
    private readonly double rampStep;
    private int hardest;
    private bool? falls;

    public Segmentation(FoldedEnvelope envelope, Outline outline, WorkCounter work)
        : this(
            envelope,
            outline,
            Array.ConvertAll(envelope.Points, point => outline.Octaves.Of(point.Place, outline.Fold.PlaceBits)),
            work)
    {
    }

    [MethodImpl(Hot.Loop)]
    private Segmentation(FoldedEnvelope envelope, Outline outline, int[] spread, WorkCounter work)
    {
        Envelope = envelope;
        Outline = outline;
        points = envelope.Points;
        this.spread = spread;
        this.work = work;
        firsts = new int[outline.Segments];
        ends = new int[outline.Segments];
        reals = new Parabola?[outline.Segments];
        for (int point = 0, bits = outline.SegmentBits; point < spread.Length; point++)
        {
            int segment = spread[point] >> bits;
            firsts[segment] = ends[segment] == 0 ? point : firsts[segment];
            ends[segment] = point + 1;
        }

        Used = [.. Enumerable.Range(0, ends.Length).Where(segment => ends[segment] > 0)];
        hardest = Used[0];
        rampStep = Binary.Power(outline.Fold.RampShift);
        work.SpendVisits(spread.Length);
    }

    public FoldedEnvelope Envelope { get; }

    public Outline Outline { get; }

    /// <summary>The segments that some input reaches.</summary>
    public int[] Used { get; }

    /// <summary>Whether the function mostly falls along the segments.</summary>
    public bool Falls =>
        falls ??= Used.Min(segment => Real(segment).Rise) + Used.Max(segment => Real(segment).Rise) < 0;

    /// <summary>Twice as many; null if a segment has no bit to give, or they would be more than so many.</summary>
    public Segmentation? Finer(int most) => Outline.SegmentBits == 0 || 2 * Outline.Segments > most
        ? null
        : new Segmentation(Envelope, Outline with { SegmentBits = Outline.SegmentBits - 1 }, spread, work);

    public int SegmentOf(int point) => spread[point] >> Outline.SegmentBits;

    /// <summary>Whether the step from a point leads to another segment, or to another side of the fold.</summary>
    public bool IsBoundary(int point) =>
        SegmentOf(points[point].Next) != SegmentOf(point) || points[points[point].Next].Sides != points[point].Sides;

    /// <summary>What a datapath adds to the base and the corrections at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Rise(CurveDatapath datapath, int slope, int curvature, int point)
    {
        int within = (spread[point] >> (Outline.SegmentBits - datapath.ReadBits)) & ((1 << datapath.ReadBits) - 1);
        return datapath.Rise(slope, curvature, within) + (long)(RampAt(point) * (1 << datapath.GuardBits));
    }

    /// <summary>Up to so many choices for each segment, the likeliest first; null if one has none.</summary>
    public SegmentChoice[][]? Solve(CurveDatapath datapath, int most)
    {
        var choices = new SegmentChoice[ends.Length][];
        foreach (int segment in Used.Prepend(hardest).Where(segment => choices[segment] is null))
        {
            choices[segment] = [.. Choices(datapath, segment).Take(most)];
            if (choices[segment].Length == 0)
            {
                hardest = segment;
                return null;
            }
        }

        return choices;
    }

    // A stride is odd, so that it meets every side of a fold.
    private static int StrideFor(int points) => (points / Probes) | 1;

    /// <summary>
    /// The steps of a walk from 0, to either side in turn, for as long as they keep finding something.
    /// </summary>
    private static IEnumerable<SegmentChoice> Walk(int longest, Func<int, IEnumerable<SegmentChoice>> at)
    {
        int[] misses = [0, 0];
        for (int index = 0; index <= 2 * longest; index++)
        {
            int side = index % 2;
            if (misses[side] == MostMisses)
            {
                continue;
            }

            misses[side]++;
            foreach (SegmentChoice choice in at(Binary.ZigZag(index)))
            {
                misses[side] = 0;
                yield return choice;
            }
        }
    }

    private IEnumerable<SegmentChoice> Choices(CurveDatapath datapath, int segment)
    {
        (double rise, double bend) = datapath.Degree == 0 ? default : Real(segment);
        var horner = datapath as PolynomialDatapath;
        double unit = Binary.Power(datapath.SlopeShift - datapath.GuardBits);
        double curvatureUnit = unit * (1 << (horner?.CurvatureShift ?? 0));
        if (horner is { RunsBack: true })
        {
            rise *= -1;
        }

        return Walk(datapath.Degree > 1 ? LongestCurvatureWalk : 0, WithCurvature);

        IEnumerable<SegmentChoice> WithCurvature(int step)
        {
            double curvature = datapath.Degree > 1 ? Math.Round(bend / curvatureUnit) + step : 0;
            double slope = Math.Round((rise - (Math.Max(curvature, 0) * curvatureUnit)) / unit);
            return Walk(datapath.Degree > 0 ? LongestWalk : 0, more => With(slope + more, curvature));
        }

        IEnumerable<SegmentChoice> With(double slope, double curvature)
        {
            bool fitsEntries = Math.Max(Math.Abs(slope), Math.Abs(curvature)) < 1 << datapath.EntryBits;
            return fitsEntries && Try(datapath, segment, (int)slope, (int)curvature) is { } choice ? [choice] : [];
        }
    }

    /// <summary>The function across a segment, in counts, as far as a saturating port leaves it to the sum.</summary>
    private Parabola Real(int segment)
    {
        if (reals[segment] is { } known)
        {
            return known;
        }

        int first = firsts[segment];
        int end = ends[segment];
        int size = 1 << Outline.SegmentBits;
        while (first + 1 < end && points[first].IsOpen && points[first + 1].IsOpen)
        {
            first++;
        }

        while (end - 1 > first && points[end - 1].IsOpen && points[end - 2].IsOpen)
        {
            end--;
        }

        int stride = StrideFor(end - first);
        work.SpendVisits(VisitsToFit);
        Parabola fitted = Parabola.Through(
            from probe in Enumerable.Range(0, ((end - first - 1) / stride) + 1)
            let index = first + (probe * stride)
            let t = (((spread[index] & (size - 1)) + 0.5) / size) - 0.5
            group (t, points[index].Wanted - RampAt(index)) by points[index].Sides);
        reals[segment] = fitted;
        return fitted;
    }

    private double RampAt(int point) => points[point].Ramps ? points[point].Place * rampStep : 0;

    [MethodImpl(Hot.Loop)]
    private SegmentChoice? Try(CurveDatapath datapath, int segment, int slope, int curvature)
    {
        int first = firsts[segment];
        int end = ends[segment];
        int guard = datapath.GuardBits;
        Span<long> low = [long.MinValue, long.MinValue, long.MinValue, long.MinValue];
        Span<long> high = [long.MaxValue, long.MaxValue, long.MaxValue, long.MaxValue];
        Span<double> centres = stackalloc double[4];
        Span<int> weights = stackalloc int[4];

        // A first pass over a few points refutes most choices. A second then takes every point.
        for (int stride = StrideFor(end - first); stride > 0; stride = stride > 1 ? 1 : 0)
        {
            centres.Clear();
            weights.Clear();
            for (int index = first; index < end; index += stride)
            {
                ref Point point = ref points[index];
                long rise = Rise(datapath, slope, curvature, index);
                int sides = point.Sides;
                low[sides] = Math.Max(low[sides], ((long)point.Low << guard) - rise);
                high[sides] = Math.Min(high[sides], ((point.High + 1L) << guard) - 1 - rise);
                centres[sides] += ((point.Wanted + 0.5) * (1 << guard)) - 0.5 - rise;
                weights[sides] += point.Inverts ? -1 : 1;
                if (low[sides] > high[sides])
                {
                    work.SpendVisits(Probes + (VisitsPerPoint * (index - first) / stride));
                    return null;
                }
            }
        }

        work.SpendVisits(Probes + (VisitsPerPoint * (Probes + end - first)));
        var bases = new Bases?[4];
        for (int sides = 0; sides < bases.Length; sides++)
        {
            if (weights[sides] != 0)
            {
                // Of a wide interval, the 64 numbers nearest to the centre.
                double centre = centres[sides] / Math.Abs(weights[sides]);
                long from = Math.Max(Math.Min((long)centre - 32, high[sides] - 63), low[sides]);
                bases[sides] = new Bases(
                    from, ulong.MaxValue >> (int)Math.Max(63 - (high[sides] - from), 0), centre, weights[sides]);
            }
        }

        return !Envelope.IsMonotonic || KeepWays(datapath, segment, slope, curvature, bases)
            ? new SegmentChoice(slope, curvature, bases)
            : null;
    }

    /// <summary>
    /// Strikes out the bases with which a step within the segment would go against the function. A small step back in
    /// the sum shows only where it crosses a whole count. False if a side has none left.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private bool KeepWays(CurveDatapath datapath, int segment, int slope, int curvature, Bases?[] bases)
    {
        work.SpendVisits(VisitsPerStep * (ends[segment] - firsts[segment]));
        for (int index = firsts[segment]; index < ends[segment]; index++)
        {
            ref Point point = ref points[index];
            if (IsBoundary(index))
            {
                continue;
            }

            long rise = Rise(datapath, slope, curvature, index);
            long next = Rise(datapath, slope, curvature, point.Next);
            if (!Trend.Allows(point.Way, (int)(point.Inverts ? rise - next : next - rise)))
            {
                Bases pointBases = bases[point.Sides]!.Value;
                ulong allowed = pointBases.Allowed;
                for (int bit = 0; bit < 64 && allowed >> bit != 0; bit++)
                {
                    long differing = (pointBases.First + bit + rise) ^ (pointBases.First + bit + next);
                    allowed &= differing >> datapath.GuardBits != 0 ? ~(1UL << bit) : ulong.MaxValue;
                }

                bases[point.Sides] = pointBases with { Allowed = allowed };
                if (allowed == 0)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
