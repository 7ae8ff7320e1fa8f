using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Curves;
using SmurfGen.Core.Interpolating;
using SmurfGen.Core.Ports;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Sizing;

namespace SmurfGen.Core.Corridors;

/// <summary>
/// Finds the smallest curve that stays in one output's corridor. Each fold and each family gets the fewest segments
/// that will do with ample precision. The likeliest are then given the least precision, with those segments and with
/// finer ones. The best few of all are annealed, and the better of those for longer.
/// </summary>
internal sealed class CurveSearch(Job job, Judge judge, int output, Corridor corridor, Budget.Allowance allowance)
{
    // Annealing has at least this share of the allowance, and sizing ends where that begins.
    private const double AnnealingShare = 0.45;

    // An estimate before annealing is seldom off by more than this factor, so only what is within it of the best goes
    // on.
    private const double SpreadOfEstimates = 1.3;
    private const int OutlinesPerFamily = 3;

    // Annealing leaves about this share of the gates of a first table.
    private const double AnnealedShare = 0.75;

    // Successive halving: so many sizes start, with so many choices in a segment, and one in three survives each heat.
    private const int Starters = 12, MostChoices = 24, Heats = 3, Thinning = 3;

    // Small tables have given all that they will after this many rounds of a heat; a large one needs this many at
    // least.
    private const int MostRounds = 600, FewestRounds = 4;

    // A count may be as coarse as leaves the corridor this many of them wide. That and the next finer are tried.
    private const double LeastWidthInCounts = 1.4;
    private const int CountsTried = 2;

    // A saturating port lets the sum overshoot by this part of the result's reach.
    private const int OvershootPart = 4;

    // Shrinking segments only pay for their shifter on a place of this many bits. This many stages span any.
    private const int FewestOctaveBits = 9, MostStages = 4;

    // A shifter lengthens the path through the table, and synthesis is then seen to spend this much more than the
    // model.
    private const double ShifterMarkup = 1.08;

    // Anyone can write a plain table, so nothing replaces one unless it wins by more than the model is usually off.
    private const double PlainDiscount = 0.94;

    // What folding and sorting one point costs, as so many visits to a sample; and counting the gates for one entry.
    private const int VisitsToFold = 60, VisitsToCountEntry = 600;

    private readonly int codeBits = job.Sampler.Ports[0].UsefulBits;
    private readonly List<Size> sizes = [];

    /// <summary>The cheapest block that was found to stay in the corridor, if any was.</summary>
    public FittedBlock? Run()
    {
        Size[] outlines =
        [
            .. Frames().SelectMany(Outlines).GroupBy(outline => outline.Family)
                .SelectMany(own => Likeliest([.. own], OutlinesPerFamily).Select((outline, rank) => (outline, rank)))
                .OrderBy(own => (own.rank, own.outline.Cost)).Select(own => own.outline),
        ];
        Array.ForEach(outlines, Refine);
        CurveFit[] field =
        [
            .. Likeliest(sizes, Starters).Where(size => size.Cost < SpreadOfEstimates * judge.Ceiling)
                .Select(size => CurveFit.Of(job, size.Segments, size.Datapath, MostChoices))
                .OfType<CurveFit>(),
        ];
        for (int heats = Heats; heats > 0; heats--)
        {
            double each =
                allowance.VisitsIn(Math.Max((1 - allowance.Spent) / heats, AnnealingShare / Heats)) / field.Length;
            var rounds = new Interval(FewestRounds, MostRounds / Math.Max(field.Length, 1));
            Array.ForEach(field, fit => fit.Anneal((int)rounds.Clamp(each / fit.VisitsPerRound)));
            int survivors = (field.Length + Thinning - 1) / Thinning;
            field = [.. field.OrderBy(fit => (fit.Reversals > 0, Cost(fit, 1))).Take(survivors)];
        }

        return Array.Find(field, fit => fit.Reversals == 0)?.Block;
    }

    private static IEnumerable<Size> Likeliest(List<Size> all, int count) => all.OrderBy(size => size.Cost).Take(count)
        .TakeWhile(size => size.Cost < SpreadOfEstimates * all.Min(other => other.Cost));

    /// <summary>Each fold with each way to count, and with a saturating port too if the function saturates.</summary>
    private IEnumerable<Frame> Frames()
    {
        FixedFormat format = job.Settings.FormatOf(output)!;
        int coarsest =
            Binary.Log2((int)new Interval(1, 1 << (format.Bits - 1)).Clamp(2 * corridor.Leeway / LeastWidthInCounts));
        Corridor[] corridors = corridor.Reach is var (min, max) && corridor.Wanted.Count(y => y <= min || y >= max) > 2
            ? [corridor, corridor.Opened((int)((max - min) / OvershootPart) + 1)]
            : [corridor];
        return
            from fold in Symmetries.Of(corridor, codeBits)
            from own in corridors
            from frame in Enumerable.Range(0, coarsest + 1).Reverse()
                .Select(shift => Frame.Of(own, format, fold, shift)).OfType<Frame>().Take(CountsTried)
            select frame;
    }

    /// <summary>
    /// For each family, the widest equal segments that will do; and shrinking ones wherever that takes fewer.
    /// </summary>
    private IEnumerable<Size> Outlines(Frame frame)
    {
        job.Budget.SpendVisits(VisitsToFold * corridor.Count);
        int placeBits = frame.Fold.PlaceBits;
        Dictionary<Family, int> most = Family.All.Where(family => job.Specification.Allows(family.Kind))
            .ToDictionary(family => family, _ => job.Specification.MostEntries);
        foreach (Octaves octaves in Enumerable.Range(1, placeBits < FewestOctaveBits ? 0 : MostStages)
            .SelectMany(stages => (Octaves[])[new(stages, false), new(stages, true)]).Prepend(default))
        {
            var outline =
                new Outline(codeBits, frame.Fold, octaves, placeBits - Math.Sign(octaves.Stages), frame.Window);
            for (Segments? segments = new(frame, outline, job.Budget);
                segments is not null;
                segments = segments.Finer(most.Values.DefaultIfEmpty().Max()))
            {
                (int count, int bits) = (segments.Outline.Segments, segments.Outline.SegmentBits);
                foreach (Family family in most.Keys.Where(own => count <= most[own] && own.Degree <= bits).ToArray())
                {
                    if (SizeOf(family, segments, family.Ample(segments, corridor.Leeway)) is { } size)
                    {
                        most[family] = count - 1;
                        yield return size;
                    }
                }
            }
        }
    }

    /// <summary>Sizes an outline, and then ones with twice the segments for as long as that helps.</summary>
    private void Refine(Size start)
    {
        double before = double.PositiveInfinity;
        for (Segments? segments = start.Segments;
            segments?.Outline.SegmentBits >= start.Family.Degree;
            segments = segments.Finer(job.Specification.MostEntries))
        {
            if (allowance.Spent > 1 - AnnealingShare && sizes.Count > 0)
            {
                job.Budget.RanOut = true;
                return;
            }

            Size[] found =
            [
                .. start.Family.Leanest(segments, corridor.Leeway).Select(Padded)
                    .Where(own => own.Clocks <= Limits.MaxBinaryClocks && job.Settings.AllowsClocks(own.Clocks))
                    .Select(datapath => SizeOf(start.Family, segments, datapath)).OfType<Size>(),
            ];
            sizes.AddRange(found);
            double least = found.Select(size => size.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
            if (least > before)
            {
                return;
            }

            before = least;
        }
    }

    private CurveDatapath Padded(CurveDatapath datapath) =>
        datapath is HornerDatapath horner && job.Settings.StreamLength - datapath.Clocks is > 0 and var spare
            ? horner with { SpareClocks = spare }
            : datapath;

    private Size? SizeOf(Family family, Segments segments, CurveDatapath datapath) =>
        datapath.TableLength <= job.Specification.MostEntries && CurveFit.Of(job, segments, datapath, 1) is { } fit
            ? new Size(family, segments, datapath, Cost(fit, AnnealedShare))
            : null;

    private double Cost(CurveFit fit, double tableShare)
    {
        job.Budget.SpendVisits(TableFit.VisitsToEstimate + (VisitsToCountEntry * fit.Datapath.TableLength));
        double area = AreaModel.Estimate(Circuit.Of(fit.Block), tableShare);
        bool isPlain = fit.Datapath is { Degree: 0, Rests: [], Outline.Fold.Ramps: { Mask: 0, IsEven: false } };
        area *= fit.Datapath.Outline.Octaves.Stages > 0 ? ShifterMarkup : isPlain ? PlainDiscount : 1;
        return judge.Cost(area, fit.Datapath.Clocks);
    }

    /// <summary>A datapath that can stay in the corridor, and what it is likely to cost.</summary>
    private sealed record Size(Family Family, Segments Segments, CurveDatapath Datapath, double Cost);
}
